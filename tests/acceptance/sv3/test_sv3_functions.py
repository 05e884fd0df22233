"""The SV3's terminals, limits of torque, probes, homing, position systems, storage and alarms."""

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    CSP, HM, HOMED, HOMING_ERROR, NO_BRAKE, PP, PT, PV, TARGET_REACHED, TURN, Drive, units_s)

TORQUE_LIMITS = {"P15.05": 100, "P15.06": 150, "P15.07": 200, "P15.08": 250, "60E0": 300,
                 "60E1": 400, "6072": 350, "P03.06": 14, "P03.08": 15}


@pytest.mark.parametrize("source, inputs_off, inputs_on", [
    (0, (100, 150), (100, 150)), (1, (100, 150), (200, 250)), (2, (300, 350), (300, 350)),
    (3, (300, 350), (200, 250)), (4, (100, 150), (300, 350))])
def test_the_torque_limits_come_from_the_chosen_source(serve, source, inputs_off, inputs_on):
    drive = Drive(serve, NO_BRAKE | TORQUE_LIMITS | {"P15.03": source})
    drive.fault("jam")
    drive.enable(PT, 0.02)
    for on, limits in ((False, inputs_off), (True, inputs_on)):
        for terminal, sign, limit in zip(("DI4", "DI5"), (1, -1), limits):
            drive.switch(terminal, on)
            drive["6071"] = sign * 1000
            drive.step(0.02)
            assert 1000 * drive.torque == approx(sign * limit, abs=10)
            drive.switch(terminal, False)


def test_the_speed_limit_of_a_torque_mode_is_607f_and_what_its_input_selects(serve):
    drive = Drive(serve, NO_BRAKE | {"P03.06": 13, "P15.11": 300, "P15.12": 900,
                                     "607F": units_s(600)})
    drive["6071"] = 200
    drive.enable(PT, 0.5)
    assert (drive.rpm, drive.function(13)) == (approx(300, abs=5), True)
    assert drive["6041"] & TARGET_REACHED == 0
    drive.switch("DI4")
    drive.step(0.5)
    assert drive.rpm == approx(600, abs=5)


def test_output_functions_follow_the_motion(serve):
    def on():
        return {number for number in range(1, 20) if drive.function(number)}

    drive = Drive(serve)
    drive.step(0.01)
    assert on() == {1, 6, 18}
    drive.enable(PP)
    assert on() == {1, 2, 6, 10, 11, 17}
    drive.move(20 * TURN, 0.4)
    assert on() == {1, 2, 5, 17}
    drive.run(1200)
    assert on() == {1, 2, 5, 7, 8, 17}


def test_inputs_can_be_forced_virtual_or_on_from_the_start(serve):
    drive = Drive(serve, {"P03.18": 14, "P23.06": 2, "P23.08": 13})
    drive["P03.31"], drive["P03.30"] = 447 & ~1, 1
    assert drive.alarm() == "A.220.0"
    drive["P03.30"], drive["P20.50"] = 0, 1
    assert drive.alarm() is None
    drive["P23.00"] = 1
    assert drive.alarm() == "E.218.0"
    drive["P23.07"] = 1  # an edge is over at once, and this fault goes with its cause
    assert drive.alarm() is None
    drive["P03.06"] = 14
    assert drive.alarm() == "E.411.0"


def test_outputs_follow_60fe_or_a_parameter_only_where_that_is_chosen(serve):
    drive = Drive(serve)
    drive["60FE:02"], drive["60FE:01"] = 0x60000, 0x30000
    assert drive["P09.20"] == 0
    drive["P03.30"] = 4
    assert drive["P09.20"] == 0b010
    drive["P03.32"], drive["P03.30"] = 0b101, 2
    assert drive["P09.20"] == 0b101
    drive["P03.30"], drive["P03.34"], drive["P20.51"] = 0, 0b110, 0b101
    assert drive["P09.20"] == 0b100


def test_virtual_outputs_show_their_function_or_their_idle_level(serve):
    drive = Drive(serve, {"P23.73": 1, "P23.03": 0x8002})
    drive.step(0.01)
    assert drive["P23.42"] == 0
    drive["P23.02"], drive["P23.74"] = 1, 1
    assert drive["P23.42"] == 0x0002


@pytest.mark.parametrize("layout, expected", [(0, 4 | 1 << 18 | 1 << 19 | 1 << 23),
                                              (2, 4 | 1 << 22 | 1 << 17)])
