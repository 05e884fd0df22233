"""No count is lost in a long run of moves. `--motion-hours 24` makes it a day."""

import random
from fractions import Fraction

from pytest import approx

from tests.acceptance.faults.stand import FAMILIES, PP, Stand

COUNTS_PER_UNIT = Fraction(7, 97)  # a turn is no whole number of units, and 2364 turns wrap
MOVE_S = 10
HUNTING_COUNTS = 6  # about the command: up to 3 at the start, and 3 now
NEW_RELATIVE_TARGET = 0x5F


def test_the_shaft_stands_where_the_sum_of_all_moves_says(request):
    family, chance = FAMILIES["generic"], random.Random(1)
    units_per_turn = family.turn / COUNTS_PER_UNIT
    stand = Stand(request, family, {"6091:01": COUNTS_PER_UNIT.numerator,
                                    "6091:02": COUNTS_PER_UNIT.denominator}, on_bus=False)
    stand.enable(PP)
    stand.put({"6081": round(50 * units_per_turn), "6065": 2**32 - 1})
    start_units, start_rev, total_units = stand["6062"], stand.shaft()["position_rev"], 0
    for _ in range(round(3600 * request.config.getoption("--motion-hours") / MOVE_S)):
        units = round(chance.uniform(300, 400) * units_per_turn) * chance.choice([1] * 9 + [-1])
        total_units += units
        stand.put({"607A": units, "6040": NEW_RELATIVE_TARGET})
        stand["6040"] = 0x0F
        stand.step(MOVE_S)
        lost_units = (stand["6062"] - start_units - total_units + 2**31) % 2**32 - 2**31
        assert abs(lost_units) <= 1 + 1 / COUNTS_PER_UNIT
        assert stand.shaft()["position_rev"] - start_rev == approx(
            float(total_units / units_per_turn), abs=HUNTING_COUNTS / family.turn)
    assert total_units > 2**31 and stand.raised() == {}
    print(f"{total_units / 2**32:.1f} wraps, {float(total_units / units_per_turn):.0f} turns")
