"""A fixture to copy: simulated drives in lock-step, fresh for each test."""

import json
import re
import subprocess
import urllib.error
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

MACHINE = Path(__file__).with_name("machine.yaml")


class Machine:
    """The world around the drives. The master under test knows only `modbus_port`."""

    def __init__(self, log: str) -> None:
        ports = dict(re.findall(r"(HTTP|Modbus TCP) on \S+:(\d+)", log))
        self.url = f"http://127.0.0.1:{ports['HTTP']}/api"
        self.modbus_port = int(ports["Modbus TCP"])

    def call(self, method: str, path: str, body: object = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(urllib.request.Request(self.url + path, data, method=method)) as reply:
                return json.load(reply)
        except urllib.error.HTTPError as refusal:
            pytest.fail(json.load(refusal)["error"])

    def step(self, seconds: float) -> None:
        self.call("POST", "/step", {"seconds": seconds})

    def fault(self, name: str, on: bool = True, drive: int = 0) -> None:
        self.call("PUT", f"/drives/{drive}/faults/{name}", {"on": on})

    def shaft(self, drive: int = 0) -> Any:
        return self.call("GET", f"/drives/{drive}")["axes"][0]["shaft"]


@pytest.fixture
def machine(tmp_path: Path) -> Iterator[Machine]:
    log = tmp_path / "servoloom.log"
    command = ["servoloom", "serve", str(MACHINE), "--clock=lockstep", "--modbus-tcp=0", "--http=0"]
    with (log.open("wb") as stderr,
          subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr) as server):
        try:
            assert server.stdout and server.stdout.readline() == b"servoloom: ready\n"
            yield Machine(log.read_text())
        finally:
            server.terminate()
            print(log.read_text())  # pytest shows it if the test has failed
