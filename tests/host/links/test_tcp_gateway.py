"""Modbus TCP, through the gateway to the drives' line."""

import contextlib
import socket

import pytest

from tests.support.modbus import frame, over_tcp, read_reply, read_request, receive, write_request

RAMP = 0x0605


def expect(client, reply):
    assert receive(client, len(reply)).hex(" ") == reply.hex(" ")


def test_mbpoll_and_pymodbus_reach_the_drive(serve):
    server = serve()
    server.mbpoll(RAMP, 123, tcp=True)
    with server.pymodbus(tcp=True) as client:
        assert client.read_holding_registers(RAMP, 1, slave=1).registers == [123]


def test_pipelined_requests_keep_their_order_and_numbers_after_a_half_close(serve):
    requests = b"".join(over_tcp(write_request(RAMP, n), transaction=n) for n in range(300))
    with serve().connect() as client:
        client.sendall(requests)
        client.shutdown(socket.SHUT_WR)
        assert receive(client, len(requests) + 1) == requests


def test_half_a_request_holds_up_nobody_and_is_answered_when_whole(serve):
    server = serve()
    request = over_tcp(write_request(RAMP, 5))
    with server.connect() as slow:
        for byte in request:
            assert server.mbpoll(0x0B00, tcp=True) == [0]
            slow.sendall(bytes([byte]))
        expect(slow, request)


def test_a_client_that_never_reads_holds_up_nobody(serve):
    server = serve(cycle=0.03125)
    with server.connect() as deaf:
        deaf.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            for _ in range(10000):
                deaf.sendall(over_tcp(read_request(RAMP)) * 1000)
        server.mbpoll(RAMP, 9, tcp=True)
        assert server.read("H06_05") == 9


def test_idle_clients_do_not_lock_out_a_new_one(serve):
    server = serve()
    with contextlib.ExitStack() as stack:
        idle = [stack.enter_context(server.connect()) for _ in range(64)]
        assert server.mbpoll(0x0B00, tcp=True) == [0]
        assert receive(idle[0], 1) == b""


@pytest.mark.parametrize("unit, count", [(255, 1), (255, 2), (0, 1)])
def test_a_unit_that_names_no_station_means_the_first_drive(serve, unit, count):
    server = serve(count=count, set={"H0C_00": 7})
    server.write(H06_05=42)
    with server.connect() as client:
        client.sendall(over_tcp(read_request(RAMP, station=unit)))
        expect(client, over_tcp(read_reply(42, station=unit)))


def test_unit_0_is_a_broadcast_among_several_drives(serve):
    with serve(count=2).connect() as client:
        client.sendall(over_tcp(write_request(RAMP, 42, station=0), transaction=1))
        for station in 1, 2:
            client.sendall(over_tcp(read_request(RAMP, station=station), transaction=2))
            expect(client, over_tcp(read_reply(42, station=station), transaction=2))


def test_a_silent_station_gives_exception_0b(serve):
    with serve().connect() as client:
        client.sendall(over_tcp(read_request(RAMP, station=9)))
        expect(client, over_tcp(frame("09 83 0B")))


def test_a_client_of_another_protocol_is_closed_and_the_log_says_why(serve):
    server = serve()
    with server.connect() as client:
        client.sendall(read_request(RAMP))
        assert receive(client, 1) == b""
    assert "MBAP" in server.log


@pytest.mark.parametrize("option", ["--modbus-tcp", "--http"])
def test_a_port_in_use_is_refused_and_no_link_is_left(serve, servoloom, tmp_path, option):
    port = serve().tcp_port
    result = servoloom("serve", "--model=aimotor", "--modbus-rtu=second", option, port)
    assert result.returncode == 2
    assert f"127.0.0.1:{port}: Address already in use" in result.stderr
    assert not (tmp_path / "second").is_symlink()
