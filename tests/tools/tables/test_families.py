"""Variants, aliases and levels: what the generator makes of them, and what it refuses."""

import shutil
from pathlib import Path

import pytest

from tools.tables.model import read_model
from tools.tables.sheet import TableError

MODELS = Path(__file__).parents[3] / "models"


@pytest.fixture
def variant(tmp_path):
    shutil.copytree(MODELS / "wise-mini", tmp_path / "base")

    def read(traits="based_on,base", **tables):
        (tmp_path / "variant").mkdir()
        for name, text in (tables | {"model": f"trait,value\n{traits}\n"}).items():
            (tmp_path / "variant" / f"{name}.csv").write_text(text)
        return read_model(tmp_path / "variant")

    return read


def test_a_variant_replaces_traits_and_drops_the_rows_of_axes_that_it_lacks(variant):
    model = variant("based_on,base\naxis_count,2")
    assert (model.traits["axis_count"], model.traits["input_count"]) == (2, 4)
    assert [p.sub for p in model.parameters if p.index == 0x1010] == [0, 1, 2]


def test_an_empty_cell_of_a_level_is_the_factory_value(variant):
    levels = variant(levels="level,P01.00,p01.01\n3,10\n4,,20\n").levels
    assert (levels.first, levels.values) == (3, [[10, 270], [480, 20]])


@pytest.mark.parametrize("tables, complaint", [
    ({"traits": "based_on,bass"}, 'model.csv:2: no other model "bass"; did you mean "base"'),
    ({"levels": "level,P01.00\n0,1\n2,1\n"}, "levels.csv:3: the levels must count up"),
    ({"levels": "level,P01.00\n0,30001\n"}, "levels.csv:2: P01.00 is 30001, outside 0 to 30000"),
    ({"levels": "level,P10.00\n0,1\n"}, 'levels.csv:1: unknown column "p10.00"'),
    ({"aliases": "key,of,index\nX,P99.99,0x2300\n"}, 'aliases.csv:2: no parameter "P99.99"'),
    ({"aliases": "key,of,index,type\nX,P01.00,0x2300,u8\n"}, "a u8 does not hold the range")])
def test_a_mistake_is_named_with_its_place(variant, tables, complaint):
    with pytest.raises(TableError, match=complaint):
        variant(**tables)
