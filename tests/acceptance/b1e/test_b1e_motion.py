"""Section 6 of the manual: the cyclic modes, the stops, and what a position counts from."""

import pytest

from tests.acceptance.b1e.bench import (
    CSP, CST, CSV, LAGS, LIMIT, RAMPS, REACHED, TURN, alarm_of, follow, preop, reconnect, running,
    spinning)
from tests.support.ethercat import OUTPUTS


def rpm(line):
    return line.server.shaft()["speed_rpm"]


def rev(line):
    return line.server.shaft()["position_rev"]


def test_the_factory_settings_follow_a_path_through_the_printed_gear(ethercat):
    line = ethercat(model="b1e")
    line.to_op()
    axis = line.axis()
    axis.enable(CSP)
    start_rev, start_units = rev(line), axis[0x6064]
    follow(line, axis, TURN // 16, 160)
    line.cycle(250)
    assert rev(line) - start_rev == pytest.approx(10 * 10000 / TURN, abs=1e-4)
    assert axis[0x6064] - start_units == pytest.approx(10 * TURN, abs=60)
    assert not axis[0x6041] & REACHED


def test_cst_gives_its_torque_up_to_6080h(ethercat):
    line, slave = preop(ethercat, {"6080:00": 500})
    slave.assign(OUTPUTS, 0x1602)
    line.to_op()
    axis = line.axis()
    axis.enable(CST)
    axis[0x6071] = 50
    line.cycle(10)
    assert line.server.shaft()["torque_nm"] == pytest.approx(0.05 * 1.27, rel=0.15)
    line.cycle(150)
    assert rpm(line) == pytest.approx(500, abs=25)
    assert axis[0x6041] & LIMIT


def test_pr5_08_ramps_csv_and_607fh_does_not_limit_it(ethercat):
    line, _ = spinning(ethercat, {"Pr5.08": 100, "607F:00": 1})
    assert rpm(line) == pytest.approx(59 * 5, abs=15)


@pytest.mark.parametrize("option, value, word, ramp_ms, state", [
    ("605A:00", 1, 0x0B, 200, "switch on disabled"),
    ("605A:00", 2, 0x0B, 100, "switch on disabled"),
    ("605A:00", 3, 0x0B, 50, "switch on disabled"),
    ("605A:00", 5, 0x0B, 200, "quick stop active"),
    ("605A:00", 6, 0x0B, 100, "quick stop active"),
    ("605A:00", 7, 0x0B, 50, "quick stop active"),
    ("605B:00", 1, 0x06, 200, "ready to switch on"),
    ("605B:00", 1, 0x00, 200, "switch on disabled"),
    ("605C:00", 1, 0x07, 200, "switched on"),
    ("605D:00", 1, 0x10F, 200, "operation enabled"),
    ("605D:00", 2, 0x10F, 100, "operation enabled"),
    ("605D:00", 3, 0x10F, 50, "operation enabled"),
])
def test_each_option_code_has_its_ramp_and_its_end(ethercat, option, value, word, ramp_ms, state):
    line, axis = spinning(ethercat, RAMPS | {option: value})
    axis[0x6040] = word
    line.cycle(ramp_ms // 2 + 1)
    assert rpm(line) == pytest.approx(300, abs=20)
    line.cycle(ramp_ms // 2 + 40)
    assert (abs(rpm(line)) < 30, axis.state) == (True, state)


@pytest.mark.parametrize("sequence, coasts", [(0, False), (1, True)])
def test_pr6_09_and_pr6_08_choose_the_dynamic_brake_or_coasting(ethercat, sequence, coasts):
    line, axis = spinning(ethercat, {"605C:00": 0, "Pr6.09": sequence, "Pr6.08": 1 - sequence})
    axis[0x6040] = 0x07
    line.cycle(40)
    assert (rpm(line) > 300) == coasts
    axis.enable(CSV)
    line.cycle(60)
    line.server.fault("alarm:Err24.0")
    line.cycle(40)
    assert (rpm(line) > 300) != coasts


@pytest.mark.parametrize("settings, ramp_ms, meanwhile, alarm", [
    ({"6007:00": 1, "605E:00": 1}, 200, "fault reaction active", "Err88.0"),
    ({"6007:00": 1, "605E:00": 2}, 100, "fault reaction active", "Err88.0"),
    ({"6007:00": 2}, 200, "operation enabled", None),
    ({"6007:00": 3}, 100, "quick stop active", None),
])
def test_6007h_acts_70_ms_after_the_mains_go_off(ethercat, settings, ramp_ms, meanwhile, alarm):
    line, axis = spinning(ethercat, RAMPS | settings)
    line.server.fault("mains-loss")
    line.cycle(70 + ramp_ms // 2)
    assert rpm(line) == pytest.approx(300, abs=20)
    assert (axis.state, line.server.alarm()) == (meanwhile, alarm)
    line.cycle(ramp_ms // 2 + 40)
    assert axis.state == ("fault" if alarm else "switch on disabled")


def test_6065h_sets_bit_13_and_only_pr7_00_trips(ethercat):
    line, axis = running(ethercat, CSP, {"6065:00": 5000, "6066:00": 20, "Pr7.00": 100})
    line.server.fault("jam")
    follow(line, axis, 1000, 20)
    assert not axis[0x6041] & LAGS
    line.cycle(10)
    assert (axis[0x6041] & LAGS, line.server.alarm()) == (LAGS, None)
    follow(line, axis, 1000, 10)
    assert (axis[0x603F], line.server.alarm()) == (0xFF18, "Err24.0")


def test_gear_polarity_and_offset_wait_for_the_next_preop(ethercat):
    line, slave = preop(ethercat, {"Pr0.11": 0})
    counts = slave.read(0x6063, signed=True)
    for index, sub, value in ((0x6091, 1, 4), (0x607E, 0, 224), (0x607C, 0, 1000)):
        slave.write(index, sub, value)
    assert slave.read(0x6064, signed=True) == counts != 0
    assert "6091:01 acts only after the next change from INIT to PREOP" in line.log
    reconnect(line)
    assert slave.read(0x6063, signed=True) == -counts
    assert slave.read(0x6064, signed=True) == pytest.approx(-1000 - counts / 4, abs=0.5)
    line.to_op()
    line.axis().enable(CSV)
    line.axis()[0x60FF] = TURN
    line.cycle(80)
    assert rpm(line) == pytest.approx(-240, abs=5)


def test_a_gear_beyond_1000_gives_err88_3(ethercat):
    line, slave = preop(ethercat)
    slave.write(0x6091, 1, 1001)
    assert alarm_of(line) is None
    reconnect(line)
    assert alarm_of(line) == "Err88.3"


def test_the_quick_ramp_begins_at_a_soft_limit_and_only_in_csp(ethercat):
    limits = {"Pr0.11": 0, "607D:01": -TURN, "607D:02": 2 * TURN}
    line, axis = running(ethercat, CSP, RAMPS | limits)
    follow(line, axis, TURN // 100, 450)
    assert axis[0x6064] / TURN == pytest.approx(2 + 10**2 / (2 * 100), abs=0.01)
    assert axis[0x6041] & LIMIT
    axis[0x6060], axis[0x60FF] = CSV, TURN
    line.cycle(80)
    assert rpm(line) == pytest.approx(60, abs=3)


@pytest.mark.parametrize("fault, alarm, resets", [
    ("mains-surge", "Err12.0", True), ("phase-short", "Err14.1", False),
    ("overheat", "Err15.0", False), ("encoder-cable", "Err21.0", False)])
def test_a_fault_of_the_plant_sends_its_emergency(ethercat, fault, alarm, resets):
    line, axis = spinning(ethercat)
    line.server.fault(fault)
    axis.run_until(lambda: axis.state == "fault")
    assert line.server.alarm() == alarm
    assert axis.slave.coe.take_emergencies()[0][:2] == (0xFF00 + int(alarm[3:5]), 0x80)
    line.server.fault(fault, False)
    line.cycle(100)
    axis[0x6040] = 0x80
    line.cycle(5)
    assert axis.state == ("switch on disabled" if resets else "fault")
