"""The SDO Information service (ETG.1000.6), by which a slave lists its own dictionary."""

import struct
from typing import NamedTuple

from examples.ecmaster.coe import SDO_INFORMATION

LIST, OBJECT, ENTRY, ERROR = 1, 3, 5, 7
INCOMPLETE = 0x80
ALL_OBJECTS = 1


class Description(NamedTuple):
    data_type: int
    bits: int
    access: int
    name: str


def ask(slave, opcode, request):
    """The answer, joined from its fragments; None for an error."""
    slave.coe.send(SDO_INFORMATION, struct.pack("<H2x", opcode) + request)
    data = b""
    while True:
        fragment = slave.coe.receive()
        data += fragment[4:]
        if not fragment[0] & INCOMPLETE:
            return None if fragment[0] == ERROR else data


def list_objects(slave):
    data = ask(slave, LIST, struct.pack("<H", ALL_OBJECTS))
    return [index for index, in struct.iter_unpack("<H", data[2:])]


def describe_entries(slave, index):
    highest = ask(slave, OBJECT, struct.pack("<H", index))[4]
    answers = {sub: ask(slave, ENTRY, struct.pack("<HBB", index, sub, 0))
               for sub in range(highest + 1)}
    entries = {sub: Description(*struct.unpack_from("<4xHHH", data), data[10:].decode())
               for sub, data in answers.items() if data}
    return {sub: entry for sub, entry in entries.items() if entry.bits}
