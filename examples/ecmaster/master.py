"""A line of slaves: from the scan to OP, and the cyclic exchange."""

import struct
import time

from .registers import FMMU, SYNC_MANAGER, Register, State
from .slave import ERROR, Slave
from .wire import DATAGRAM_OVERHEAD, LONGEST_PAYLOAD, BusError, Command, Datagram, Wire, attempts

FIRST_STATION = 0x1001
SYNC0_LEAD_NS = 100_000_000


class Master:
    def __init__(self, wire: Wire, cycle_ns: int = 1_000_000, paced: bool = False) -> None:
        """A paced master keeps to its cycle by the wall clock, which lock-step does not need."""
        self.wire = wire
        self.cycle_ns = cycle_ns
        self.paced = paced
        self.splits_lrw = False
        self.distributes_time = False
        self.slaves: list[Slave] = []
        self.due_ns = 0

    def scan(self) -> None:
        """Resets every slave to INIT, and gives it a station address."""
        count = self.broadcast(Register.AL_CONTROL, struct.pack("<H", State.INIT | ERROR))
        self.broadcast(Register.FMMU, bytes(2 * FMMU.size))
        self.broadcast(Register.SYNC_MANAGER, bytes(4 * SYNC_MANAGER.size))
        self.broadcast(Register.SYNC_ACTIVATION, bytes(1))
        self.distributes_time = False
        for position in range(count):
            station = struct.pack("<H", FIRST_STATION + position)
            self.wire.ask(Command.APWR, -position, Register.STATION_ADDRESS, station)
        self.slaves = [Slave(self.wire, n, FIRST_STATION + n) for n in range(count)]

    def broadcast(self, register: int, data: bytes) -> int:
        return self.wire.ask(Command.BWR, 0, register, data).working_counter

    def to_preop(self) -> None:
        self.scan()
        for slave in self.slaves:
            slave.coe.open()
        self.request(State.PREOP)

    def map(self, from_sii: bool = False) -> None:
        logical = 0
        for slave in self.slaves:
            logical = slave.map(logical, from_sii)

    def align_clocks(self) -> None:
        """Measures the delays along the line, and sets every clock by the first slave's."""
        self.broadcast(Register.RECEIVE_TIMES, bytes(4))
        loops_ns = []
        for slave in self.slaves[:-1]:
            out_ns, back_ns = struct.unpack(
                "<II", slave.controller.read_bytes(Register.RECEIVE_TIMES, 8))
            loops_ns.append((back_ns - out_ns) % 2**32)
        loops_ns.append(0)
        for slave, loop_ns in zip(self.slaves, loops_ns):
            delay_ns = (loops_ns[0] - loop_ns) // 2
            local_ns = slave.controller.read(Register.LOCAL_RECEIVE_TIME, 8)
            slave.controller.write(Register.SYSTEM_TIME_DELAY, delay_ns, 4)
            slave.controller.write(Register.SYSTEM_TIME_OFFSET, delay_ns - local_ns, 8)
        self.distributes_time = True

    def start_clocks(self) -> None:
        self.align_clocks()
        now_ns = self.slaves[0].controller.read(Register.SYSTEM_TIME, 8)
        # SYNC0 comes half a cycle after the frame, as far from it as can be.
        self.due_ns = time.monotonic_ns()
        start_ns = now_ns + SYNC0_LEAD_NS // self.cycle_ns * self.cycle_ns + self.cycle_ns // 2
        for slave in self.slaves:
            slave.start_sync0(start_ns, self.cycle_ns)

    def request(self, state: State) -> None:
        """Process data flows meanwhile, if the state is OP."""
        if state == State.OP:
            self.cycle()
        for slave in self.slaves:
            slave.order(state)
        for _ in attempts(state.name):
            if all(slave.has_reached(state) for slave in self.slaves):
                return
            if state == State.OP:
                self.cycle()

    def to_safeop(self, dc: bool = True) -> None:
        """From PREOP, with the mapping that the slaves have."""
        self.map()
        if dc:
            self.start_clocks()
        self.request(State.SAFEOP)

    def to_op(self, dc: bool = True) -> None:
        self.to_safeop(dc)
        self.request(State.OP)

    def process_datagrams(self) -> list[Datagram]:
        """A datagram ends only where a slave's data does."""
        blocks = [b""]
        for slave in self.slaves:
            data = slave.outputs.data + bytes(slave.inputs.size)
            if len(blocks[-1] + data) > LONGEST_PAYLOAD - DATAGRAM_OVERHEAD:
                blocks.append(b"")
            blocks[-1] += data
        commands = [Command.LRD, Command.LWR] if self.splits_lrw else [Command.LRW]
        return [Datagram(command, sum(map(len, blocks[:number])), block)
                for command in commands for number, block in enumerate(blocks)]

    def exchange(self) -> int:
        """One round of process data. Returns the working counter, as LRW counts it."""
        datagrams = self.process_datagrams()
        if self.distributes_time:
            datagrams.append(
                Datagram.at(Command.FRMW, FIRST_STATION, Register.SYSTEM_TIME, bytes(8)))
        if self.splits_lrw:
            answers = [self.wire.transact(datagram)[0] for datagram in datagrams]
        else:
            answers = self.wire.transact(*datagrams)
        read = b"".join(a.data for a in answers if a.command in (Command.LRD, Command.LRW))
        for slave in self.slaves:
            slave.inputs.data = read[slave.outputs.size:][:slave.inputs.size]
            read = read[slave.outputs.size + slave.inputs.size:]
        weights = {Command.LRD: 1, Command.LWR: 2, Command.LRW: 1}
        return sum(weights.get(a.command, 0) * a.working_counter for a in answers)

    @property
    def full_working_counter(self) -> int:
        return sum(2 * bool(slave.outputs.size) + bool(slave.inputs.size) for slave in self.slaves)

    def cycle(self, count: int = 1) -> None:
        """Exchanges, each of which must reach every slave."""
        for _ in range(count):
            if self.paced:
                wait_ns = (self.due_ns - time.monotonic_ns()) % self.cycle_ns
                time.sleep(wait_ns / 1e9)
            counter = self.exchange()
            if counter != self.full_working_counter:
                raise BusError(f"working counter {counter}, not {self.full_working_counter}")
