"""Each parameter that only the hooks read changes what the drive does."""

import pytest

from tests.acceptance.aimotor.test_aimotor_own_settings import own_keys
from tests.acceptance.b1e.bench import CSV, RPM, spin


def runs_on_without_mains_for(drive, steps):
    drive.write({"6007": 0})
    spin(drive, CSV)
    drive.fault("mains-loss")
    drive.expect(RPM, 600, 5, lasting=0.002 * steps - 0.002)
    drive.check(signal=RPM, below=300, within=0.03, alarm="none")


CASES = {"Pr6.13": ((35, 100), runs_on_without_mains_for)}


def test_each_has_a_case():
    assert own_keys("b1e") == set(CASES)


@pytest.mark.parametrize("key", CASES)
def test_its_value_shows(script, key):
    values, check = CASES[key]
    for value in values:
        with script({key: value}) as drive:
            check(drive, value)
