"""The timing diagrams and the tables of stops in the SV3's manual, by their numbers."""

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    CSP, CST, CSV, HM, NO_BRAKE, PP, PT, PV, RAD_S_PER_RPM, RATED_NM, ROTOR_KG_M2, TURN, units_s)
from tests.acceptance.sv3.script import (
    ANGLE, BRAKE_OPEN, FAULTED, POWERED, RUNNING, SPEED, SPEED_COMMAND, TORQUE, TORQUE_COMMAND,
    function, status)

READY, WARNING, DYNAMIC_BRAKE = function(1), function(3), function(18)
CLASS_1, CLASS_2 = "alarm:E.415.0", "alarm:E.B13.0"
ALARM_DELAY_S = 0.003  # at most, from a cause to the outputs
TICK_S = 0.0015  # the sequences step once a millisecond


def below(rpm):
    return lambda speed: abs(speed) < rpm


def test_figure_3_3_the_brake_of_a_motor_at_rest(script):
    drive = script({"60FF": units_s(20)}, "vertical")
    enabled = drive.enable(PV, 0.5)
    disabled = drive.command(0x07, 0.25)
    trace = drive.play(POWERED, BRAKE_OPEN, SPEED_COMMAND, RUNNING, ANGLE, "brake.holds")
    opened = trace.rise(BRAKE_OPEN)
    assert enabled < trace.rise(POWERED) <= opened < enabled + 0.005
    assert trace.rise(RUNNING) - opened == approx(0.25, abs=TICK_S)
    assert trace.at(ANGLE, opened + 0.25) == approx(trace.at(ANGLE, 0), abs=0.001)
    assert trace.at(SPEED_COMMAND, disabled) == approx(20, abs=0.1)
    closed = trace.fall(BRAKE_OPEN, disabled)
    assert closed - disabled < TICK_S
    assert trace.fall(POWERED, closed) - closed == approx(0.15, abs=TICK_S)
    assert trace.at("brake.holds", closed + 0.149)


@pytest.mark.parametrize("settings, by_time", [({}, False), ({"P05.15": 400}, False),
                                               ({"P05.16": 60}, True)])
def test_figure_3_4_the_brake_of_a_turning_motor(script, settings, by_time):
    drive = script(settings)
    drive.run(PV, 1200)
    drive.write({"60E1": 50})
    disabled = drive.command(0x07, 0.3)
    trace = drive.play(POWERED, BRAKE_OPEN, SPEED)
    slow = trace.when(SPEED, below(settings.get("P05.15", 30)), disabled)
    closed = trace.fall(BRAKE_OPEN, disabled)
    assert closed == approx(disabled + 0.06 if by_time else slow, abs=0.0025)
    assert trace.fall(POWERED, closed) - closed == approx(0.05, abs=TICK_S)


@pytest.mark.parametrize("brake, delay_s", [(1, 0.25), (0, 0)])
def test_figure_3_6_from_ready_to_the_first_command(script, brake, delay_s):
    drive = script({"P05.12": brake})
    drive.write({"60FF": units_s(600)}, 0.005)
    enabled = drive.enable(PV, 0.3)
    trace = drive.play(READY, POWERED, BRAKE_OPEN, SPEED)
    assert trace.at(READY, enabled) and not trace.at(POWERED, enabled)
    opened = trace.rise(BRAKE_OPEN)
    assert trace.rise(POWERED) <= opened
    assert trace.when(SPEED, lambda rpm: rpm > 5) - opened == approx(delay_s + 0.002, abs=0.003)


@pytest.mark.parametrize("settings, by_time", [({}, True), ({"P05.15": 1100}, False)])
def test_figure_3_7_a_fault_of_class_1_coasts(script, settings, by_time):
    drive = script(settings | {"P04.10": 0})
    drive.run(PV, 1200)
    struck = drive.fault(CLASS_1, then_s=0.6)
    trace = drive.play(POWERED, BRAKE_OPEN, FAULTED, DYNAMIC_BRAKE, SPEED)
    assert max(trace.rise(FAULTED), trace.fall(POWERED, struck)) - struck <= ALARM_DELAY_S
    assert not any(trace.between(DYNAMIC_BRAKE, struck))
    due = struck + 0.5 if by_time else trace.when(SPEED, below(1100), struck)
    assert trace.fall(BRAKE_OPEN, struck) == approx(due, abs=0.003)


