"""Homing on the ballscrew. The places come from its rig file."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    HOME_SWITCH, HOMED, LIMITS, RETURNED, SEGMENTS, SET_ORIGIN, START_FROM_INDEX_TURNS,
    START_HOMING, enable, output, place, record, rig, run_segments, speed, state, switch,
    time_until, time_until_alarm, torque, tuned, write)

SCREW = rig("ballscrew")
HOME_FROM, HOME_TO = SCREW["switches"]["home"]["from_turns"], SCREW["switches"]["home"]["to_turns"]
TOP = SCREW["switches"]["positive_limit"]["at_turns"]
BOTTOM = SCREW["switches"]["negative_limit"]["at_turns"]
TOP_STOP, BOTTOM_STOP = SCREW["stops"]["positive_turns"], SCREW["stops"]["negative_turns"]
BELOW, ON, ABOVE = 0, (HOME_FROM + HOME_TO) / 2, HOME_TO + 2

# A switch is seen up to 3 ms late, which at 60 rpm is 0.003 turns.
TOLERANCE_TURNS = 0.005
WIRED = SEGMENTS | LIMITS | {"H03_06": HOME_SWITCH, "H04_00": HOMED, "H04_02": RETURNED}
QUICK = WIRED | tuned(5) | {"H05_32": 900, "H05_33": 60, "H05_34": 20, "H11_14": 1500}


def index_above(turns):
    return math.ceil(turns + START_FROM_INDEX_TURNS) - START_FROM_INDEX_TURNS


def index_below(turns):
    return index_above(turns) - 1


def standing_at(serve, turns, base=QUICK, **settings):
    drive = serve(rig="ballscrew", set=base | settings)
    enable(drive)
    if turns != 0:
        move_by(drive, turns)
    return drive


def move_by(drive, turns):
    run_segments(drive, 1.5, H11_12=round(1000 * turns))
    write(drive, H03_05=0)


def finish(drive, terminal=1):
    drive.step(0.01)
    time_until(drive, lambda: output(drive, terminal), 60, 0.5)
    drive.step(0.2)


def home(drive):
    drive.write(H05_30=4)
    finish(drive)


@pytest.mark.parametrize("start", [BELOW, ON, ABOVE])
@pytest.mark.parametrize("mode, expected", [
    (0, HOME_FROM), (1, HOME_TO), (4, index_above(HOME_FROM)), (5, index_below(HOME_TO))])
def test_the_home_switch_gives_one_place_from_any_start(serve, mode, expected, start):
    drive = standing_at(serve, start, H05_31=mode)
    home(drive)
    assert place(drive) == approx(expected, abs=TOLERANCE_TURNS)
    assert (drive.read("H0B_07"), drive.read("H05_30"), drive.alarm()) == (0, 0, None)


@pytest.mark.parametrize("mode, start, expected", [
    (2, 0, index_above(0)), (3, 0, index_below(0)),
    (2, ON, index_above(ON)), (3, ON, index_below(ON)),
    (6, 0, TOP), (7, 0, BOTTOM), (8, 0, index_below(TOP)), (9, 0, index_above(BOTTOM)),
    (10, 19, TOP_STOP), (11, -19, BOTTOM_STOP),
    (12, 19, index_below(TOP_STOP)), (13, -19, index_above(BOTTOM_STOP)),
])
def test_homing_on_the_index_a_limit_or_a_hard_stop(serve, mode, start, expected):
    drive = standing_at(serve, start, H05_31=mode)
    home(drive)
    assert place(drive) == approx(expected, abs=TOLERANCE_TURNS)
    assert (drive.read("H0B_07"), state(drive)) == (0, "running")


@pytest.mark.parametrize("mode, expected", [
    (6, TOP), (7, BOTTOM), (8, index_below(TOP)), (9, index_above(BOTTOM))])
def test_homing_on_a_limit_from_beyond_it(serve, mode, expected):
    drive = standing_at(serve, math.copysign(21, expected), H05_31=mode, H03_08=0, H03_10=0)
    write(drive, **LIMITS)
    home(drive)
    assert place(drive) == approx(expected, abs=TOLERANCE_TURNS)


@pytest.mark.parametrize("mode, expected", [
    (0, HOME_FROM), (2, index_above(0)), (5, index_below(HOME_TO)), (6, TOP), (10, TOP_STOP),
    (13, index_above(BOTTOM_STOP))])
def test_homing_works_with_factory_gains_and_speeds(serve, mode, expected):
    drive = standing_at(serve, 0, WIRED, H05_31=mode)
    home(drive)
    drive.step(3)
    assert place(drive) == approx(expected, abs=0.01)
    assert state(drive) == "running"


@pytest.mark.parametrize("gains", [{}, tuned(5)], ids=["factory", "tuned"])
@pytest.mark.parametrize("mode", [10, 12])
def test_a_hard_stop_never_feels_more_than_h05_58(serve, mode, gains):
    drive = standing_at(serve, 0, WIRED | gains, H05_31=mode, H05_58=400)
    write(drive, 13, H05_30=4)
    assert max(record(drive, torque, 1.5, 0.015)) == approx(0.4, abs=0.02)
    finish(drive)
    assert max(record(drive, torque, 1, 0.05)) < 0.42


@pytest.mark.parametrize("mode, expected", [(14, 3), (15, 2), (16, 2)])
def test_single_turn_modes_go_to_the_angle_of_the_origin(serve, mode, expected):
    drive = standing_at(serve, 0, H05_31=mode, H05_36=250)
    write(drive, H05_30=6)
    move_by(drive, 2.3)
    drive.write(H05_30=5)
    finish(drive, 2)
    assert (place(drive), drive.read("H0B_07")) == (approx(expected, abs=0.001), 0)


@pytest.mark.parametrize("handling, expected", [(2, HOME_FROM), (3, HOME_FROM - 1.5)])
def test_the_offset_names_the_mark_or_is_a_move_from_it(serve, handling, expected):
    drive = standing_at(serve, 0, H05_36=-1500, H05_40=handling)
    home(drive)
    assert (place(drive), drive.read("H0B_07")) == (approx(expected, abs=TOLERANCE_TURNS), -1500)
    move_by(drive, 5)
    drive.write(H05_30=5)
    finish(drive, 2)
    assert (place(drive), drive.read("H0B_07")) == (approx(expected, abs=TOLERANCE_TURNS), -1500)


def test_with_h05_40_below_2_a_limit_calls_for_a_second_start(serve):
    drive = standing_at(serve, ABOVE, H05_40=1)
    write(drive, 3, H05_30=4)
    assert (drive.alarm(), output(drive, 1)) == ("ER.950", False)
    assert speed(drive) == approx(0, abs=3)
    home(drive)
    assert place(drive) == approx(HOME_FROM, abs=TOLERANCE_TURNS)


def test_an_input_starts_homing_or_the_return(serve):
    drive = standing_at(serve, 0, H05_30=1, H17_00=START_HOMING)
    drive.write(H17_01=1)
    finish(drive)
    write(drive, H17_01=0, H05_30=2)
    move_by(drive, -7)
    drive.write(H17_01=1)
    finish(drive, 2)
    assert place(drive) == approx(HOME_FROM, abs=TOLERANCE_TURNS)


def test_only_the_first_enable_homes_and_the_output_goes_with_the_enable(serve):
    drive = standing_at(serve, 0, H05_30=3)
    finish(drive)
    move_by(drive, 5)
    write(drive, 0.1, H03_03=0)
    enable(drive, 2)
    assert place(drive) == approx(HOME_FROM + 5, abs=TOLERANCE_TURNS)
    assert not output(drive, 1)


def test_an_input_sets_the_origin(serve):
    drive = standing_at(serve, 2, H05_30=8, H03_06=SET_ORIGIN)
    switch(drive, "DI3", then_s=0.2)
    assert (place(drive), drive.read("H0B_07")) == (approx(2, abs=0.001), 0)


def test_a_search_that_outlasts_h05_35_is_a_fault(serve):
    drive = standing_at(serve, 0, H05_32=10, H05_35=700)
    drive.write(H05_30=4)
    assert time_until_alarm(drive, "ER.601", 1) == approx(0.7, abs=0.03)


@pytest.mark.parametrize("settings", [
    {"H05_31": 14}, {"H05_31": 6, "H05_36": 1}, {"H05_31": 11, "H05_36": -1},
    {"H05_31": 0, "H03_06": 0}, {"H05_31": 9, "H03_10": 0}, {"H03_09": 1, "H03_11": 1},
], ids=str)
def test_a_set_up_that_cannot_work_is_a_fault_and_nothing_moves(serve, settings):
    drive = standing_at(serve, 0, **settings)
    write(drive, 0.2, H05_30=4)
    assert (drive.alarm(), place(drive)) == ("ER.668", approx(0, abs=0.001))


@pytest.mark.parametrize("obstacle", [{"H03_03": 0}, {"H02_00": 0}, {"H11_12": 0, "H03_05": 1}],
                         ids=str)
def test_homing_needs_the_enable_and_position_mode_and_no_segments(serve, obstacle):
    drive = standing_at(serve, 0)
    write(drive, **obstacle)
    write(drive, 0.5, H05_30=4)
    assert (place(drive), drive.read("H05_30")) == (approx(0, abs=0.001), 0)
    assert "homing does not start" in drive.log


def test_a_reversed_drive_searches_clockwise(serve):
    drive = standing_at(serve, 0, H02_02=1, H05_31=8)
    home(drive)
    assert place(drive) == approx(index_above(BOTTOM), abs=TOLERANCE_TURNS)
