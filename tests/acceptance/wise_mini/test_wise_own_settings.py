"""Each parameter that the WISE Mini's hooks read changes the motion, an output or a reply."""

import csv
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.acceptance.wise_mini.bench import (
    JAM, PP, PT, PV, SPEED, TURN, enable, move_by, scenario, units_s, write)
from tests.support.server import PROGRAM

TABLE = Path(__file__).parents[3] / "models" / "wise-mini" / "parameters.csv"
ON_THE_BUS = {"P11.41"}  # in test_wise_on_ethercat.py


class Case(NamedTuple):
    """The steps run without the value and with it. `ends` is what the signal is at the end of each
    run; or, for a filter, by how much at least the two runs differ at some time."""

    value: int
    steps: list
    signal: str
    ends: tuple | float
    stored: dict = {}
    rig: str = "load: {inertia_ratio: 2.5}"
    tolerance: float = 0


def wait(seconds):
    return [f"wait: {seconds}"]


MOVE = [*enable(PP), *move_by(TURN // 2), *wait(0.1)]
KNOCK = [*enable(PV), *wait(0.01), "load: {torque_nm: 1}", *wait(0.05)]
DAMPED = {"P02.34": 1, "P02.37": 100}
FLAT_BATTERY = ["fault: {encoder-battery: true}", *wait(0.1)]
BLOCKED = [JAM, *write(P06_62=0, P00_13=20), *enable(PP), *move_by(5000), *wait(0.05)]
INP = {"P04.08": 0x04}
PRESSED = [*write(x6087=10**6, x6071=-1000), *enable(PT), *wait(0.02)]
STROKES = [step for rpm in (900, 0, -900, 0) * 2
           for step in write(x60FF=units_s(rpm)) + wait(0.12)]
SHUTTLE = [*write(x6083=units_s(15000), x6084=units_s(15000)), *enable(PV), *STROKES]
RINGING = [*write(x60FF=units_s(60)), *enable(PV), *wait(0.4), *write(P01_01=270), *wait(1.3)]


def home_switch(number):
    return Case(0x22, [f"input: {{DI{number}: true}}", *wait(0.01)], "60FD:00", (0, 4))


CASES = {
    "P00.02": Case(2, SHUTTLE, "P00.04", (250, 100), {"P00.02": 3, "P00.04": 100}, tolerance=25),
    "P00.15": Case(4, [*enable(PP), *move_by(TURN), *wait(0.2)], "P10.24", (1, 0)),
    "P01.03": Case(200, KNOCK, SPEED, 10),
    "P01.08": Case(200, KNOCK, SPEED, 10, {"P01.20": 1}),
    "P02.31": Case(200, MOVE, SPEED, 10, {"P02.24": 2, "P02.30": 100}),
    "P02.33": Case(200, MOVE, SPEED, 10, {"P02.32": 100}),
    "P02.36": Case(300, KNOCK, SPEED, 3, DAMPED),
    "P02.38": Case(1000, KNOCK, SPEED, 3, DAMPED),
    "P02.39": Case(1000, KNOCK, SPEED, 3, DAMPED),
    "P03.17": Case(0, [*PRESSED, *wait(0.1)], SPEED, (-900, -400),
                   {"P03.21": 400, "P03.22": 200, "6080:00": 900}, tolerance=40),
    **{f"P04.0{number - 1}": home_switch(number) for number in (1, 2, 3, 4)},
    "P04.08": Case(2, wait(0.01), "DO1", (0, 1)),
    "P04.09": Case(2, wait(0.01), "DO2", (0, 1)),
    "P04.30": Case(6000, BLOCKED, "DO1", (0, 1), INP),
    "P04.31": Case(1, [*enable(PP), *move_by(TURN, 6), *wait(0.05)], "DO1", (1, 0),
                   INP | {"P04.30": 200000}),
    "P04.32": Case(30, [*enable(PP), *wait(0.1), "load: {torque_nm: 1}", *wait(0.01)], "DO1",
                   (1, 0), INP | {"P04.31": 3}),
    "P04.34": Case(120, [JAM, *write(x60FF=units_s(100)), *enable(PV), *wait(0.12)], "DO1", (0, 1),
                   {"P04.08": 0x0800}),
    "P04.39": Case(1, FLAT_BATTERY, "DO1", (1, 0), {"P04.08": 9}),
    "P04.40": Case(1, FLAT_BATTERY, "DO1", (1, 0), {"P04.08": 10}),
    "P04.49": Case(1, [*write(x60FF=units_s(50)), *enable(PV), *wait(0.2)], SPEED, (50, 100),
                   {"6092:01": TURN // 2}, tolerance=3),
    "P04.50": Case(0, wait(0.01), "DO1", (1, 0), {"P04.08": 2}),
    "P05.04": Case(2, wait(0.01), "P10.14", (0, 380), {"P04.00": 0x41}),
    "P05.20": Case(1, BLOCKED, "DO1", (1, 0), INP | {"P04.30": 6000, "6091:01": 2}),
    "P05.21": Case(6, [JAM, *PRESSED], "P10.04", (-50, -70), {"P00.13": 50, "P05.22": 70}),
    "P06.15": Case(200, [*write(x60FF=units_s(300)), *enable(PV), *wait(0.25)], "P10.14", (0, 261)),
    "P06.25": Case(400, KNOCK, SPEED, 10, {"P06.23": 90}),
    "P06.27": Case(1, RINGING, "603F:00", (0xFFA6, 0), {"P01.01": 6000, "P00.04": 500},
                   "ballscrew"),
    "P06.29": Case(5, [*enable(PP), *move_by(-TURN), *wait(0.2)], "P10.24", (0, 5), {"P00.15": 4}),
    "P06.32": Case(1 << 4, [JAM, *enable(PP), *wait(0.01)], "P10.04", (20, 0),
                   {"P00.02": 6, "P06.07": 20}, tolerance=1),
    "P06.38": Case(1 << 2, FLAT_BATTERY, "603F:00", (0xFFA2, 0)),
    "P06.40": Case(1000, wait(0.01), "6064:00", 999),
    "P06.41": Case(1000, MOVE, SPEED, 10, {"P06.30": 1, "P02.14": 100}),
    "P06.47": Case(1, MOVE, SPEED, 10),
    "P07.00": Case(1, wait(0.01), "6076:00", (2390, 2000), {"P07.05": 200}),
    "P07.01": Case(1, wait(0.01), "P10.14", (0, 952)),
    # The magnets are at 5 x 89 = 85 electrical degrees; 60 more halve the torque.
    "P07.18": Case(1450, [JAM, *PRESSED], "shaft.torque_nm", (-2.39, -1.2), {"P07.00": 1},
                   tolerance=0.12),
    "P07.26": Case(17, wait(0.01), "P10.14", (0, 951), {"P07.00": 1}),
    "606F:00": Case(200, [*write(x60FF=units_s(100)), *enable(PV), *wait(0.25)], "6041:00",
                    (0x0637, 0x1637)),
}


@pytest.fixture(scope="module")
def traces(tmp_path_factory):
    """Of each case's signal, by the key and whether it has the value."""
    folder = tmp_path_factory.mktemp("own")
    runs = {f"{number}-{changed}.yaml": (key, changed)
            for number, key in enumerate(CASES) for changed in (False, True)}
    for name, (key, changed) in runs.items():
        case = CASES[key]
        scenario(folder / name, case.steps, rig=case.rig,
                 stored=case.stored | ({key: case.value} if changed else {}),
                 top=f"trace: {{signals: ['{case.signal}'], period: 0.001}}")
    result = subprocess.run([PROGRAM, "run", *runs, "--trace", "trace.csv"], cwd=folder,
                            capture_output=True, text=True, timeout=60)
    assert result.returncode == 0, result.stderr
    found = defaultdict(list)
    with open(folder / "trace.csv", newline="") as file:
        for _, *cells, name in list(csv.reader(file))[1:]:
            found[runs[name]].append(float("".join(cells)))  # all but one are empty
    return found


def test_every_row_of_the_hooks_has_a_case():
    with open(TABLE, newline="") as file:
        keys = {row["key"] for row in csv.DictReader(file)
                if (row["setting"] or "").startswith("own[")}
    assert keys == set(CASES) | ON_THE_BUS


def test_each_value_has_its_effect(traces):
    wrong = {}
    for key, case in CASES.items():
        plain, changed = traces[key, False], traces[key, True]
        if isinstance(case.ends, tuple):
            found = (plain[-1], changed[-1])
            fits = found == pytest.approx(case.ends, abs=case.tolerance)
        else:
            found = max(abs(one - other) for one, other in zip(plain, changed))
            fits = found >= case.ends
        wrong |= {} if fits else {key: found}
    assert wrong == {}