@pytest.mark.parametrize("choice, shorted", [(0, False), (4, True)], ids=["3-8", "3-9"])
def test_figures_3_8_and_3_9_a_fault_of_class_2_takes_the_power_off(script, choice, shorted):
    drive = script(NO_BRAKE | {"P04.11": choice})
    drive.run(PV, 300, 0.15)
    struck = drive.fault(CLASS_2, then_s=0.25)
    trace = drive.play(POWERED, FAULTED, DYNAMIC_BRAKE, SPEED)
    assert max(trace.rise(FAULTED), trace.fall(POWERED, struck)) - struck <= ALARM_DELAY_S
    assert set(trace.between(DYNAMIC_BRAKE, struck + ALARM_DELAY_S)) == {shorted}
    assert trace.last(SPEED) == approx(0, abs=10)


def test_a_dynamic_brake_that_is_not_kept_lets_go_at_10_rpm(script):
    drive = script(NO_BRAKE | {"P04.11": 3, "P06.10": 500}, {"load": {"inertia_ratio": 5}})
    drive.run(PV, 300, 0.15)
    struck = drive.fault(CLASS_2, then_s=0.3)
    trace = drive.play(DYNAMIC_BRAKE, SPEED)
    assert trace.at(SPEED, trace.fall(DYNAMIC_BRAKE, struck + ALARM_DELAY_S)) == approx(10, abs=2)


def test_figure_3_10_a_fault_of_class_2_stops_under_power(script):
    drive = script(NO_BRAKE | {"P04.11": 1})
    drive.run(PV, 1200)
    drive.write({"60E1": 100})
    struck = drive.fault(CLASS_2, then_s=0.2)
    trace = drive.play(POWERED, FAULTED, DYNAMIC_BRAKE, SPEED)
    assert trace.rise(FAULTED) - struck <= ALARM_DELAY_S
    assert 0 <= trace.fall(POWERED, struck) - trace.when(SPEED, below(10), struck) < 0.015
    assert not any(trace.between(DYNAMIC_BRAKE, struck))


@pytest.mark.parametrize("settings", [{}, {"P04.11": 4, "P05.15": 600, "P05.16": 20}])
def test_figure_3_11_with_a_brake_it_waits_for_30_rpm_and_then_for_p05_14(script, settings):
    drive = script(settings)
    drive.run(PV, 1200)
    drive.write({"60E1": 100})
    struck = drive.fault(CLASS_2, then_s=0.3)
    trace = drive.play(POWERED, FAULTED, BRAKE_OPEN, DYNAMIC_BRAKE, SPEED)
    assert trace.rise(FAULTED) - struck <= ALARM_DELAY_S
    closed = trace.fall(BRAKE_OPEN, struck)
    assert closed == approx(trace.when(SPEED, below(30), struck), abs=0.0025)
    assert trace.fall(POWERED, closed) - closed == approx(0.15, abs=TICK_S)
    assert not any(trace.between(DYNAMIC_BRAKE, struck))


def test_figure_3_12_overtravel_stops_and_holds_with_the_brake_open(script):
    drive = script({"P06.10": 0})
    drive.run(PV, 600, 0.2)
    struck = drive.switch("DI1", True, 0.1)
    pushed = drive.load(-0.5, 0.3)
    freed = drive.switch("DI1", False, 0.01)
    trace = drive.play(POWERED, BRAKE_OPEN, WARNING, SPEED, ANGLE)
    assert trace.rise(WARNING) - struck <= ALARM_DELAY_S
    assert trace.when(SPEED, below(10), struck) - struck < 0.04
    assert trace.at(ANGLE, freed) == approx(trace.at(ANGLE, pushed), abs=0.002)
    assert 0 < trace.fall(WARNING, freed) - freed <= ALARM_DELAY_S
    assert all(trace.between(POWERED, struck) + trace.between(BRAKE_OPEN, struck))


