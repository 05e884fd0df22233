"""Modbus RTU on a pty and on a serial device."""

import fcntl
import os
import select
import signal
import termios
import time
from pathlib import Path

import pytest
import serial

from tests.support.modbus import (
    PATIENCE_S, frame, read_reply, read_request, receive, write_request)
from tests.support.server import wait_until

MODE, ENABLE, SPEED_COMMAND, RAMP, SPEED = 0x0200, 0x0303, 0x0603, 0x0605, 0x0B00

# From the manual.
READ_SPEED = bytes.fromhex("01 03 0B 00 00 01 86 2E")
SPEED_IS_ZERO = bytes.fromhex("01 03 02 00 00 B8 44")
WRITE_SEGMENT = bytes.fromhex("01 10 11 0C 00 03 06 03 E8 00 00 00 C8 17 31")
SEGMENT_WRITTEN = bytes.fromhex("01 10 11 0C 00 03 45 37")


def let_the_server_look(server):
    """Two round trips through its loop: it has then seen all that happened before."""
    server.drive()
    server.drive()


def test_mbpoll_turns_the_motor(serve):
    server = serve()
    for register, value in (MODE, 0), (SPEED_COMMAND, 600), (ENABLE, 1):
        server.mbpoll(register, value)
    server.step(1)
    assert server.mbpoll(SPEED) == [pytest.approx(600, abs=3)]
    assert server.shaft()["speed_rpm"] == pytest.approx(600, abs=3)


def test_clients_of_every_parity_work_again_and_again(serve):
    server = serve()
    for value in range(1, 4):
        server.mbpoll(RAMP, value)
        assert server.mbpoll(RAMP, line=("-b", "57600")) == [value]
        with server.pymodbus() as client:
            assert client.read_holding_registers(RAMP, 1, slave=1).registers == [value]


@pytest.mark.parametrize("parity", "EO")
def test_pyserial_and_pymodbus_may_ask_for_parity(serve, parity):
    server = serve()
    with serial.Serial(str(server.rtu_path), 57600, parity=parity, timeout=PATIENCE_S) as port:
        port.write(READ_SPEED)
        assert port.read(len(SPEED_IS_ZERO)) == SPEED_IS_ZERO
    let_the_server_look(server)
    with server.pymodbus(parity=parity, strict=False) as client:
        assert client.read_holding_registers(SPEED, 1, slave=1).registers == [0]


def test_a_request_in_pieces_is_answered(serve):
    with serve().port() as port:
        for piece in WRITE_SEGMENT[:1], WRITE_SEGMENT[1:6], WRITE_SEGMENT[6:14]:
            port.send(piece)
            time.sleep(0.06)
        assert port.ask(WRITE_SEGMENT[14:]) == SEGMENT_WRITTEN


def test_requests_sent_together_are_answered_in_order(serve):
    requests = [write_request(RAMP, value) for value in range(100)]
    with serve().port() as port:
        port.send(b"".join(requests))
        assert [port.reply() for _ in requests] == requests


def test_an_unknown_function_and_a_bad_crc_get_the_manuals_exceptions(serve):
    with serve().port() as port:
        assert port.ask(frame("01 41 12 34 56")) == frame("01 C1 01")
        assert port.ask(READ_SPEED[:-1] + b"\x00") == frame("01 83 04")
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO


@pytest.mark.parametrize("size", [1, 3, 7, 14])
def test_a_client_that_died_in_mid_request_does_not_disturb_the_next(serve, size):
    server = serve()
    with server.port() as port:
        port.send(WRITE_SEGMENT[:size])
    with server.port() as port:
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO


def test_a_reply_left_unread_does_not_reach_the_next_client(serve):
    server = serve()
    with server.port() as port:
        port.send(write_request(RAMP, 7))
        assert select.select([port.descriptor], [], [], PATIENCE_S)[0]
    let_the_server_look(server)
    with server.port() as port:
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO


def test_clients_that_come_and_go_during_a_stall_are_told_apart(serve):
    server = serve()
    server.process.send_signal(signal.SIGSTOP)
    os.waitpid(server.process.pid, os.WUNTRACED)
    with server.port() as port:
        port.send(write_request(RAMP, 7))
    with server.port() as port:
        port.send(read_request(RAMP))
        server.process.send_signal(signal.SIGCONT)
        assert port.reply() == read_reply(7)


@pytest.mark.parametrize("clock", ["lockstep", "realtime"])
def test_each_of_many_hasty_clients_gets_the_reply_to_its_own_request(serve, clock):
    server = serve(clock=clock)
    for value in range(150):
        with server.port() as port:
            port.send(WRITE_SEGMENT[:value % 9])
        with server.port() as port:
            assert port.ask(write_request(RAMP, value)) == write_request(RAMP, value)


