"""One slave: its state, its objects and its process data."""

import struct

from .coe import Coe
from .image import Image
from .registers import Controller, Register, State
from .sii import RX_PDOS, TX_PDOS, Entry, Sii
from .wire import BusError, Wire, attempts

OUTPUTS, INPUTS = 2, 3  # their SyncManagers
ASSIGNMENT = 0x1C10  # plus the SyncManager's number
STATE_MASK = 0x0F
ERROR = 0x10  # in AL status; the same bit of AL control acknowledges it
CYCLIC_SYNC0 = 0x03


class StateRefused(BusError):
    def __init__(self, position: int, state: State, code: int) -> None:
        super().__init__(f"slave {position} refused {state.name} with AL status code {code:04X}h")
        self.code = code


class Slave:
    def __init__(self, wire: Wire, position: int, station: int) -> None:
        self.position = position
        self.controller = Controller(wire, station)
        self.sii = Sii(self.controller)
        self.coe = Coe(self.controller, *self.sii.sync_managers[:2])
        self.outputs = Image([])
        self.inputs = Image([])

    def status(self) -> tuple[State, int]:
        """The state, and the AL status code if the error flag is up, or else 0."""
        status, code = struct.unpack("<H2xH", self.controller.read_bytes(Register.AL_STATUS, 6))
        return State(status & STATE_MASK), code if status & ERROR else 0

    def order(self, state: State) -> None:
        """Asks for a state, and acknowledges any error."""
        self.controller.write(Register.AL_CONTROL, state | ERROR)

    def has_reached(self, state: State) -> bool:
        present, code = self.status()
        if code:
            raise StateRefused(self.position, state, code)
        return present == state

    def request(self, state: State) -> None:
        self.order(state)
        for _ in attempts(state.name):
            if self.has_reached(state):
                return

    def read(self, index: int, sub: int = 0, signed: bool = False) -> int:
        return int.from_bytes(self.coe.upload(index, sub), "little", signed=signed)

    def write(self, index: int, sub: int, value: int, size: int | None = None) -> None:
        """Without a size in bytes, it reads the object first to learn that."""
        size = size or len(self.coe.upload(index, sub))
        self.coe.download(index, sub, value.to_bytes(size, "little", signed=value < 0))

    def read_list(self, index: int) -> list[int]:
        return [self.read(index, sub + 1) for sub in range(self.read(index))]

    def write_list(self, index: int, values: list[int], size: int) -> None:
        self.write(index, 0, 0, 1)
        for sub, value in enumerate(values, 1):
            self.write(index, sub, value, size)
        self.write(index, 0, len(values), 1)

    def assign(self, sync_manager: int, *pdos: int) -> None:
        self.write_list(ASSIGNMENT + sync_manager, list(pdos), 2)

    def remap(self, sync_manager: int, pdo: int, entries: list[int]) -> None:
        """Makes this the only PDO of its direction. An entry is spelled 0x60400010."""
        self.write(ASSIGNMENT + sync_manager, 0, 0, 1)
        self.write_list(pdo, entries, 4)
        self.assign(sync_manager, pdo)

    def live_mapping(self, sync_manager: int) -> list[Entry]:
        return [Entry(word >> 16, word >> 8 & 0xFF, word & 0xFF)
                for pdo in self.read_list(ASSIGNMENT + sync_manager)
                for word in self.read_list(pdo)]

    def sii_mapping(self, sync_manager: int) -> list[Entry]:
        pdos = self.sii.pdos(RX_PDOS if sync_manager == OUTPUTS else TX_PDOS).values()
        return [entry for pdo in pdos if pdo.sync_manager == sync_manager for entry in pdo.entries]

    def set_length(self, sync_manager: int, length: int) -> None:
        default = self.sii.sync_managers[sync_manager]
        self.controller.set_sync_manager(sync_manager, default.start, length, default.control)

    def map(self, logical: int, from_sii: bool = False) -> int:
        """Puts the outputs at this logical address and the inputs behind. Returns their end."""
        mapping = self.sii_mapping if from_sii else self.live_mapping
        self.outputs, self.inputs = Image(mapping(OUTPUTS)), Image(mapping(INPUTS))
        for fmmu, (number, image) in enumerate(((OUTPUTS, self.outputs), (INPUTS, self.inputs))):
            self.set_length(number, image.size)
            start = self.sii.sync_managers[number].start
            self.controller.set_fmmu(fmmu, logical, image.size, start, writes=number == OUTPUTS)
            logical += image.size
        return logical

    def start_sync0(self, start_ns: int, cycle_ns: int) -> None:
        self.controller.write(Register.SYNC_ACTIVATION, 0, 1)
        self.controller.write(Register.SYNC0_CYCLE, cycle_ns, 4)
        self.controller.write(Register.SYNC_START_TIME, start_ns, 8)
        self.controller.write(Register.SYNC_ACTIVATION, CYCLIC_SYNC0, 1)
