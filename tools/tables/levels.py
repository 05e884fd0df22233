"""levels.csv: for each level of rigidity, the values that it writes into some parameters."""

from dataclasses import dataclass, field
from pathlib import Path

from .parameters import Parameter, read_range
from .sheet import Row, TableError, read_sheet


@dataclass(frozen=True)
class Levels:
    first: int = 0
    columns: list[Parameter] = field(default_factory=list)
    values: list[list[int]] = field(default_factory=list)  # the bits of raw values
    groups: list[int] = field(default_factory=list)  # of each column


def read_value(row: Row, column: str, parameter: Parameter) -> int:
    """An empty cell is the factory value."""
    cell = row[column]
    if not cell:
        return parameter.factory
    cells = parameter.row.cells | {"default": cell}
    try:
        return read_range(Row(row.place, cells), parameter.type)[2]
    except TableError as error:
        raise TableError(str(error).replace(": default is", f": {parameter.key} is")) from None


def read_levels(path: Path, parameters: list[Parameter]) -> Levels:
    writable = {p.key.lower(): p for p in parameters if p.access == "rw" and not p.fitted}
    writable |= {f"{key}+": parameter for key, parameter in writable.items()}
    rows = read_sheet(path, ["level", *writable])
    group_row = rows.pop(0) if rows and rows[0]["level"] == "group" else None
    if not rows:
        return Levels()
    first = rows[0].integer("level", 0, 0xFF)
    for level, row in enumerate(rows, first):
        if row.integer("level", 0, 0xFF) != level:
            raise row.error(f"the levels must count up by one, so this one is {level}")
    keys = [key for key in rows[0].header if key != "level"]
    groups = [group_row.integer(key, 1, 0xFF) if group_row else 1 for key in keys]
    values = [[read_value(row, key, writable[key]) for key in keys] for row in rows]
    return Levels(first, [writable[key] for key in keys], values, groups)
