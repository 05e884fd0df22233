"""A model for a board's image, where flash is scarce: its two descriptors share their common rows.

One table holds the rows of EtherCAT alone, then the common ones, then those of CANopen alone. Each
descriptor is a stretch of it.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from .emit import binding_text, emit_descriptor, emit_head, emit_parameters, parameter_text, symbol
from .model import Model, read_descriptor
from .parameters import Parameter

SYMBOL = "svl_board_model"
TABLE = "svl_board_parameters"
IN_ORDER_AREAS = ("SVL_AREA_AXIS", "SVL_AREA_DRIVE", "SVL_AREA_COMMAND")


def content(parameter: Parameter) -> str:
    bindings = [(binding_text(binding), binding.choices) for binding in parameter.bindings]
    original = parameter.original and parameter.original.key
    return repr((parameter_text(parameter, 0, ""), bindings, original))


def members_set_by(parameter: Parameter) -> set[tuple[str, str]]:
    return {(b.area, b.path) for b in parameter.bindings if b.area in IN_ORDER_AREAS}


def common_keys(first: Model, second: Model) -> set[str]:
    """Rows that set the same member must keep their order, so either all are common or none is."""
    contents = {content(parameter) for parameter in second.parameters}
    keys = {parameter.key for parameter in first.parameters if content(parameter) in contents}
    rows = first.parameters + second.parameters
    while True:
        apart = {member for row in rows if row.key not in keys for member in members_set_by(row)}
        tied = {
            row.key for row in rows
            if members_set_by(row) & apart or (row.original and row.original.key not in keys)
        }
        if not tied & keys:
            return keys
        keys -= tied


def set_apart(row: Parameter, common: set[str]) -> Parameter:
    """A key may stand for one row on each bus, and the table needs to tell the two apart."""
    if row.key in common:
        return row
    original = set_apart(row.original, common) if row.original else None
    return replace(row, key=f"{row.key} on CANopen", original=original)


def without_menus(model: Model) -> Model:
    """The board has no keypad."""
    return replace(model, panel=None)


def emit_board(folder: Path, bus: str) -> Iterator[str]:
    """The source for the first bus holds the table and the room for the values."""
    first = without_menus(read_descriptor(folder, ""))
    second = without_menus(read_descriptor(folder, "canopen")) if len(first.buses) > 1 else first
    keys = common_keys(first, second)
    own = [row for row in first.parameters if row.key not in keys]
    common = [row for row in first.parameters if row.key in keys]
    others = [row for row in second.parameters if row.key not in keys]

    yield from emit_head(first)
    yield f"#define {symbol(first.name)} {SYMBOL}"
    yield f"extern const struct svl_parameter {TABLE}[];"
    if bus:
        yield from emit_descriptor(replace(second, parameters=common + others),
                                   f"&{TABLE}[{len(own)}]")
        return
    yield from emit_parameters(own + common + [set_apart(row, keys) for row in others], TABLE)
    yield from emit_descriptor(replace(first, parameters=own + common), TABLE)
    words = max(len(first.parameters), len(second.parameters)) * int(first.traits["axis_count"])
    yield f"uint32_t svl_board_values[{words}];"
