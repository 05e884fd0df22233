"""Memory, threads and descriptors stay flat while clients, faults and power cycles come and go.

ENDURANCE_S=3600 makes it a simulated hour, and `pytest -s` shows the samples.
"""

import os
import re
from pathlib import Path

from tests.support.modbus import over_tcp, read_request, receive, write_request
from tests.support.server import wait_until
from tests.support.websocket import WebSocket

SIMULATED_S = int(os.environ.get("ENDURANCE_S", 0))
ROUND_S, ROUNDS = (2, SIMULATED_S // 2) if SIMULATED_S else (0.2, 120)
FAULTS = ("overheat", "encoder-cable", "jam", "phase-short", "mains-loss", "sto")
SPEED = 0x0B00


def one_round(master, number):
    server = master.server
    end_s = (number + 1) * ROUND_S
    with server.port() as port, server.connect() as gateway, WebSocket(server) as stream:
        stream.subscribe({"/api/overview": 20, "/api/traffic": 20, "/api/drives/0/log": 20})
        for register, value in (0x0200, 0), (0x0603, 100 + number % 500), (0x0303, 1):
            port.ask(write_request(register, value))
        for _ in range(10):
            port.ask(read_request(SPEED))
            gateway.sendall(over_tcp(read_request(SPEED)))
            receive(gateway, 11)
            master.node().read(0x6041)
        with server.connect(server.socketcand_port) as can:
            assert can.recv(100) == b"< hi >"
        server.step(ROUND_S / 2)
        fault = FAULTS[number % len(FAULTS)]
        server.fault(fault)
        server.step(max(0, end_s - server.drive()["time_s"]))
        server.fault(fault, on=False)
        assert stream.receive()["status"] == 200
    for path in "params", "alarms", "condition":
        server.call("GET", f"/api/drives/0/{path}")
    assert server.request("PUT", f"/api/drives/0/params/X{number}", {"value": 1})[0] == 404
    server.power_cycle()
    master.take(0x701)
    master.frames.clear()


def status(server, name):
    text = Path("/proc", str(server.process.pid), "status").read_text()
    return int(re.search(rf"{name}:\s*(\d+)", text)[1])


def test_memory_threads_and_descriptors_stay_flat(canopen, tmp_path, monkeypatch):
    # glibc's cache of freed pieces, which takes hours to fill in every thread, would hide a leak.
    tunables = os.environ.get("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0")
    monkeypatch.setenv("GLIBC_TUNABLES", tunables)
    master = canopen(model="aimotor", modbus_rtu=tmp_path / "rtu", modbus_tcp=0, socketcand=0,
                     rig="belt")
    server = master.server

    def holdings():
        return len(server.descriptors), status(server, "Threads")

    at_rest = holdings()
    memory_kib = []
    for number in range(ROUNDS):
        one_round(master, number)
        if (number + 1) % (ROUNDS // 12) == 0:
            wait_until(lambda: holdings() == at_rest)
            memory_kib.append(status(server, "RssAnon"))
            print(f"{(number + 1) * ROUND_S:.0f} s: {status(server, 'VmRSS')} KiB resident, "
                  f"{memory_kib[-1]} KiB of its own; descriptors and threads {at_rest}")
    # The first rounds fill the list of trips, and each fault has to come once.
    assert memory_kib[-1] - memory_kib[7] < 256
