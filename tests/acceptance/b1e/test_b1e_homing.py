"""Section 6.6.3 of the manual: the 32 methods, and what makes homing fail."""

import math

import pytest

from tests.acceptance.b1e.bench import (
    ATTAINED, HM, HOMING_ERROR, ONE_TO_ONE, REACHED, TURN, preop, running)

SETTINGS = ONE_TO_ONE | {"6099:01": 10 * TURN, "6099:02": 2 * TURN, "607C:00": 1234, "6060:00": HM}
BITS = REACHED | ATTAINED | HOMING_ERROR
LIMIT_TURNS = 3

# The edge of each method, and the way in which it is left. 16 more is the same with no index.
EDGES = {
    1: ("negative", 1), 2: ("positive", -1), 3: ("lower", -1), 4: ("lower", 1),
    5: ("upper", 1), 6: ("upper", -1), 7: ("lower", -1), 8: ("lower", 1), 9: ("upper", -1),
    10: ("upper", 1), 11: ("upper", 1), 12: ("upper", -1), 13: ("lower", 1), 14: ("lower", -1),
}
EDGES |= {method + 16: edge for method, edge in EDGES.items()}
EDGES |= {33: ("start", 1), 34: ("start", -1), 35: ("start", 0), 37: ("start", 0)}
WITH_INDEX = {*range(1, 15), 33, 34}


@pytest.mark.parametrize("lower, upper, in_vain", [
    (1, 2, {5, 6, 21, 22}), (-2, -1, {3, 4, 19, 20}), (-1, 1, set())])
def test_every_method_ends_on_its_mark_from_each_side_of_the_switch(
        serve, tmp_path, lower, upper, in_vain):
    rig = tmp_path / "rig.yaml"
    rig.write_text(f"""switches:
      home: {{from_turns: {lower}, to_turns: {upper}}}
      positive_limit: {{at_turns: {LIMIT_TURNS}}}
      negative_limit: {{at_turns: {-LIMIT_TURNS}}}\n""")
    server = serve(model="b1e", modbus_rtu=None, modbus_tcp=None, count=len(EDGES) + 1, rig=rig,
                   set=SETTINGS)
    witness = len(EDGES)  # as an absolute encoder, it tells where the index is
    server.write(witness, **{"Pr0.11": 0, "1010:01": 0x65766173})
    server.power_cycle(witness)
    start = server.shaft()["position_rev"]
    index = start - server.read("6063:00", witness) / TURN
    for word, seconds in ((0x06, 0.002), (0x0F, 0.11), (0x1F, 2.6)):
        for drive, method in enumerate(EDGES):
            server.write(drive, **{"6098:00": method, "6040:00": word})
        server.step(seconds)

    places = {"lower": lower, "upper": upper, "positive": LIMIT_TURNS, "negative": -LIMIT_TURNS}
    for drive, (method, (edge, way)) in enumerate(EDGES.items()):
        bits = server.read("6041:00", drive) & BITS
        assert bits == REACHED | (HOMING_ERROR if method in in_vain else ATTAINED), method
        if method in in_vain:
            continue
        home, tolerance = start + places.get(edge, 0), 0.005  # two samples of the switch
        if method in WITH_INDEX:
            home, tolerance = index + (math.ceil if way > 0 else math.floor)(home - index), 1e-4
        assert server.shaft(drive)["position_rev"] == pytest.approx(home, abs=tolerance), method
        assert server.read("6063:00", drive) == pytest.approx(0, abs=3), method
        assert server.read("6064:00", drive) == pytest.approx(1234, abs=3), method


@pytest.mark.parametrize("settings", [
    {"6098:00": 15}, {"6098:00": 34, "6099:02": 0}, {"6098:00": 35, "Pr0.11": 0},
    {"6098:00": 19, "Pr7.07": 0},
], ids=["no such method", "no speed", "absolute", "no switch"])
def test_a_start_that_cannot_work_is_a_homing_error(ethercat, settings):
    line, axis = running(ethercat, HM, settings)
    axis[0x6040] = 0x1F
    line.cycle(5)
    assert (axis[0x6041] & HOMING_ERROR, axis.state) == (HOMING_ERROR, "operation enabled")


@pytest.mark.parametrize("method, bit, position", [(37, ATTAINED, 77), (34, HOMING_ERROR, 0)])
def test_only_the_present_position_can_be_taken_while_disabled(ethercat, method, bit, position):
    _, slave = preop(ethercat)
    for index, value in ((0x607C, 77), (0x6098, method), (0x6060, HM), (0x6040, 0x10)):
        slave.write(index, 0, value)
    assert (slave.read(0x6041) & BITS, slave.read(0x6064)) == (bit, position)


def test_homing_puts_a_new_gear_into_force(ethercat):
    line, axis = running(ethercat, HM, {"6098:00": 35})
    axis[0x6091, 1] = 8
    axis[0x6040] = 0x1F
    axis.run_until(lambda: axis[0x6041] & ATTAINED)
    axis[0x6060], axis[0x60FF] = 9, TURN
    line.cycle(80)
    assert line.server.shaft()["speed_rpm"] == pytest.approx(480, abs=5)
