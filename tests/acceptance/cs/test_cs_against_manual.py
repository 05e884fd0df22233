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
PDOS = [first + n for first in (0x1400, 0x1800) for n in range(4)]
OBJECT_DEPARTURES = {
    "the steps of 9-3.4 write them": {
        (index + offset, sub, "access"): "rw"
        for index in PDOS for offset, sub in ((0, 1), (0, 2), (0x200, 0))},
    "CiA 301 gives a transmission type one byte": {(index, 2, "type"): "u8" for index in PDOS},
    "two entries of zero map nothing": {(0x1A02, 0, "default"): 0, (0x1A03, 0, "default"): 0},
    "the node's number is added": {(0x1014, 0, "default"): 0x80},
    "its eight digits lack only the h": {(0x1018, 4, "default"): 0x100},
    "they show the drive's state": {
        (0x2001, 1, "access"): "ro", (0x6041, 0, "access"): "ro", (0x606B, 0, "access"): "ro",
        (0x6061, 0, "default"): 0},
    "the factory's TPDO 1, and interpolation, need them in a PDO": {
        (0x6064, 0, "mappable"): True, (0x60C1, 1, "mappable"): True},
    "the printed cells are those of 609Ah and 6099h": {
        (0x60C0, 0, "default"): 0, (0x60C1, 1, "default"): 0, (0x60C1, 1, "type"): "i32"},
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


def printed_objects():
    """The cells of each table in 9-7, under the index of its heading and its own sub-index."""
    objects = {}
    for line in text(4038, 5825).split("\n"):
        name, _, value = line.partition("\t")
        if heading := re.match(r"([126][\dA-F]{3})h? – ", line):
            index = int(heading[1], 16)
            cells = objects.setdefault((index, 0), {})
        elif name == "Sub-Index":
            cells = objects[index, int(value.split("h")[0], 16)] = {}
        elif value:
            cells[name] = value.strip()
    return {address: cells for address, cells in objects.items() if "Access" in cells}


def facts_of(cells):
    kind = re.fullmatch(r"(u?)int?(\d+)", cells["Data type"].lower())
    facts = {"type": f"{kind[1] or 'i'}{kind[2]}" if kind else "str",
             "access": cells["Access"][:2].lower(), "mappable": cells.get("PDO mapping") == "YES"}
    default = cells["Default value"].replace(" ", "")
    if number := re.match(r"(-?[\dA-F]{8})h|-?\d+", default):
        facts["default"] = int(number[1], 16) if number[1] else int(number[0])
    return facts


def test_objects_differ_from_the_manual_only_where_a_reason_is_given():
    ours = {(p.index, p.sub): p for p in model().parameters if p.index}
    differences = {}
    for address, cells in printed_objects().items():
        row = ours[address]
        given = {"type": row.type, "access": row.access, "default": signed(row, row.factory),
                 "mappable": bool({"rx", "tx"} & set(row.flags))}
        differences |= {(*address, name): given[name]
                        for name, value in facts_of(cells).items() if given[name] != value}
    assert differences == {cell: v for cells in OBJECT_DEPARTURES.values()
                           for cell, v in cells.items()}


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
