"""Overtravel, software limits, the emergency stop, stop modes and the holding brake."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    BRAKE, FRICTION_NM, LIMITS, RAD_S_PER_RPM, RATED_NM, ROTOR_KG_M2, SEGMENTS, SPEED_MODE,
    VISCOUS_NM_PER_RPM, enable, mean, output, place, reasons, record, rig, run_segments, speed,
    state, switch, time_until, torque, tuned, write)

MODES = {"speed": 0, "position": 1, "torque": 2}
AT_300_RPM = SEGMENTS | {"H11_14": 300, "H07_19": 300, "H07_20": 300}
TOP = rig("ballscrew")["switches"]["positive_limit"]["at_turns"]
GAINS = pytest.mark.parametrize("gains, overrun_turns", [({}, 0.15), (tuned(5), 0.03)],
                                ids=["factory", "tuned"])


def go(drive, sign, then_s):
    """Whatever the mode."""
    run_segments(drive, then_s, H06_03=sign * 300, H07_03=sign * 200, H11_12=sign * 100000)


@GAINS
@pytest.mark.parametrize("sign, warning", [(1, "ER.950"), (-1, "ER.952")])
@pytest.mark.parametrize("mode", MODES)
def test_a_limit_switch_stops_one_way_only(serve, mode, sign, warning, gains, overrun_turns):
    drive = serve(rig="ballscrew", set=AT_300_RPM | LIMITS | gains | {"H02_00": MODES[mode]})
    enable(drive)
    go(drive, sign, 7)
    go(drive, sign, 1)
    assert TOP <= sign * place(drive) < TOP + overrun_turns
    assert (drive.alarm(), state(drive)) == (warning, "running")
    assert "limit" in reasons(drive)
    go(drive, -sign, 2)
    assert (speed(drive), drive.alarm()) == (approx(-sign * 300, abs=10), None)


@GAINS
@pytest.mark.parametrize("sign, warning, limit", [(1, "ER.950", 4), (-1, "ER.952", -3)])
@pytest.mark.parametrize("mode", MODES)
def test_a_software_limit_stops_one_way_only(serve, mode, sign, warning, limit, gains,
                                             overrun_turns):
    drive = serve(rig="ballscrew", set=AT_300_RPM | gains | {
        "H02_00": MODES[mode], "H0A_40": 1, "H0A_41": 4000, "H0A_43": -3000})
    enable(drive, H05_30=6)
    go(drive, sign, 4)
    assert place(drive) == approx(limit, abs=0.002 if mode == "position" else overrun_turns)
    assert drive.alarm() == warning
    assert "software limit" in reasons(drive)
    go(drive, -sign, 1)
    assert (speed(drive), drive.alarm()) == (approx(-sign * 300, abs=20), None)


def test_software_limits_can_wait_for_homing(serve):
    drive = serve(set=AT_300_RPM | {"H0A_40": 2, "H0A_41": 1000})
    enable(drive)
    run_segments(drive, 2, H11_12=3000)
    write(drive, H05_30=6)
    run_segments(drive, 2)
    assert place(drive) == approx(3 + 1, abs=0.002)


@pytest.mark.parametrize("mode", MODES)
def test_the_emergency_stop_holds_the_place_against_a_load(serve, mode):
    drive = serve(set=AT_300_RPM | {"H02_00": MODES[mode], "H06_06": 5000, "H11_15": 500})
    enable(drive)
    go(drive, 1, 1)
    pressed = place(drive)
    switch(drive, "DI3", then_s=1)
    stopped = place(drive)
    assert stopped - pressed == approx(0, abs=0.05)
    drive.load(0.5)
    drive.step(1.5)
    assert place(drive) == approx(stopped, abs=0.001)
    assert (drive.alarm(), state(drive), output(drive, 2)) == ("ER.900", "running", False)


@pytest.mark.parametrize("mode, rpm", [("speed", 300), ("position", 0)])
def test_after_an_emergency_stop_a_speed_resumes_and_a_segment_does_not(serve, mode, rpm):
    drive = serve(set=AT_300_RPM | {"H02_00": MODES[mode]})
    enable(drive)
    go(drive, 1, 0.5)
    write(drive, 0.5, H0D_05=1)
    assert (drive.alarm(), speed(drive)) == ("ER.900", approx(0, abs=3))
    write(drive, 0.5, H0D_05=0)
    assert (drive.alarm(), speed(drive)) == (None, approx(rpm, abs=3))


def stop_by_disabling(drive):
    drive.write(H03_03=0)


def stop_by_fault(drive):
    drive.fault("alarm:ER.650")


CAUSES = pytest.mark.parametrize(
    "key, stop", [("H02_05", stop_by_disabling), ("H02_06", stop_by_fault)])


@CAUSES
def test_stop_mode_0_leaves_it_to_friction(serve, key, stop):
    drive = serve(set=SPEED_MODE | {key: 0, "H06_03": 1000})
    enable(drive, 0.5)
    stop(drive)
    drive.step(0.1)
    lost_rpm = (FRICTION_NM + 850 * VISCOUS_NM_PER_RPM) / ROTOR_KG_M2 * 0.1 / RAD_S_PER_RPM
    assert speed(drive) == approx(1000 - lost_rpm, abs=10)


@CAUSES
@pytest.mark.parametrize("mode, damped", [(1, False), (2, True)])
def test_stop_modes_1_and_2_brake_and_then_let_go_or_damp(serve, key, stop, mode, damped):
    drive = serve(set=SPEED_MODE | {key: mode, "H06_03": 1000, "H06_06": 5000})
    enable(drive, 0.5)
    stop(drive)
    drive.step(0.15)
    assert (speed(drive), drive.read("H32_02")) == (approx(0, abs=30), 2)
    drive.load(-0.1 * RATED_NM)
    drive.step(0.1)
    assert torque(drive) == approx(-0.09 if damped else 0, abs=0.005)


def test_the_brake_opens_before_commands_and_closes_before_the_power_goes(serve):
    drive = serve(rig="vertical", set=SPEED_MODE | tuned(2) | {"H04_00": BRAKE, "H06_03": 100})
    enable(drive)
    assert output(drive, 1)
    assert time_until(drive, lambda: speed(drive) > 50, 1, 0.005) == approx(0.25, abs=0.01)
    write(drive, 0.5, H06_03=0)
    assert mean(drive, torque) == approx(rig("vertical")["load"]["gravity_pct"] / 100, abs=0.03)

    held = place(drive)
    write(drive, H03_03=0)
    assert not output(drive, 1)
    assert time_until(drive, lambda: torque(drive) < 0.01, 1, 0.005) == approx(0.15, abs=0.01)
    drive.step(1)
    assert place(drive) == approx(held, abs=0.001)


@pytest.mark.parametrize("settings, delay_s", [
    ({"H02_11": 30, "H02_12": 100}, 0.1),
    # Gravity and friction, 43% of rated torque, take three rotors from 2000 to 1500 rpm.
    ({"H02_11": 1500, "H02_12": 1000}, 500 * RAD_S_PER_RPM * 3 * ROTOR_KG_M2 / (0.44 * RATED_NM)),
])
def test_a_turning_motor_is_braked_below_h02_11_or_after_h02_12(serve, settings, delay_s):
    falling = settings["H02_12"] == 100
    drive = serve(rig="vertical", set=SPEED_MODE | settings | {
        "H04_00": BRAKE, "H06_03": -300 if falling else 2000})
    enable(drive, 1.5)
    drive.write(H03_03=0)
    assert time_until(drive, lambda: not output(drive, 1), 1, 0.002) == approx(delay_s, abs=0.005)
    drive.step(0.5)
    assert speed(drive) == 0


@pytest.mark.parametrize("mode", [0, 1, 2])
@pytest.mark.parametrize("rpm", [600, -600])
def test_a_hoist_is_caught_in_every_stop_mode(serve, mode, rpm):
    drive = serve(rig="vertical", set=SPEED_MODE | {"H02_05": mode, "H06_03": rpm})
    enable(drive, 1.5)
    write(drive, 0.5, H03_03=0)
    assert record(drive, speed, 0.5, 0.1) == [0] * 5
    assert (state(drive), torque(drive)) == ("ready", approx(0, abs=0.001))
