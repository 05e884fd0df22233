"""The shipped images in QEMU, under clients that we did not write."""

import csv
import os
import select
import struct

import can
from pymodbus.client import ModbusSerialClient
from pytest import approx

from examples.demo_firmware import mbpoll
from examples.ecmaster import Master, State, Wire
from tests.support.canopen import START, Node
from tests.support.modbus import RawPort, read_reply, read_request, receive
from tools.board.emulator import PATIENCE_S, Strap

TURN = 131072
POWER_UP_S = 0.6


def register(key):
    return int(key[1:3], 16) * 256 + int(key[4:])


class Aimotor:
    def __init__(self, board):
        self.client = ModbusSerialClient(str(board.folder / "modbus"), baudrate=57600,
                                         timeout=PATIENCE_S)
        assert self.client.connect()

    def write(self, **values):
        for key, value in values.items():
            assert not self.client.write_register(register(key), value & 0xFFFF, slave=1).isError()

    def write_long(self, key, value):
        words = [value & 0xFFFF, value >> 16 & 0xFFFF]
        assert not self.client.write_registers(register(key), words, slave=1).isError()

    def read(self, key, count=1):
        words = self.client.read_holding_registers(register(key), count, slave=1).registers
        return int.from_bytes(struct.pack(f"<{count}H", *words), "little", signed=True)


def test_mbpoll_runs_the_speed_recipe(board):
    drive = board("aimotor")
    drive.run_for(POWER_UP_S)
    for key, value in (("H02_00", 0), ("H06_03", 600), ("H03_03", 1)):
        mbpoll(drive, register(key), value)
    drive.run_for(1)
    assert int(mbpoll(drive, register("H0B_00")).split()[-1]) == approx(600, abs=3)
    assert drive.shaft()[-1][2] == approx(600, abs=3)


def test_pymodbus_runs_the_position_and_torque_recipes(board):
    drive = board("aimotor")
    master = Aimotor(drive)
    master.write(H02_00=1, H03_04=28, H05_00=2, H11_00=0, H11_01=1, H11_14=3000, H11_15=20)
    master.write_long("H11_12", -2000)
    start_turns, start_units = drive.shaft()[-1][1], master.read("H0B_07", 2)
    master.write(H03_03=1, H03_05=1)
    drive.run_for(1.2)
    assert master.read("H0B_07", 2) - start_units == approx(-2000, abs=1)
    assert drive.shaft()[-1][1] - start_turns == approx(-2, abs=0.001)

    master.write(H03_03=0, H02_00=2, H07_03=500, H07_19=800)
    master.write(H03_03=1)
    drive.run_for(1)
    assert drive.shaft()[-1][2] == approx(800, abs=3)


def test_noise_on_the_line_costs_no_request(board):
    with RawPort(board("aimotor").folder / "modbus") as port:
        port.send(bytes(range(7, 250)) + bytes(range(7, 40)))  # more than the UART's buffer holds
        port.send(read_request(register("H0C_00")))
        assert select.select([port.descriptor], [], [], PATIENCE_S)[0]
        assert port.reply() == read_reply(1)


class PythonCanMaster:
    """What tests.support.canopen.Node needs of a master."""

    log = ""

    def __init__(self, bus):
        self.bus = bus

    def send(self, can_id, data=b""):
        self.bus.send(can.Message(arbitration_id=can_id, data=data, is_extended_id=False))

    def take(self, can_id):
        while (message := self.bus.recv(PATIENCE_S)).arbitration_id != can_id:
            pass
        return [bytes(message.data)]


def test_python_can_moves_the_motor_by_pdo_and_what_it_stores_outlasts_a_restart(board):
    drive = board("generic")
    with can.Bus(interface="slcan", channel=str(drive.folder / "slcan"), bitrate=500000,
                 sleep_after_open=0) as bus:
        master = PythonCanMaster(bus)
        node = Node(master, 1)
        node[0x6081], node[0x6083], node[0x6084] = 20 * TURN, 1000 * TURN, 1000 * TURN
        master.send(0, [START, 1])
        node.enable(mode=1)
        start_turns, target = drive.shaft()[-1][1], node.read(0x6064, signed=True) + 2 * TURN
        master.send(0x401, struct.pack("<Hi", 0x1F, target))
        drive.run_for(0.4)
        assert node[0x6041] & 0x1400 == 0x1400  # the set-point is taken, and reached
        assert drive.shaft()[-1][1] - start_turns == approx(2, abs=0.001)

        node[0x1010, 1] = int.from_bytes(b"save", "little")
        node[0x6081] = 1
        master.send(0, [0x81, 1])
        assert master.take(0x701) == [b"\0"]
        assert node[0x6081] == 20 * TURN


class UartSocket:
    """EtherCAT frames on the board's UART, each behind its length."""

    def __init__(self, descriptor):
        self.descriptor = descriptor

    def settimeout(self, _):
        pass

    def send(self, frame):
        os.write(self.descriptor, struct.pack("<H", len(frame)) + frame)

    def recv(self, _):
        return receive(self.descriptor, struct.unpack("<H", receive(self.descriptor, 2))[0])


def test_an_ethercat_master_reaches_the_slave_stack_over_its_uart(board):
    with RawPort(board("generic", Strap.ETHERCAT).folder / "ethercat") as port:
        master = Master(Wire(UartSocket(port.descriptor)))
        master.to_preop()
        assert master.slaves[0].has_reached(State.PREOP)
        assert master.slaves[0].read(0x1000, 0) == 0x00020192  # a CiA 402 servo drive


SCENARIO = """
drives: [{model: aimotor}]
steps:
  - write: {H02_00: 0, H06_05: 100, H06_03: 1500}
  - wait: 0.2
  - write: {H03_03: 1}
  - wait: 0.4
"""


def from_first_motion(rows):
    start = next(number for number, (_, rpm, _) in enumerate(rows) if rpm > 25)
    return [(turns - rows[start][0], rpm, nm) for turns, rpm, nm in rows[start - 5:start + 300]]


def test_a_ramp_to_speed_follows_the_trace_of_the_host(board, servoloom, tmp_path):
    (tmp_path / "ramp.yaml").write_text(SCENARIO)
    assert servoloom("run", "ramp.yaml", "--trace", "ramp.csv").returncode == 0
    with open(tmp_path / "ramp.csv") as file:
        host = from_first_motion([
            [float(row[f"shaft.{name}"]) for name in ("position_rev", "speed_rpm", "torque_nm")]
            for row in csv.DictReader(file)])

    drive = board("aimotor")
    Aimotor(drive).write(H02_00=0, H06_05=100, H06_03=1500, H03_03=1)
    drive.run_for(0.4)
    emulated = from_first_motion([row[1:] for row in drive.shaft()])

    assert len(host) == len(emulated) == 305 and host[-1][1] == approx(1500, abs=3)
    worst = [max(abs(a[i] - b[i]) for a, b in zip(host, emulated)) for i in range(3)]
    assert worst[0] < 0.0005 and worst[1] < 2 and worst[2] < 0.02  # turns, rpm and Nm
