"""A model with both EtherCAT and CANopen becomes two descriptors. This picks the part of each."""

from .sheet import Row
from .traits import Traits, number

BUSES = ("ethercat", "canopen")
CAN_FRAME_BYTES = 8
ETHERCAT_INDICES = (0x10F1, *range(0x1C00, 0x1D00))


def buses_of(traits: Traits) -> list[str]:
    """The first is the one that a drive is on unless its board says otherwise."""
    return [bus for bus in BUSES if number(traits, f"{bus}.present")]


def traits_on(bus: str, traits: Traits) -> Traits:
    others = tuple(f"{other}." for other in BUSES if other != bus)
    own = {name: value for name, value in traits.items() if not name.startswith(others)}
    return (own | {"pdo.max_bytes": CAN_FRAME_BYTES}) if bus == "canopen" else own


def bus_of_parameter(row: Row) -> str | None:
    flagged = [bus for bus in BUSES if bus in row["flags"].split()]
    if len(flagged) > 1:
        raise row.error("a row for both buses needs neither flag")
    if not flagged and row.integer("index", 0, 0xFFFF, 0) in ETHERCAT_INDICES:
        return "ethercat"
    return flagged[0] if flagged else None


def parameter_rows_on(bus: str, rows: list[Row]) -> list[Row]:
    """A line with no type goes with the one before."""
    kept, keeps = [], True
    for row in rows:
        keeps = bus_of_parameter(row) in (None, bus) if row["type"] else keeps
        if keeps:
            kept.append(row)
    return kept


def alarm_rows_on(bus: str, rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row["bus"] or row.word("bus", BUSES) == bus]
