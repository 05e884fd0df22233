"""pdos.csv, and the mapping and assignment objects that are made from it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .objects import made_parameter
from .parameters import Parameter
from .sheet import Place, Row, TableError, refuse_repeats, suggestion
from .traits import Traits, number

PDO_COLUMNS = ("pdo", "capacity", "assigned", "per_axis", "excludes", "entries", "name", "note")
PDOS_EACH_WAY = 0x200
SM_TYPES = ("Mailbox out", "Mailbox in", "Outputs", "Inputs")
SM_TYPES_INDEX = 0x1C00
ADDRESS = re.compile(r"([0-9A-F]{4})H?(?::([0-9A-F]{1,2})H?)?")
PADDING = re.compile(r"PAD(\d+)")


@dataclass(frozen=True)
class Direction:
    flag: str
    first_pdo: int
    assignment: int
    name: str


DIRECTIONS = (Direction("rx", 0x1600, 0x1C12, "RxPDO"), Direction("tx", 0x1A00, 0x1C13, "TxPDO"))


@dataclass(frozen=True)
class Pdo:
    row: Row
    index: int
    name: str
    direction: Direction
    capacity: int  # 0: the mapping is fixed
    assigned: bool
    entries: list[int]
    excludes: list[int]


def direction_of(row: Row, index: int) -> Direction:
    for direction in DIRECTIONS:
        if 0 <= index - direction.first_pdo < PDOS_EACH_WAY:
            return direction
    raise row.error(f"{index:04X}h is neither in 1600h-17FFh nor in 1A00h-1BFFh")


def mapped_parameter(row: Row, word: str, parameters: list[Parameter]) -> Parameter:
    objects = {p.key.upper(): p for p in parameters if p.index is not None}
    if match := ADDRESS.fullmatch(word):
        address = (int(match[1], 16), int(match[2] or "0", 16))
        for parameter in objects.values():
            if (parameter.index, parameter.sub) == address:
                return parameter
    if word not in objects:
        raise row.error(f'no object "{word}"{suggestion(word, objects)}')
    return objects[word]


def read_entry(row: Row, word: str, flag: str, parameters: list[Parameter], offset: int) -> int:
    """The index, the sub-index and the length in bits, as a mapping object holds them."""
    if match := PADDING.fullmatch(word):
        if not 1 <= int(match[1]) <= 0xFF:
            raise row.error(f"{word.lower()}: padding has 1 to 255 bits")
        return int(match[1])
    name, _, length = word.partition("/")
    parameter = mapped_parameter(row, name, parameters)
    if flag not in parameter.flags or parameter.type == "str":
        raise row.error(f"{parameter.key} cannot be mapped here: it needs the flag {flag}")
    index = (parameter.index or 0) + (0 if parameter.shared else offset)
    bits = 1 if "bool" in parameter.flags else parameter.bit_count
    bits = Row(row.place, {"the length": length}).integer("the length", 1, bits, bits)
    return index << 16 | parameter.sub << 8 | bits


def read_excludes(row: Row) -> list[int]:
    return [
        Row(row.place, {"excludes": word}).integer("excludes", 0, 0xFFFF)
        for word in row["excludes"].split()
    ]


def read_pdo(row: Row, axis: int, parameters: list[Parameter], traits: Traits) -> Pdo:
    shift = axis * number(traits, "pdo.axis_stride")
    index = row.integer("pdo", 0, 0xFFFF) + shift
    direction = direction_of(row, index)
    offset = axis * number(traits, "index_stride")
    words = row["entries"].upper().split()
    entries = [read_entry(row, word, direction.flag, parameters, offset) for word in words]
    capacity = row.integer("capacity", 1, 0xFE, 0)
    if len(entries) > (capacity or 0xFE) or not (capacity or entries):
        raise row.error(f"{len(entries)} entries do not fit a capacity of {capacity or 'none'}")
    bits, most = sum(entry & 0xFF for entry in entries), number(traits, "pdo.max_bytes")
    if most and bits > 8 * most:
        raise row.error(f"the entries have {bits} bits, and pdo.max_bytes is {most}")
    name = row.required("name") + (f", axis {axis + 1}" if is_yes(row, "per_axis") else "")
    excludes = [other + shift for other in read_excludes(row)]
    return Pdo(row, index, name, direction, capacity, is_yes(row, "assigned"), entries, excludes)


def is_yes(row: Row, column: str) -> bool:
    return row.word(column, ("yes", "no"), "no") == "yes"


def read_pdos(rows: list[Row], parameters: list[Parameter], traits: Traits) -> list[Pdo]:
    pdos = [
        read_pdo(row, axis, parameters, traits)
        for row in rows
        for axis in range(number(traits, "axis_count") if is_yes(row, "per_axis") else 1)
    ]
    refuse_repeats((f"the PDO {pdo.index:04X}h", pdo.row) for pdo in pdos)
    return sorted(pdos, key=lambda pdo: pdo.index)


def exclusions(pdos: list[Pdo]) -> list[tuple[int, int]]:
    """The pairs that may not be assigned together, both ways round."""
    known = {pdo.index: pdo for pdo in pdos}
    pairs = set()
    for pdo in pdos:
        for index in set(pdo.excludes) - {pdo.index}:
            if index not in known or known[index].direction != pdo.direction:
                raise pdo.row.error(f"there is no {pdo.direction.name} {index:04X}h to exclude")
            if pdo.assigned and known[index].assigned:
                raise pdo.row.error(f"it excludes {index:04X}h, and both are assigned")
            pairs |= {(pdo.index, index), (index, pdo.index)}
    return sorted(pairs)


@dataclass(frozen=True)
class Listing:
    """An object whose sub-index 0 says how many of the others count."""

    place: Place
    index: int
    name: str
    flag: str
    member_type: str
    member_name: str
    values: list[int]
    capacity: int  # 0: read-only

    def parameters(self, stored: bool) -> Iterator[Parameter]:
        cells = {"access": "rw", "when": "preop"} if self.capacity else {}
        flags = "" if stored else "volatile"
        length = self.capacity or len(self.values)
        yield made_parameter(
            self.place, self.index, 0, type="u8", max=str(length), default=str(len(self.values)),
            name=self.name, flags=f"{flags} {self.flag}", **cells,
        )
        for sub, value in enumerate((self.values + [0] * length)[:length], 1):
            yield made_parameter(
                self.place, self.index, sub, type=self.member_type, default=str(value),
                name=f"{self.member_name} {sub}", flags=flags, **cells,
            )


def assignment(pdos: list[Pdo], direction: Direction, traits: Traits) -> Listing:
    own = [pdo for pdo in pdos if pdo.direction == direction]
    if not own:
        raise TableError(f"{pdos[0].row.place.path}: EtherCAT needs an {direction.name}")
    assigned = [pdo.index for pdo in own if pdo.assigned]
    capacity = number(traits, "pdo.max_assigned") or len(own)
    if len(assigned) > capacity:
        raise own[0].row.error(f"{len(assigned)} {direction.name}s are assigned, of {capacity}")
    name = f"{direction.name} assignment"
    return Listing(
        own[0].row.place, direction.assignment, name, "array", "u16", "PDO", assigned, capacity
    )


def pdo_parameters(pdos: list[Pdo], traits: Traits) -> list[Parameter]:
    listings = [
        Listing(p.row.place, p.index, p.name, "record", "u32", "Entry", p.entries, p.capacity)
        for p in pdos
    ]
    if number(traits, "ethercat.present"):
        types = list(range(1, len(SM_TYPES) + 1))
        place, name = pdos[0].row.place, "SyncManager types"
        listings.append(Listing(place, SM_TYPES_INDEX, name, "array", "u8", "Type", types, 0))
        listings += [assignment(pdos, direction, traits) for direction in DIRECTIONS]
    stored = bool(number(traits, "pdo.stored"))
    return [parameter for listing in listings for parameter in listing.parameters(stored)]
