"""CiA 402 homing methods and touch probes, on the ballscrew. Places come from its rig file."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import START_FROM_INDEX_TURNS
from tests.acceptance.aimotor.test_homing_modes import (
    ABOVE, BELOW, BOTTOM, BOTTOM_STOP, HOME_FROM, HOME_TO, ON, TOP, TOP_STOP, index_above,
    index_below)
from tests.acceptance.generic.axis402 import (
    BIT_12, BIT_13, ENABLE, HM, PP, PV, REACHED, RELATIVE, START, TURN)

QUICK = {"gain.inertia_ratio": 5, "6099:01": 15 * TURN, "6099:02": TURN, "6081:00": 20 * TURN,
         "607C:00": 1234, "609A:00": 1000 * TURN}

# The standard's figures: each method's edge, and the side of it on which its index lies.
EDGES = {
    1: (BOTTOM, index_above), 2: (TOP, index_below),
    3: (HOME_FROM, index_below), 4: (HOME_FROM, index_above),
    5: (HOME_TO, index_above), 6: (HOME_TO, index_below),
    7: (HOME_FROM, index_below), 8: (HOME_FROM, index_above),
    9: (HOME_TO, index_below), 10: (HOME_TO, index_above),
    11: (HOME_TO, index_above), 12: (HOME_TO, index_below),
    13: (HOME_FROM, index_above), 14: (HOME_FROM, index_below)}

# Methods 3 to 6 are for a switch that stays on to the end of travel, so they have two sides.
STARTS = {1: [0, BOTTOM - 0.01], 2: [0, TOP + 0.01], 3: [BELOW, ON], 4: [BELOW, ON],
          5: [ABOVE, ON], 6: [ABOVE, ON]}


def go(axis, turns):
    axis.set({0x6060: PP, 0x6040: ENABLE})
    axis.set_point(round((turns - axis.turns) * TURN), RELATIVE)
    axis.step(1.6)


def screw(generic, **settings):
    axis = generic(rig="ballscrew", set=QUICK | settings)
    axis.enable(PP)
    return axis


def assert_homed_at(axis, turns, tolerance=0.005):
    axis.step(0.2)
    assert axis.has(BIT_12 | REACHED) and not axis.has(BIT_13)
    assert (axis.turns, axis[0x6064]) == (approx(turns, abs=tolerance), approx(1234, abs=30))


@pytest.mark.parametrize("method", EDGES)
def test_each_method_finds_its_place_from_each_side(generic, method):
    axis = screw(generic)
    edge, index_of = EDGES[method]
    for number, expected in ((method, index_of(edge)), (method + 16, edge)):
        for start in STARTS.get(method, [BELOW, ON, ABOVE]):
            go(axis, start)
            axis.home(number)
            assert_homed_at(axis, expected)


@pytest.mark.parametrize("method, expected", [
    (33, index_below(0)), (34, index_above(0)), (35, 0), (37, 0),
    (-1, index_above(BOTTOM_STOP)), (-2, index_below(TOP_STOP)), (-3, BOTTOM_STOP), (-4, TOP_STOP)])
def test_the_methods_without_a_switch(generic, method, expected):
    axis = screw(generic)
    axis.home(method)
    assert_homed_at(axis, expected)


def test_a_method_that_runs_into_a_limit_reports_an_error(generic):
    axis = screw(generic)
    go(axis, ABOVE)
    axis.home(19)
    assert axis.has(BIT_13) and not axis.has(BIT_12) and axis.state == "enabled"


def test_clearing_the_start_bit_interrupts(generic):
    axis = screw(generic)
    axis.set({0x6060: HM, 0x6098: 17, 0x6040: ENABLE | START}, 0.2)
    assert axis[0x6041] & (REACHED | BIT_12 | BIT_13) == 0
    axis.control(ENABLE, 0.2)
    assert axis[0x6041] & (REACHED | BIT_12 | BIT_13) == REACHED and abs(axis.rpm) < 1


def test_a_probe_latches_both_edges_finer_than_a_tick(generic, tmp_path):
    rig = tmp_path / "cam.yaml"
    rig.write_text("switches: {home: {from_turns: 30, to_turns: 31.5, terminal: DI5}}\n")
    axis = generic(rig=rig)
    start = axis[0x6064]
    axis.enable(PV, {0x60B8: 0x31, 0x60FF: 50 * TURN})
    assert axis[0x60B9] == 1
    axis.step(1.5)
    assert axis[0x60B9] == 7
    # At this speed a tick is 205 counts.
    assert axis[0x60BA] - start == approx(30 * TURN, abs=3)
    assert axis[0x60BB] - start == approx(31.5 * TURN, abs=3)


@pytest.mark.parametrize("continuous, turn", [(0, 1), (2, 3)])
def test_a_probe_on_the_index_keeps_the_first_or_the_last(generic, continuous, turn):
    axis = generic()
    axis.enable(PP, {0x60B8: (0x15 | continuous) << 8})
    axis.move_to(round((3.2 - START_FROM_INDEX_TURNS) * TURN), RELATIVE)
    assert (axis[0x60BC], axis[0x60D7], axis[0x60B9]) == (turn * TURN, turn, 0x300)
    axis.set({0x60B8: 0})
    assert axis[0x60B9] == 0
