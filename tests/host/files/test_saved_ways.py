"""Scenarios, machine files and rigs as people save them: the clean file's result, or the cause."""

import re

import pytest

RIG = """\
# 丝杠 and its table
base: ballscrew
load:
  inertia_kg_cm2: 4.5  # 惯量
  friction_nm: 0.125
encoder: {counts_per_turn: 24640}
"""

MACHINE = """\
# 一号机, at the window
drives:
  - model: generic
    rig: ballscrew  # 丝杠
    set: {6083: 24640, gain.position_per_s: 4.5}
clock: lockstep
"""

SCENARIO = """\
# 速度模式, from rest
drives:
  - model: generic
steps:
  - write: {6060: 3, 6083: 24640000, 60ff: 24640, gain.position_per_s: 4.5}  # 目标
  - write: {6040: 6}
  - write: {6040: 15}
  - wait: 0.02
"""

FILES = {"rig": RIG, "machine": MACHINE, "scenario": SCENARIO}


def with_objects(spelling):
    return lambda text: re.sub(r"\b(60\w\w):", spelling + ":", text)


def with_number(spelling):
    return lambda text: re.sub(r"\b24640\b", spelling, text)


SAME = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 and CRLF, as Notepad has it": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "GBK": lambda text: text.encode("gbk"),
    "GBK and CRLF": lambda text: text.replace("\n", "\r\n").encode("gbk"),
    "GBK that is valid UTF-8 too": lambda text: ("# 聟 x\n# 聙\n" + text).encode("gbk"),
    "Windows-1252": lambda text: (text + "# 20 °C, ±5 µm\n").encode("cp1252", "ignore"),
    "CR alone": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "capitals": str.upper,
    "initial capitals": str.title,
    "objects as 0x6040": with_objects(r"0x\1"),
    "objects as 6040h": with_objects(r"\1h"),
    "objects as 6040h:00h": with_objects(r'"\1h:00h"'),
    "a value as 0x6040": with_number("0x6040"),
    "a value as 6040h": with_number("6040h"),
    "a value as 2.464E+04": with_number("2.464E+04"),
    "a value with a leading zero": with_number("024640"),
    "no-break spaces": lambda text: text.replace(" ", "\N{NO-BREAK SPACE}"),
    "tabs behind the lines": lambda text: text.replace("\n", " \t\n\t\n"),
    "a comment from a word processor": lambda text: "# one\N{LINE SEPARATOR}two\f\n" + text,
}

REFUSED = {
    "is ambiguous": lambda text: text.replace("4.5", '"4,5"'),
    "decimal point": lambda text: text.replace("4.5", "4,5"),
    "no separator of thousands": with_number("24,640"),
    "with no unit": lambda text: text.replace("4.5", "4.5 kg"),
    "tab": lambda text: text.replace("\n  ", "\n\t"),
    "plain colon": lambda text: re.sub(r": (?=4\.5)", "\N{FULLWIDTH COLON}", text),
    "code page": lambda text: text.replace("4.5", "四").encode("gbk"),
    "damaged": lambda text: text.encode("utf-16")[:-1],
    "not a text file": lambda text: b"PK\3\4\0\0" + text.encode(),
}


@pytest.fixture
def use(servoloom, serve, tmp_path):
    """Returns what a file brings about, or else the message of its refusal."""

    def run(kind, content):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / f"{kind}.yaml").write_bytes(data)
        if kind == "machine":
            result = servoloom("serve", "machine.yaml", "--", "true")
        else:
            if kind == "rig":
                (tmp_path / "scenario.yaml").write_text(
                    SCENARIO.replace("model: generic", "rig: rig.yaml"), encoding="utf-8")
            result = servoloom("run", "scenario.yaml", "--trace", "trace.csv")
        if result.returncode != 0:
            assert result.returncode == 2
            return result.stderr
        if kind != "machine":
            return (tmp_path / "trace.csv").read_text().splitlines()
        server = serve("machine.yaml", model=None, clock=None)
        return [server.read("6083"), server.read("gain.position_per_s"), server.drive()]

    return run


@pytest.mark.parametrize("kind", FILES)
def test_a_file_saved_another_way_gives_the_same_result(use, kind):
    clean = use(kind, FILES[kind])
    assert isinstance(clean, list), clean
    for other in (FILES[kind].replace("24640", "24000"), FILES[kind].replace("24640", "6040")):
        assert use(kind, other) != clean, "a misread would not show"
    results = {way: use(kind, save(FILES[kind])) for way, save in SAME.items()}
    assert {way: result for way, result in results.items() if result != clean} == {}


@pytest.mark.parametrize("kind", FILES)
def test_a_doubtful_file_is_refused_with_its_name_and_the_cause(use, kind):
    results = {cause: use(kind, save(FILES[kind])) for cause, save in REFUSED.items()}
    assert {cause: result for cause, result in results.items()
            if cause not in result or f"{kind}.yaml" not in result} == {}
