"""Every homing method of the SV3, from each start that its manual draws (tables 3-77 to 3-89)."""

import itertools
import math

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    ATTAINED, HM, HOMED, HOMING_ERROR, NO_BRAKE, PP, RATED_NM, START_TURNS, TARGET_REACHED, TURN,
    units_s)
from tests.acceptance.sv3.script import ANGLE, SPEED_COMMAND, TORQUE, status

FAST, SLOW, OFFSET = 600, 240, 5000
SETTINGS = NO_BRAKE | {"6099:01": units_s(FAST), "6099:02": units_s(SLOW), "609A": 2111 * TURN,
                       "607C": OFFSET, "P06.10": 0, "P1A.01": 28}
INDEX = -(25 + 89) / 360  # from the start, by the defaults of docs/rigs.md

# Where the home switch lies from the start. For methods 1 and 2, where the limits do.
ABOVE, BELOW, ON = (0.3, 0.6), (-0.6, -0.3), (-0.2, 0.2)
ON_NEGATIVE_LIMIT, ON_POSITIVE_LIMIT = (0.2, 1), (-1, -0.2)
LIMITS = (-1.5, 1.5)

# Method: its mark, and for each start the legs of the way: + or -, and F for fast or S for slow.
# The method that is 16 higher goes the same way, and ends on the mark in place of the next index.
WAYS = {
    1: ("negative", {LIMITS: "-F +S", ON_NEGATIVE_LIMIT: "+S"}),
    2: ("positive", {LIMITS: "+F -S", ON_POSITIVE_LIMIT: "-S"}),
    3: ("lower", {ABOVE: "+F -S", ON: "-S"}),
    4: ("lower", {ABOVE: "+S", ON: "-F +S"}),
    5: ("upper", {ON: "+S", BELOW: "-F +S"}),
    6: ("upper", {ON: "+F -S", BELOW: "-S"}),
    7: ("lower", {ABOVE: "+F -S", ON: "-S", BELOW: "+F -F -S"}),
    8: ("lower", {ABOVE: "+F -S +S", ON: "-S +S", BELOW: "+F -F -S +S"}),
    9: ("upper", {ABOVE: "+F +S -S", ON: "+S -S", BELOW: "+F -F +S -S"}),
    10: ("upper", {ABOVE: "+F +S", ON: "+S", BELOW: "+F -F +S"}),
    11: ("upper", {BELOW: "-F +S", ON: "+S", ABOVE: "-F +F +S"}),
    12: ("upper", {BELOW: "-F +S -S", ON: "+S -S", ABOVE: "-F +F +S -S"}),
    13: ("lower", {BELOW: "-F -S +S", ON: "-S +S", ABOVE: "-F +F -S +S"}),
    14: ("lower", {BELOW: "-F -S", ON: "-S", ABOVE: "-F +F -S"}),
}
CASES = [(method + more, mark, place, legs) for method, (mark, ways) in WAYS.items()
         for place, legs in ways.items() for more in (0, 16)]
LEGS = {FAST: "+F", -FAST: "-F", SLOW: "+S", -SLOW: "-S"}


def home(drive, method, seconds):
    drive.write({"6098": method})
    drive.enable(HM)
    drive.command(0x1F, seconds)
    done = ATTAINED | TARGET_REACHED | HOMED
    drive.expect("6041", done, mask=done | HOMING_ERROR)
    drive.expect("6064", OFFSET, 734)


def legs_of(trace):
    """The speeds that the search holds. The last step back onto the mark is a position move."""
    speeds = (round(rpm, 2) for rpm in trace.between(SPEED_COMMAND))
    held = (LEGS[rpm] for rpm in speeds if rpm in LEGS)
    return " ".join(leg for leg, _ in itertools.groupby(held))


def next_index(turns, direction):
    return INDEX + (math.ceil if direction == "+" else math.floor)(turns - INDEX)


@pytest.mark.parametrize("method, mark, place, legs", CASES)
def test_each_method_takes_its_printed_way_to_its_mark(script, method, mark, place, legs):
    on_limit = mark in ("negative", "positive")
    low, high = place if on_limit else LIMITS
    switches = {"negative_limit": {"at_turns": low}, "positive_limit": {"at_turns": high}}
    if not on_limit:
        switches["home"] = {"from_turns": place[0], "to_turns": place[1]}
    drive = script(SETTINGS, {"switches": switches})
    home(drive, method, 0.9)
    trace = drive.play(SPEED_COMMAND, ANGLE)
    assert legs_of(trace) == legs

    edge = place[mark in ("upper", "positive")]
    end = trace.last(ANGLE) - START_TURNS
    if method < 17:
        assert end == approx(next_index(edge, legs[-2]), abs=1e-4)
    else:
        assert end == approx(edge, abs=0.002 * SLOW / 60)  # an input is seen within 2 ms


@pytest.mark.parametrize("method, legs, end", [(33, "-S", INDEX), (34, "+S", INDEX + 1),
                                               (35, "", 0)])
def test_the_methods_without_a_switch(script, method, legs, end):
    drive = script(SETTINGS)
    home(drive, method, 0.4)
    trace = drive.play(SPEED_COMMAND, ANGLE, period_s=0.002)
    assert (legs_of(trace), trace.last(ANGLE) - START_TURNS) == (legs, approx(end, abs=1e-4))


@pytest.mark.parametrize("method, legs, stop, key, limit", [
    (-1, "-F +S", -1, "60E1", 500), (-2, "+F -S", 1, "60E0", 1500)])
def test_a_hard_stop_is_found_at_the_torque_limit(script, method, legs, stop, key, limit):
    drive = script(SETTINGS | {key: limit}, {"stops": {"negative_turns": -1, "positive_turns": 1}})
    home(drive, method, 0.8)
    trace = drive.play(SPEED_COMMAND, ANGLE, TORQUE, period_s=0.002)
    assert legs_of(trace) == legs
    assert trace.at(TORQUE, 0.2) == approx(stop * limit / 1000 * RATED_NM, rel=0.03)
    assert trace.last(ANGLE) - START_TURNS == approx(next_index(stop, legs[-2]), abs=1e-4)


def test_homing_keeps_its_mode_until_bit_4_falls(script):
    drive = script(SETTINGS | {"6098": 19})
    drive.enable(HM)
    drive.command(0x1F, 0.05)
    asked = drive.write({"6060": PP}, 0.05)
    ended = drive.command(0x0F, 0.1)
    trace = drive.play(SPEED_COMMAND, "6061", status(15))
    assert set(trace.between("6061", asked, ended)) == {HM}
    assert trace.at(SPEED_COMMAND, ended) == approx(FAST)
    assert (trace.last("6061"), trace.last(status(15))) == (PP, False)
    assert trace.last(SPEED_COMMAND) == approx(0, abs=1)


def test_homing_times_out_after_p13_49(script):
    drive = script(SETTINGS | {"6098": 19, "P13.49": 30})
    drive.enable(HM)
    began = drive.command(0x1F, 0.35)
    drive.expect_alarm("A.425.0")
    assert drive.play(status(13)).rise(status(13)) - began == approx(0.3, abs=0.003)
