"""Things that a user can do to a drive to make it raise an alarm. Each takes a Stand."""

import struct
import zlib

import pytest

from tests.acceptance.faults.stand import HM, PP
from tests.support.canopen import PRE_OPERATIONAL, START
from tests.support.ethercat import INPUTS, OUTPUTS, Register, State, StateRefused


def nothing(stand):
    """The settings are the cause."""


def then(*deeds):
    def do(stand):
        for deed in deeds:
            deed(stand)
    return do


def put(values):
    return lambda stand: stand.put(values)


def fault(name, on=True):
    return lambda stand: stand.fault(name, on)


def switch(terminal, on=True):
    return lambda stand: stand.input(terminal, on)


def wait(seconds):
    return lambda stand: stand.step(seconds)


def load(share):
    return lambda stand: stand.load(share * stand.family.rated_nm)


def run(rpm):
    return lambda stand: stand.run(rpm)


def power_cycle(stand):
    stand.power_cycle()


def hold(stand):
    stand.enable(stand.family.position_mode)


def move_by(turns):
    """In one step, if the mode is cyclic."""
    def do(stand):
        stand.put({"607A": stand["6064"] + round(turns * stand.family.turn), "6040": 0x1F})
    return do


def home(method):
    def do(stand):
        stand.offer({"6099:01": stand.units_s(60), "6099:02": stand.units_s(30),
                     "609A": stand.units_s(10_000), "6098": method})
        stand.enable(HM)
        stand["6040"] = 0x1F
    return do


def pulses(count, rate_hz):
    return lambda stand: stand.call(
        "PUT", "/api/drives/0/pulses", {"count": count, "rate_hz": rate_hz})


def jog(stand):
    requests = {"take": {"timeout_s": 60}, "enable": {"on": True}, "jog": {"lease_s": 5}}
    for verb, members in requests.items():
        stand.call("POST", f"/api/drives/0/manual/{verb}", members)
        stand.step(0.3)


def enable_again(stand):
    stand.put({"6040": 0x07})
    stand.step(0.002)
    stand.put({"6040": 0x0F})


JAMMED = then(run(600), fault("jam"))
LAGGING = then(lambda stand: stand.enable(PP), fault("jam"), move_by(20))
FLAT_BATTERY = then(fault("encoder-battery"), power_cycle, fault("encoder-battery", False))
OVERHAULED = then(run(2000), load(-0.9))


def rewrite_often(key, count):
    def do(stand):
        for number in range(count):
            stand.write(**{key: 100 + number % 2})
    return do


# What is in the state folder at the start


def near_the_last_turn(folder, family):
    """The encoder's count of turns has 16 bits."""
    axes = range(2 if family.model == "wise-mini-2" else 1)
    text = "servoloom-plant 1\n" + "".join(
        f"axis {axis} position {32766 << 32} zero-turns 0 status 0\n" for axis in axes)
    (folder / "plant.txt").write_text(f"{text}crc32 {zlib.crc32(text.encode()):08x}\n")


def stored(key, value):
    def fill(folder, family):
        header, record = b"SVLS" + struct.pack("<HHI", 1, 1, 1), struct.pack("<II", key, value)
        crc = struct.pack("<I", zlib.crc32(record + header))
        (folder / "bank-0.bin").write_bytes(header + crc + record)
    return fill


# EtherCAT


def refused(deed):
    def do(stand):
        with pytest.raises(StateRefused):
            deed(stand)
    return do


def order(*states):
    def do(stand):
        for state in states:
            stand.slave.order(state)
    return do


def in_op(stand):
    stand.run(0)
    stand.start_process_data()


def register(address, value, size=2):
    return lambda stand: stand.slave.controller.write(address, value, size)


def before_safeop(deed):
    def do(stand):
        stand.line.map()
        stand.line.start_clocks()
        deed(stand)
        stand.slave.order(State.SAFEOP)
    return do


def sync_manager(number, moved=0, longer=0):
    def do(stand):
        start, length, control, *_ = stand.slave.sii.sync_managers[number]
        length = {OUTPUTS: stand.slave.outputs.size, INPUTS: stand.slave.inputs.size}.get(
            number, length)
        stand.slave.controller.set_sync_manager(number, start + moved, length + longer, control)
    return do


def sync0(cycle_ns, lead_ns=10**8):
    def do(stand):
        now_ns = stand.slave.controller.read(Register.SYSTEM_TIME, 8)
        stand.slave.start_sync0(now_ns + lead_ns, cycle_ns)
    return do


def overlong(number, pdo, entry):
    return then(lambda stand: stand.slave.remap(number, pdo, [entry] * 9),
                before_safeop(nothing))


def spoil_sii(stand):
    """Writes the station alias and forgets the checksum, as careless tools do."""
    controller = stand.slave.controller
    controller.write(Register.SII_DATA, 77)
    for command in (0x0201, 0x0400):  # write, and reload
        controller.write_bytes(Register.SII_CONTROL, struct.pack("<HI", command, 4))
        stand.step(0.01)


LEFT_OP = then(in_op, order(State.SAFEOP))
SYNC0_STOPPED = then(in_op, register(Register.SYNC_ACTIVATION, 0, 1),
                     lambda stand: [stand.line.exchange() for _ in range(50)])
WITHOUT_DC = refused(lambda stand: stand.line.to_safeop(dc=False))
ASKS_FOR_DC = then(lambda stand: stand.slave.write(0x1C32, 1, 2), WITHOUT_DC)
BAD_CYCLE = before_safeop(sync0(1_100_000))
BAD_MAILBOX = sync_manager(0, moved=2)
SHORT_WATCHDOG = before_safeop(register(Register.PROCESS_DATA_WATCHDOG, 5))
BOOTSTRAP = order(State.INIT, State.BOOT)


# CANopen


def sdo(values):
    def do(stand):
        for address, value in values.items():
            stand.node[address] = value
    return do


def frame(can_id, data):
    return lambda stand: stand.master.send(can_id, data)


def nmt(command):
    return lambda stand: stand.master.nmt(command)


HEARTBEAT_LOST = then(sdo({(0x1016, 1): 0x7F0032}), frame(0x77F, [5]))
GUARDING_LOST = then(sdo({0x100C: 20, 0x100D: 2}), lambda stand: stand.master.request(0x701, 1))
DISMISSED = then(nmt(START), run(0), nmt(PRE_OPERATIONAL))
SYNC_LOST = then(sdo({0x1006: 10_000}), nmt(START), lambda stand: stand.master.sync(3))
RPDO_LOST = then(lambda stand: stand.node.map(0x1600, [0x60400010]), sdo({(0x1400, 5): 20}),
                 nmt(START), frame(0x201, [0, 0]))
SHORT_RPDO = then(nmt(START), frame(0x201, [0]))
UNHEARD = then(sdo({0x1017: 5}), fault("link-down"))
