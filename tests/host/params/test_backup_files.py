"""Backups as people and spreadsheets save them, and as earlier releases wrote them."""

import csv
import io
import re
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parent / "fixtures"
GAIN = "gain.position_per_s"
CLEAN = [
    ["key", "value", "unit", "name", "check"],
    ["backup.version", "1", "", "Format", ""],
    ["backup.model", "generic", "", "Model", ""],
    [GAIN, "12.125", "1/s", "位置增益, P", "0x41420000"],
    ["0x6083:00", "100000", "units/s2", "Profile acceleration", "0x000186A0"],
    ["0x607C:00", "-1500", "units", "Home offset", "0xFFFFFA24"],
]


def text_of(rows, delimiter=",", **dialect):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, **{"lineterminator": "\n"} | dialect).writerows(rows)
    return file.getvalue()


TEXT = text_of(CLEAN)
EUROPEAN = text_of(CLEAN, ";").replace("12.125", "12,125")
UNCHECKED = text_of([row[:2] for row in CLEAN])

SAME = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16 with tabs": text_of(CLEAN, "\t", lineterminator="\r\n").encode("utf-16"),
    "GBK": TEXT.encode("gbk"),
    "capitals": TEXT.upper(),
    "suffix h": TEXT.replace("0x6083:00,100000", "6083h,186A0h"),
    "decimal commas": EUROPEAN,
    "separators of thousands": EUROPEAN.replace("100000", "100.000").replace("-1500", "-1 500"),
    "fixed decimals": TEXT.replace("100000", "100000.00"),
    "a title and empty rows": "Axis X; 3 May\n,,\n" + TEXT.replace("\n", "\n,,,,\n\n"),
    "a separator line": "sep=;\n" + EUROPEAN,
    "other order of columns": text_of([row[::-1] for row in CLEAN]),
    "sorted with its header": text_of(sorted(CLEAN)),
    "every cell quoted": text_of(CLEAN, quoting=csv.QUOTE_ALL),
    "scientific": TEXT.replace("100000", "1.00E+05"),
    "scientific, with no check": UNCHECKED.replace("100000", "1.00E+05"),
    "no last line end": UNCHECKED.rstrip(),
    "a comment": TEXT + "# 0x6084:00,5\n",
}

REFUSED = {
    "4: gain.position_per_s: 1.21E+01 has lost digits": TEXT.replace("12.125", "1.21E+01"),
    "5: 6083:00: 1.31E+07 has lost digits": UNCHECKED.replace("100000", "1.31E+07"),
    '5: 6083:00: "200.000" may be 200 or 200000': EUROPEAN.replace("100000", "200.000"),
    '4: gain.position_per_s: "13,125" may be': EUROPEAN.replace("12,125", "13,125"),
    "4: gain.position_per_s: the line has a cell too many": TEXT.replace("12.125", "12,125"),
    "(the backup had 12.125)": EUROPEAN.replace("12,125", "12. Mai"),
    "5: a spreadsheet has made a time": TEXT.replace("0x6083:00", "6083:00:00"),
    "5: 6083:00 has no value": TEXT.replace("100000", ""),
    "5: 6083:00: 1.5 is not a whole number": TEXT.replace("100000", "1.5"),
    "6: 607C:00: the file ends within this line": TEXT[:TEXT.index("-1500") + 3],
    "7: 6083:00 has another value in line 5": TEXT + "6083,5\n",
    "2: the backup is of format 2": TEXT.replace("version,1", "version,2"),
    "7: a quote is not closed": TEXT + '"6084,5\n',
    'the column "value" is there twice': TEXT.replace("unit,", "value,", 1),
    'no line names the columns "key" and "value"': "",
    "holds no parameter": text_of(CLEAN[:3]),
    "save the sheet as CSV": b"PK\3\4\0\0",
    "larger than the limit of 1 MiB": TEXT + "\n" * 2**20,
}


@pytest.fixture
def diff(servoloom, tmp_path):
    def run(left, right=TEXT):
        for name, data in [("left.csv", left), ("right.csv", right)]:
            (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return servoloom("params", "diff", "left.csv", "right.csv", "--model", "generic")

    return run


def differences(result):
    return [line.split()[:3] for line in result.stdout.splitlines()[1:]]


@pytest.mark.parametrize("way", SAME)
def test_a_file_saved_another_way_holds_the_same_values(diff, way):
    result = diff(SAME[way])
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


@pytest.mark.parametrize("cause", REFUSED)
def test_a_doubtful_file_is_refused_with_its_line_and_cause(diff, cause):
    result = diff(REFUSED[cause])
    assert result.returncode == 2 and cause in result.stderr


def test_an_edited_value_wins_over_its_check_and_a_missing_line_is_a_difference(diff):
    result = diff(text_of(CLEAN[:5], ";").replace("12.125", "7,5").replace("100000", "2,00E+05"))
    assert result.returncode == 1
    assert differences(result) == [
        ["607C:00", "-", "-1500"], ["6083:00", "200000", "100000"], [GAIN, "7.5", "12.125"]]


def test_the_check_gives_back_the_last_digits_of_a_float(diff):
    exact = TEXT.replace("12.125", "12.125001").replace("0x41420000", "0x41420001")
    assert diff(exact.replace("12.125001", "12.1250"), exact).returncode == 0
    assert differences(diff(exact)) == [[GAIN, "12.125001", "12.125"]]


def test_no_cell_of_a_backup_is_a_formula_and_no_key_a_number_or_a_time(station):
    for model in ("generic", "b1e", "wise-mini"):
        for key, value, *others in csv.reader(io.StringIO(station(model, "http").ok("backup"))):
            assert re.match(r"[A-Za-z]|0x[0-9A-F]{4}:", key)
            assert re.fullmatch(r"-?[\w.]+(e?[-+]\w+)?", value)
            assert not any(cell.startswith(("=", "+", "-", "@")) for cell in others)


@pytest.mark.parametrize("model, link, values", [
    ("aimotor", "slcan", {"H06_03": -600, "H11_12": 1234567, "1800:05": 20}),
    ("generic", "http", {GAIN: 12.345678, "6083:00": 100000}),
])
def test_a_backup_of_format_1_is_restored(station, model, link, values):
    drive = station(model, link)
    drive.ok("restore", FIXTURES / f"{model}-format-1.csv")
    assert {key: drive.server.read(key) for key in values} == values
