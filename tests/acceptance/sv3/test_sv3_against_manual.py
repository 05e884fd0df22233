"""The SV3's tables say what its manual says, but for the departures listed here."""

import csv
import io
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support.server import PROGRAM
from tools.tables.model import read_model

ROOT = Path(__file__).parents[3]
MANUAL = ROOT.parent / "shared" / "manuals" / "sv3.txt"
ESI = ROOT.parent / "shared" / "vendor-files" / "esi" / "inovance-is620n.xml"

pytestmark = pytest.mark.skipif(not MANUAL.exists(), reason="../shared/manuals is absent")

ALARM = r"([EA])\.?(\w{3}) .*?([×√]?) 0x(\w{4})"
WHEN = {"停机": True, "任意": False}
APPLIES = {"立即": "NOW", "重新": "AT_RESTART", "停机": "AT_STOP"}
SENT_EACH_CYCLE = (
    "6040 6060 6071 6072 607A 607F 6083 6084 6085 6086 6087 6098 6099:01 6099:02 609A 60B0 "
    "60B1 60B2 60B8 60E0 60E1 60FE:01 60FE:02 60FF")

DEPARTURES = {
    "the rig's encoder reports it, and nothing can be set": {
        ("P21.06", "access"): "ro"},
    "the printed numbers are those of the 16 bits": {("P23.03", "max"): 0xFFFF},
    "the printed 1E+08 is this number, rounded": {("607F:00", "default"): 104857600},
    "a master changes these while the axis moves": {
        (key if ":" in key else f"{key}:00", "applies"): "NOW" for key in SENT_EACH_CYCLE.split()},
}


def chapter(first, last):
    text = MANUAL.read_text(encoding="utf-8")
    start = text.index(first, text.index("1.3.1 机型基本参数 \n"))
    return text[start:text.index(last, start)]


def pieces(text, start):
    """Each match of `start`, with the text up to the next one."""
    matches = list(re.finditer(start, text))
    ends = [match.start() for match in matches[1:]] + [len(text)]
    return [(match, text[match.end():end]) for match, end in zip(matches, ends)]


def printed_rules(text):
    found = re.search(r"(停机|任意)\s*更改\s*(立即|重新|停机)", text)
    return {"disabled": WHEN[found[1]], "applies": APPLIES[found[2]]} if found else {}


def printed_range(text):
    text = re.sub(r"-\s+2147483648~214748364\s+7", "-2147483648~2147483647", text)
    if span := re.search(r"(-?\d+)~(\d+)", text):
        return {"min": int(span[1]), "max": int(span[2])}
    listed = [int(number, 0) for number in re.findall(r"(?m)(?:^|[-V效电] )(\d+|0x\w)-", text)]
    return {"min": min(listed), "max": max(listed)} if listed else {}


def printed_parameters():
    text = chapter("6.2 对象组 2000h", "6.3 对象组 6000h")
    text += chapter("1-有效时输出 0 \n任意\n\n更改 \n\n立即\n\n生效 \n\n2023 44h", "6063h 0")
    parameters = {}
    for match, rest in pieces(text, r"(20\w\w) (\w\w)h P(\w\w)(\d\d)"):
        rest = re.split(r"\n20\w\w [^\d]", rest)[0]
        access = re.search(r"R[WO]", rest)
        default = re.search(r"(\d+)\s+(停机\s*更改|任意\s*更改|显示\s+立即)", rest)
        parameters[f"P{match[3]}.{match[4]}"] = {
            "index": int(match[1], 16), "sub": int(match[2], 16), "access": access[0].lower(),
            "default": int(default[1]), **printed_range(rest[access.end():]), **printed_rules(rest)}
    return parameters


def printed_profile_object(text):
    text = text.replace("(232-1)", "4294967295").replace("232-1", "4294967295")
    for power, number in (("231", 2**31), ("215", 2**15)):
        text = re.sub(rf"\(?{power}-1\)?", str(number - 1), text).replace(f"-{power}", f"-{number}")
    access, kind = re.search(r"(R[WO]) \w+ (\w+)", text).groups()
    facts = {
        "access": access.lower(),
        "type": ("u" if kind[0] == "U" else "i") + re.search(r"\d+", kind)[0]}
    if access == "RW":
        facts |= printed_rules(text)
        if span := re.search(r"(-?\d+)~(\d+)\s", text):
            facts |= {"min": int(span[1]), "max": int(span[2])}
        default = re.search(r"(-?\d+(E\+\d+)?)\s+任意", text)
        facts["default"] = int(float(default[1]))
    return facts


