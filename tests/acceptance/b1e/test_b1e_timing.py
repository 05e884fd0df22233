"""The manual's timing diagrams and tables of sequence, by section. Only their words are left."""

import pytest

from tests.acceptance.b1e.bench import (
    ATTAINED, CSP, CST, CSV, FOLLOWS, HM, HOMING_ERROR, LIMIT, RAMPS, REACHED, RPM, TURN, alarm_of,
    enable, expect_state, follow, preop, reconnect, running, spin, spinning)
from tests.support.ethercat import State

DISABLED, READY, ON = "switch on disabled", "ready to switch on", "switched on"
ENABLED, QUICK, REACTING = "operation enabled", "quick stop active", "fault reaction active"
HOMING_BITS = REACHED | ATTAINED | HOMING_ERROR
VOLTAGE = 1 << 4
ALL_RAMPS = RAMPS | {"609A:00": 125 * TURN}  # 80 ms
SWITCHES = {"switches": {"home": {"from_turns": 1, "to_turns": 1.2},
                         "positive_limit": {"at_turns": 3}, "negative_limit": {"at_turns": -3}}}


def expect_ramp(drive, ramp_s):
    """From 600 rpm, at its middle."""
    drive.wait(ramp_s / 2)
    drive.expect(RPM, 300, 25)


