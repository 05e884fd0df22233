"""Fixtures for the tests that use build/servoloom as its users do."""

import subprocess

import pytest

from tests.support.canopen import Master
from tests.support.ethercat import Line
from tests.support.server import PATIENCE_S, PROGRAM, Server


@pytest.fixture
def servoloom(tmp_path):
    """Runs the program to its end, in tmp_path: `servoloom("models").stdout`."""

    def run(*arguments):
        return subprocess.run(
            [PROGRAM, *map(str, arguments)],
            cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE_S)

    return run


@pytest.fixture
def serve(tmp_path):
    """Starts servers, and stops them after the test: `serve("--count", 2, rig="belt")`.

    Each has Modbus RTU, Modbus TCP and HTTP, and is in lock-step. A keyword is an option with `_`
    for `-`, and None leaves an option out. `set` takes a dict.
    """
    servers = []

    def start(*arguments, **options):
        name = f"drive{len(servers)}"
        defaults = {
            "model": "aimotor",
            "clock": "lockstep",
            "modbus_rtu": tmp_path / name,
            "modbus_tcp": 0,
            "http": 0,
        }
        servers.append(Server(tmp_path / f"{name}.log", arguments, defaults | options))
        servers[-1].wait_until_ready()
        return servers[-1]

    yield start
    statuses = [server.stop() for server in servers if server.process.returncode is None]
    for server in servers:
        print(server.log)  # pytest shows it if the test has failed
    assert not any(statuses), "a server crashed, or did not stop cleanly"


@pytest.fixture
def ethercat(tmp_path):
    """Starts lines of drives in PREOP, each in its own namespace: `ethercat(model="sv3", count=3)`.

    The options are those of `serve` above; a line has HTTP, and is in lock-step.
    """
    lines = []

    def start(*arguments, preop=True, cycle_ns=1_000_000, **options):
        defaults = {"clock": "lockstep", "http": 0}
        log_path = tmp_path / f"line{len(lines)}.log"
        lines.append(Line(log_path, arguments, defaults | options, cycle_ns))
        if preop:
            lines[-1].to_preop()
        return lines[-1]

    yield start
    statuses = [line.close() for line in lines]
    for line in lines:
        print(line.server.log)
    assert not any(statuses), "a server crashed, or did not stop cleanly"


@pytest.fixture
def canopen(serve, tmp_path):
    """Starts drives on a CAN bus, and returns a master on slcan: `canopen(model="generic")`.

    The options are those of `serve` above. The nodes are pre-operational.
    """
    masters = []

    def start(*arguments, **options):
        path = tmp_path / f"can{len(masters)}"
        defaults = {"model": "generic", "slcan": path, "modbus_rtu": None, "modbus_tcp": None}
        masters.append(Master(serve(*arguments, **defaults | options), path))
        return masters[-1]

    yield start
    for master in masters:
        master.close()


def pytest_addoption(parser):
    parser.addoption("--kills", type=int, default=12, help="how often to kill a server that saves")
    parser.addoption("--motion-hours", type=float, default=0.02, help="of simulated moves")