def test_60fd_has_two_layouts(serve, layout, expected):
    drive = Drive(serve, {"P0A.28": layout, "P03.14": 33})
    drive.switch("DI3")
    drive.switch("DI4")
    assert drive["60FD"] == expected


def test_an_input_selects_the_second_gear(serve):
    drive = Drive(serve, NO_BRAKE | {"P03.06": 26, "6091:01": 2, "P0E.17": 3})
    drive.switch("DI4")
    drive.enable(PP, 0.02)
    drive.move(TURN, 0.6)
    assert drive.turns == approx(3, abs=0.001)


def test_a_local_mode_takes_its_enable_and_its_mode_from_the_inputs(serve):
    drive = Drive(serve, NO_BRAKE | {"P04.00": 3, "P03.00": 1, "P03.06": 24, "P03.08": 7})
    drive.switch("DI1")
    drive.switch("DI4")
    drive.load(0.2)
    drive.step(0.4)
    assert drive.rpm == approx(0, abs=1)
    drive.switch("DI5")
    drive.step(0.4)
    assert drive.rpm == approx(100, abs=2)
    drive.switch("DI5", False)
    drive.switch("DI4", False)
    drive.step(0.2)
    assert drive.rpm < -500  # in torque mode, nothing holds the load


@pytest.mark.parametrize("key, terminal, shift, rising, falling", [
    ("P03.14", "DI4", 0, "60BA", "60BB"), ("P03.16", "DI5", 8, "60BC", "60BD")])
