"""What a slave's EEPROM says of it (ETG.2010)."""

import struct
from functools import cached_property
from typing import NamedTuple

from .registers import Controller, Register
from .wire import attempts

READ_COMMAND = 0x0100
READS_EIGHT_BYTES = 0x0040
BUSY = 0x8000
IDENTITY_WORD = 0x08
FIRST_CATEGORY_WORD = 0x40
STRINGS, GENERAL, FMMUS, SYNC_MANAGERS, TX_PDOS, RX_PDOS, CLOCKS = 10, 30, 40, 41, 50, 51, 60
END = 0xFFFF


class Identity(NamedTuple):
    vendor: int
    product: int
    revision: int
    serial: int


class SyncManager(NamedTuple):
    start: int
    length: int
    control: int
    enable: int
    kind: int


class Entry(NamedTuple):
    """One object in a PDO."""

    object_index: int
    sub: int
    bits: int


class Pdo(NamedTuple):
    sync_manager: int  # FFh if it is not assigned
    entries: list[Entry]


class Sii:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller

    def read(self, word: int, size: int) -> bytes:
        data = b""
        while len(data) < size:
            order = struct.pack("<HI", READ_COMMAND, word + len(data) // 2)
            self.controller.write_bytes(Register.SII_CONTROL, order)
            for _ in attempts("the EEPROM"):
                status, read = struct.unpack(
                    "<H4x8s", self.controller.read_bytes(Register.SII_CONTROL, 14))
                if not status & BUSY:
                    break
            data += read if status & READS_EIGHT_BYTES else read[:4]
        return data[:size]

    def category(self, wanted: int) -> bytes:
        """Every category of this type, joined."""
        word, data = FIRST_CATEGORY_WORD, b""
        while True:
            kind, words = struct.unpack("<HH", self.read(word, 4))
            if kind == END:
                return data
            if kind == wanted:
                data += self.read(word + 2, 2 * words)
            word += 2 + words

    @cached_property
    def identity(self) -> Identity:
        return Identity(*struct.unpack("<4I", self.read(IDENTITY_WORD, 16)))

    @cached_property
    def strings(self) -> list[str]:
        """By their numbers, of which 0 is the empty one."""
        data, at, strings = self.category(STRINGS), 1, [""]
        for _ in range(data[0]):
            strings.append(data[at + 1:][:data[at]].decode("latin-1"))
            at += 1 + data[at]
        return strings

    @cached_property
    def name(self) -> str:
        return self.strings[self.category(GENERAL)[3]]

    @cached_property
    def sync_managers(self) -> list[SyncManager]:
        return [SyncManager(*row)
                for row in struct.iter_unpack("<HHBxBB", self.category(SYNC_MANAGERS))]

    def pdos(self, category: int) -> dict[int, Pdo]:
        data, pdos = self.category(category), {}
        while data:
            index, count, sync_manager = struct.unpack_from("<HBB", data)
            rows = struct.iter_unpack("<HB2xB2x", data[8:][:8 * count])
            pdos[index] = Pdo(sync_manager, [Entry(*row) for row in rows])
            data = data[8 + 8 * count:]
        return pdos
