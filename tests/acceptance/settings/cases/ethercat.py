"""What an EtherCAT master sees of the bus's own settings."""

from examples.ecmaster import Axis, Master, StateRefused
from examples.ecmaster.registers import Register, State
from tests.acceptance.settings.case import REPLY, TORQUE, Case, end, goes, shifts
from tests.acceptance.settings.exercise import Dialogue
from tests.acceptance.settings.exercises import IDLE, START_COUNTS, TURN
from tests.support.library import LibraryWire


def in_preop(talk, **setup):
    """`talk` gets the simulation, the master and the slave."""
    def start(drive):
        master = Master(LibraryWire(drive))
        master.to_preop()
        return talk(drive, master, master.slaves[0])
    return Dialogue(start, **setup)


def refusal_without_dc(drive, master, slave):
    try:
        master.to_safeop(dc=False)
    except StateRefused as refusal:
        return refusal.code
    return 0


def state_after_a_gap(drive, master, slave):
    """Of 40 cycles, which is more than the allowance for jitter, and less than the watchdog."""
    master.to_op()
    master.cycle(3)
    drive.do("step", 0.04)
    return slave.status()[0]


def state_without_sync0(drive, master, slave):
    master.to_op()
    master.cycle(3)
    slave.controller.write(Register.SYNC_ACTIVATION, 0, 1)
    for _ in range(40):
        master.exchange()
    return slave.status()[0]


def cycles_to_pass_on_a_target(drive, master, slave):
    """Until the shaft has torque."""
    master.to_op()
    axis = Axis(master, slave)
    axis.enable()
    axis[0x607A] += TURN // 20
    return axis.run_until(lambda: drive.read(TORQUE) > 0.2)


def position_after_init(drive, master, slave):
    drive.do("write", 0, "action.axis", 7.0)  # the origin is here
    drive.do("step", 0.01)
    master.to_preop()
    drive.do("step", 0.01)
    return master.slaves[0].read(0x6064)


def b1e_hold_case(n):
    """Its outputs go on where those of `generic` end. DO0 is the fourth."""
    def level_in_safeop(drive, master, slave):
        master.to_op()
        slave.outputs.set((0x7000, n - 2), 1)
        master.cycle(3)
        master.request(State.SAFEOP)
        drive.do("step", 0.005)
        return drive.read(f"DO{n - 3}")
    return Case(f"outputs.holds[{n}]", 1, in_preop(level_in_safeop, model="b1e"), goes(REPLY, 0, 1))


# The AL status codes are those of ETG.1000.6: invalid DC SYNC configuration, and cycle time.
CASES = [
    Case("bus.sync_type", 2, in_preop(refusal_without_dc), goes(REPLY, 0, 0x30)),
    Case("bus.cycle_ns", 1_100_000, in_preop(refusal_without_dc), goes(REPLY, 0, 0x35)),
    Case("bus.sync_error_limit", 1000, in_preop(state_after_a_gap),
         goes(REPLY, State.SAFEOP, State.OP)),
    Case("bus.sync0_timeout_s", 0.1, in_preop(state_without_sync0),
         goes(REPLY, State.SAFEOP, State.OP)),
    Case("bus.station_alias", 77,
         in_preop(lambda drive, master, slave: slave.controller.read(0x12)), goes(REPLY, 0, 77)),
    Case("bus.shown_pdo", 3, IDLE.given({"1602:01": 0x60FF0020}).then(0.001),
         goes(end("bus.shown_rx_entry"), 0x60400010, 0x60FF0020)),
    Case("profile.buffers_target", 1, in_preop(cycles_to_pass_on_a_target), shifts(REPLY, 1)),
    Case("position.restarts_at_preop", 1, in_preop(position_after_init),
         goes(REPLY, 0, START_COUNTS, 2)),
    *map(b1e_hold_case, (8, 9, 10)),
]
