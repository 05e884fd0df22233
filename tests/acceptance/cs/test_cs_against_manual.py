"""The CS series' tables say what its manual says, but for the departures listed here."""

import re

import pytest
import yaml

from tests.acceptance.aimotor.bench import ROOT
from tools.tables.model import read_model

MANUAL = ROOT.parent / "shared" / "manuals" / "cs.txt"

pytestmark = pytest.mark.skipif(not MANUAL.exists(), reason="../shared/manuals is absent")

PARAMETER = re.compile(
    r"^Pn(\d{3})\t.*\tH?(-?[\dA-F]+)(?:~|--?)H?([\dA-F]+)\t.*\t(-?\d+)\t(即时|电源)", re.M)
HEXADECIMAL = {*range(1, 10), *range(62, 68), 92, 109, 110, 305}
DEPARTURES = {
    "the digits that the manual describes need more": {
        (7, "max"): 0x1111, (62, "max"): 0x888, (63, "max"): 0x1111, (64, "max"): 0xBBBB,
        (65, "max"): 0xBBBB, (109, "max"): 0x1113},
    "the printed 200 ms would drop a hanging load, and the prose says 0": {(43, "default"): 0},
    "the peak torque follows the motor": {(240, "default"): 0},
    "zero is placed at power-on": {(n, "restart"): True for n in range(274, 278)},
    "a torque has a sign": {(311, "min"): -32768, (311, "max"): 32767},
}


def text(first, last):
    return "\n".join(MANUAL.read_text(encoding="utf-8").split("\n")[first - 1:last])


def model():
    return read_model(ROOT / "models" / "cs", "canopen")


def signed(parameter, bits):
    return bits - (1 << 32) if parameter.type[0] == "i" and bits >> 31 else bits


def test_parameters_differ_from_the_manual_only_where_a_reason_is_given():
    ours = {p.modbus: p for p in model().parameters if p.key.startswith("Pn")}
    printed = {}
    for number, *values, applies in PARAMETER.findall(text(2309, 2981)):
        low, high, default = (int(v, 16 if int(number) in HEXADECIMAL else 10) for v in values)
        printed.setdefault(int(number), {"min": low, "max": min(high, 0xFFFF), "default": default,
                                         "restart": applies == "电源"})
    differences = {}
    for number, facts in printed.items():
        row = ours[number]
        given = {"min": signed(row, row.minimum), "max": row.maximum,
                 "default": facts["default"] if row.fitted else signed(row, row.factory),
                 "restart": row.applies == "AT_RESTART"}
        differences |= {(number, name): given[name] for name in facts if given[name] != facts[name]}
    assert differences == {cell: v for cells in DEPARTURES.values() for cell, v in cells.items()}
    # Pn093's range is a list, and Pn306 is printed as a second Pn305.
    assert {n for n, p in ours.items() if p.row["name"] != "Reserved"} == {*printed, 93, 306}


def test_the_alarms_and_their_error_codes():
    printed = dict.fromkeys(re.findall(r"^A\. (\d\d)\t×", text(2846, 2898), re.M), "1000")
    printed |= dict(re.findall(r"^A\. (\d\d)\t.*?\t(\w{4})h", text(5827, 5907), re.M))
    assert {(alarm.code, alarm.number, alarm.error_code) for alarm in model().alarms} == {
        (f"A.{digits}", int(digits), int(code, 16)) for digits, code in printed.items()}


def test_the_dictionary_has_the_listed_objects_and_no_other():
    listed = re.findall(r"^- ([126][\dA-F]{3})h? - ", text(3998, 5825), re.M)
    assert {p.index for p in model().parameters if p.index} == {int(i, 16) for i in listed}


def test_the_motors_have_their_printed_ratings_and_the_drive_knows_each():
    motors = yaml.safe_load((ROOT / "models" / "cs" / "motors.yaml").read_text())["codes"]
    code = next(p for p in model().parameters if p.key == "Pn001")
    makers = {choice.raw: int(choice.core) for choice in code.bindings[0].choices.listed}
    rows = [line.split("\t") for line in text(2904, 2926).split("\n") if re.match(r"CM\d", line)]
    assert len(rows) == sum("motor" in entry for entry in motors.values()) == 21
    for row in rows:
        maker, frame, size = re.findall(r"\d", row[-1])
        motor = motors[f"{maker}x{frame}{size}"]["motor"]
        assert [motor[f"rated_{name}"] for name in (
            "torque_nm", "speed_rpm", "voltage_v", "current_a")] == list(map(float, row[2:6]))
        assert makers[int(frame + size, 16)] >> int(maker) & 1
