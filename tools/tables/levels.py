"""levels.csv: for each level of rigidity, the values that it writes into some parameters."""

from dataclasses import dataclass, field
from pathlib import Path

from .parameters import Parameter, read_range
from .sheet import Row, read_sheet


@dataclass(frozen=True)
class Levels:
    first: int = 0
    columns: list[Parameter] = field(default_factory=list)
    values: list[list[int]] = field(default_factory=list)  # the bits of raw values


def read_value(row: Row, parameter: Parameter) -> int:
    """An empty cell is the factory value."""
    cell = row[parameter.key.lower()]
    if not cell:
        return parameter.factory
    cells = parameter.row.cells | {"default": cell}
    return read_range(Row(row.place, cells), parameter.type)[2]


def read_levels(path: Path, parameters: list[Parameter]) -> Levels:
    writable = {p.key.lower(): p for p in parameters if p.access == "rw" and not p.fitted}
    rows = read_sheet(path, ["level", *writable])
    if not rows:
        return Levels()
    first = rows[0].integer("level", 0, 0xFF)
    for level, row in enumerate(rows, first):
        if row.integer("level", 0, 0xFF) != level:
            raise row.error(f"the levels must count up by one, so this one is {level}")
    columns = [writable[key] for key in rows[0].header if key != "level"]
    return Levels(first, columns, [[read_value(row, p) for p in columns] for row in rows])