def test_3_a_position_that_is_reached_during_a_pulse_starts_its_width_again(script):
    with script({"Pr4.00": 200, "Pr4.05": 1, "Pr4.06": TURN // 10, "Pr4.07": 1}) as drive:
        spin(drive, CSV)
        drive.wait(0.1)
        drive.expect("SOH.edges", 2)
        drive.expect("SOH.width_ns", 30e6, 0.2e6)  # the second is 10 ms after the first


def test_3_so_does_turning_back_over_it_and_a_width_of_0_gives_no_pulse(script):
    for width, edges in [(0, 0), (1000, 2)]:
        with script({"Pr4.00": width, "Pr4.05": 1, "Pr4.07": -100}) as drive:
            spin(drive, CSV)
            drive.check(signal="6064", above=0x10000, within=0.1)
            drive.write({"60FF": -5 * TURN})
            drive.check(signal="6064", below=0x10000, within=0.09)
            drive.expect("SOH", bool(width), lasting=0.097)
            drive.expect("SOH", False, within=0.005)
            drive.expect("SOH.edges", edges)


@pytest.mark.parametrize("mode, passes_on", [(0, False), (1, True)])
def test_5_2_a_change_shorter_than_the_filter_is_lost(script, mode, passes_on):
    with script({"5000:01": 5, "5000:02": mode}) as drive:
        for on, seen in [(True, passes_on), (False, True)]:
            drive.input("DI0", not on)
            drive.wait(0.01)
            drive.input("DI0", on)
            drive.wait(0.004)
            drive.expect("6000:01", int(seen))
            drive.input("DI0", not on)


def test_6_2_1_the_transitions_that_a_command_makes(script):
    walk = [(0x06, READY), (0x07, ON), (0x0F, ENABLED), (0x07, ON), (0x06, READY),  # 2 to 6
            (0x00, DISABLED), (0x06, READY), (0x02, DISABLED),  # 7
            (0x06, READY), (0x0F, ENABLED), (0x06, READY),  # 3 with 4, and 8
            (0x0F, ENABLED), (0x00, DISABLED),  # 9
            (0x06, READY), (0x07, ON), (0x00, DISABLED),  # 10
            (0x06, READY), (0x07, ON), (0x02, DISABLED),
            (0x06, READY), (0x0F, ENABLED), (0x02, QUICK), (0x0F, ENABLED),  # 11 and 16
            (0x02, QUICK), (0x00, DISABLED)]  # 12
    with script({"6060:00": CSV, "605A:00": 6}) as drive:
        expect_state(drive, DISABLED)
        for word, state in walk:
            drive.write({"6040": word})
            expect_state(drive, state, within=0.11, lasting=0.015)


def test_6_2_1_without_the_mains_it_does_not_switch_on(script):
    with script({"6060:00": CSV}) as drive:
        drive.fault("mains-loss")
        drive.wait(0.08)
        drive.write({"6040": 0x06, "6040:00": 0x07})
        expect_state(drive, READY, lasting=0.05)
        drive.fault("mains-loss", False)
        expect_state(drive, ON, within=0.01)


def test_6_2_1_init_ends_ready_to_switch_on_and_switched_on(ethercat):
    line, _ = preop(ethercat)
    axis = line.axis()
    for words, state in [([0x06], READY), ([0x06, 0x07], ON)]:
        for word in words:
            axis[0x6040] = word
        assert axis.state == state
        reconnect(line)
        assert axis.state == DISABLED


def test_6_2_1_a_command_100_ms_after_the_enable_is_followed(script):
    with script() as drive:
        drive.write({"6060": CSV, "6040": 0x06, "6040:00": 0x0F})
        drive.expect("SO1", True, within=0.005)
        drive.wait(0.1)
        drive.write({"60FF": TURN})
        drive.expect("606B", TURN, 1)


def test_6_4_what_sets_bit_11_without_power(script):
    limits = {"Pr0.11": 0, "607D:01": TURN, "607D:02": 2 * TURN}  # the shaft is below them
    for settings, terminal, modes in [({}, "SI1", (CSP, CSV, CST)), (limits, None, (CSP,)),
                                      ({"6072:00": 0}, None, (CSP, CSV, CST)),
                                      ({"Pr5.14": 0}, None, (CSP, CSV, CST)), ({}, None, ())]:
        with script(settings) as drive:
            if terminal:
                drive.input(terminal, False)
            for mode in (CSP, CSV, CST, HM):
                drive.write({"6060": mode})
                drive.wait(0.004)
                drive.expect("6041", LIMIT * (mode in modes), mask=LIMIT)


def test_6_6_1_from_outside_the_software_limits_it_moves_only_towards_them(ethercat):
    limits = {"Pr0.11": 0, "607D:01": TURN, "607D:02": 9 * TURN}
    line, axis = running(ethercat, CSP, limits)
    start = axis[0x6064]
    follow(line, axis, -1000, 10)
    assert axis[0x6064] == pytest.approx(start, abs=5)
    assert axis[0x6041] & (LIMIT | FOLLOWS) == LIMIT
    follow(line, axis, 2000, 30)
    assert axis[0x6041] & (LIMIT | FOLLOWS) == LIMIT | FOLLOWS
    follow(line, axis, 2000, 40)
    assert axis[0x6041] & (LIMIT | FOLLOWS) == FOLLOWS


def test_6_6_3_the_bits_of_a_homing_that_a_pulse_of_bit_4_starts(script):
    with script({"6099:01": 5 * TURN, "6099:02": TURN, "6098:00": 19}, SWITCHES) as drive:
        enable(drive, HM)
        drive.expect("6041", REACHED, mask=HOMING_BITS, within=0.01)
        for offset in (500, 900):
            drive.write({"607C": offset, "6040": 0x1F, "6040:00": 0x0F})
            drive.write({"607C": 7})  # too late for this one
            drive.expect("6041", 0, mask=HOMING_BITS, lasting=0.01)
            drive.expect("6041", REACHED | ATTAINED, mask=HOMING_BITS, within=1)
            for key, value in [("6062", offset), ("6064", offset), ("6063", 0), ("60FC", 0)]:
                drive.expect(key, value, 0 if key in ("6062", "60FC") else 131)
            drive.write({"6098": 33})


def test_6_6_3_a_second_start_is_ignored_and_a_halt_is_final(script):
    with script(ALL_RAMPS) as drive:
        spin(drive, HM)
        drive.write({"6099:01": TURN, "6040": 0x0F, "6040:00": 0x1F})
        drive.expect(RPM, 600, 5, lasting=0.05)
        drive.write({"6040": 0x11F})
        drive.expect("6041", 0, mask=HOMING_BITS, lasting=0.07)
        drive.expect("6041", REACHED, mask=HOMING_BITS, within=0.02)
        drive.write({"6040": 0x1F})
        drive.expect(RPM, 0, 30, lasting=0.05)


@pytest.mark.parametrize("key, limit, rpm", [("607F:00", 4 * TURN, 240), ("6080:00", 300, 300)])
def test_6_6_3_homing_keeps_to_the_limits_of_speed_and_acceleration(script, key, limit, rpm):
    with script({key: limit, "60C5:00": 40 * TURN, "6099:01": 10 * TURN, "6098:00": 19}) as drive:
        enable(drive, HM)
        drive.write({"6040": 0x1F})
        drive.wait(0.05)
        drive.expect(RPM, 120, 8)
        drive.wait(0.15)
        drive.expect(RPM, rpm, 3)


@pytest.mark.parametrize("method, changes", [
    pytest.param(19, [("SI3", True), ("SI3", False)], id="across the home switch"),
    pytest.param(18, [("SI1", False), ("SI1", True)], id="across the limit that is the mark"),
    pytest.param(23, [("SI1", False), ("SI1", True)], id="across a limit to turn at"),
    pytest.param(23, [("SI3", True), ("SI1", False)], id="from the home switch onto a limit"),
    pytest.param(19, [("SI1", False)], id="a limit in place of the home switch"),
    pytest.param(33, [("SI1", False)], id="a limit in place of the index"),
    pytest.param(23, [("SI1", False), ("SI2", False)], id="both limits"),
])
def test_6_6_3_the_switches_that_end_homing_with_an_error(script, method, changes):
    settings = {"6098:00": method, "6099:01": 5 * TURN, "6099:02": TURN, "609A:00": 50 * TURN,
                "Pr0.04": 1}
    with script(settings) as drive:
        enable(drive, HM)
        drive.write({"6040": 0x1F})
        drive.wait(0.1)
        for terminal, on in changes:
            drive.wait(0.02)
            drive.expect("6041", 0, mask=HOMING_BITS)
            drive.input(terminal, on)
        drive.expect("6041", HOMING_ERROR, mask=HOMING_BITS, within=0.004)
        drive.expect("6041", HOMING_ERROR | REACHED, mask=HOMING_BITS, within=0.15)
        expect_state(drive, ENABLED)


@pytest.mark.parametrize("mode, usual_s", [(CSV, 0.2), (HM, 0.08)])
def test_6_9_1_each_stop_shows_its_state_down_to_30_rpm(script, mode, usual_s):
    for option, word, ramp_s, meanwhile, after in [
            ({"605A:00": 1}, 0x1B, usual_s, QUICK, DISABLED),
            ({"605A:00": 2}, 0x1B, 0.1, QUICK, DISABLED),
            ({"605A:00": 7}, 0x1B, 0.05, QUICK, QUICK),
            ({"605B:00": 1}, 0x16, usual_s, ENABLED, READY),
            ({"605B:00": 1}, 0x10, usual_s, ENABLED, DISABLED),
            ({"605C:00": 1}, 0x17, usual_s, ENABLED, ON),
            ({"605D:00": 1}, 0x11F, usual_s, ENABLED, ENABLED),
            ({"605E:00": 1}, None, usual_s, REACTING, "fault"),
            ({"605E:00": 2}, None, 0.1, REACTING, "fault")]:
        with script(ALL_RAMPS | option) as drive:
            spin(drive, mode)
            if word:
                drive.write({"6040": word})
            else:
                drive.fault("alarm:Err80.4")
            expect_ramp(drive, ramp_s)
            expect_state(drive, meanwhile, lasting=0.45 * ramp_s - 0.002)
            drive.expect(RPM, 0, 30, within=0.005)
            drive.wait(0.05 * ramp_s)
            expect_state(drive, after, within=0.02, lasting=0.02)
            drive.expect("6041", VOLTAGE, mask=VOLTAGE)


def test_6_9_1_a_quick_stop_of_csp_drops_the_targets(ethercat):
    line, axis = running(ethercat, CSP, RAMPS)
    follow(line, axis, TURN // 100, 100)
    axis[0x6040] = 0x0B
    follow(line, axis, TURN // 100, 51)
    assert (line.server.shaft()["speed_rpm"], axis.state) == (pytest.approx(300, abs=25), QUICK)


def test_6_9_1_the_torque_of_cst_steps_and_only_a_stop_has_6087h(script):
    with script({"6087:00": 5000}) as drive:
        enable(drive, CST)
        drive.fault("jam")
        drive.write({"6071": 500})
        drive.expect("6074", 500, 5, within=0.003)
        drive.write({"6040": 0x10F})
        drive.wait(0.05)
        drive.expect("6074", 250, 10)


@pytest.mark.parametrize("first, second, rpm_s", [
    pytest.param("quick stop", "fault", 6000, id="the example"),
    ("fault", "quick stop", 6000), ("halt", "quick stop", 3000), ("quick stop", "halt", 3000),
    ("quick stop", "limit", 3000), ("shutdown", "limit", 3000), ("fault", "limit", 6000)])
def test_6_9_1_the_stop_of_higher_rank_rules(script, first, second, rpm_s):
    causes = {"quick stop": lambda: drive.write({"6040": 0x0B}),
              "halt": lambda: drive.write({"6040": 0x10F if first == "halt" else 0x10B}),
              "shutdown": lambda: drive.write({"6040": 0x06}),
              "limit": lambda: drive.input("SI1", False),
              "fault": lambda: drive.fault("alarm:Err80.4")}
    with script(RAMPS | {"605A:00": 5, "605D:00": 2, "605E:00": 2}) as drive:
        spin(drive, CSV)
        causes[first]()
        drive.expect(RPM, 450, 4, within=0.1)
        causes[second]()
        drive.wait(0.04)
        drive.expect(RPM, 450 - 0.04 * rpm_s, 20)


def test_6_9_1_a_limit_outranks_a_halt(script):
    with script(RAMPS) as drive:
        spin(drive, CSV)
        drive.write({"6040": 0x10F})
        drive.input("SI1", False)
        drive.expect(RPM, 0, 30, within=0.02)


def test_6_9_1_6007h_acts_after_70_ms_however_long_pr6_13_is(script):
    with script(RAMPS | {"6007:00": 3, "Pr6.13": 500}) as drive:
        spin(drive, CSV)
        drive.fault("mains-loss")
        drive.changes("6041", 0x27, 0x07, 0.07, mask=0x6F)
        expect_ramp(drive, 0.1)


def test_8_2_where_each_wrong_request_leaves_the_bus(ethercat):
    line, slave = preop(ethercat)
    climbs = {State.INIT: lambda: line.request(State.INIT), State.PREOP: line.to_preop,
              State.SAFEOP: lambda: (line.to_preop(), line.to_safeop()),
              State.OP: lambda: (line.to_preop(), line.to_op())}
    for state, wrong in [(State.INIT, (State.SAFEOP, State.OP)), (State.PREOP, (State.OP,)),
                         (State.SAFEOP, ()), (State.OP, ())]:
        for wanted in (*wrong, State.BOOT, 5):
            climbs[state]()
            slave.order(wanted)
            code = {State.BOOT: 0x13 if state == State.INIT else 0x11, 5: 0x12}.get(wanted, 0x11)
            assert slave.status() == (min(state, State.SAFEOP), code), (state, wanted)


def test_8_2_the_al_code_and_its_lamp_are_the_last_and_the_alarm_is_the_first(ethercat):
    line, axis = running(ethercat, CSV)

    def shown():
        line.server.step(0.002)
        panel = line.server.call("GET", "/api/drives/0/panel")
        return axis.slave.status()[1], panel["lamps"]["ERR"], panel["text"]

    line.server.step(0.15)
    assert shown() == (0x1B, "double-flash", "80.4")
    axis.slave.order(State.BOOT)
    assert shown() == (0x11, "blinking", "80.4")


def test_8_2_leaving_op_in_a_quick_stop_gives_err88_2(ethercat):
    line, axis = spinning(ethercat, RAMPS)
    axis.command(0x0B, QUICK)
    axis.slave.request(State.SAFEOP)
    assert (alarm_of(line), axis.slave.status()) == ("Err88.2", (State.SAFEOP, 0))


def test_8_2_so_does_leaving_preop_with_a_motor_that_an_sdo_enabled(ethercat):
    line, slave = preop(ethercat)
    line.axis().enable(CSV)
    slave.request(State.INIT)
    assert alarm_of(line) == "Err88.2"
