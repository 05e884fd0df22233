"""The tables against the manual's own: its dictionary, its default PDOs and its alarms."""

import re
from collections import Counter
from pathlib import Path

import pytest

from tools.tables.model import read_model

ROOT = Path(__file__).parents[3]
MANUAL = ROOT.parent / "shared" / "manuals" / "b1e.txt"
MODEL = read_model(ROOT / "models" / "b1e")
ROWS = {(row.index, row.sub): row for row in MODEL.parameters}

TYPE = r"U8|U16|U32|[Il1](?:8|16|32)|B[O0][O0]L|VS"
ENTRY = re.compile(
    rf"(?:(?P<index>[0-9A-F]{{4}})h? )?(?P<sub>[0-9A-F]{{2}})h .*?"
    rf"(?: (?P<low>-?\d+)(?: - |—|~| )(?P<high>-?\d+))? (?P<type>{TYPE}) (?P<access>[Rr][ow]) "
    r"(?P<pdo>No|Yes|RxPDO|TxPDO)(?: [a-zA-Z ]*?)? (?P<stored>Yes|Yew|No) ?(?P<acts>[A-Z, ]*)$")
APPLIES = {"B": "AT_STOP", "C": "AT_RESTART", "R": "AT_RESTART", "P": "AT_PREOP",
           "P, H": "AT_HOMING"}
MISPRINTED = {0x1032: 0x1C32, 0x1033: 0x1C33}


@pytest.fixture(scope="module")
def lines():
    if not MANUAL.exists():
        pytest.skip(f"{MANUAL} is not there")
    return [" ".join(line.split()) for line in MANUAL.read_text().splitlines() if line.strip()]


def between(lines, first, last):
    start = max(n for n, line in enumerate(lines) if line.startswith("#") and first in line)
    rest = lines[start + 1:]
    return rest[:next((n for n, line in enumerate(rest) if last and last in line), None)]


@pytest.fixture(scope="module")
def printed(lines):
    entries, index = {}, None
    for line in between(lines, "对象字典一览表", None):
        if head := re.match(r"([0-9A-F]{4})h? ", line):
            index = MISPRINTED.get(int(head[1], 16), int(head[1], 16))
        if match := ENTRY.match(line):
            entries[index, int(match["sub"], 16)] = match
    assert len(entries) > 280
    return entries


def test_every_printed_entry_has_its_type_and_access(printed):
    for place, entry in printed.items():
        row = ROWS[place]
        kind = {"V": "str", "B": "u8"}.get(entry["type"][0])
        kind = kind or re.sub(r"^[Il1]", "i", entry["type"]).lower()
        assert (row.type, row.access) == (kind, entry["access"].lower()), place
        assert ("bool" in row.flags) == (entry["type"][0] == "B"), place


def test_what_can_be_written_has_the_printed_range_storage_and_moment(printed):
    for place, entry in printed.items():
        row = ROWS[place]
        if row.access != "rw" or place[0] < 0x3000:
            continue
        bounds = [int(entry[end]) & 0xFFFFFFFF for end in ("low", "high")]
        assert [row.minimum, row.maximum] == bounds, place
        assert row.stored == (entry["stored"] != "No"), place
        if row.effect == "acts" and place != (0x607C, 0):  # the profile takes that one by itself
            assert row.applies == APPLIES.get(entry["acts"].strip(), "NOW"), place


def test_what_can_be_mapped_is_as_printed(printed):
    for place, entry in printed.items():
        mappable = {"rx", "tx"} & set(ROWS[place].flags)
        by_access = {"rx"} if ROWS[place].access == "rw" else {"tx"}
        in_default_pdo = place == (0x60FD, 0)
        assert mappable == (by_access if entry["pdo"] != "No" or in_default_pdo else set()), place


def test_no_object_is_made_up(printed):
    named_elsewhere = {0x3703, 0x37FE, 0x37FF, 0x6078}
    assert {index for index, _ in ROWS} == {index for index, _ in printed} | named_elsewhere


def test_the_factory_pdos_are_the_printed_ones(lines):
    mappings = {}
    for line in between(lines, "默认PDO映射", "PDO映射设定步骤"):
        if head := re.search(r"xPDO \((\w{4})h\)", line):
            words = mappings.setdefault(int(head[1], 16), [])
        if entry := re.search(r" ([0-9A-F]{8})h$", line):
            words.append(int(entry[1], 16))
    assert len(mappings) == 6
    for pdo, words in mappings.items():
        assert [ROWS[pdo, sub + 1].factory for sub in range(ROWS[pdo, 0].factory)] == words


def test_each_alarm_has_its_main_number_its_reset_and_its_place_in_the_history(lines):
    listed, main = Counter(), None
    for line in between(lines, "异常(报警)一览", "关联的异常 (报警) 详情"):
        if match := re.match(r"(\d\d )?.*? (Yes|No) (Yes|No) (Yes|No) \w", line):
            main = int(match[1] or main)
            listed[main, match[2].lower(), match[4] == "Yes"] += 1
    assert listed.total() == 57
    listed[91, "yes", True] = 1  # only the prose has it
    kinds = {(a.number, a.reset, a.recorded) for a in MODEL.alarms}  # some have two causes
    assert Counter((number // 10, *rest) for number, *rest in kinds) == listed
    for alarm in MODEL.alarms:
        main = alarm.number // 10
        assert alarm.code == f"Err{main}.{alarm.number % 10}"
        assert alarm.error_code == (0xA000 if alarm.code == "Err81.7" else 0xFF00 + main)
