"""Clients and readers that stall, and a system out of descriptors: the buses go on."""

import contextlib
import os
import resource
import socket
import struct
from pathlib import Path

import pytest

from tests.support.modbus import over_tcp, read_reply, read_request, receive
from tests.support.server import wait_until
from tests.support.websocket import WebSocket

ASK, ANSWER = read_request(0x0B00), read_reply(0)
RAW_MODE = b"< open can0 >< rawmode >"


def connect(server, port):
    """With small buffers, so that what it leaves unread soon backs up into the server."""
    client = socket.socket()
    for option in socket.SO_RCVBUF, socket.SO_SNDBUF:
        client.setsockopt(socket.SOL_SOCKET, option, 1024)
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 536)
    client.connect(("127.0.0.1", port))
    return client


def sends(port_name, data):
    def stall(server):
        client = connect(server, getattr(server, port_name))
        client.sendall(data)
        return client
    return stall


def is_backed_up(client):
    """Whether the server holds more for this client than the client's window takes."""
    ends = [f":{port:04X}" for _, port in (client.getpeername(), client.getsockname())]
    rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    return any([row[1][-5:], row[2][-5:]] == ends and int(row[4][:8], 16) > 4096 for row in rows)


def never_reads(port_name, data):
    def stall(server):
        client = connect(server, getattr(server, port_name))
        client.setblocking(False)
        rest = data

        def has_stalled():
            nonlocal rest
            with contextlib.suppress(BlockingIOError):
                rest = rest[client.send(rest):]
            return is_backed_up(client)

        wait_until(has_stalled)
        return client
    return stall


def half_a_live_message(server):
    stream = WebSocket(server)
    stream.socket.sendall(bytes.fromhex("81 E4 00000000") + b'{"subscribe":')
    return stream


def unread_live_stream(server):
    stream = WebSocket(server, receive_bytes=1024)
    stream.subscribe({f"/api/drives/0/params?copy={n}": 20 for n in range(32)})
    wait_until(lambda: is_backed_up(stream.socket))
    return stream


STALLS = {
    "HTTP, half a head": sends("http_port", b"GET /api/drives HT"),
    "HTTP, half a body": sends(
        "http_port", b"POST /api/step HTTP/1.0\r\nContent-Length: 9\r\n\r\n{"),
    "HTTP, never reads": never_reads("http_port", b"GET /studio.js HTTP/1.0\r\n\r\n"),
    "WebSocket, half a message": half_a_live_message,
    "WebSocket, never reads": unread_live_stream,
    "Modbus TCP, half a request": sends("tcp_port", over_tcp(ASK)[:9]),
    "Modbus TCP, never reads": never_reads("tcp_port", over_tcp(read_request(0x1100, 40)) * 3000),
    "socketcand, half a frame": sends("socketcand_port", RAW_MODE + b"< send 601 8 40"),
    "socketcand, never reads": never_reads("socketcand_port", RAW_MODE + b"<?>" * 10000),
}


@pytest.mark.parametrize("stall", STALLS.values(), ids=STALLS)
def test_a_stalled_client_holds_up_no_bus_and_no_other_client(canopen, tmp_path, stall):
    master = canopen(model="aimotor", modbus_rtu=tmp_path / "rtu", modbus_tcp=0, socketcand=0)
    server = master.server
    with stall(server), server.port() as port, server.connect() as gateway:
        for _ in range(100):
            assert port.ask(ASK) == ANSWER
            gateway.sendall(over_tcp(ASK))
            assert receive(gateway, 11) == over_tcp(ANSWER)
            assert master.node().read(0x1000) & 0xFFFF == 402
        assert server.drive()["time_s"] >= 0.3


def test_a_capture_that_nobody_reads_loses_whole_frames_and_holds_up_no_bus(serve, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    server = serve(pcap="pipe")
    with open(reader, "rb") as pipe, server.port() as port:
        while "the capture leaves frames out" not in server.log:
            for _ in range(100):
                assert len(port.ask(read_request(0x1100, 80))) == 165
        assert port.ask(ASK) == ANSWER
        assert server.stop() == 0
        rest = pipe.read()[24:]
    at = 0
    while at < len(rest):
        at += 16 + struct.unpack_from("<I", rest, at + 8)[0]
    assert 0 < at == len(rest)


@pytest.mark.parametrize("port_name, request_bytes, answer", [
    ("tcp_port", over_tcp(ASK), over_tcp(ANSWER)),
    ("socketcand_port", b"", b"< hi >"),
], ids=["Modbus TCP", "socketcand"])
def test_without_descriptors_a_caller_waits_and_the_log_says_why(
        serve, port_name, request_bytes, answer):
    server = serve(socketcand=0)
    used = server.descriptors
    usual = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
    first_free = min(set(range(len(used) + 1)) - set(used))
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (first_free, usual[1]))
    with server.connect(getattr(server, port_name)) as client, server.port() as port:
        client.sendall(request_bytes)
        wait_until(lambda: "no client can connect: Too many open files" in server.log)
        assert port.ask(ASK) == ANSWER
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, usual)
        assert receive(client, len(answer)) == answer