@pytest.mark.parametrize("choice, brakes, holds", [(0, False, False), (1, True, True),
                                                   (2, True, False)])
def test_table_3_16_overtravel_stops_as_p04_15_says(script, choice, brakes, holds):
    drive = script(NO_BRAKE | {"P04.15": choice})
    drive.run(PV, 300, 0.15)
    struck = drive.switch("DI1", True, 0.25)
    pushed = drive.load(0.1, 0.15)
    trace = drive.play(SPEED)
    assert (abs(trace.at(SPEED, struck + 0.02)) < 60) == brakes
    assert abs(trace.at(SPEED, pushed)) < 10
    assert (abs(trace.last(SPEED)) < 10) == holds


def test_figure_3_13_another_warning_changes_nothing(script):
    drive = script()
    drive.run(PV, 600, 0.25)
    struck = drive.fault("alarm:A.224.0", then_s=0.05)
    freed = drive.fault("alarm:A.224.0", False, 0.05)
    trace = drive.play(RUNNING, BRAKE_OPEN, WARNING, status(7), SPEED)
    for signal in (WARNING, status(7)):
        assert 0 < trace.rise(signal) - struck <= ALARM_DELAY_S
        assert 0 < trace.fall(signal, freed) - freed <= ALARM_DELAY_S
    assert all(trace.between(RUNNING, struck) + trace.between(BRAKE_OPEN, struck))
    assert all(rpm == approx(600, abs=5) for rpm in trace.between(SPEED, struck))


@pytest.mark.parametrize("way", ["input", "P20.03", "6040"])
def test_figure_3_14_a_reset_and_the_next_enable(script, way):
    def reset(on):
        if way == "input":
            return drive.switch("DI4", on, 0.01)
        return drive.write({way: on * (0x80 if way == "6040" else 1)}, 0.01)

    drive = script({"P03.06": 5})
    drive.fault(CLASS_2, then_s=0.01)
    reset(True)
    drive.fault(CLASS_2, False, 0.02)  # what counts is the edge, and that came too soon
    reset(False)
    edge = reset(True)
    enabled = drive.enable(PV, 0.27)
    trace = drive.play(FAULTED, READY, BRAKE_OPEN, RUNNING)
    assert edge < trace.fall(FAULTED, 0.005) <= edge + ALARM_DELAY_S
    assert edge < trace.rise(READY, 0.005) <= edge + ALARM_DELAY_S
    assert trace.rise(BRAKE_OPEN) > enabled
    assert trace.rise(RUNNING) - trace.rise(BRAKE_OPEN) == approx(0.25, abs=TICK_S)


def test_tables_3_24_to_3_26_every_transition_and_its_statusword(script):
    disabled, ready, on, enabled = (0x4F, 0x40), (0x6F, 0x21), (0x6F, 0x23), (0x6F, 0x27)
    stopping, reacting, fault = (0x6F, 0x07), (0x4F, 0x0F), (0x4F, 0x08)
    up = [(0x06, ready), (0x07, on), (0x0F, enabled)]
    drive = script(NO_BRAKE | {"605A": 6, "6060": PV})
    for controlword, (mask, value) in [
            (0x00, disabled), *up, (0x07, on), (0x06, ready), (0x02, disabled),  # 1 to 7
            *up, (0x06, ready), (0x00, disabled), *up, (0x00, disabled),  # 8, 7 and 9
            *up[:2], (0x02, disabled), *up[:2], (0x00, disabled),  # 10
            *up, (0x02, stopping), (0x0F, enabled), (0x02, stopping), (0x00, disabled), *up]:
        drive.command(controlword, 0.02)
        drive.expect("6041", value | 0x210, mask=mask | 0x210)  # with the mains, and remote
    drive.fault(CLASS_2, then_s=0.003)
    for mask, value in (reacting, fault):
        drive.expect("6041", value, mask=mask)
        drive.wait(0.02)
    drive.fault(CLASS_2, False, 0.003)
    drive.command(0x80, 0.003)
    drive.command(0x86, 0.003)  # no other command counts while bit 7 is set
    drive.expect("6041", disabled[1], mask=disabled[0])
    drive.play()


