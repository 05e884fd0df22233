"""can_pdos.csv, and the communication and mapping objects that are made from it."""

from collections.abc import Iterator
from dataclasses import replace

from .bindings import read_binding
from .objects import made_parameter, with_heads
from .parameters import Parameter
from .pdos import Direction, Listing, direction_of, is_yes, read_entry
from .sheet import Row, refuse_repeats
from .traits import Traits, number

CAN_PDO_COLUMNS = ("pdo", "capacity", "valid", "type", "inhibit", "event", "entries", "note")
PDOS_EACH_WAY = 4
FRAME_BITS = 64
MAPPING_OFFSET = 0x200
FIRST_COB_IDS = {"rx": 0x200, "tx": 0x180}
COB_ID_STRIDE = 0x100
NOT_VALID = 1 << 31
NO_REMOTE_FRAMES = 1 << 30
DUMMIES = {8: 0x00050008, 16: 0x00060010, 32: 0x00070020}  # for padding of so many bits
LAST_SYNCHRONOUS_TYPE = 240
FIRST_OTHER_TYPES = {"rx": 254, "tx": 252}


def read_type(row: Row, direction: Direction) -> int:
    kind = row.integer("type", 0, 0xFF, 0xFF)
    if LAST_SYNCHRONOUS_TYPE < kind < FIRST_OTHER_TYPES[direction.flag]:
        raise row.error(f"no {direction.name} has the transmission type {kind}")
    return kind


def communication(row: Row, index: int, name: str, traits: Traits) -> Iterator[Parameter]:
    direction = direction_of(row, index)
    place, sends = index - direction.first_pdo, direction.flag == "tx"

    def member(sub: int, setting: str, default: int, **cells: str) -> Parameter:
        made = made_parameter(
            row.place, index - MAPPING_OFFSET, sub, access="rw", default=str(default),
            setting=f"drive.canopen.{direction.flag[0]}pdo[{place}].{setting}", **cells,
        )
        return replace(made, bindings=[read_binding(made.row, {})])

    yield made_parameter(
        row.place, index - MAPPING_OFFSET, 0, type="record", name=f"{name} communication parameter"
    )
    cob_id = FIRST_COB_IDS[direction.flag] + place * COB_ID_STRIDE
    cob_id |= 0 if is_yes(row, "valid") else NOT_VALID
    cob_id |= NO_REMOTE_FRAMES if sends and not traits.get("canopen.remote_frames") else 0
    yield member(1, "cob_id", cob_id, type="u32", flags="node", name="COB-ID")
    yield member(2, "type", read_type(row, direction), type="u8", name="Transmission type")
    inhibit, event = (row.integer(column, 0, 0xFFFF, 0) for column in ("inhibit", "event"))
    if inhibit and not sends:
        raise row.error("only a TxPDO has an inhibit time")
    if number(traits, "canopen.pdo_timers"):
        if sends:
            yield member(
                3, "inhibit_100us", inhibit, type="u16", unit="100 us", name="Inhibit time"
            )
        yield member(5, "event_ms", event, type="u16", unit="ms", name="Event timer")
    elif inhibit or event:
        raise row.error("an inhibit time or an event timer needs the trait canopen.pdo_timers")
    if sends and number(traits, "canopen.sync_start"):
        most = str(LAST_SYNCHRONOUS_TYPE)
        yield member(6, "sync_start", 0, type="u8", max=most, name="SYNC start value")


def mapping(row: Row, index: int, name: str, parameters: list[Parameter]) -> Iterator[Parameter]:
    flag = direction_of(row, index).flag
    entries = [read_entry(row, w, flag, parameters, 0) for w in row["entries"].upper().split()]
    entries = [DUMMIES.get(entry, entry) for entry in entries]
    capacity = row.integer("capacity", 1, 8, 0)
    if len(entries) > (capacity or 8) or not (capacity or entries):
        raise row.error(f"{len(entries)} entries do not fit a capacity of {capacity or 'none'}")
    if (bits := sum(entry & 0xFF for entry in entries)) > FRAME_BITS:
        raise row.error(f"the entries have {bits} bits, and a frame holds {FRAME_BITS}")
    listing = Listing(
        row.place, index, f"{name} mapping parameter", "record", "u32", "Entry", entries, capacity
    )
    # CiA 301 ties remapping to the PDO's valid bit, and not to the state of the bus.
    return (replace(parameter, conditions=[]) for parameter in listing.parameters(stored=True))


def can_pdo_parameters(
    rows: list[Row], parameters: list[Parameter], traits: Traits
) -> list[Parameter]:
    indices = [row.integer("pdo", 0, 0xFFFF) for row in rows]
    refuse_repeats((f"the PDO {index:04X}h", row) for index, row in zip(indices, rows))
    made: list[Parameter] = []
    for index, row in zip(indices, rows):
        direction = direction_of(row, index)
        if index - direction.first_pdo >= PDOS_EACH_WAY:
            raise row.error(f"CANopen has {PDOS_EACH_WAY} PDOs each way, from 1600h and 1A00h")
        name = f"{direction.flag[0].upper()}PDO{index - direction.first_pdo + 1}"
        made += with_heads(list(communication(row, index, name, traits)))
        made += mapping(row, index, name, parameters)
    made.sort(key=lambda parameter: (parameter.index, parameter.sub))
    flags = ["canopen"] if number(traits, "canopen.stores_pdos") else ["canopen", "volatile"]
    return [replace(parameter, flags=[*parameter.flags, *flags]) for parameter in made]
