"""aliases.csv: a vendor's own key, and perhaps a second address, for an existing row."""

from dataclasses import replace

from .parameters import RANGES, Parameter
from .sheet import Row, suggestion

ALIAS_COLUMNS = ("key", "of", "index", "sub", "type", "name", "note")


def second_address(row: Row, original: Parameter) -> Parameter:
    kind = row.word("type", RANGES, original.type)
    low, high = RANGES[kind]
    if kind != original.type and not low <= original.minimum <= original.maximum <= high:
        raise row.error(f"a {kind} does not hold the range of {original.key}")
    return replace(
        original,
        row=Row(row.place, original.row.cells | {"name": row["name"] or original.row["name"]}),
        key=row.required("key"),
        type=kind,
        index=row.integer("index", 0, 0xFFFF),
        sub=row.integer("sub", 0, 0xFF, 0),
        modbus=None,
        flags=[flag for flag in original.flags if flag != "mirrored"],
        original=original,
    )


def second_addresses(rows: list[Row], parameters: list[Parameter]) -> list[Parameter]:
    by_key = {parameter.key.upper(): parameter for parameter in parameters}
    return [second_address(row, original_of(row, by_key)) for row in rows if row["index"]]


def original_of(row: Row, by_key: dict[str, Parameter]) -> Parameter:
    name = row.required("of").upper()
    if name not in by_key:
        raise row.error(f'no parameter "{name}"{suggestion(name, by_key)}')
    return by_key[name]


def give_keys(rows: list[Row], parameters: list[Parameter], lenient: bool) -> None:
    """An object's address stays a name for it. A variant with fewer axes lacks some objects."""
    by_key = {parameter.key.upper(): parameter for parameter in parameters}
    for row in rows:
        if not row["index"] and (row["of"].upper() in by_key or not lenient):
            original_of(row, by_key).key = row.required("key")
