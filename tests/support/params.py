"""`servoloom params` against a served drive, over each kind of link."""

import csv
import functools
import io
import json
import os
import subprocess
import sys

from tests.support.ethercat.line import INTERFACE, need_namespaces
from tests.support.server import PATIENCE_S, PROGRAM

# A loaded machine may answer late, which must not fail a test.
PATIENT = ("--timeout", 1000 * PATIENCE_S)

# The server's COMMAND, inside its network: it runs each line that the test sends.
RUNNER = """
import json, os, signal, subprocess, sys
signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
with open(sys.argv[1]) as orders:
    for line in orders:
        done = subprocess.run(json.loads(line), capture_output=True, text=True)
        print(json.dumps([done.returncode, done.stdout, done.stderr]), flush=True)
os._exit(0)
"""


class Station:
    """A server, and the command line that reaches its first drive over one link."""

    def __init__(self, serve, folder, model, link, *arguments, **options):
        self.folder, self.model, self.link, self.orders = folder, model, link, None
        path = folder / f"link{len(list(folder.glob('*.log')))}"
        options = {"model": model, "modbus_rtu": None, "modbus_tcp": None} | options
        if link == "ethercat":
            need_namespaces()
            os.mkfifo(path)
            arguments = (*arguments, "--", sys.executable, "-IS", "-c", RUNNER, path)
        own = {"modbus-rtu": path, "slcan": path, "modbus-tcp": 0, "ethercat": INTERFACE}.get(link)
        self.server = serve(*arguments, **options | {link.replace("-", "_"): own or 0})
        if link == "ethercat":
            self.orders = open(path, "w", buffering=1)
        self.via = (f"http://127.0.0.1:{self.server.http_port}" if link == "http" else
                    f"modbus-tcp:127.0.0.1:{self.server.tcp_port}" if link == "modbus-tcp" else
                    f"{link}:{own}")

    def run(self, *words, timeout=PATIENT):
        model = [] if "--model" in words else ["--model", self.model]
        command = [str(word) for word in
                   (PROGRAM, "params", *words, *model, "--via", self.via, *timeout)]
        if self.orders is None:
            return subprocess.run(
                command, cwd=self.folder, capture_output=True, text=True, timeout=4 * PATIENCE_S)
        print(json.dumps(command), file=self.orders)
        return subprocess.CompletedProcess(command, *json.loads(self.server.read_line()))

    def ok(self, *words):
        """Returns the output of a command that must succeed."""
        result = self.run(*words)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def values(self, drive=0):
        """Every value, by another way than the link."""
        return self.server.call("GET", f"/api/drives/{drive}/params")["values"]

    @functools.cached_property
    def table(self):
        return self.server.call("GET", "/api/drives/0/table")["rows"]

    def file(self, text, name="values.csv"):
        """The path of a file with these lines under a header."""
        (self.folder / name).write_text("key,value\n" + "\n".join(text.split()) + "\n")
        return self.folder / name


def rows_of(text):
    return {row["key"]: row["value"] for row in csv.DictReader(io.StringIO(text))}
