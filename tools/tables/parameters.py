"""The table of parameters."""

import struct
from dataclasses import dataclass

from .bindings import Binding, Choices, read_binding
from .sheet import Row

COLUMNS = (
    "key index sub modbus type min max default unit access when applies flags "
    "setting scale choices bits effect name note"
).split()

RANGES = {
    "u8": (0, 0xFF),
    "i8": (-0x80, 0x7F),
    "u16": (0, 0xFFFF),
    "i16": (-0x8000, 0x7FFF),
    "u32": (0, 0xFFFFFFFF),
    "i32": (-0x80000000, 0x7FFFFFFF),
}
TYPES = (*RANGES, "f32", "str")
LARGEST_FLOAT = 3.4e38

CONDITIONS = ("disabled", "stopped", "unlocked")
APPLIES = {"now": "NOW", "stop": "AT_STOP", "restart": "AT_RESTART"}
EFFECTS = ("acts", "monitor", "inert", "missing")
FLAGS = ("shared", "volatile", "station", "rx", "tx")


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

    @property
    def fitted(self) -> bool:
        return self.row["default"] == "fitted"

    @property
    def stored(self) -> bool:
        only_acts = self.bindings and all(b.area == "SVL_AREA_ACTION" for b in self.bindings)
        return self.access == "rw" and "volatile" not in self.flags and not only_acts


def float_bits(value: float) -> int:
    return int.from_bytes(struct.pack("<f", value), "little")


def read_range(row: Row, kind: str) -> tuple[int, int, int]:
    """The minimum, maximum and default. An empty bound is that of the type."""
    fitted = row["default"] == "fitted"
    if kind == "str":
        return 0, 0, 0
    if kind == "f32":
        least, most = row.factor("min", -LARGEST_FLOAT), row.factor("max", LARGEST_FLOAT)
        usual = least if fitted else row.factor("default", 0.0)
        if not -LARGEST_FLOAT <= least <= usual <= most <= LARGEST_FLOAT:
            raise row.error(f"default is {usual}, outside {least} to {most}")
        return float_bits(least), float_bits(most), float_bits(usual)
    low, high = RANGES[kind]
    low = row.integer("min", low, high, low)
    high = row.integer("max", low, high, high)
    default = low if fitted else row.integer("default", low, high, max(low, min(high, 0)))
    return low & 0xFFFFFFFF, high & 0xFFFFFFFF, default & 0xFFFFFFFF


def read_parameter(row: Row) -> Parameter:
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
    signals = [binding.area == "SVL_AREA_SIGNAL" for binding in parameter.bindings]
    if parameter.index is None and parameter.modbus is None:
        raise row.error("it needs an index or a Modbus address")
    if parameter.effect == "acts" and (not signals or any(signals)):
        raise row.error("a parameter that acts needs a setting")
    if parameter.effect in ("inert", "missing") and not row["note"]:
        raise row.error(f"the note must say why it is {parameter.effect}")
    if parameter.access != "ro" and (parameter.effect == "monitor" or any(signals)):
        raise row.error("a monitor must be read-only")
    if parameter.type == "str" and (parameter.access != "ro" or parameter.modbus is not None):
        raise row.error("text must be read-only, and cannot have a Modbus address")
    settings = ("SVL_AREA_AXIS", "SVL_AREA_DRIVE")
    if parameter.fitted and not (signals and parameter.bindings[0].area in settings):
        raise row.error("a fitted default needs a setting to follow")


def check_unique(parameters: list[Parameter]) -> None:
    owners: dict[str, Parameter] = {}
    for parameter in parameters:
        names = [f"the key {parameter.key.upper()}"]
        if parameter.index is not None:
            names.append(f"the object {parameter.index:04X}:{parameter.sub:02X}")
        if parameter.modbus is not None:
            names.append(f"the register 0x{parameter.modbus:04X}")
        for name in names:
            owner = owners.setdefault(name, parameter)
            if owner is not parameter:
                raise parameter.row.error(f"{name} is also at {owner.row.place}")


def read_parameters(rows: list[Row], lists: dict[str, Choices]) -> list[Parameter]:
    """A line with the key of the one before, and no type, adds a binding to that parameter."""
    parameters: list[Parameter] = []
    for row in rows:
        if row["type"] or not parameters or row["key"] != parameters[-1].key:
            parameters.append(read_parameter(row))
        if row["setting"] or not row["type"]:
            parameters[-1].bindings.append(read_binding(row, lists))
    for parameter in parameters:
        check(parameter)
    check_unique(parameters)
    return parameters
