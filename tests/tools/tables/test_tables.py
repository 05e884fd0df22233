"""The table generator, on edited copies of the two-axis test model."""

import csv
import io
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools.tables.emit import emit_model
from tools.tables.model import read_model
from tools.tables.sheet import TableError

ROOT = Path(__file__).parents[3]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "tests/models/twin", tmp_path / "twin")


def generate(folder):
    return "\n".join(emit_model(read_model(folder))) + "\n"


def edit(folder, table, old, new):
    """Replaces the first `old`, and returns the place of the last line that this wrote."""
    path = folder / f"{table}.csv"
    before, found, after = path.read_text(encoding="utf-8").partition(old)
    assert found
    path.write_text(before + new + after, encoding="utf-8")
    return f"{path}:{len((before + new).splitlines())}:"


def compile_c(folder):
    command = ["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}", "-fsyntax-only"]
    return subprocess.run(
        [*command, "-xc", "-"], input=generate(folder), capture_output=True, text=True
    )


MISTAKES = [
    ("model", "axis_count", "axis_cuont", 'did you mean "axis_count"'),
    ("model", "axis_count,2", "axis_count,5", "outside 1 to 4"),
    ("model", "password,4321", "axis_count,2", "axis_count is also at"),
    ("parameters", ",default,", ",defualt,", 'did you mean "default"'),
    ("parameters", ",default,", ",max,", '"max" is there twice'),
    ("parameters", ",u16,0,1,1", ",uint16,0,1,1", 'did you mean "u16"'),
    ("parameters", ",rw,", ",rww,", 'did you mean "rw"'),
    ("parameters", ",rw,", ",,", "access needs one of: ro, rw, wo"),
    ("parameters", "stopped", "stoped", 'did you mean "stopped"'),
    ("parameters", "restart", "restrat", 'did you mean "restart"'),
    ("parameters", "volatile", "volatil", 'did you mean "volatile"'),
    ("parameters", ",acts,", ",act,", 'did you mean "acts"'),
    ("parameters", ",,mode,,", ",,mdoe,,", 'did you mean "mode"'),
    ("parameters", "1,247,1", "1,256,1", "max is 256, outside 1 to 255"),
    ("parameters", "1,247,1", "1,247,0", "default is 0, outside 1 to 247"),
    ("parameters", "1,247,1", "1,24.7,1", "not a whole number"),
    ("parameters", "0.5,500,50", "0.5,500,501", "outside 0.5 to 500"),
    ("parameters", "-1,3,3", "-1,3,2", "not among the choices"),
    ("parameters", "0.1*rpm", "0.1*rmp", "numbers and rpm, hz, deg"),
    ("parameters", "0.1*rpm", "1/0", "not a product"),
    ("parameters", "0.1*rpm", "1e39", "a float cannot hold"),
    ("parameters", "0.1*rpm", "0", "scale is zero"),
    ("parameters", ",4-7", ",7-4", "not a bit or a range"),
    ("parameters", ",4-7", ",4-16", "only the bits 0-15"),
    ("parameters", ",hz,,", ",hz,,0", "an f32 cannot have bits"),
    ("parameters", "operation.mode", "operation mode", "not a path"),
    ("parameters", "drive.password", "drive", "no member"),
    ("parameters", "drive.password", "", "needs a setting"),
    ("parameters", "action,,reset", "action,,", "needs a list of choices"),
    ("parameters", "signal.inputs", "speed.jog_rad_s", "both signals and settings"),
    ("parameters", "0.1 V,ro", "0.1 V,rw", "must be read-only"),
    ("parameters", "0x1008,0,", "0x1008,0,9", "cannot have a Modbus address"),
    ("parameters", "Reserved,reserved", "Reserved,", "why it is inert"),
    ("parameters", "0x0115,u16,,,0", "0x0115,u16,,,fitted", "needs a setting to follow"),
    ("parameters", "0x0115", "", "an index or a Modbus address"),
    ("parameters", "ramp,,,,,,,", "ramp,,,,,,,5", "cannot have its own default"),
    ("parameters", "Ramp time", "Ramp time,up,down", "more cells than columns"),
    ("parameters", "Ramp time", '"Ramp time', "quote is not closed"),
    ("parameters", "torque,0x2004", "SPEED,0x2004", "key SPEED is also at"),
    ("parameters", "0x2004", "0x2003", "object 2003:00 is also at"),
    ("parameters", "0x2004", "0x2803", "object 2803:00 is also at"),
    ("parameters", "0x2004", "0xF900", "index of axis 2 is past 0xFFFF"),
    ("parameters", "0x0104", "0x0103", "register 0x0103 is also at"),
    ("parameters", "0x0104", "0x1101", "register 0x1101 is also at"),
    ("parameters", "0x0104", "0xF000", "register of axis 2 is past 0xFFFF"),
    ("choices", "mode,1,", "mode,-1,", "the value -1 twice"),
    ("choices", "input,*", "service,*", "the value * twice"),
    ("choices", "input,*", "lonely,*", "no value but *"),
    ("choices", "mode,1,", "m\u00f6de,1,", "only letters, digits and _"),
    ("choices", "SVL_MODE_SPEED", "speed", "not a whole number or an SVL_ name"),
    ("constants", "protection.stall_s", "signal.link_v", "only a setting"),
    ("constants", "protection.stall_s", "stop.disable", "is also at"),
    ("constants", "0.05", "3000000000", "outside"),
    ("alarms", ",stop,", ",stpo,", 'did you mean "stop"'),
    ("alarms", "F5,5", "F5,0", "outside 1 to 65535"),
    ("alarms", "free the machine", "", "cure is empty"),
]


