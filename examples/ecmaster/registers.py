"""The registers of a slave controller, and the way to those of one station."""

import struct
from enum import IntEnum

from .wire import BusError, Command, Wire


class Register(IntEnum):
    TYPE = 0x0000
    STATION_ADDRESS = 0x0010
    STATION_ALIAS = 0x0012
    DL_STATUS = 0x0110
    AL_CONTROL = 0x0120
    AL_STATUS = 0x0130
    AL_STATUS_CODE = 0x0134
    PROCESS_DATA_WATCHDOG = 0x0420
    SII_CONTROL = 0x0502
    SII_DATA = 0x0508
    FMMU = 0x0600
    SYNC_MANAGER = 0x0800
    RECEIVE_TIMES = 0x0900
    SYSTEM_TIME = 0x0910
    LOCAL_RECEIVE_TIME = 0x0918
    SYSTEM_TIME_OFFSET = 0x0920
    SYSTEM_TIME_DELAY = 0x0928
    SYNC_ACTIVATION = 0x0981
    SYNC_START_TIME = 0x0990
    SYNC0_CYCLE = 0x09A0


class State(IntEnum):
    INIT = 1
    PREOP = 2
    BOOT = 3
    SAFEOP = 4
    OP = 8


FMMU = struct.Struct("<IHBBHBBB3x")
SYNC_MANAGER = struct.Struct("<HHBBBB")


class Controller:
    def __init__(self, wire: Wire, station: int) -> None:
        self.wire = wire
        self.station = station

    def read_bytes(self, register: int, size: int) -> bytes:
        return self._access(Command.FPRD, register, bytes(size))

    def write_bytes(self, register: int, data: bytes) -> None:
        self._access(Command.FPWR, register, data)

    def read(self, register: int, size: int = 2) -> int:
        return int.from_bytes(self.read_bytes(register, size), "little")

    def write(self, register: int, value: int, size: int = 2) -> None:
        self.write_bytes(register, (value % 256**size).to_bytes(size, "little"))

    def set_sync_manager(self, number: int, start: int, length: int, control: int) -> None:
        place = Register.SYNC_MANAGER + SYNC_MANAGER.size * number
        self.write_bytes(place, bytes(SYNC_MANAGER.size))  # while enabled, it takes no new set-up
        self.write_bytes(place, SYNC_MANAGER.pack(start, length, control, 0, length > 0, 0))

    def set_fmmu(self, number: int, logical: int, length: int, start: int, writes: bool) -> None:
        self.write_bytes(Register.FMMU + FMMU.size * number,
                         FMMU.pack(logical, length, 0, 7, start, 0, 2 if writes else 1, length > 0))

    def _access(self, command: Command, register: int, data: bytes) -> bytes:
        answer = self.wire.ask(command, self.station, register, data)
        if answer.working_counter != 1:
            raise BusError(f"station {self.station:04X}h ignored {command.name} {register:04X}h")
        return answer.data
