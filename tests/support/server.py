"""A running `servoloom serve`, and the ways to talk to it."""

import contextlib
import http.client
import json
import os
import re
import select
import signal
import socket
import subprocess
import time
from pathlib import Path

from pymodbus.client import ModbusSerialClient, ModbusTcpClient

from tests.support.modbus import PATIENCE_S, RawPort

PROGRAM = Path(os.environ.get("SERVOLOOM", Path(__file__).parents[2] / "build" / "servoloom"))


def wait_until(condition):
    """For what another process does in its own time. The deadline only ends a failing test."""
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


def option_words(options):
    for name, value in options.items():
        if isinstance(value, dict):
            yield from (f"--{name}={key}={raw}" for key, raw in value.items())
        elif value is not None:
            yield f"--{name.replace('_', '-')}={value}"


class Server:
    def __init__(self, log_path, arguments, options, stdin=subprocess.DEVNULL):
        self.log_path = log_path
        self.rtu_path = options.get("modbus_rtu")
        self.token = options.get("token")
        with open(log_path, "wb") as log:
            self.process = subprocess.Popen(
                [PROGRAM, "serve", *option_words(options), *map(str, arguments)],
                cwd=log_path.parent, stdin=stdin, stdout=subprocess.PIPE, stderr=log,
                bufsize=0)

    def read_line(self):
        """The next line of stdout, which a `-- COMMAND` shares."""
        assert select.select([self.process.stdout], [], [], PATIENCE_S)[0], self.log
        return self.process.stdout.readline().decode()

    def wait_until_ready(self):
        assert self.read_line() == "servoloom: ready\n", self.log

    def stop(self, signal_number=signal.SIGTERM):
        """Returns the exit status."""
        self.process.send_signal(signal_number)
        try:
            return self.process.wait(PATIENCE_S)
        finally:
            self.process.kill()
            self.process.stdout.close()

    @property
    def log(self):
        """What a request logs is here by the time that it is answered."""
        return self.log_path.read_text(errors="replace")

    @property
    def http_port(self):
        return int(re.search(r"HTTP on \S+:(\d+)", self.log)[1])

    @property
    def tcp_port(self):
        return int(re.search(r"Modbus TCP on \S+:(\d+)", self.log)[1])

    @property
    def socketcand_port(self):
        return int(re.search(r"socketcand on \S+:(\d+)", self.log)[1])

    @property
    def descriptors(self):
        return [int(name) for name in os.listdir(f"/proc/{self.process.pid}/fd")]

    # HTTP

    def request(self, method, path, body=None, headers=None):
        """Returns the status and the answer. A body of bytes goes as it is."""
        token = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        connection = http.client.HTTPConnection("127.0.0.1", self.http_port, timeout=PATIENCE_S)
        with contextlib.closing(connection):
            data = body if body is None or isinstance(body, bytes) else json.dumps(body)
            connection.request(method, path, data, token if headers is None else headers)
            response = connection.getresponse()
            return response.status, json.load(response)

    def call(self, method, path, body=None):
        """Returns the answer to a request that must succeed."""
        status, answer = self.request(method, path, body)
        assert status == 200, answer
        return answer

    def step(self, seconds):
        self.call("POST", "/api/step", {"seconds": seconds})

    def drive(self, drive=0):
        return self.call("GET", f"/api/drives/{drive}")

    def axis(self, drive=0, axis=0):
        return self.drive(drive)["axes"][axis]

    def shaft(self, drive=0, axis=0):
        return self.axis(drive, axis)["shaft"]

    def alarm(self, drive=0):
        """The alarm's code, or None."""
        alarm = self.drive(drive)["alarm"]
        return alarm and alarm["code"]

    def read(self, key, drive=0):
        return self.call("GET", f"/api/drives/{drive}/params/{key}")["value"]

    def write(self, drive=0, **values):
        """In the order given: `write(H02_00=0, H06_03=600)`."""
        for key, value in values.items():
            self.call("PUT", f"/api/drives/{drive}/params/{key}", {"value": value})

    def input(self, name, on=True, drive=0):
        self.call("PUT", f"/api/drives/{drive}/inputs/{name}", {"on": on})

    def fault(self, name, on=True, drive=0, **members):
        self.call("PUT", f"/api/drives/{drive}/faults/{name}", {"on": on, **members})

    def load(self, torque_nm, drive=0, **members):
        self.call("PUT", f"/api/drives/{drive}/load", {"torque_nm": torque_nm, **members})

    def power_cycle(self, drive=0):
        self.call("POST", f"/api/drives/{drive}/power-cycle", {})

    # Modbus

    def port(self, baud=None):
        """The serial port, for raw frames: `with server.port() as port: port.ask(...)`."""
        return RawPort(self.rtu_path, baud)

    def connect(self, port=None):
        """A socket to one of the server's ports; by default, to the Modbus TCP gateway."""
        return socket.create_connection(("127.0.0.1", port or self.tcp_port), PATIENCE_S)

    def mbpoll(self, register, *values, count=1, kind="4", station=1, tcp=False,
               line=("-b", "57600", "-P", "none")):
        """Writes the values, or else reads and returns `count` of them, signed.

        Kind "4:int" is 32 bits. A refusal raises an AssertionError with mbpoll's words.
        """
        link = ["-m", "tcp", "-p", self.tcp_port] if tcp else ["-m", "rtu", *line]
        if kind == "4":
            values = [value & 0xFFFF for value in values]
        words = [*link, "-a", station, "-0", "-1", "-o", 10, "-t", kind, "-r", register,
                 *([] if values else ["-c", count]), "127.0.0.1" if tcp else self.rtu_path,
                 "--", *values]
        result = subprocess.run(
            ["mbpoll", *map(str, words)], capture_output=True, text=True, timeout=PATIENCE_S)
        assert result.returncode == 0, result.stderr
        return [int(n) for n in re.findall(r"^\[\d+\]:.*?(-?\d+)\)?$", result.stdout, re.M)]

    @contextlib.contextmanager
    def pymodbus(self, tcp=False, baud=57600, **settings):
        """A connected pymodbus client."""
        if tcp:
            client = ModbusTcpClient("127.0.0.1", self.tcp_port, timeout=PATIENCE_S, **settings)
        else:
            client = ModbusSerialClient(
                str(self.rtu_path), baudrate=baud, timeout=PATIENCE_S, **settings)
        assert client.connect()
        with contextlib.closing(client):
            yield client