# Tables 3-17 and 3-18. From 600 rpm, each way of stopping takes its own time.
STOPS = {"6083": 400 * TURN, "6084": 100 * TURN, "6085": 200 * TURN, "609A": 125 * TURN,
         "6099:01": 10 * TURN, "6098": 19, "P04.23": 150, "P06.10": 0, "P1A.01": 28, "P04.13": 0}
BY_6084, BY_6085, BY_609A = 0.1, 0.05, 0.08
BY_TORQUE = ROTOR_KG_M2 * 600 * RAD_S_PER_RPM / (0.162 * RATED_NM)  # P04.23, and 1.2% of friction
COASTING = ROTOR_KG_M2 * 600 * RAD_S_PER_RPM / (0.0115 * RATED_NM)
QUICK_STOP, HALT = (0x1B, "605A"), (0x11F, "605D")


def stops_of(mode):
    ramp = BY_609A if mode == HM else BY_6084
    times = [BY_TORQUE] * 3 if mode == CSP else [ramp, BY_6085, BY_TORQUE]
    groups = ((QUICK_STOP, 1, False), (QUICK_STOP, 5, True), (HALT, 1, True))
    return [(mode, *QUICK_STOP, 0, COASTING, False)] + [
        (mode, *command, first + number, seconds, holds)
        for command, first, holds in groups for number, seconds in enumerate(times)]


@pytest.mark.parametrize("mode, controlword, key, option, seconds, holds",
                         [case for mode in (PP, CSP, PV, CSV, HM) for case in stops_of(mode)])
