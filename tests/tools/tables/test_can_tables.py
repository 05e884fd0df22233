"""CANopen in the tables: a copy of the generic model, with one table changed."""

import shutil
from pathlib import Path

import pytest

from tools.tables.model import read_model
from tools.tables.sheet import TableError

GENERIC = Path(__file__).parents[3] / "models" / "generic"


def test_each_bus_has_only_its_own_objects():
    ethercat, canopen = (
        {parameter.index for parameter in read_model(GENERIC, bus).parameters}
        for bus in ("ethercat", "canopen"))
    assert {0x10F1, 0x1C12, 0x1C32} <= ethercat - canopen
    assert {0x1005, 0x1017, 0x1400, 0x1803} <= canopen - ethercat
    assert {0x1018, 0x1600, 0x6040} <= canopen & ethercat


@pytest.mark.parametrize("row, words", [
    ("0x1604,8,255,6040", "4 PDOs each way"),
    ("0x1600,8,253,6040", "no RxPDO has the transmission type 253"),
    ("0x1600,8,255,6040 607A 60FF", "80 bits, and a frame holds 64"),
    ("0x1600,1,255,6040 607A", "do not fit a capacity of 1"),
])
def test_a_pdo_that_cannot_be_is_refused(tmp_path, row, words):
    folder = Path(shutil.copytree(GENERIC, tmp_path / "copy"))
    (folder / "can_pdos.csv").write_text(f"pdo,capacity,type,entries\n{row}\n")
    with pytest.raises(TableError, match=words):
        read_model(folder, "canopen")