def printed_profile():
    text = chapter("6.3 对象组 6000h", "7.1 DIDO")
    text = text[:text.index("2023 44h")] + text[text.index("6063h 0"):]
    objects = {}
    for match, rest in pieces(text, r"(?m)^(6[05]\w\w)h (?=0 | |\n)"):
        subs = pieces(rest, r"(?m)^([012]) (?=\D)") if not rest.strip()[0].isdigit() else []
        for sub, body in ((s[1], b) for s, b in subs) if subs else [("0", rest)]:
            if match[1] != "60E3":
                objects[f"{match[1]}:0{sub}"] = printed_profile_object(body)
    return objects


@pytest.fixture(scope="module")
def model():
    return read_model(ROOT / "models" / "sv3")


@pytest.fixture(scope="module")
def ours(model):
    """By the program's own listing, which has the defaults that the rig gives."""
    listing = subprocess.run([PROGRAM, "params", "list", "--model", "sv3", "--format", "csv"],
                             capture_output=True, text=True, check=True).stdout
    rows = {row["key"]: row for row in csv.DictReader(io.StringIO(listing))}
    for parameter in model.parameters:
        row = rows[parameter.key]
        if parameter.type != "str":
            row |= {column: int(row[column] or 0) for column in ("min", "max", "default")}
        row |= {"index": parameter.index, "sub": parameter.sub, "applies": parameter.applies,
                "disabled": "disabled" in parameter.conditions}
    return rows


def test_every_parameter_and_object_is_as_printed(ours):
    parameters, profile = printed_parameters(), printed_profile()
    assert len(parameters) == len(set(re.findall(r"h (P\w{4})", chapter("6.2 对象组", "6063h 0"))))
    assert len(profile) > 50
    differences = {
        (key, column): ours[key][column]
        for key, facts in (parameters | profile).items()
        for column, printed in facts.items() if ours[key][column] != printed}
    assert differences == {k: v for listed in DEPARTURES.values() for k, v in listed.items()}


def test_every_address_in_the_prose_exists(ours):
    text = chapter("3.1.1 电机调整", "5.1 显示及查看")
    addresses = set(re.findall(r"(?<![0-9])(20[01][0-9A])(?:-| )([0-9A-F]{2})(?![0-9A-Z])", text))
    assert {("2013", "0C"), ("2014", "0C"), ("2015", "04")} <= addresses
    known = {(f"{row['index']:04X}", f"{row['sub']:02X}") for row in ours.values()}
    # These are addresses of another drive, or misprints of 2006-09 and 2007-07.
    assert addresses - known <= {("2007", "12"), ("2008", "0A"), ("2006", "07"), ("2006", "08")}


def test_every_alarm_has_its_printed_code_and_reset_rule(model):
    text = chapter("5.2 故障码一览表", "5.4 故障处理")
    printed = {
        f"{kind}.{code}.0": (int(error_code, 16), kind == "A", mark == "×")
        for kind, code, mark, error_code in re.findall(ALARM, text)}
    assert len(printed) == 71 + 13
    listed = {(a.code, a.error_code, a.reaction == "warn", a.reset == "no") for a in model.alarms}
    assert listed == {(code, *facts) for code, facts in printed.items()}


def mapping(ours, index):
    count = ours[f"{index}:00"]["default"]
    return [ours[f"{index}:{sub + 1:02X}"]["default"] for sub in range(count)]


def test_every_pdo_has_its_printed_entries(ours):
    printed = {
        match[1]: [int(a + b, 16) for a, b in re.findall(r"(6\w{3}) ?(0[01]\w\w)\b", rest)]
        for match, rest in pieces(chapter("6.1 对象组 1000h", "\n1C12 \n"), r"(?m)^(1[67AB]0\d) $")}
    assert len(printed) == 11
    printed["1B01"].insert(7, 0x60BC0020)  # the printed size of 28 bytes needs it
    assert {index: mapping(ours, index) for index in printed} == printed


def test_a_master_that_knows_the_is620n_finds_its_identity_and_pdos(ours):
    device = ElementTree.parse(ESI).find(".//Device")
    identity = [int(device.find("Type").get(key)[2:], 16) for key in ("ProductCode", "RevisionNo")]
    assert mapping(ours, "1018")[:3] == [0x00100000, *identity]
    for pdo in device.findall("RxPdo") + device.findall("TxPdo"):
        assert mapping(ours, pdo.findtext("Index")[2:]) == [
            int(entry.findtext("Index")[2:], 16) << 16 | int(entry.findtext("SubIndex")) << 8
            | int(entry.findtext("BitLen")) for entry in pdo.findall("Entry")]
