"""Rows that several models share. They stand in models/common, and a model's rows inherit them."""

from pathlib import Path

from .parameters import COLUMNS
from .sheet import Row, read_sheet, suggestion

COMMON = Path(__file__).parents[2] / "models" / "common"
BINDING_COLUMNS = ("setting", "scale", "choices", "bits")

Library = dict[str, list[Row]]


def read_library() -> Library:
    """For each key, its row and the rows of its further bindings."""
    library: Library = {}
    for path in sorted(COMMON.glob("*.csv")):
        if path.name not in ("choices.csv", "groups.csv"):
            for row in read_sheet(path, COLUMNS):
                library.setdefault(row["key"].upper(), []).append(row)
    return library


def inherit(row: Row, library: Library) -> list[Row]:
    """Empty cells come from the shared row; "-" empties one. A setting replaces its bindings."""
    name = (row["like"] or row["key"]).upper()
    if name not in library:
        raise row.error(f'it needs a type, or a shared row "{name}"{suggestion(name, library)}')
    first, *further = library[name]
    cells = dict(first.cells)
    if row["setting"]:
        cells = {column: cell for column, cell in cells.items() if column not in BINDING_COLUMNS}
        further = []
    cells |= {column: "" if cell == "-" else cell for column, cell in row.cells.items() if cell}
    more = [Row(extra.place, extra.cells | {"key": row["key"]}) for extra in further]
    return [Row(row.place, cells), *more]


def with_inherited(rows: list[Row]) -> list[Row]:
    library = read_library()
    result: list[Row] = []
    for row in rows:
        continues = bool(result) and row["key"] == result[-1]["key"]
        inherits = row["like"] or not (row["type"] or continues)
        result += inherit(row, library) if inherits else [row]
    return result
