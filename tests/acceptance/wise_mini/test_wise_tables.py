"""The WISE Mini's tables say what its manual's dictionary says, but for the departures here."""

import re
from pathlib import Path

import pytest

from tools.tables.model import read_model
from tools.tables.parameters import RANGES

ROOT = Path(__file__).parents[3]
MANUAL = ROOT.parent / "shared" / "manuals" / "wise-mini.txt"

pytestmark = pytest.mark.skipif(not MANUAL.exists(), reason="../shared/manuals is absent")

ENTRY = re.compile(
    r"\t(?P<key>P\d\d\.\d+)\t[^\t]*\t(?P<default>[^\t]*)\t[^\t]*\t(?P<range>[^\t]*)"
    r"\t(?P<pdo>No|[RT]PDO)\t(?P<type>\w+)\t(?P<access>R[OW])\t(?P<lost>Yes|No)\t(?P<applies>[AR])")
ALARM = re.compile(r"^Er(\d\d)\.(\d)(?:~Er\d\d\.(\d))?\t[^\t]*\t([●-])\t([●-])\t([●-])\t", re.M)
PDO_FLAGS = {"No": set(), "RPDO": {"rx"}, "TPDO": {"tx"}}

DEPARTURES = {
    "the parameter's own page says otherwise, and fits its text": {
        "P00.02 range", "P04.50 default", "P05.34 range", "P05.34 default", "P05.34 applies",
        "P05.35 range", "P05.35 default", "P05.35 applies", "P05.36 range", "P05.36 default",
        "P06.23 range", "P06.24 range", "P06.24 default", "P06.25 range", "P11.52 range",
        "P11.52 default",
        *(f"P11.{number} {field}" for number in range(43, 48) for field in ("access", "stored"))},
    "this is the type with STO": {"P06.63 default"},
    "the origin is placed at power-on": {"P06.40 applies"},
    "commands and forced levels are not stored": {
        f"P12.{number:02} stored" for number in (0, 1, 2, 3, 4, 6, 9)},
    "it is P11.32, stored and acting at once": {"P30.06 applies", "P30.06 stored"},
    "the printed type or default does not fit the printed range": {
        "P30.28 type", "P30.30 type", "P30.50 default", "P30.53 type", "P31.58 type",
        "P31.59 type", "P31.60 type", "P33.44 range", "P33.49 range"},
    "the printed count is not that of the printed members": {
        "P30.00 default", "P31.25 default", "P32.05 default", "P32.07 default"},
    "a read-only object cannot be in an RxPDO": {"P30.32 pdo"},
    "the TxPDOs are those of the chapter on mapping": {
        *(f"P33.{number:02} default" for number in range(44))},
    "the assignment judges its members itself": {
        *(f"P33.{number} range" for number in (*range(45, 49), *range(50, 54), *range(55, 59)))},
    "the bus sets these afresh": {"P33.60 stored", "P33.61 stored", "P33.73 stored"},
    "the messages are alarm numbers": {*(f"P32.{number} type" for number in range(20, 34))},
}


@pytest.fixture(scope="module")
def model():
    return read_model(ROOT / "models" / "wise-mini")


def printed_entries():
    """Those of the first axis. P10.06 and P10.07 are misprinted as P10.03 and P10.04."""
    text = MANUAL.read_text()
    entries = {}
    for entry in ENTRY.finditer(text[text.rindex("11.2 1000h~1FFF"):]):
        key = entry["key"]
        if "P10.05" in entries and "P10.08" not in entries:
            key = {"P10.03": "P10.06", "P10.04": "P10.07"}.get(key, key)
        entries.setdefault(key, entry)
    return entries


def signed(parameter, bits):
    return bits - 2**32 if parameter.type[0] == "i" and bits >= 2**31 else bits


def differences(entry, parameter):
    kind = {"VS": "str"}.get(entry["type"], entry["type"].lower())
    found = {"type": kind != parameter.type, "access": entry["access"].lower() != parameter.access,
             "pdo": PDO_FLAGS[entry["pdo"]] != {"rx", "tx"} & set(parameter.flags)}
    if entry["access"] == "RW":
        found["applies"] = (entry["applies"] == "R") != (parameter.applies == "AT_RESTART")
        found["stored"] = (entry["lost"] == "No") != (parameter.original or parameter).stored
    bounds = [int(word) for word in re.findall(r"-?\d+", entry["range"].replace(" ", ""))]
    if parameter.type in RANGES and len(bounds) == 2:
        found["range"] = bounds != [signed(parameter, parameter.minimum),
                                    signed(parameter, parameter.maximum)]
    default = re.match(r"-?\d+( |$)", entry["default"])
    measured = any(binding.area == "SVL_AREA_SIGNAL" for binding in parameter.bindings)
    if default and not (parameter.fitted or measured):
        found["default"] = int(default[0]) != signed(parameter, parameter.factory)
    return [field for field, differs in found.items() if differs]


def test_every_entry_is_as_printed(model):
    ours = {parameter.key: parameter for parameter in model.parameters}
    entries = printed_entries()
    assert len(entries) > 690
    assert set(entries) - set(ours) == set()
    found = {f"{key} {field}" for key, entry in entries.items()
             for field in differences(entry, ours[key])}
    assert sorted(found - set().union(*DEPARTURES.values())) == []


def test_the_addresses_follow_the_rule(model):
    for parameter in model.parameters:
        if match := re.fullmatch(r"P([01]\d)\.(\d+)", parameter.key):
            assert (parameter.index, parameter.sub) == (0x3000 + int(match[1]), int(match[2]) + 1)


def test_every_alarm_has_its_printed_attributes(model):
    printed = {f"Er{main}.{sub}": [mark == "●" for mark in marks]
               for main, first, last, *marks in ALARM.findall(MANUAL.read_text())
               for sub in range(int(first), int(last or first) + 1)}
    assert len(printed) == 86
    for alarm in model.alarms:
        if alarm.reaction != "warn":
            attributes = [alarm.recorded, alarm.reset == "yes", alarm.reaction == "stop"]
            assert attributes == printed[alarm.code]
            assert alarm.error_code == 0xFF00 + int(alarm.code[2:4])
    warnings = set(re.findall(r"^(A\d+)\t.*警告\t", MANUAL.read_text(), re.M))
    assert {alarm.code for alarm in model.alarms} == set(printed) | warnings


def test_the_stiffness_table_is_as_printed(model):
    lines = re.findall(r"^\d+(?:\t\d+){8}$", MANUAL.read_text(), re.M)
    printed = [[int(cell) for cell in line.split("\t")] for line in lines]
    assert [[level, *line[:8]] for level, line in enumerate(model.levels.values)] == printed
