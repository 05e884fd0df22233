"""The manual's recipes and frames, through Modbus clients that we did not write."""

import contextlib

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    IN_POSITION, RUN_SEGMENTS, SPEED_REACHED, TORQUE_REACHED, mean, place, speed, torque)
from tests.support.modbus import frame, read_reply, read_request, write_request

DO1 = 1


def address(key):
    return int(key[1:3], 16) * 256 + int(key[4:])


class Mbpoll:
    def __init__(self, drive, _):
        self.drive = drive

    def write(self, **values):
        for key, value in values.items():
            self.drive.mbpoll(address(key), value)

    def write_long(self, key, value):
        self.drive.mbpoll(address(key), value, kind="4:int")

    def read(self, key):
        return self.drive.mbpoll(address(key))[0]

    def read_long(self, key):
        return self.drive.mbpoll(address(key), kind="4:int")[0]


class Pymodbus:
    def __init__(self, drive, stack):
        self.client = stack.enter_context(drive.pymodbus())

    def write(self, **values):
        for key, value in values.items():
            assert not self.client.write_register(address(key), value & 0xFFFF, slave=1).isError()

    def write_long(self, key, value):
        words = [value & 0xFFFF, value >> 16 & 0xFFFF]
        assert not self.client.write_registers(address(key), words, slave=1).isError()

    def read(self, key, count=1):
        words = self.client.read_holding_registers(address(key), count, slave=1).registers
        return int.from_bytes(
            b"".join(word.to_bytes(2, "little") for word in words), "little", signed=True)

    def read_long(self, key):
        return self.read(key, 2)


@pytest.fixture
def drive(serve):
    return serve()


@pytest.fixture(params=[Mbpoll, Pymodbus])
def master(request, drive):
    with contextlib.ExitStack() as stack:
        yield request.param(drive, stack)


@pytest.fixture
def port(drive):
    with drive.port() as port:
        yield port


def test_speed_recipe(drive, master):
    master.write(H02_00=0, H04_00=SPEED_REACHED, H06_18=500, H06_03=600, H03_03=1)
    drive.step(1)
    assert master.read("H0B_00") == approx(600, abs=3)
    assert speed(drive) == approx(600, abs=3)
    assert master.read("H0B_05") & DO1

    master.write(H06_03=-300)
    drive.step(1)
    assert master.read("H0B_00") == approx(-300, abs=3)
    assert speed(drive) == approx(-300, abs=3)
    assert not master.read("H0B_05") & DO1


def test_position_recipe(drive, master):
    start_turns, start_units = place(drive), master.read_long("H0B_07")
    master.write(H02_00=1, H03_04=RUN_SEGMENTS, H04_00=IN_POSITION, H05_00=2, H11_00=0, H11_01=1)
    master.write_long("H11_12", -70000)
    master.write(H11_14=3000, H11_15=50, H03_03=1, H03_05=1)
    drive.step(0.5)
    assert not master.read("H0B_05") & DO1
    drive.step(2.5)
    assert master.read("H0B_05") & DO1
    assert master.read_long("H0B_07") - start_units == approx(-70000, abs=1)
    assert place(drive) - start_turns == approx(-70, abs=0.001)


def test_torque_recipe(drive, master):
    drive.fault("jam")
    master.write(H02_00=2, H04_00=TORQUE_REACHED, H07_03=500, H07_19=800, H03_03=1)
    drive.step(0.1)
    assert master.read("H0B_02") == 500
    assert mean(drive, torque) == approx(0.5, rel=0.01)
    assert master.read("H0B_05") & DO1

    drive.fault("jam", False)
    drive.step(1)
    assert master.read("H0B_00") == approx(800, abs=3)
    assert speed(drive) == approx(800, abs=3)
    assert not master.read("H0B_05") & DO1


def test_jam_ends_in_a_stall_alarm_that_a_reset_clears(drive, master):
    master.write(H02_00=0, H06_03=600, H03_03=1)
    drive.step(0.2)
    drive.fault("jam")
    drive.step(1)
    assert (drive.alarm(), master.read("H0B_34")) == ("ER.630", 0x630)

    drive.fault("jam", False)
    master.write(H03_03=0, H0D_01=1)
    assert (drive.alarm(), master.read("H0B_34"), master.read("H0D_01")) == (None, 0, 0)
    master.write(H03_03=1)
    drive.step(0.5)
    assert speed(drive) == approx(600, abs=3)


@pytest.mark.parametrize("request_hex, reply_hex", [
    ("01 03 0B 00 00 01 86 2E", "01 03 02 00 00 B8 44"),
    ("01 06 02 00 00 01 49 B2", "01 06 02 00 00 01 49 B2"),
    ("01 10 11 0C 00 03 06 03 E8 00 00 00 C8 17 31", "01 10 11 0C 00 03 45 37"),
])
def test_printed_frames(port, request_hex, reply_hex):
    assert port.ask(bytes.fromhex(request_hex)) == bytes.fromhex(reply_hex)


def test_printed_read_of_the_terminals(drive, port):
    drive.write(H04_02=1, H04_04=0)  # DO1 and DO2 conduct, as in the example
    drive.input("DI1")
    drive.step(0.1)
    assert port.ask(frame("01 03 0B 03 00 03")) == bytes.fromhex("01 03 06 0001 0000 0003 5C B4")


@pytest.mark.parametrize("request_bytes, reply_hex", [
    pytest.param(frame("01 04 0B 00 00 01"), "01 84 01", id="unknown function"),
    pytest.param(read_request(0x0B01), "01 83 02", id="gap between parameters"),
    pytest.param(write_request(0x0B00, 1), "01 86 02", id="read-only"),
    pytest.param(write_request(0x110C, 1), "01 86 02", id="half of 32 bits"),
    pytest.param(write_request(0x0603, 18001), "01 86 03", id="out of range"),
    pytest.param(write_request(0x000B, 100), "01 86 03", id="no password"),
    pytest.param(bytes.fromhex("01 03 0B 03 00 03 E7 EF"), "01 83 04", id="misprinted CRC"),
])
def test_exceptions(port, request_bytes, reply_hex):
    assert port.ask(request_bytes) == frame(reply_hex)


def test_an_access_walks_over_gaps(drive, port):
    # H05_04 has one word, and the two of H05_07 and of H05_09 come next.
    assert port.ask(frame("01 10 05 04 00 05 0A 0007 0001 0002 0003 0000")) == frame("011005040005")
    assert [drive.read(key) for key in ("H05_04", "H05_07", "H05_09")] == [7, 0x20001, 3]
    assert port.ask(read_request(0x0504, 5)) == read_reply(7, 1, 2, 3, 0)


def test_word_order_follows_h0c_26(drive, port):
    port.ask(write_request(address("H0C_26"), 0))
    port.ask(frame("01 10 11 0C 00 02 04 0001 0002"))
    assert drive.read("H11_12") == 0x10002
    assert port.ask(read_request(address("H05_07"), 2)) == read_reply(2, 0)


def test_silence_for_longer_than_h0c_30_is_a_fault(drive, port):
    port.ask(write_request(address("H0C_30"), 500))
    for _ in range(3):
        drive.step(0.49)
        port.ask(read_request(0x0B00))
    drive.step(0.49)
    assert drive.alarm() is None
    drive.step(0.02)
    assert drive.alarm() == "ER.D03"
    port.ask(write_request(address("H0D_01"), 1))
    assert drive.alarm() is None
