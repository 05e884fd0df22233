"""The server makes the namespace; its COMMAND opens a raw socket there, and hands that out."""

import functools
import socket
import subprocess
import sys

import pytest

from examples.ecmaster import Axis, Master, Wire
from examples.ecmaster.wire import ETHERTYPE
from tests.support.server import PATIENCE_S, Server

INTERFACE = "ec0"

# It stays until it is signalled, or until the test's end of its stdin closes.
COURIER = f"""
import os, signal, socket
signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
raw = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
raw.bind(("{INTERFACE}", {ETHERTYPE}))
test = socket.socket(fileno=0)
socket.send_fds(test, [b"!"], [raw.fileno()])
test.recv(1)
"""


@functools.cache
def namespace_refusal():
    return subprocess.run(["unshare", "-Urn", "true"], capture_output=True, text=True).stderr


def need_namespaces():
    if namespace_refusal():
        pytest.skip(f"no user namespace can be made here: {namespace_refusal().strip()}")


class Line(Master):
    """A master with its `server`, for the log, the HTTP interface and the shaft's truth."""

    def __init__(self, log_path, arguments, options, cycle_ns):
        need_namespaces()
        self.channel, theirs = socket.socketpair()
        command = [*arguments, "--", sys.executable, "-IS", "-c", COURIER]
        with theirs:
            self.server = Server(log_path, command, {"ethercat": INTERFACE} | options, theirs)
        self.server.wait_until_ready()
        self.channel.settimeout(PATIENCE_S)
        descriptors = socket.recv_fds(self.channel, 1, 1)[1]
        assert descriptors, self.server.log
        wire = Wire(socket.socket(fileno=descriptors[0]))
        super().__init__(wire, cycle_ns, paced=options["clock"] == "realtime")

    def axis(self, drive=0, axis=0):
        return Axis(self, self.slaves[drive], axis)

    @property
    def log(self):
        """With all that the frames so far have caused: the server takes one thing at a time."""
        self.server.drive()
        return self.server.log

    def close(self):
        """Returns the server's exit status, or None if the test has stopped it already."""
        status = self.server.stop() if self.server.process.returncode is None else None
        self.wire.socket.close()
        self.channel.close()
        return status