@pytest.mark.parametrize("table, old, new, words", MISTAKES)
def test_a_mistake_is_named_with_its_file_and_line(folder, table, old, new, words):
    place = edit(folder, table, old, new)
    with pytest.raises(TableError) as caught:
        generate(folder)
    assert str(caught.value).startswith(place)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    "table, old, new, words",
    [
        ("parameters", "speed.command_rad_s", "speed.comand_rad_s", "mean .command_rad_s"),
        ("parameters", "input[0]", "input[16]", "terminals.input has no element 16"),
        ("parameters", "signal.link_v", "signal.link_v:high", "link_v has no high word"),
        ("choices", "SVL_MODE_SPEED", "SVL_MODE_SPED", "mean .SVL_MODE_SPEED"),
        ("choices", "*,SVL_INPUT_NONE", "*,SVL_INPUT_NON", "mean .SVL_INPUT_NONE"),
        ("constants", "protection.stall_s", "protection.stal_s", "mean .stall_s"),
        ("alarms", ",stall,", ",stal,", "mean .SVL_CAUSE_STALL"),
    ],
)
def test_the_compiler_blames_the_table_for_a_name_that_the_core_lacks(
    folder, table, old, new, words
):
    place = edit(folder, table, old, new)
    assert re.search(f"{re.escape(place)}.*{words}", compile_c(folder).stderr)


@pytest.mark.parametrize(
    "table, old, new, words",
    [
        ("model", "title,", "# title,", "model.csv: the trait title is missing"),
        ("model", "index_stride,0x800", "", r"parameters.csv:\d+: .* set index_stride"),
        ("model", "modbus.axis_stride,0x1000", "", r"parameters.csv:\d+: .* modbus.axis_stride"),
        ("alarms", "overcurrent,cut", "overcurrent,warn", "alarms.csv: .* cause overcurrent"),
    ],
)
def test_what_a_model_lacks_is_named(folder, table, old, new, words):
    edit(folder, table, old, new)
    with pytest.raises(TableError, match=words):
        generate(folder)


def test_a_misnamed_table_is_not_passed_over(folder):
    (folder / "constants.csv").rename(folder / "constant.csv")
    with pytest.raises(TableError, match='constant.csv: .* did you mean "constants.csv"'):
        generate(folder)


def test_a_table_in_another_encoding_is_refused_at_its_line(folder):
    path = folder / "parameters.csv"
    path.write_bytes(path.read_text(encoding="utf-8").encode("latin-1"))
    with pytest.raises(TableError, match="parameters.csv:4: this is not UTF-8"):
        generate(folder)


def resaved(text, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows(csv.reader(io.StringIO(text)))
    return output.getvalue()


WAYS_TO_SAVE = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "padded": lambda text: text.replace("\n", ",,\n").encode(),
    "spaced": lambda text: re.sub(r",(?! )", ", ", text).encode(),
    "all quoted": lambda text: resaved(text, quoting=csv.QUOTE_ALL).encode(),
    "semicolons": lambda text: resaved(text, delimiter=";").encode(),
    "unicode text": lambda text: resaved(text, delimiter="\t").encode("utf-16"),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_however_a_table_was_saved_it_gives_the_same_c(folder, way):
    clean = generate(folder)
    for path in folder.glob("*.csv"):
        path.write_bytes(WAYS_TO_SAVE[way](path.read_text(encoding="utf-8")))
    assert generate(folder) == clean


def test_a_quote_in_a_comment_hides_no_row(folder):
    clean = generate(folder)
    edit(folder, "parameters", "# Commands", '# Commands,"as they say')
    assert generate(folder) == clean


def test_a_leading_zero_does_not_make_a_number_octal(folder):
    edit(folder, "constants", "0.05", "010")
    assert read_model(folder).constants[-1].raw == "10"


def test_awkward_text_stays_text(folder):
    edit(folder, "parameters", "Ramp time", '"*/ ??/ ""\\\n\u00b51"')
    result = compile_c(folder)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_command_exits_with_2_and_leaves_its_last_output(folder, tmp_path):
    output = tmp_path / "twin.c"
    command = [sys.executable, "-B", "-m", "tools.tables", "model", folder, output]
    subprocess.run(command, cwd=ROOT, check=True)
    clean = output.read_text()
    place = edit(folder, "parameters", ",rw,", ",rww,")
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 2
    assert result.stderr == f'{place} unknown access "rww"; did you mean "rw"?\n'
    assert output.read_text() == clean
