"""SIGINT and SIGTERM leave no link, port or child behind, whenever they come."""

import os
import signal
import socket
from pathlib import Path

import pytest

from tests.support.modbus import PATIENCE_S, RawPort
from tests.support.server import Server, wait_until
from tests.support.websocket import WebSocket

LINKS = {"model": "aimotor", "modbus_rtu": "rtu", "slcan": "can", "modbus_tcp": 0, "socketcand": 0,
         "http": 0, "state": "state", "clock": "lockstep"}

pytestmark = pytest.mark.parametrize(
    "number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)


@pytest.fixture
def start(tmp_path):
    """Starts a server with every link, and does not wait for it."""
    servers = []

    def launch(*arguments, **options):
        usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's `&` ignores it
        servers.append(Server(tmp_path / "log", arguments, LINKS | options))
        signal.signal(signal.SIGINT, usual)
        return servers[-1]

    yield launch
    for server in servers:
        server.stop(signal.SIGKILL)


def leavings(folder):
    return [path.name for path in folder.rglob("*") if path.is_symlink() or path.suffix == ".new"]


def proc(server, name):
    return Path("/proc", str(server.process.pid), name).read_text()


def begin_a_long_step(server):
    client = server.connect(server.http_port)
    client.sendall(b'POST /api/step HTTP/1.0\r\nContent-Length: 18\r\n\r\n{"seconds": 86400}')
    wait_until(lambda: server.drive()["time_s"] > 0)
    return client


@pytest.mark.parametrize("options", [{}, {"clock": "realtime", "threads": 2, "count": 2}], ids=str)
def test_with_clients_on_every_link(start, tmp_path, number, options):
    server = start(**options)
    server.wait_until_ready()
    with server.connect() as modbus, server.connect(server.socketcand_port) as can:
        with WebSocket(server) as stream, RawPort(tmp_path / "rtu"):
            assert can.recv(100) == b"< hi >"
            server.process.send_signal(number)
            assert stream.receive() == 1001
        assert server.process.wait(PATIENCE_S) == 0
        assert modbus.recv(1) == can.recv(1) == b""
    assert leavings(tmp_path) == []


@pytest.mark.parametrize("threads", [1, 2])
def test_during_a_long_step(start, tmp_path, number, threads):
    server = start(threads=threads, count=2)
    server.wait_until_ready()
    with begin_a_long_step(server) as client:
        assert server.stop(number) == 0
        assert b" 503 " in client.recv(100)
    assert leavings(tmp_path) == []


def test_with_a_command_in_a_private_network_during_a_long_step(ethercat, tmp_path, number):
    before = socket.if_nameindex()
    server = ethercat(modbus_rtu="rtu", modbus_tcp=0, threads=2, count=2).server
    child = proc(server, f"task/{server.process.pid}/children").strip()
    with begin_a_long_step(server):
        server.stop(number)
    assert not Path("/proc", child).exists()
    assert (leavings(tmp_path), socket.if_nameindex()) == ([], before)


@pytest.mark.parametrize("option", ["rig", "pcap"])
def test_while_the_start_waits_for_a_pipe(start, tmp_path, number, option):
    os.mkfifo(tmp_path / "pipe")
    server = start("--", "touch", "ran", **{option: "./pipe"})
    wait_until(lambda: proc(server, "stat").split()[2] == "S")
    assert server.stop(number) == -number
    assert leavings(tmp_path) == [] and not (tmp_path / "ran").exists()


def test_while_the_links_open_no_command_is_started(start, tmp_path, number):
    os.mkfifo(tmp_path / "pipe")
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, [number])  # the server inherits the mask
    server = start("--", "touch", "ran", pcap="pipe")
    signal.pthread_sigmask(signal.SIG_SETMASK, usual)
    server.process.send_signal(number)
    with open(tmp_path / "pipe", "rb"):
        assert server.process.wait(PATIENCE_S) == 128 + number
    assert "HTTP on" in server.log
    assert leavings(tmp_path) == [] and not (tmp_path / "ran").exists()
