"""Each parameter that only the hooks read changes the motion, an output or a reply."""

import math
from typing import Callable, NamedTuple

import pytest

from tests.acceptance.aimotor.bench import ROOT, START_FROM_INDEX_TURNS, START_TURNS
from tests.acceptance.cs.bench import (
    CTRL, FROM_ZERO, ON_CANOPEN, PLACE, POSITIONING, RATED_NM, REACHED, S_ON, SHOM, SPEED, TORQUE,
    TURN, Z_CLAMP, alarm, bits, changes, enable, fault, load, near, put, train, wait)
from tools.tables.model import read_model


class Case(NamedTuple):
    outcomes: dict  # for each value of the parameter, what `steps` is to expect
    steps: Callable
    values: dict = {}


def raises(*steps):
    return lambda code: (steps, alarm(code))


def ends_at(*steps):
    return lambda pulses: (steps, near(PLACE, START_TURNS + pulses / TURN, 2 / TURN))


def turns_at(*steps):
    return lambda rpm: (steps, near(SPEED, rpm, 8))


def trips_after(*steps, code, slack_s):
    return lambda time_s: (steps, alarm(None, **{"for": time_s - slack_s}),
                           alarm(code, within=2 * slack_s))


def overload_s(heat_pct, load_pct):
    """At 200%, by a first-order heat whose 100% is 115% of the current, and 10 s away at 300%."""
    lag_s = 10 / math.log(9 / (9 - 1.15**2))
    return -lag_s * math.log(1 - 1.15**2 * heat_pct / 100 * (load_pct / 100)**2 / 4)


def reads_position(pulses):
    return near("Un023", pulses & 0xFFFF, 1), near("Un024", pulses >> 16 & 0xFFFF)


def reaches(*steps):
    return lambda time_s: (steps, changes("6041", 1, time_s, 0.006, REACHED))


SPEEDS = {"Pn004": 2}
SEGMENTS = {"Pn004": 3} | {f"Pn{116 + 5 * n}": 1000 for n in range(16)}
RUN = bits(S_ON, 0.005), bits(S_ON | CTRL, 0.25)
JAMMED = fault("jam"), bits(S_ON)
SURGE = fault("mains-surge"), wait(0.1)
START_PULSES = round(START_FROM_INDEX_TURNS * TURN)
# An overhauling load with no resistor: the link passes Pn011, and has no alarm above that.
OVERHAULED = {"Pn004": 2, "Pn087": 1000, "Pn008": 0}
DISCHARGE = fault("regen-open"), bits(S_ON, 0.12), load(-0.5), near("Un040", 372, 2, within=2)
MOVE = put({"607A": 4096, "6081": TURN, "6083": 10**9, "6084": 10**9}), enable(1)
QUARTER = put({"607A": 2, "6081": 100, "6092:01": 8}), enable(1), put({"6040": 0x1F}, 0.2)
UNDER_WAY = {"Pn024": 0} | ON_CANOPEN