def test_a_dead_clients_settings_do_not_reach_the_next(serve):
    server = serve()
    with server.port(baud=9600) as port:
        settings = termios.tcgetattr(port.descriptor)
        settings[3] |= termios.ECHO | termios.ICANON
        termios.tcsetattr(port.descriptor, termios.TCSANOW, settings)
        fcntl.ioctl(port.descriptor, termios.TIOCEXCL)
    let_the_server_look(server)
    with server.port() as port:
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO


def test_a_second_opener_that_leaves_takes_nothing_from_the_first(serve):
    server = serve()
    with server.port() as reader:
        with server.port() as writer:
            writer.send(READ_SPEED)
        assert reader.reply() == SPEED_IS_ZERO


def test_a_client_is_still_heard_after_the_news_of_its_arrival_was_lost(canopen):
    room = int(Path("/proc/sys/fs/inotify/max_queued_events").read_text())
    if room > 100_000:
        pytest.skip("inotify's queue takes too long to fill here")
    master = canopen()
    master.server.process.send_signal(signal.SIGSTOP)
    os.waitpid(master.server.process.pid, os.WUNTRACED)
    for _ in range(room // 4 + 1):  # an open and a close, each told for the pty and its folder
        os.close(os.open(master.path, os.O_RDWR | os.O_NOCTTY))
    master.server.process.send_signal(signal.SIGCONT)
    let_the_server_look(master.server)
    assert master.command("F") == ["F00\r"]


def test_above_19200_baud_a_reply_waits_for_the_fixed_silence(serve):
    far_end, device = os.openpty()
    serve(modbus_rtu=os.ttyname(device))
    for _ in range(20):
        start = time.monotonic()
        os.write(far_end, READ_SPEED)
        assert receive(far_end, len(SPEED_IS_ZERO)) == SPEED_IS_ZERO
        assert time.monotonic() - start >= 1.75e-3  # Modbus over serial line, 2.5.1.1
    os.close(device)
    os.close(far_end)


def test_a_client_at_the_wrong_rate_gets_silence_and_the_log_says_why(serve):
    server = serve()
    with server.port(baud=9600) as port:
        port.send(write_request(RAMP, 7))
        wait_until(lambda: "9600" in server.log)
        port.set_baud(57600)
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO
    assert server.read("H06_05") != 7


def test_the_pty_follows_the_drives_rate_after_a_restart(serve):
    server = serve()
    server.write(H0C_02=2, H0C_13=1)
    server.step(0.1)
    server.power_cycle()
    let_the_server_look(server)
    with server.port() as port:
        assert termios.tcgetattr(port.descriptor)[5] == termios.B9600
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO


def test_stations_count_up_and_answer_only_for_themselves(serve):
    server = serve(count=3)
    with server.port() as port:
        for station in 1, 2, 3:
            port.ask(write_request(RAMP, 10 * station, station))
        port.send(read_request(RAMP, station=4))
        assert port.ask(read_request(RAMP, station=2)) == read_reply(20, station=2)
    assert [server.read("H06_05", drive) for drive in range(3)] == [10, 20, 30]
    assert "no drive is station 4" in server.log


def test_a_broadcast_reaches_every_station_and_gets_no_reply(serve):
    server = serve(count=2)
    with server.port() as port:
        port.send(write_request(RAMP, 55, station=0))
        assert port.ask(READ_SPEED) == SPEED_IS_ZERO
    assert [server.read("H06_05", drive) for drive in range(2)] == [55, 55]


def test_a_serial_device_is_set_to_the_drives_rate_and_may_go_away(serve):
    far_end, device = os.openpty()
    server = serve(modbus_rtu=os.ttyname(device))
    assert termios.tcgetattr(device)[5] == termios.B57600
    os.write(far_end, READ_SPEED)
    assert receive(far_end, len(SPEED_IS_ZERO)) == SPEED_IS_ZERO
    os.close(device)
    os.close(far_end)
    wait_until(lambda: "has gone" in server.log)
    assert server.mbpoll(SPEED, tcp=True) == [0]


def test_the_link_of_a_killed_server_is_replaced(serve):
    killed = serve()
    killed.stop(signal.SIGKILL)
    assert killed.rtu_path.is_symlink()
    time.sleep(0.02)  # file times are as coarse as the kernel's tick
    serve()  # which is likely to get the dead server's pty number
    assert serve(modbus_rtu=killed.rtu_path).mbpoll(SPEED) == [0]


def test_the_link_of_a_live_server_is_left_alone(serve, servoloom):
    server = serve()
    second = servoloom("serve", "--model", "aimotor", "--modbus-rtu", server.rtu_path)
    assert second.returncode == 2
    assert "another server" in second.stderr
    assert server.mbpoll(SPEED) == [0]


def test_a_regular_file_is_left_alone(servoloom, tmp_path):
    (tmp_path / "notes").write_text("mine")
    result = servoloom("serve", "--model", "aimotor", "--modbus-rtu", "notes")
    assert result.returncode == 2
    assert "not a serial device" in result.stderr
    assert (tmp_path / "notes").read_text() == "mine"
