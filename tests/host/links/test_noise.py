"""After noise on a link, the next good request is answered."""

import contextlib
import os
import random
import re
import select
import socket

import pytest

from examples.ecmaster.wire import ETHERNET_HEADER
from tests.support.modbus import PATIENCE_S, over_tcp, read_reply, read_request, receive

RATED_VOLTAGE = read_request(0x0009)  # H00_09 of the AIMotor, which is 220 V
CIA_402 = 402  # the low word of object 1000h


def noises(request):
    """Random bytes of several lengths, a stuck line, and a good request cut short or damaged."""
    chance = random.Random(1)
    damaged = [request[:at] + bytes([request[at] ^ 0x80]) + request[at + 1:]
               for at in (0, len(request) // 2, len(request) - 1)]
    return [*(chance.randbytes(size) for size in (1, 7, 300, 3000)), bytes(1500), b"\xff" * 1500,
            request[:len(request) // 2], *damaged]


def read_until(source, wanted):
    """Passes over whatever the noise has caused."""
    heard = b""
    while not re.search(wanted, heard):
        assert select.select([source], [], [], PATIENCE_S)[0], heard
        piece = os.read(source if isinstance(source, int) else source.fileno(), 65536)
        assert piece, heard
        heard += piece


def send_and_hang_up(port, noise):
    with socket.create_connection(("127.0.0.1", port), PATIENCE_S) as client:
        with contextlib.suppress(OSError):  # The server may hang up first.
            client.sendall(noise)
            client.shutdown(socket.SHUT_WR)
            while client.recv(65536):
                pass


def test_on_modbus_rtu(serve):
    with serve().port() as port:
        for noise in noises(RATED_VOLTAGE):
            port.send(noise)
            port.send(RATED_VOLTAGE)
            read_until(port.descriptor, re.escape(read_reply(220)))


def test_on_modbus_tcp_for_a_bystander_and_for_a_newcomer(serve):
    server = serve()
    request, reply = over_tcp(RATED_VOLTAGE), over_tcp(read_reply(220))
    with server.connect() as bystander:
        for noise in noises(request):
            send_and_hang_up(server.tcp_port, noise)
            with server.connect() as newcomer:
                for client in (bystander, newcomer):
                    client.sendall(request)
                    assert receive(client, len(reply)) == reply


def test_on_slcan_once_the_line_is_ended(canopen):
    port = canopen().port
    request = b"t60184000100000000000\r"
    for noise in noises(request):
        os.write(port, noise + b"\rC\rO\r" + request)
        read_until(port, b"t5818430010009201")


def test_on_socketcand_in_the_same_connection(canopen):
    server = canopen(socketcand=0).server
    port = int(re.search(r"socketcand on \S+:(\d+)", server.log)[1])
    request = b"< send 601 8 40 0 10 0 0 0 0 0 >"
    with socket.create_connection(("127.0.0.1", port), PATIENCE_S) as client:
        client.sendall(b"< open can0 >< rawmode >")
        for noise in noises(request):
            client.sendall(noise + request)
            read_until(client, rb"< frame 581 \S+ 430010009201")
        # Cut at 80 characters, this would be a sound frame with the byte 01h.
        client.sendall(b"< send 123 1".ljust(79) + b"12 >")
        read_until(client, b"< error send takes")


@pytest.mark.parametrize("clock", ["lockstep", "realtime"])
def test_on_ethercat(ethercat, clock):
    line = ethercat(clock=clock, count=2)
    read_state = bytes.fromhex("0E10 07 00 0000 3001 0200 0000 0000 0000")
    for noise in noises(read_state):
        for start in (b"", read_state[:2]):
            line.wire.socket.send((ETHERNET_HEADER + start + noise)[:1514].ljust(60, b"\0"))
        assert [slave.read(0x1000) & 0xFFFF for slave in line.slaves] == [CIA_402] * 2


def test_on_http_in_place_of_a_request_or_of_its_body(serve):
    server = serve()
    head = (b"PUT /api/drives/0/params/H06_03 HTTP/1.1\r\n"
            b"Host: localhost\r\nContent-Length: %d\r\n\r\n")
    for noise in noises(b"GET /api/drives HTTP/1.1\r\nHost: localhost\r\n\r\n"):
        send_and_hang_up(server.http_port, noise)
        send_and_hang_up(server.http_port, head % len(noise) + noise)
        assert server.read("H00_09") == 220
