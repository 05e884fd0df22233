"""Each parameter that only the hooks read changes what the drive does."""

import pytest

from tests.acceptance.aimotor.bench import ROOT, SPEED_MODE, tuned
from tools.tables.model import read_model


def ends_a_move_at(sign):
    def check(drive, limit):
        drive.write({"H02_00": 9, "H05_30": 6, "6060": 1, "6081": 10000, "6083": 10**6,
                     "6084": 10**6, "607A": sign * 1000, "6040": 6, "6040:00": 15})
        drive.wait(0.01)
        drive.write({"6040": 0x1F})
        drive.wait(0.3)
        drive.expect("6064", limit, 1)
    return check


def reports_half_the_speed_after(drive, window_ms):
    drive.write(SPEED_MODE, H06_18=250, H03_03=1)
    drive.wait(0.01)
    drive.write(H06_03=500)
    drive.changes("DO5", False, True, window_ms / 2000, give=0.005)


CASES = {
    "607D:01": ((-300, -700), ends_a_move_at(-1)),
    "607D:02": ((300, 700), ends_a_move_at(1)),
    "H0A_27": ((40, 200), reports_half_the_speed_after),
}


def own_keys(model):
    return {row.key for row in read_model(ROOT / "models" / model).parameters
            if any(binding.path.startswith("own[") and binding.area == "SVL_AREA_AXIS"
                   for binding in row.bindings)}


def test_each_has_a_case():
    assert own_keys("aimotor") == set(CASES)


@pytest.mark.parametrize("key", CASES)
def test_its_value_shows(script, key):
    values, check = CASES[key]
    for value in values:
        with script(tuned(0) | {key: value}) as drive:
            check(drive, value)