def test_quick_stop_and_halt_in_the_modes_of_position_and_speed(
        script, mode, controlword, key, option, seconds, holds):
    drive = script(NO_BRAKE | STOPS | {key: option})
    drive.enable(mode)
    if mode == CSP:
        for ms in range(60):
            drive.write({"607A": ms * TURN // 100})
    else:
        drive.write({"607A": 100 * TURN, "60FF": units_s(600), "6040": 0x1F}, 0.12)
    stopped = drive.command(controlword, seconds + 0.06)
    pushed = drive.load(0.1, 0.08)
    trace = drive.play(SPEED, status(10), period_s=0.002)
    assert trace.when(SPEED, below(20), stopped) - stopped == approx(seconds, rel=0.06, abs=0.007)
    assert (abs(trace.last(SPEED)) < 10) == holds
    assert trace.at(status(10), pushed) == holds


@pytest.mark.parametrize("mode", [PT, CST])
@pytest.mark.parametrize("controlword, key, option, slopes, holds", [
    *[(*QUICK_STOP, option, option % 4 in (1, 2), option > 4) for option in (0, 1, 2, 3, 5, 6, 7)],
    *[(*HALT, option, option < 3, True) for option in (1, 2, 3)]])
def test_quick_stop_and_halt_in_the_torque_modes(
        script, mode, controlword, key, option, slopes, holds):
    drive = script(NO_BRAKE | STOPS | {key: option, "6087": 5000})
    drive.fault("jam")
    drive.enable(mode)
    drive.write({"6071": 300}, 0.07)
    stopped = drive.command(controlword, 0.1)
    drive.fault("jam", False)
    drive.load(0.1, 0.08)
    trace = drive.play(SPEED, TORQUE, period_s=0.002)
    assert trace.at(TORQUE, stopped + 0.03) / RATED_NM == approx(0.15 * slopes, abs=0.015)
    assert (abs(trace.last(SPEED)) < 10) == holds


def test_figure_3_58_the_position_must_stay_in_its_window_for_6068(script):
    drive = script(NO_BRAKE | {"6067": 20000, "6068": 40, "6081": 50 * TURN, "6083": 2000 * TURN,
                               "6084": 2000 * TURN})
    drive.enable(PP, 0.06)
    began = drive.move(TURN, then_s=0.25)
    trace = drive.play("6064", status(10), function(11))
    inside = trace.when("6064", lambda position: TURN - position < 20000)
    for signal in (status(10), function(11)):
        assert trace.at(signal, began)
        assert trace.rise(signal, began + 0.005) - inside == approx(0.04, abs=0.002)


@pytest.mark.parametrize("mode", [CSV, PV], ids=["3-63", "3-72"])
def test_figures_3_63_and_3_72_the_speed_must_stay_in_its_window_for_606e(script, mode):
    drive = script(NO_BRAKE | {"606D": 100, "606E": 30, "60E0": 100, "6083": 1000 * TURN})
    drive.enable(mode, 0.05)
    began = drive.write({"60FF": units_s(900)}, 0.15)
    trace = drive.play(SPEED, status(10), function(7))
    inside = trace.when(SPEED, lambda rpm: rpm > 800)
    for signal in (status(10), function(7)):
        assert trace.at(signal, began)
        assert trace.rise(signal, began + 0.01) - inside == approx(0.03, abs=0.0025)


@pytest.mark.parametrize("mode", [PT, CST])
def test_tables_3_49_and_3_68_the_torque_is_reached_with_a_hysteresis(script, mode):
    drive = script(NO_BRAKE | {"P15.16": 300, "P15.17": 200, "P15.18": 100})
    drive.fault("jam")
    drive.enable(mode)
    for torque, reached in ((490, 0), (510, 1), (410, 1), (390, 0), (490, 0), (-510, 1)):
        drive.write({"6071": torque}, 0.015)
        drive.expect("6041", reached << 10, mask=1 << 10)
        drive.expect("P20.41", reached << 8, mask=1 << 8)
    drive.play()


ACKNOWLEDGED, REACHED = status(12), status(10)
AT_ONCE, RELATIVE = 0x20, 0x40


def test_figure_3_67_one_set_point(script):
    drive = script(NO_BRAKE)
    drive.enable(PP, 0.03)
    drive.write({"607A": 2 * TURN}, 0.02)
    raised = drive.command(0x1F, 0.02)
    dropped = drive.command(0x0F, 0.5)
    trace = drive.play(ACKNOWLEDGED, REACHED, "6062")
    assert trace.at("6062", raised) == approx(0, abs=20)
    assert trace.rise(ACKNOWLEDGED) == trace.fall(REACHED, raised) == approx(raised + 0.001)
    assert trace.fall(ACKNOWLEDGED, raised + 0.001) == approx(dropped + 0.001)
    ended = trace.when("6062", lambda position: position == 2 * TURN)
    assert ended - raised == approx(0.3, abs=0.002)  # two turns at 10 a second, and a ramp
    assert trace.rise(REACHED, dropped) > ended


def test_figure_3_68_a_second_set_point_waits_for_the_first(script):
    drive = script(NO_BRAKE)
    drive.enable(PP, 0.03)
    first = drive.move(2 * TURN, then_s=0.1)
    second = drive.move(4 * TURN, then_s=0.7)
    trace = drive.play(ACKNOWLEDGED, REACHED, "6062", "P09.00")
    assert not trace.at(ACKNOWLEDGED, second)
    freed = trace.fall(ACKNOWLEDGED, second + 0.001)
    assert freed - first == approx(0.3, abs=0.002)
    assert trace.at("6062", freed) == approx(2 * TURN, abs=100)
    assert trace.at("P09.00", freed) == approx(0, abs=10)
    assert trace.rise(REACHED, second) > first + 0.6
    assert trace.last("6062") == 4 * TURN


def test_figure_3_69_a_set_point_with_bit_5_takes_over_at_its_own_speed(script):
    drive = script(NO_BRAKE)
    drive.enable(PP, 0.03)
    drive.move(2 * TURN, AT_ONCE, 0.15)
    drive.write({"6081": 20 * TURN})
    second = drive.move(6 * TURN, AT_ONCE, 0.6)
    trace = drive.play(ACKNOWLEDGED, REACHED, "6062", "P09.00")
    assert trace.between(ACKNOWLEDGED, second, second + 0.002) == [False, True, False]
    speeds = trace.between("P09.00", second, second + 0.1)
    assert speeds == sorted(speeds) and (speeds[0], speeds[-1]) == approx((600, 1200), abs=6)
    assert trace.rise(REACHED, second) > trace.when("6062", lambda position: position == 6 * TURN)


@pytest.mark.parametrize("bits, end", [(0, 3), (RELATIVE, 4)])
def test_figure_3_70_absolute_and_relative_set_points(script, bits, end):
    drive = script(NO_BRAKE)
    drive.enable(PP)
    drive.move(TURN, bits, 0.35)
    drive.move(3 * TURN, bits, 0.6)
    drive.expect("6064", end * TURN, 734)
    drive.play()


def test_leaving_pp_drops_the_rest_of_a_move(script):
    drive = script(NO_BRAKE)
    drive.enable(PP)
    drive.move(20 * TURN, then_s=0.15)
    drive.write({"6060": PV}, 0.25)
    drive.write({"6060": PP}, 0.1)
    drive.expect(SPEED, 0, 2)
    drive.expect("6064", 1.25 * TURN, 0.03 * TURN)  # a turn less the lag, and half a turn of ramp
    drive.play()


def test_leaving_pt_ramps_the_torque_down_and_waits_for_the_standstill(script):
    drive = script(NO_BRAKE | {"6087": 2000, "607F": units_s(600)})
    drive.enable(PT)
    drive.write({"6071": 100}, 0.04)
    asked = drive.write({"6060": PV}, 0.2)
    trace = drive.play(SPEED, TORQUE_COMMAND, "6061")
    assert trace.at(TORQUE_COMMAND, asked + 0.02) == approx(4, abs=0.5)
    changed = trace.when("6061", lambda mode: mode == PV)
    assert changed == approx(trace.when(SPEED, below(10), asked), abs=0.003)


@pytest.mark.parametrize("number", [0, 1])
@pytest.mark.parametrize("rising, continuous", [(True, False), (False, False), (True, True),
                                                (False, True)],
                         ids=["3-78", "3-79", "3-80", "3-81"])
def test_figures_3_78_to_3_81_a_probe_latches_once_or_each_time(script, number, rising, continuous):
    shift, terminal = 8 * number, f"DI{4 + number}"
    latch = f"{0x60BA + 2 * number + (not rising):04X}"
    enabled, latched = ("60B9", 1 << shift), ("60B9", (2 if rising else 4) << shift)
    choice = (0x10 if rising else 0x20) | 2 * continuous
    drive = script(NO_BRAKE | {"P03.14": 33, "P03.16": 34, "6091:01": 4})
    drive.run(PV, 60, 0.05)
    rounds = []
    for _ in range(2):
        drive.write({"60B8": choice << shift})
        armed = drive.write({"60B8": (choice | 1) << shift}, 0.005)
        edges = [drive.switch(terminal, on, 0.005) for on in (True, False) * 3]
        rounds.append((armed, edges[not rising::2]))
    trace = drive.play("6064", "60B9", latch)
    for armed, edges in rounds:
        assert (trace.at("60B9", armed), trace.at(enabled, armed + 0.001)) == (0, True)
        assert trace.rise(latched, armed) == approx(edges[0] + 0.001)
        for edge in edges:
            expected = trace.at("6064", edge if continuous else edges[0])
            assert trace.at(latch, edge + 0.002) == approx(expected, abs=TURN / 16000)
