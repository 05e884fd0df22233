"""Rows that show an object: a copy of the generic model, with one row more."""

import shutil
from pathlib import Path

import pytest

from tools.tables.model import read_descriptor
from tools.tables.sheet import TableError

GENERIC = Path(__file__).parents[3] / "models" / "generic"


def with_view(tmp_path, shows, access="ro", effect="monitor"):
    folder = Path(shutil.copytree(GENERIC, tmp_path / "copy"))
    table = folder / "parameters.csv"
    text = table.read_text()
    cells = {"key": "view", "index": "0x5000", "type": "u32", "access": access, "effect": effect,
             "name": "View", "note": "A test", "shows": shows}
    table.write_text(text + ",".join(cells.get(c, "") for c in text.split("\n")[0].split(",")))
    return read_descriptor(folder, "ethercat")


def test_the_object_may_be_one_of_the_other_bus(tmp_path):
    assert "view" in [parameter.key for parameter in with_view(tmp_path, "1017:00").parameters]


@pytest.mark.parametrize("arguments, words", [
    (["6041"], "not like 6041:00"),
    (["5FFF:00"], "no number has the address 5FFF:00"),
    (["1008:00"], "no number has the address 1008:00"),
    (["6041:00", "rw", "inert"], "must be a monitor"),
])
def test_a_view_that_cannot_be_is_refused(tmp_path, arguments, words):
    with pytest.raises(TableError, match=words):
        with_view(tmp_path, *arguments)
