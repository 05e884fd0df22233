"""A mistake in a panel's tables is named, with its line."""

import shutil
from pathlib import Path

import pytest

from tools.tables.model import read_model
from tools.tables.sheet import TableError

TWIN = Path(__file__).parents[2] / "models" / "twin"
TABLES = {
    "panel": "trait,value\nkey.mode,M\nkey.set,S\n",
    "panel_keys": "screens,key,press,commands\nstatus item,mode,,next_mode\nitem,set,,open edit\n",
    "panel_menu": "mode,label,keys,kind,text\nfunctions,F-1,,jog,JoG\n",
}


def read(tmp_path, table="", line=""):
    folder = shutil.copytree(TWIN, tmp_path / "twin")
    for name, text in TABLES.items():
        (folder / f"{name}.csv").write_text(text + (line if name == table else ""))
    return read_model(folder)


def test_a_model_needs_no_panel_and_a_rule_may_serve_several_screens(tmp_path):
    assert read_model(TWIN).panel is None
    assert [rule.screen for rule in read(tmp_path).panel.rules] == ["status", "item", "item"]


@pytest.mark.parametrize("table, line, words", [
    ("panel", "text.redy,ry", 'panel.csv:4: unknown trait "text.redy"; did you mean "text.ready"'),
    ("panel", "text.done,finished", "needs more than 5 digits"),
    ("panel", "text.status,%x", "seven segments cannot show"),
    ("panel", "digits,4", "5 digits"),
    ("panel_keys", "item,up,,next", 'panel_keys.csv:4: unknown key "up"'),
    ("panel_keys", "status,set,,save", 'unknown commands "save"'),
    ("panel_keys", "item,set,,edit open", "go together"),
    ("panel_keys", "item,set,repeat,next", "a short set on item is also at"),
    ("panel_menu", "functions,F-2,nothing", 'panel_menu.csv:3: no parameter matches "nothing"'),
    ("panel_menu", "functions,F-2,(", "do not go together"),
    ("panel_menu", "functions,F-2,,inertia", "result must be"),
])
def test_a_mistake_is_named(tmp_path, table, line, words):
    with pytest.raises(TableError) as error:
        read(tmp_path, table, line)
    assert words in str(error.value)
