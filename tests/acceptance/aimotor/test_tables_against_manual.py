"""The AIMotor's tables say what its manual says, but for the departures listed here."""

import csv
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
MANUAL = ROOT.parent / "shared" / "manuals" / "aimotor.txt"

pytestmark = pytest.mark.skipif(not MANUAL.exists(), reason="../shared/manuals is absent")

TYPES = {"UInt16": "u16", "Int16": "i16", "UInt32": "u32", "Int32": "i32"}
DISPLAY_ONLY, WHILE_DISABLED = "仅显示", "使能断开"
AFTER_RESTART, NOT_STORED = "断电重启", "临时生效"
MAKER_ONLY = re.compile("厂家参数|不可更改")
WARNING = "警告提醒"

PARAMETER = re.compile(
    r"^H ?(?P<group>\w+)_(?P<number>\d+)\t功能描述\t.*\t修改方式\t(?P<change>.*)"
    r"\t出厂值\t(?P<default>.*)\t单位\t.*\n"
    r"\t.*?\t(?P<min>.*)\t(?P<max>.*)\t生效方式\t(?P<effect>.*)\t适用模式\t.*\t(?P<type>\w+)\n"
    r"\n?(?P<remark>(?!H).*)?", re.M)
ALARM = re.compile(r"E[Rr]\.(\w{3})\t(故障报警|警告提醒)")

DEPARTURES = {
    "the printed default is outside the printed range": {("H0A_03", "default"): "1"},
    "a gear of 0 cannot run; the specification gives 131072": {("H05_07", "default"): "131072"},
    "the printed 1 would raise ER.130, and the prose says 0": {
        (key, "default"): "0" for key in ("H17_00", "H17_02", "H17_04")},
    "the printed range needs an unsigned word": {
        (key, "type"): "u16"
        for key in ("H03_60", "H03_61", "H03_62", "H03_63", "H03_64", "H0A_19", "H0A_20")},
    "the printed range does not fit the printed type": {
        ("H0A_41", "max"): "2147483647", ("H0A_43", "max"): "2147483647",
        ("H0B_00", "min"): "-32768", ("H0B_00", "max"): "32767",
        ("H0B_11", "min"): "-32768", ("H0B_11", "max"): "32767"},
    "a digit of the least 32-bit number is misprinted": {
        ("H0B_07", "min"): "-2147483648", ("H0B_13", "min"): "-2147483648"},
    "a command that outlived a power cut would surprise": {
        (key, "stored"): False for key in ("H0B_33", "H0D_05", "H32_01")},
    "its bits are those of a 220 V drive with RS-485 and STO": {("H32_03", "default"): "521"},
    "they show 607Fh and 609Ah, whose defaults are those of the maker's EDS": {
        ("H17_55", "default"): "6000", ("H17_63", "default"): "10000"},
}
ALARMS_OF_OUR_OWN = {
    "ER.300": "H0A_02 turns on an STO alarm, whose code is not printed",
    "ER.D03": "H0C_30 turns on a timeout alarm, whose code is not printed",
    **{f"ER.D0{n}": "no alarm of CANopen is printed" for n in range(4, 9)},
    **{f"ER.E0{n}": "no alarm of EtherCAT is printed" for n in range(1, 8)},
}


def table(name):
    with open(ROOT / "models" / "aimotor" / name, encoding="utf-8") as file:
        lines = (line for line in file if not line.startswith("#"))
        return list(csv.DictReader(lines, restval=""))


def printed_parameters():
    """What the manual's chapter on parameters says of each. A cell without a number is left out."""
    parameters = {}
    for found in PARAMETER.finditer(MANUAL.read_text(encoding="utf-8")):
        group, writable = int(found["group"], 16), found["change"] != DISPLAY_ONLY
        facts = {name: found[name] for name in ("min", "max", "default")
                 if re.fullmatch(r"-?\d+", found[name])}
        parameters.setdefault(f"H{group:02X}_{found['number']}", facts | {
            "address": group * 256 + int(found["number"]),
            "type": TYPES[found["type"]],
            "writable": writable,
            "needs_disable": found["change"] == WHILE_DISABLED,
            "locked": writable and bool(MAKER_ONLY.search(found["remark"] or "")),
            "needs_restart": found["effect"] == AFTER_RESTART,
            "stored": found["effect"] != NOT_STORED,
        })
    return parameters


def our_parameters():
    return {row["key"]: row | {
        "address": int(row["modbus"], 16),
        "writable": row["access"] == "rw",
        "needs_disable": "disabled" in row["when"],
        "locked": "unlocked" in row["when"],
        "needs_restart": row["applies"] == "restart",
        "stored": "volatile" not in row["flags"] and row["setting"] != "action",
    } for row in table("parameters.csv") if row["modbus"]}


def test_every_printed_parameter_is_in_the_table_and_no_other():
    only_in_the_prose = ["H02_32"]
    assert sorted(our_parameters()) == sorted([*printed_parameters(), *only_in_the_prose])


def printed_between(first, last):
    return MANUAL.read_text(encoding="utf-8").split(first, 1)[1].split(last, 1)[0]


def our_choices(name):
    return {int(row["value"]): row["core"] for row in table("choices.csv")
            if row["list"] == name and row["value"] != "*"}


@pytest.mark.parametrize("name, heading", [("input", "InFun 设置值"), ("output", "OutFun 设置值")])
def test_the_terminals_have_the_printed_functions(name, heading):
    numbers = re.findall(r"^(\d+)\t", printed_between(heading, "\n\n"), re.M)
    assert list(our_choices(name)) == list(map(int, numbers))


def test_the_links_have_the_printed_rates():
    bauds = re.findall(r"(\d)\t(\d+)kbps", printed_between("设置值\t波特率", "H0C_03"))
    assert our_choices("baud") == {int(value): baud for value, baud in bauds}
    rates = re.findall(r"(\d)\t(\d+)([KM])", printed_between("设置值\t通信速率", "H0C_09"))
    assert our_choices("bit_rate") == {
        int(value): digits + {"K": "000", "M": "000000"}[prefix] for value, digits, prefix in rates}


def test_parameters_differ_from_the_manual_only_where_a_reason_is_given():
    ours = our_parameters()
    differences = {(key, name): ours[key][name] for key, facts in printed_parameters().items()
                   for name, value in facts.items() if ours[key][name] != value}
    assert differences == {cell: value for cells in DEPARTURES.values()
                           for cell, value in cells.items()}


def test_every_printed_alarm_is_in_the_table_with_its_number_and_class():
    printed = {}
    for digits, kind in ALARM.findall(MANUAL.read_text(encoding="utf-8")):
        # ER.601 is printed twice, first as a fault.
        printed.setdefault(f"ER.{digits}", (int(digits, 16), kind == WARNING))
    ours = {row["code"]: (int(row["number"], 16), row["reaction"] == "warn")
            for row in table("alarms.csv") if row["code"] not in ALARMS_OF_OUR_OWN}
    assert ours == printed
