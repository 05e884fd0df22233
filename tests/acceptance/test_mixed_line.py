"""One line of every EtherCAT model."""

import math

import pytest

CYCLES = 300
AXES = [(0, 0), (1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (3, 0)]
UNITS_PER_TURN = [2**20, *[2**23] * 4, 2**17 * 131072 / 10000, 2**17]


def test_four_models_reach_op_together_and_move_all_seven_axes(ethercat):
    line = ethercat(model="sv3,wise-mini,b1e,generic")
    line.to_op()
    axes = [line.axis(*place) for place in AXES]
    for axis in axes:
        axis.enable()
    line.cycle(300)
    starts = [(axis[0x607A], line.server.shaft(*place)["position_rev"])
              for axis, place in zip(axes, AXES)]
    turns = [0.1 * (number + 1) for number in range(len(AXES))]
    for cycle in range(1, CYCLES + 1):
        share = (1 - math.cos(math.pi * cycle / CYCLES)) / 2
        for axis, (start, _), distance, units in zip(axes, starts, turns, UNITS_PER_TURN):
            axis[0x607A] = start + round(share * distance * units)
        line.cycle()
    line.cycle(500)
    for axis, place, (_, start_rev), distance in zip(axes, AXES, starts, turns):
        assert axis.state == "operation enabled", place
        moved = line.server.shaft(*place)["position_rev"] - start_rev
        assert moved == pytest.approx(distance, abs=0.002), place
