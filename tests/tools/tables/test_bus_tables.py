"""Records, PDOs and bus traits, on edited copies of the EtherCAT test model."""

import shutil
from pathlib import Path

import pytest

from tools.tables.model import read_model
from tools.tables.sheet import TableError

STRICT = Path(__file__).parents[3] / "tests/models/strict"

MISTAKES = [
    ("pdos", "6040 607A,", "6040 607B,", r'pdos.csv:2: no object "607B"'),
    ("pdos", "6040 607A,", "6041,", r"pdos.csv:2: 6041:00 cannot be mapped here"),
    ("pdos", "0x1600,8", "0x1600,1", r"pdos.csv:2: 2 entries do not fit"),
    ("pdos", "0x1600,8", "0x1400,8", r"pdos.csv:2: 1400h is neither"),
    ("pdos", "6040 607A,", "pad161,", r"pdos.csv:2: the entries have 161 bits"),
    ("pdos", "0x1701,,", "0x1701,,yes", r"pdos.csv:3: it excludes 1600h, and both are assigned"),
    ("pdos", ",0x1600,2000", ",0x1A00,2000", r"pdos.csv:3: there is no RxPDO 1A00h"),
    ("pdos", "0x1701", "0x1610", r"pdos.csv:3: the PDO 1610h is also at"),
    ("parameters", "record,,,", "record,,,4", r"the highest sub-index is 5"),
    ("parameters", "record", "array", r"an array must have one type"),
    ("parameters", "2000:05,0x2000,5", "mine,0x1600,1", r"pdos.csv:2: .* is also at"),
    ("model", "0x1160", "0x1090", r"overlap"),
    ("model", "500000 ", "300000 ", r"a multiple of the position loop"),
    ("model", "pdo.even_bytes,1", "ethercat.dc_sync,0", r"one of ethercat.free_run"),
]


@pytest.mark.parametrize("table, old, new, message", MISTAKES)
def test_a_mistake_is_named(tmp_path, table, old, new, message):
    folder = shutil.copytree(STRICT, tmp_path / "strict")
    path = folder / f"{table}.csv"
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(TableError, match=message):
        read_model(folder)


def test_the_objects_follow_from_one_line_a_pdo():
    model = read_model(STRICT)
    defaults = {(p.index, p.sub): p.factory for p in model.parameters}
    assert [defaults[0x1A10, sub] for sub in range(4)] == [2, 0x68410010, 0x68640020, 0]
    assert [defaults[0x1701, sub] for sub in range(3)] == [5, 0x20000101, 3]
    assert [defaults[0x1C12, sub] for sub in range(4)] == [2, 0x1600, 0x1610, 0]
    assert defaults[0x1018, 0] == 2
    assert model.exclusions == [(0x1600, 0x1701), (0x1701, 0x1600)]