def test_a_probe_latches_both_edges_of_its_input(serve, key, terminal, shift, rising, falling):
    drive = Drive(serve, NO_BRAKE | {key: 33 + shift // 8})
    drive.run(60)
    drive["60B8"] = 0x31 << shift
    edges = []
    for on in (True, False, True):
        edges.append(drive["6064"])
        drive.switch(terminal, on)
    assert drive["60B9"] == 0x07 << shift
    assert [drive[rising], drive[falling]] == approx(edges[:2], abs=TURN / 16000)


def test_a_continuous_probe_on_the_index_latches_once_a_turn(serve):
    drive = Drive(serve, NO_BRAKE)
    drive["60B8"] = 0x17
    drive.run(600)
    first = drive["60BA"]
    drive.step(0.2)
    assert drive["60BA"] - first == 2 * TURN


# On the ballscrew, whole turns lie 0.317 turns above an index.
@pytest.mark.parametrize("method, turns", [
    (1, -19.317), (7, 2.683), (10, 4.683), (18, 20), (27, 4), (33, -0.317), (-1, -21.317),
    (-2, 21.683)])
def test_homing_ends_on_the_mark_of_its_method(serve, method, turns):
    no_limits = {"P03.00": 0, "P03.02": 0} if method < 0 else {}
    drive = Drive(serve, no_limits | {"607C": 5000, "P06.10": 500, "6099:01": 10 * TURN},
                  rig="ballscrew")
    drive.enable(HM)
    drive.home(method)
    assert drive["6041"] & (HOMED | HOMING_ERROR) == HOMED
    assert drive.turns - (drive["6064"] - 5000) / TURN == approx(turns, abs=0.005)


def test_with_60e6_homing_adds_its_offset(serve):
    drive = Drive(serve, NO_BRAKE | {"60E6": 1, "607C": 1000})
    drive.enable(PP, 0.02)
    drive.move(TURN, 0.6)
    drive["6060"] = HM
    drive.home(35)
    assert drive["6064"] == approx(TURN + 1000, abs=50)


@pytest.mark.parametrize("method, warning", [(15, "A.D35.0"), (19, "A.425.0")])
def test_homing_that_cannot_end_is_a_warning(serve, method, warning):
    drive = Drive(serve, NO_BRAKE | {"P13.49": 20})
    drive.enable(HM, 0.02)
    drive.home(method)
    assert drive["6041"] & HOMING_ERROR
    assert (drive.alarm(), drive.state) == (warning, "operation enabled")


@pytest.mark.parametrize("system, position, angle", [(0, 0, 0), (1, 5 * TURN // 2, 0),
                                                     (2, 5 * TURN // 2, TURN // 2)])
def test_only_an_absolute_system_keeps_its_position(serve, system, position, angle):
    drive = Drive(serve, {"P04.02": system})
    drive.enable(HM)
    drive.home(35)
    drive["6060"] = PP
    drive.move(5 * TURN // 2, 0.8)
    drive.power_cycle()
    assert (drive["6064"], drive["P09.53"]) == approx((position, angle), abs=20)


@pytest.mark.parametrize("choice, kept", [(0, (250, 0)), (1, (99, 0)), (2, (250, 7)), (3, (99, 7))])
def test_a_write_is_stored_as_p05_10_says(serve, choice, kept):
    drive = Drive(serve)
    drive["P05.10"] = choice
    drive["P05.13"], drive["607C"] = 99, 7
    drive.power_cycle()
    assert (drive["P05.13"], drive["607C"], drive["P05.10"]) == (*kept, choice)


def test_writes_wait_for_the_disable_the_password_the_stop_or_the_restart(serve):
    drive = Drive(serve, NO_BRAKE)
    assert drive.refuses("P00.17", 2000)
    drive["P05.00"], drive["P00.17"] = 1234, 2000
    assert drive.alarm() == "A.426.0"
    drive["P20.04"] = 1
    assert (drive.alarm(), drive["P00.17"]) == (None, 2000)
    drive.run(300)
    assert drive.refuses("P04.12", 0)
    drive["607E"] = 0x40
    drive.step(0.3)
    assert drive.rpm == approx(300, abs=3)


@pytest.mark.parametrize("fault, alarm, resets", [
    ("jam", "E.B11.0", True), ("mains-surge", "E.415.0", True), ("phase-open", "E.227.0", True),
    ("sto", "E.216.0", True), ("phase-short", "E.210.0", False),
    ("encoder-cable", "E.911.0", False)])
def test_a_fault_of_the_plant_gives_its_code_and_its_reset_rule(serve, fault, alarm, resets):
    drive = Drive(serve, NO_BRAKE)
    drive.run(300)
    drive.load(0.8)
    drive.fault(fault)
    drive.time_until(drive.alarm, 3, 0.02)
    assert (drive.alarm(), drive["P21.08"]) == (alarm, int(alarm[2:5], 16))
    drive.fault(fault, False)
    drive.load(0)
    drive.step(2)
    drive.reset()
    assert drive.alarm() == (None if resets else alarm)


def test_a_following_error_past_6065_is_a_fault(serve):
    drive = Drive(serve, NO_BRAKE | {"6065": 10000})
    drive.enable(CSP, 0.02)
    drive["607A"] = 20000
    assert (drive.alarm(), drive["603F"]) == ("E.423.0", 0x8611)


def test_the_history_has_warnings_too_and_each_of_the_last_five_once(serve):
    drive = Drive(serve)
    for terminal in ("DI1", "DI2", "DI1"):
        drive.switch(terminal)
        drive.switch(terminal, False)
    drive.power_cycle()
    history = []
    for index in (1, 2, 3):
        drive["P21.30"] = index
        history.append(drive["P21.31"])
    assert history == [0x221, 0x220, 0]


def test_less_weight_on_the_command_takes_the_overshoot_away(serve):
    def peak_rpm(weight):
        drive = Drive(serve, NO_BRAKE | {"P06.10": 0, "P06.12": weight, "6083": 4000 * TURN})
        drive.enable(PV, 0.02)
        drive["60FF"] = units_s(300)
        return max(drive.step(0.004) or drive.rpm for _ in range(30))

    assert peak_rpm(500) < 302 and peak_rpm(1000) > 320


@pytest.mark.parametrize("rig", [None, "ballscrew", "belt", "arm", "vertical"])
def test_the_factory_gains_reach_a_position_on_every_rig(serve, rig):
    drive = Drive(serve, rig=rig)
    drive.enable(PP)
    drive.move(2 * TURN, 3)
    assert (drive.alarm(), drive["6064"]) == (None, approx(2 * TURN, abs=734))


@pytest.mark.parametrize("settings, edges_a_turn", [
    ({}, 10_000), ({"P13.16": 35}, 140), ({"P13.16": 262_144}, TURN), ({"P13.15": 2}, 0)])
def test_the_pulse_output_divides_a_turn_as_set(serve, settings, edges_a_turn):
    drive = Drive(serve, NO_BRAKE | settings)
    drive.enable(PP, 0.02)
    before = drive.drive()["pulse_output_edges"]
    drive.move(2 * TURN, 0.8)
    edges = drive.drive()["pulse_output_edges"] - before
    assert edges == approx(2 * edges_a_turn, rel=0.001, abs=1)
