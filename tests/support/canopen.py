"""A small CANopen master that speaks slcan to a lock-step server.

Each call returns once the drives have done all that it sets off, so no test waits for time.
"""

import os
import re
import select
import struct
from collections import namedtuple

from tests.support.modbus import PATIENCE_S

START, STOP, PRE_OPERATIONAL, RESET_NODE, RESET_COMMUNICATION = 0x01, 0x02, 0x80, 0x81, 0x82
NOT_VALID = 1 << 31

Frame = namedtuple("Frame", "id data")
Emergency = namedtuple("Emergency", "code register maker")


class SdoAbort(Exception):
    def __init__(self, code):
        super().__init__(f"SDO abort {code:08X}h")
        self.code = code


class Master:
    def __init__(self, server, path):
        self.server = server
        self.path = path
        self.port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self.frames = []
        self.command("O")

    def close(self):
        os.close(self.port)

    @property
    def log(self):
        return self.server.log

    def command(self, *lines):
        """Sends slcan lines at once, and returns their answers. Frames go to `frames`."""
        os.write(self.port, "".join(f"{line}\r" for line in (*lines, "N")).encode())
        text = b""
        while not re.search(rb"NSVL0\r(t\w+\r)*$", text):
            assert select.select([self.port], [], [], PATIENCE_S)[0], self.log
            text += os.read(self.port, 65536)
        answers = []
        for line in re.findall(r"[^\r\a]*[\r\a]", text.decode()):
            if line[0] == "t":
                data = bytes.fromhex(line[5:5 + 2 * int(line[4])])
                self.frames.append(Frame(int(line[1:4], 16), data))
            elif line != "NSVL0\r":
                answers.append(line)
        return answers

    def send(self, can_id, data=b""):
        self.send_together((can_id, data))

    def send_together(self, *frames):
        self.command(*(f"t{can_id:03X}{len(data)}{bytes(data).hex()}" for can_id, data in frames))

    def request(self, can_id, size=0):
        """A remote frame."""
        self.command(f"r{can_id:03X}{size}")

    def take(self, can_id):
        """The data of the frames with this identifier since they were last taken."""
        self.command()
        taken = [frame.data for frame in self.frames if frame.id == can_id]
        self.frames = [frame for frame in self.frames if frame.id != can_id]
        return taken

    def nmt(self, command, node=0):
        self.send(0, [command, node])

    def sync(self, count=1):
        for _ in range(count):
            self.send(0x80)

    def step(self, seconds):
        self.server.step(seconds)

    def node(self, node_id=1):
        return Node(self, node_id)


class Node:
    """`node[0x6040] = 6` and `node[0x1018, 1]` are SDOs; a refusal raises SdoAbort."""

    def __init__(self, master, node_id):
        self.master = master
        self.id = node_id
        self.sizes = {}

    def ask(self, request):
        """One SDO frame, padded. Returns the reply."""
        self.master.send(0x600 + self.id, bytes(request).ljust(8, b"\0"))
        replies = self.master.take(0x580 + self.id)
        assert len(replies) == 1, f"{len(replies)} replies\n{self.master.log}"
        if replies[0][0] == 0x80:
            raise SdoAbort(int.from_bytes(replies[0][4:], "little"))
        return replies[0]

    def upload(self, index, sub=0):
        reply = self.ask(struct.pack("<BHB", 0x40, index, sub))
        if reply[0] & 2:
            return reply[4:8 - (reply[0] >> 2 & 3)]
        data, toggle = b"", 0
        while True:
            reply = self.ask([0x60 | toggle])
            data, toggle = data + reply[1:8 - (reply[0] >> 1 & 7)], toggle ^ 0x10
            if reply[0] & 1:
                return data

    def download(self, index, sub, data):
        self.ask(struct.pack("<BHB", 0x23 | (4 - len(data)) << 2, index, sub) + data)

    def read(self, index, sub=0, signed=False):
        return int.from_bytes(self.upload(index, sub), "little", signed=signed)

    def write(self, index, sub, value):
        """The first write to an object reads it, to learn its size."""
        if (index, sub) not in self.sizes:
            self.sizes[index, sub] = len(self.upload(index, sub))
        size = self.sizes[index, sub]
        self.download(index, sub, value.to_bytes(size, "little", signed=value < 0))

    def __getitem__(self, address):
        return self.read(*address) if isinstance(address, tuple) else self.read(address)

    def __setitem__(self, address, value):
        self.write(*(address if isinstance(address, tuple) else (address, 0)), value)

    def map(self, index, entries, kind=255):
        """Remaps the PDO with this mapping object in the order of CiA 301, and switches it on."""
        cob_id = self[index - 0x200, 1]
        self[index - 0x200, 1] = cob_id | NOT_VALID
        self[index - 0x200, 2] = kind
        self[index, 0] = 0
        for sub, entry in enumerate(entries, 1):
            self[index, sub] = entry
        self[index, 0] = len(entries)
        self[index - 0x200, 1] = cob_id & ~NOT_VALID

    def poll(self, mask, bits, most=20_000):
        """Reads the statusword until it has these bits. Without SYNC, each read moves a cycle."""
        assert any(self[0x6041] & mask == bits for _ in range(most)), self.master.log

    def enable(self, mode):
        self[0x6060] = mode
        for controlword, state in ((0x06, 0x21), (0x07, 0x23), (0x0F, 0x27)):
            self[0x6040] = controlword
            self.poll(0x6F, state, 1000)

    def take_emergencies(self):
        return [Emergency(*struct.unpack("<HB5s", data))
                for data in self.master.take(0x80 + self.id)]