CASES = {
    ("Pn001", "MOTOR_MAKERS"): Case({0x2620: None, 0x2621: "A.42"}, raises(wait(0.01))),
    ("Pn001", "MAKER"): Case({0x3610: None, 0x1610: "A.42"}, raises(wait(0.01))),
    ("Pn001", "ENCODER"): Case({0x2211: "A.10", 0x2711: "A.50"},
                               raises(fault("encoder-cable"), wait(0.01))),
    ("Pn002", "IGNORES_P_OT"): Case(
        {0: 0, 0x0010: 100}, turns_at({"input": {"DI3": False}}, bits(S_ON, 0.05)), SPEEDS),
    ("Pn002", "IGNORES_N_OT"): Case(
        {0: 0, 0x0100: -100}, turns_at({"input": {"DI4": False}}, bits(S_ON, 0.05)),
        SPEEDS | {"Pn087": -100}),
    ("Pn007", "HAS_NO_RESISTOR"): Case(
        {0: "A.15", 1: None}, raises(DISCHARGE, wait(0.03)), OVERHAULED | {"Pn196": 20}),
    ("Pn008", "WATCHES_OVERVOLTAGE"): Case({0x0001: "A.13", 0x0010: None}, raises(SURGE)),
    ("Pn008", "WATCHES_UNDERVOLTAGE"): Case(
        {0x0010: "A.14", 0x0001: None}, raises(fault("mains-loss"), wait(1))),
    ("Pn008", "WATCHES_MAINS"): Case(
        {0x1000: "A.21", 0x0011: None}, raises(fault("mains-loss"), wait(0.03))),
    ("Pn042", "TORQUE_MS"): Case(
        {200: 0.02, 1000: 0.1},
        lambda time_s: (JAMMED, wait(0.01), put({"Pn069": 1200}), changes("DO2", 1, time_s)),
        {"Pn004": 6, "Pn062": 0x0360}),
    ("Pn043", "BRAKE_LEAD_MS"): Case(
        {50: 0.05, 120: 0.12}, lambda time_s: (bits(S_ON), changes("DO2", 1, time_s)),
        {"Pn062": 0x0350}),
    ("Pn047", "OVERLOAD_HEAT_PCT"): Case(
        {pct: overload_s(pct, 100) for pct in (1, 3)},
        trips_after(JAMMED, code="A.04", slack_s=0.04), SPEEDS | {"Pn087": 1000, "Pn019": 0}),
    ("Pn048", "RAMPS_ONLY"): Case(
        {0: 63, 2: 100}, turns_at(bits(S_ON, 0.103)), SPEEDS | {"Pn049": 1000}),
    ("Pn088", "OVERLOAD_LOAD_PCT"): Case(
        {pct: overload_s(100, pct) for pct in (10, 15)},
        trips_after(JAMMED, code="A.04", slack_s=0.04), SPEEDS | {"Pn087": 1000, "Pn019": 0}),
    ("Pn089", "STALL_PCT"): Case({190: "A.04", 210: None}, raises(JAMMED, wait(2.2)), SPEEDS),
    ("Pn092", "BUS_INPUTS"): Case({0: 0, S_ON: 100}, turns_at(bits(S_ON, 0.05)), SPEEDS),
    ("Pn093", "POSITIONS_BY_BUS"): Case(
        {0: 300, 5: 700}, ends_at(put({"Pn290": 700, "Pn292": 100}), RUN),
        SEGMENTS | {"Pn115": 300}),
    ("Pn104", "HOME_OFFSET_UPPER"): Case(
        {1: 10000, 7: 70000},
        lambda pulses: (bits(S_ON, 0.01), bits(S_ON | SHOM, 0.05), reads_position(pulses)),
        {"Pn100": 14}),
    ("Pn110", "SELECTS_FROM_16"): Case(
        {0: 300, 1: 700}, ends_at(bits(S_ON | Z_CLAMP, 0.01), bits(S_ON | Z_CLAMP | CTRL, 0.15)),
        SEGMENTS | {"Pn109": 3, "Pn115": 300, "Pn155": 700}),
    ("Pn111", "MOVE_TIMEOUT_MS"): Case(
        {5: 0.05, 12: 0.12},
        trips_after(bits(S_ON, 0.03), bits(S_ON | CTRL), code="A.44", slack_s=0.004),
        SEGMENTS | {"Pn114": 100}),
    ("Pn113", "LAST_SEGMENT"): Case(
        {0: 300, 1: 1000}, ends_at(RUN), SEGMENTS | {"Pn109": 1, "Pn115": 300, "Pn120": 700}),
    **{(f"Pn{114 + 5 * n}", str(n)): Case(
        {1: 10000, -2: -20000}, ends_at(RUN), SEGMENTS | {"Pn112": n, "Pn113": n})
       for n in range(16)},
    ("Pn196", "DISCHARGE_MS"): Case(
        {20: 0.02, 60: 0.06}, trips_after(DISCHARGE, code="A.15", slack_s=0.006), OVERHAULED),
    ("Pn247", "LINES"): Case({2500: None, 2048: "A.43"}, raises(wait(0.01)), {"Pn001": 0x2111}),
    # With no integral action, the winding's resistance takes its share of the current.
    ("Pn251", "CURRENT_INTEGRAL"): Case(
        {360: 1, 0: 1 / (1 + 2.6 / (0.009 * 2 * math.pi * 50))},
        lambda share: (JAMMED, wait(0.1), near(TORQUE, share * RATED_NM, 0.06)),
        {"Pn004": 6, "Pn069": 1000, "Pn250": 100}),
    # A thirtieth of a turn is 60 electrical degrees.
    ("Pn253", "MAGNET_PULSES"): Case(
        {150: 1, 150 + TURN // 30: 0.5},
        lambda share: (JAMMED, wait(0.05), near(TORQUE, share * RATED_NM, 0.03)),
        {"Pn004": 6, "Pn069": 1000}),
    ("Pn274", "ZERO_TURNS_LOW"): Case({0: START_PULSES, 3: START_PULSES - 3 * TURN},
                                      reads_position),
    ("Pn275", "ZERO_TURNS_HIGH"): Case({0xFFFF: START_PULSES + TURN}, reads_position,
                                       {"Pn274": 0xFFFF}),
    ("Pn276", "ZERO_ANGLE_LOW"): Case({400: START_PULSES - 100}, reads_position),
    ("Pn277", "ZERO_ANGLE_HIGH"): Case({1: START_PULSES - TURN // 2}, reads_position),
    ("Pn280", "USES_PN012"): Case(
        {0: 100, 1: 800}, ends_at(bits(S_ON, 0.01), train(100, 10000, 0.1)), {"Pn012": 4096}),
    ("Pn291", "TARGET_HIGH"): Case(
        {1: 0x10005, 0xFFFF: 5 - 0x10000},
        ends_at(put({"Pn290": 5, "Pn292": 1000}), bits(S_ON, 0.3)), POSITIONING | FROM_ZERO),
    ("Pn306", "POWER_MARK"): Case(
        {0: 0, 1: 1}, lambda mark: (near("Pn306", mark), {"power-cycle": None}, near("Pn306", 0))),
    ("Ope", "JOG"): Case({0x60: 500, 0xA0: -500}, turns_at(wait(0.1))),
    ("2003:00", "CAN_OVERTRAVEL"): Case(
        {0: 0, 2: 1},
        lambda held: (enable(3), put({"60FF": TURN}, 0.05), {"input": {"DI3": False}}, wait(0.1),
                      load(0.1), wait(0.02), near(TORQUE, 0.1 * held * RATED_NM, 0.03)),
        ON_CANOPEN),
    # The command takes 125 ms, and its lag of 126 pulses then dies away at 260 a second.
    ("6067:00", "CAN_WINDOW_UNITS"): Case(
        {500: 0.125 + 0.02, 2: 0.125 + math.log(126 / 2) / 260 + 0.02},
        reaches(MOVE, put({"6040": 0x1F})), UNDER_WAY),
    ("6068:00", "CAN_WINDOW_MS"): Case(
        {0: 0.128, 60: 0.188}, reaches(MOVE, put({"6040": 0x1F})), UNDER_WAY),
    ("606D:00", "CAN_VELOCITY_WINDOW"): Case(
        {2000: 0.098 + 0.01, 50000: 0.05 + 0.01},
        reaches(enable(3), put({"60FF": 100_000})), ON_CANOPEN),
    ("606E:00", "CAN_VELOCITY_WINDOW_MS"): Case(
        {0: 0.098, 60: 0.158}, reaches(enable(3), put({"60FF": 100_000})), ON_CANOPEN),
    ("6091:01", "CAN_MOTOR_TURNS"): Case({1: 8192, 3: 24576}, ends_at(QUARTER), ON_CANOPEN),
    ("6091:02", "CAN_SHAFT_TURNS"): Case({1: 8192, 4: 2048}, ends_at(QUARTER), ON_CANOPEN),
    ("6092:01", "CAN_FEED_UNITS"): Case(
        {1: 4096, 2 * TURN: 2048}, ends_at(MOVE, put({"6040": 0x1F}, 0.2)), ON_CANOPEN),
    ("6092:02", "CAN_FEED_TURNS"): Case({1: 8192, 2: 16384}, ends_at(QUARTER), ON_CANOPEN),
}

PARAMETERS = {row.key: row for row in read_model(ROOT / "models" / "cs", "canopen").parameters}
OWN = [(row.key, binding.path[4:-1].removeprefix("SVL_CS_"), binding.shift)
       for row in PARAMETERS.values() for binding in row.bindings
       if binding.area == "SVL_AREA_AXIS" and binding.path.startswith("own[")]


def test_every_own_setting_has_a_case():
    assert {(key, name) for key, name, _ in OWN if name != "UNUSED"} == set(CASES)


@pytest.mark.parametrize("key, name", CASES)
def test_each_value_has_its_outcome(play, key, name):
    case, is_volatile = CASES[key, name], "volatile" in PARAMETERS[key].flags
    for value, outcome in case.outcomes.items():
        stored, written = ({}, put({key: value})) if is_volatile else ({key: value}, [])
        play(case.values | stored, written, case.steps(outcome))


@pytest.mark.parametrize("key, shift", [(key, at) for key, name, at in OWN if name == "UNUSED"])
def test_a_digit_that_does_nothing_says_so(play, key, shift):
    assert "selects nothing" in play({}, put({key: 1 << shift}))
