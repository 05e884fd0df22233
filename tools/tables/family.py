"""A model that is based on another: it has that one's tables, but for what its own folder says."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from .sheet import Row, read_sheet, suggestion

TRAIT_COLUMNS = ("trait", "value", "note")


@dataclass(frozen=True)
class Family:
    folder: Path
    base: Path | None

    def path(self, name: str) -> Path:
        """The model's own file, if it has one, or else its base's."""
        own = self.folder / name
        return own if self.base is None or own.exists() else self.base / name

    def sheet(self, name: str, columns: Collection[str]) -> list[Row]:
        return read_sheet(self.path(name), columns)

    def merged(self, name: str, columns: Collection[str], key: str) -> list[Row]:
        """Own rows take the place of the base's that have their key, and the rest follow."""
        own = read_sheet(self.folder / name, columns)
        replaced = {row[key] for row in own}
        rows = []
        for row in read_sheet(self.base / name, columns) if self.base else []:
            if row[key] in replaced:
                rows += [mine for mine in own if mine[key] == row[key]]
                own = [mine for mine in own if mine[key] != row[key]]
            else:
                rows.append(row)
        return rows + own


def base_row(folder: Path) -> Row | None:
    rows = read_sheet(folder / "model.csv", TRAIT_COLUMNS)
    return next((row for row in rows if row["trait"] == "based_on"), None)


def family_of(folder: Path) -> Family:
    row = base_row(folder)
    if row is None:
        return Family(folder, None)
    name = row.required("value")
    others = {path.parent.name for path in folder.parent.glob("*/model.csv")} - {folder.name}
    if name not in others:
        raise row.error(f'no other model "{name}"{suggestion(name, others)}')
    if base_row(folder.parent / name):
        raise row.error(f"{name} is itself based on a model; name that one")
    return Family(folder, folder.parent / name)
