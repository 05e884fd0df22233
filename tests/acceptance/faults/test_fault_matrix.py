"""Every model against every fault, at rest and at speed, held to the table of manuals.py."""

import math
import re

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import ROOT
from tests.acceptance.faults.manuals import (
    ALARMS, BRAKES, COAST, DYNAMIC, POWERED, RAISES, STOPPED_AHEAD, WARNING, cases)
from tests.acceptance.faults.stand import FAMILIES, Stand
from tests.support.ethercat import State

RPM = 1500
LOAD_RATIO = 20  # so that every stop takes long enough to be looked at
FLYWHEEL = f"load: {{inertia_ratio: {LOAD_RATIO}}}\nbrake: {{torque_pct: 120}}\n"
OF_THE_BUS = ("link-down", "frame-loss")
QUIET_S = {"overheat": 0.25, "mains-loss": 0.06}  # no drive notices these any sooner
LASTING = ("encoder-cable", "encoder-battery", "mains-surge", "overheat", "sto")


def inject(stand, fault):
    if fault in OF_THE_BUS:
        stand.start_process_data()
    if fault in OF_THE_BUS and stand.master:
        stand.node[0x1017, 1] = 5  # it takes a frame of its own to miss the cable
        stand.node[0x1006] = 10_000 if fault == "frame-loss" else 0
        stand.master.sync(2)
    stand.fault(fault, **({"count": 1000} if fault == "frame-loss" else {}))
    if fault == "frame-loss" and stand.master:
        stand.master.sync()
    if fault == "eeprom-fail":
        stand.write(**stand.family.save)


def await_alarm(stand, code, fault):
    """A jam has no stop to look at, and may take an overload's time."""
    stand.step(QUIET_S.get(fault, 0))
    assert stand.wait_for(code, 20 if fault == "jam" else 3, 0.5 if fault == "jam" else 0.01)
    return stand.raised()[code]


def await_runaway_or_stall(stand, model, runaway):
    """The manuals list both for a wrong order of the phases. A flywheel may run on for a while."""
    stall = next(code for name, fault, turning, code in cases()
                 if (name, fault, turning) == (model, "jam", True))
    return runaway if stand.wait_for(runaway, 75, 0.25) else stall


def stop_under_way(stand):
    stand.step(0.003)
    if abs(stand["6074"]) > 100:
        return POWERED
    return DYNAMIC if abs(stand.shaft()["torque_nm"]) > 0.001 else COAST


def brake_engaged_s(stand):
    edge = stand.drive()["edges"][stand.family.brake_output][-1]
    return None if edge["on"] else edge["time_ns"] / 1e9


def check_brake(stand, brake, alarm_s):
    """Below its speed or after its time, whichever comes first."""
    speeds = [stand.shaft()["speed_rpm"]]
    while brake_engaged_s(stand) is None and len(speeds) < 100:
        stand.step(0.004)
        speeds.append(stand.shaft()["speed_rpm"])
    waited_s = brake_engaged_s(stand) - alarm_s
    if waited_s != approx(brake.wait_s, abs=0.003):
        assert waited_s < brake.wait_s and speeds[-1] < brake.rpm
    assert min(speeds[:-2], default=math.inf) > brake.rpm


def check_fault_output(stand, faulted):
    name, conducts_in_a_fault = stand.family.fault_output
    assert stand.drive()["outputs"][name] == (conducts_in_a_fault == faulted)


def check_runs_on(stand, rpm):
    stand.step(1)
    assert not stand.raised("fault") and stand.axis()["state"] == "running"
    assert stand.shaft()["speed_rpm"] == approx(rpm, abs=0.1 * RPM)
    check_fault_output(stand, False)


def check_stopped(stand, faulted=True):
    stand.step(1.5)
    shaft = stand.shaft()
    assert (shaft["speed_rpm"], shaft["torque_nm"]) == (0, approx(0, abs=1e-4))
    assert brake_engaged_s(stand) is not None
    check_fault_output(stand, faulted)
    assert stand["6041"] & 0x4F == (0x08 if faulted else 0x40)


def check_reset(stand, fault, code, alarm):
    if fault in LASTING:
        stand.reset()
        assert f"{code} is cleared" not in stand.log
    stand.fault(fault, False)
    stand.step(1)
    if alarm.stop is not WARNING:
        assert stand.alarm() == code
    if fault in OF_THE_BUS and stand.line:
        stand.slave.order(State.PREOP)
    elif fault in OF_THE_BUS:
        stand.node[0x1006] = 0
    assert alarm.error_code in stand.take_emergency_codes()
    stand.reset()
    assert (f"{code} is cleared" in stand.log) == alarm.resets


@pytest.mark.parametrize("model, fault, turning, code", [
    pytest.param(*case, id=f"{case[0]}-{case[1]}-{'turning' if case[2] else 'at-rest'}")
    for case in cases()])
def test_a_fault_does_what_the_manual_says(request, tmp_path, model, fault, turning, code):
    (tmp_path / "flywheel.yaml").write_text(FLYWHEEL)
    brake, rpm = BRAKES[model], RPM * turning
    stand = Stand(request, FAMILIES[model], brake.settings, LOAD_RATIO, bool(code),
                  rig=tmp_path / "flywheel.yaml", jitter_allowance=0)
    stand.run(rpm)
    assert (stand.shaft()["speed_rpm"], stand.raised()) == (approx(rpm, abs=30), {})
    inject(stand, fault)
    injected_s = stand.drive()["time_s"]
    if not code:
        return check_stopped(stand, False) if fault == "sto" else check_runs_on(stand, rpm)

    if fault == "phase-swap":
        code = await_runaway_or_stall(stand, model, code)
    alarm, alarm_s = ALARMS[model][code], await_alarm(stand, code, fault)
    if fault == "sto":
        alarm_s = injected_s  # only the alarm has a filter
    assert (stand.alarm(), stand["603F"]) == (code, alarm.error_code)
    if alarm.stop is WARNING:
        check_runs_on(stand, rpm)
    elif (model, fault) in STOPPED_AHEAD:
        assert brake_engaged_s(stand) < injected_s + brake.wait_s + 0.003
        check_stopped(stand)
    else:
        if turning and fault not in ("jam", "phase-swap"):
            assert stop_under_way(stand) == alarm.stop
        stand.step(0.002)
        if not turning or fault in ("jam", "encoder-cable"):  # with no encoder, it seems to stand
            assert brake_engaged_s(stand) == approx(alarm_s, abs=0.003)
        elif fault != "phase-swap":
            check_brake(stand, brake, alarm_s)
        check_stopped(stand)
    check_reset(stand, fault, code, alarm)
    stand.power_cycle()
    if stand.family.history:
        assert (alarm.number in stand.history()) == alarm.recorded
    assert stand.alarm() is None


def test_the_table_has_every_fault_that_can_be_injected():
    source = (ROOT / "host" / "setup" / "faults.c").read_text()
    assert {row.split()[0] for row in RAISES.strip().splitlines()[1:]} == set(
        re.findall(r'\{"([a-z-]+)", \{SVL_FAULT', source))
