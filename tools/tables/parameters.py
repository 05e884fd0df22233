"""The table of parameters."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

from .bindings import SETTING_AREAS, Binding, Choices, read_binding
from .sheet import LARGEST_FLOAT, Row, TableError, refuse_repeats

COLUMNS = (
    "key like index sub modbus type min max default unit access when applies flags axis "
    "setting scale choices bits shows effect name note"
).split()
CONTINUATION_COLUMNS = ("key", "setting", "scale", "choices", "bits", "name", "note")

RANGES = {
    "u8": (0, 0xFF),
    "i8": (-0x80, 0x7F),
    "u16": (0, 0xFFFF),
    "i16": (-0x8000, 0x7FFF),
    "u32": (0, 0xFFFFFFFF),
    "i32": (-0x80000000, 0x7FFFFFFF),
}
# These types are a u8 with some cells filled in, and a flag of the same name.
HEAD = {"access": "ro", "effect": "monitor"}
SHORTHANDS = {"record": HEAD, "array": HEAD, "bool": {"max": "1"}}
TYPES = (*RANGES, "f32", "str", *SHORTHANDS)
FIRST_AXIS_INDEX = 0x2000
ERROR_FIELD_INDEX = 0x1003  # the stack itself acts on a write

CONDITIONS = ("disabled", "stopped", "unlocked", "preop")
APPLIES = {
    "now": "NOW",
    "stop": "AT_STOP",
    "restart": "AT_RESTART",
    "preop": "AT_PREOP",
    "homing": "AT_HOMING",
}
EFFECTS = ("acts", "monitor", "inert", "missing")
FLAGS = (*"shared mirrored volatile edge station rx tx node ethercat canopen".split(), *SHORTHANDS)


@dataclass(frozen=True)
class Layout:
    """How a model spreads its rows over the addresses."""

    axis_count: int
    index_stride: int
    modbus_stride: int
    walks: bool


@dataclass
class Parameter:
    row: Row
    key: str
    type: str
    index: int | None
    sub: int
    modbus: int | None
    minimum: int  # these three as the bits of a raw value
    maximum: int
    factory: int
    access: str
    conditions: list[str]
    applies: str
    flags: list[str]
    effect: str
    bindings: list[Binding]
    original: "Parameter | None" = None  # whose value this one is another address for

    @property
    def only_axis(self) -> int:
        """Counted from 1; 0 if it does not speak for one axis alone."""
        return self.row.integer("axis", 0, 3, -1) + 1

    @property
    def fitted(self) -> bool:
        return self.row["default"] == "fitted"

    @property
    def text(self) -> str:
        return self.row["default"].ljust(self.row.integer("min", 0, 0xFF, 0))

    @property
    def bit_count(self) -> int:
        return int(self.type[1:])

    @property
    def shared(self) -> bool:
        if "mirrored" in self.flags:
            return False
        drives = all(binding.area == "SVL_AREA_DRIVE" for binding in self.bindings)
        communication = self.index is not None and self.index < FIRST_AXIS_INDEX
        return "shared" in self.flags or communication or bool(self.bindings and drives)

    @property
    def stored(self) -> bool:
        only_acts = self.bindings and all(b.area == "SVL_AREA_ACTION" for b in self.bindings)
        lasts = "volatile" not in self.flags and not only_acts and self.original is None
        return self.access == "rw" and lasts


def float_bits(value: float) -> int:
    return int.from_bytes(struct.pack("<f", value), "little")


def read_range(row: Row, kind: str) -> tuple[int, int, int]:
    """The minimum, maximum and default. An empty bound is that of the type."""
    fitted = row["default"] == "fitted"
    if kind == "str":
        return 0, 0, 0
    if kind == "f32":
        least, most = row.factor("min", -LARGEST_FLOAT), row.factor("max", LARGEST_FLOAT)
        usual = least if fitted else row.factor("default", max(least, min(most, 0.0)))
        if not least <= usual <= most:
            raise row.error(f"default is {usual}, outside {least} to {most}")
        return float_bits(least), float_bits(most), float_bits(usual)
    low, high = RANGES[kind]
    low = row.integer("min", low, high, low)
    high = row.integer("max", low, high, high)
    default = low if fitted else row.integer("default", low, high, max(low, min(high, 0)))
    return low & 0xFFFFFFFF, high & 0xFFFFFFFF, default & 0xFFFFFFFF


def spelled_out(row: Row) -> Row:
    kind = row.word("type", TYPES)
    if kind not in SHORTHANDS:
        return row
    given = {column: cell for column, cell in row.cells.items() if cell}
    flags = f"{row['flags']} {kind}"
    return Row(row.place, SHORTHANDS[kind] | given | {"type": "u8", "flags": flags})


def read_parameter(row: Row) -> Parameter:
    row = spelled_out(row)
    kind = row.word("type", TYPES)
    row.required("name")
    return Parameter(
        row,
        row.required("key"),
        kind,
        row.integer("index", 0, 0xFFFF) if row["index"] else None,
        row.integer("sub", 0, 0xFF, 0),
        row.integer("modbus", 0, 0xFFFF) if row["modbus"] else None,
        *read_range(row, kind),
        row.word("access", ("ro", "rw", "wo")),
        row.words("when", CONDITIONS),
        APPLIES[row.word("applies", APPLIES, "now")],
        row.words("flags", FLAGS),
        row.word("effect", EFFECTS),
        [],
    )


def check(parameter: Parameter) -> None:
    """A label must be true of its row."""
    row = parameter.row
    # What sets off an action may read as a signal.
    reads_signal = len(parameter.bindings) > 1 and parameter.bindings[-1].area == "SVL_AREA_ACTION"
    signals = [b.area == "SVL_AREA_SIGNAL" and not reads_signal for b in parameter.bindings]
    if parameter.index is None and parameter.modbus is None:
        raise row.error("it needs an index or a Modbus address")
    is_bound = bool(signals) or parameter.index == ERROR_FIELD_INDEX
    if parameter.effect == "acts" and (not is_bound or any(signals)):
        raise row.error("a parameter that acts needs a setting")
    if parameter.effect in ("inert", "missing") and not row["note"]:
        raise row.error(f"the note must say why it is {parameter.effect}")
    if parameter.access != "ro" and (parameter.effect == "monitor" or any(signals)):
        raise row.error("a monitor must be read-only")
    if parameter.type == "str" and (parameter.access != "ro" or parameter.modbus is not None):
        raise row.error("text must be read-only, and cannot have a Modbus address")
    if parameter.only_axis and not parameter.shared:
        raise row.error("a row for one axis must be shared")
    if "mirrored" in parameter.flags and any(
        binding.area != "SVL_AREA_DRIVE" for binding in parameter.bindings
    ):
        raise row.error("only the settings of the drive can be mirrored")
    if parameter.fitted and not (signals and parameter.bindings[0].area in SETTING_AREAS):
        raise row.error("a fitted default needs a setting to follow")


def check_binding(parameter: Parameter, binding: Binding) -> None:
    def error(message: str) -> TableError:
        return TableError(f"{binding.place}: {message}")

    is_signal = binding.area == "SVL_AREA_SIGNAL"
    if parameter.type == "str":
        raise error("text cannot have a setting")
    if parameter.type == "f32" and (binding.width or binding.choices):
        raise error("an f32 cannot have bits or choices")
    if binding.shift + binding.width > parameter.bit_count:
        raise error(f"a {parameter.type} has only the bits 0-{parameter.bit_count - 1}")
    is_action = binding.area == "SVL_AREA_ACTION"
    if not is_action and is_signal != (parameter.bindings[0].area == "SVL_AREA_SIGNAL"):
        raise error("one parameter cannot have both signals and settings")
    # What sets off an action may read as something else, as 1010h does.
    only_read = is_signal or is_action
    if not (only_read or parameter.fitted or binding.takes(parameter.factory)):
        raise error("the default is not among the choices")


def addresses(parameter: Parameter, axis: int, layout: Layout) -> Iterator[str]:
    if parameter.index is not None:
        index = parameter.index + axis * layout.index_stride
        if index > 0xFFFF:
            raise parameter.row.error(f"the index of axis {axis + 1} is past 0xFFFF")
        yield f"the object {index:04X}:{parameter.sub:02X}"
    if parameter.modbus is not None:
        first = parameter.modbus + axis * layout.modbus_stride
        # A block that walks takes a long value whole, so the next address is free for another.
        last = first + (parameter.bit_count > 16 and not layout.walks)
        if last > 0xFFFF:
            raise parameter.row.error(f"the register of axis {axis + 1} is past 0xFFFF")
        yield from (f"the register 0x{address:04X}" for address in range(first, last + 1))


def claims(parameter: Parameter, layout: Layout) -> Iterator[str]:
    yield f"the key {parameter.key.upper()}"
    if not parameter.shared and layout.axis_count > 1:
        if parameter.index is not None and not layout.index_stride:
            raise parameter.row.error("each axis needs its own index: set index_stride")
        if parameter.modbus is not None and not layout.modbus_stride:
            raise parameter.row.error("each axis needs its own register: set modbus.axis_stride")
    for axis in range(1 if parameter.shared else layout.axis_count):
        yield from addresses(parameter, axis, layout)


def check_unique(parameters: list[Parameter], layout: Layout) -> None:
    refuse_repeats((thing, p.row) for p in parameters for thing in claims(p, layout))


def check_continuation(row: Row) -> None:
    for column in COLUMNS:
        if row[column] and column not in CONTINUATION_COLUMNS:
            raise row.error(f"a line that adds a setting cannot have its own {column}")


def read_parameters(rows: list[Row], lists: dict[str, Choices], layout: Layout) -> list[Parameter]:
    """A line with the key of the one before, and no type, adds a binding to that parameter."""
    parameters: list[Parameter] = []
    for row in rows:
        if row["type"] or not parameters or row["key"] != parameters[-1].key:
            parameters.append(read_parameter(row))
        else:
            check_continuation(row)
        if row["setting"] or not row["type"]:
            parameters[-1].bindings.append(read_binding(row, lists))
    parameters = [p for p in parameters if p.only_axis <= layout.axis_count]
    for parameter in parameters:
        check(parameter)
        for binding in parameter.bindings:
            check_binding(parameter, binding)
    check_unique(parameters, layout)
    return parameters
