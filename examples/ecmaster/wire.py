"""Datagrams in Ethernet frames (ETG.1000.4), there and back."""

import socket
import struct
import time
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

ETHERTYPE = 0x88A4
ETHERNET_HEADER = b"\xff" * 6 + bytes.fromhex("000001000001") + ETHERTYPE.to_bytes(2, "big")
SHORTEST_FRAME = 60
LONGEST_PAYLOAD = 1498
HOLDS_DATAGRAMS = 0x1000
MORE_FOLLOW = 0x8000
LENGTH_MASK = 0x07FF
DATAGRAM_HEADER = struct.Struct("<BBIHH")
DATAGRAM_OVERHEAD = DATAGRAM_HEADER.size + 2
PATIENCE_S = 20.0

Command = IntEnum(
    "Command", "NOP APRD APWR APRW FPRD FPWR FPRW BRD BWR BRW LRD LWR LRW ARMW FRMW", start=0)


class BusError(Exception):
    """The bus did not do what it was asked."""


@dataclass(frozen=True)
class Datagram:
    command: Command
    address: int
    data: bytes
    working_counter: int = 0

    @classmethod
    def at(cls, command: Command, station: int, register: int, data: bytes) -> "Datagram":
        return cls(command, station & 0xFFFF | register << 16, data)


def pack_frame(datagrams: list[Datagram], index: int = 0) -> bytes:
    body = b""
    for number, datagram in enumerate(datagrams, 1):
        length = len(datagram.data) | (MORE_FOLLOW if number < len(datagrams) else 0)
        body += DATAGRAM_HEADER.pack(datagram.command, index, datagram.address, length, 0)
        body += datagram.data + struct.pack("<H", datagram.working_counter)
    frame = ETHERNET_HEADER + struct.pack("<H", len(body) | HOLDS_DATAGRAMS) + body
    return frame.ljust(SHORTEST_FRAME, b"\0")


def unpack_frame(frame: bytes) -> Iterator[Datagram]:
    at, length = len(ETHERNET_HEADER) + 2, MORE_FOLLOW
    while length & MORE_FOLLOW:
        command, _, address, length, _ = DATAGRAM_HEADER.unpack_from(frame, at)
        data = frame[at + DATAGRAM_HEADER.size:][:length & LENGTH_MASK]
        at += DATAGRAM_OVERHEAD + len(data)
        yield Datagram(Command(command), address, data, struct.unpack_from("<H", frame, at - 2)[0])


def attempts(waiting_for: str) -> Iterator[None]:
    """Turns of a polling loop, which fails when patience runs out."""
    deadline = time.monotonic() + PATIENCE_S
    while time.monotonic() < deadline:
        yield
    raise BusError(f"waited in vain for {waiting_for}")


class Wire:
    def __init__(self, raw_socket: socket.socket) -> None:
        self.socket = raw_socket
        self.socket.settimeout(PATIENCE_S)
        self.index = 0

    @classmethod
    def open(cls, interface: str) -> "Wire":
        raw_socket = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
        raw_socket.bind((interface, ETHERTYPE))
        return cls(raw_socket)

    def send(self, datagrams: list[Datagram]) -> None:
        self.index = (self.index + 1) % 256
        self.socket.send(pack_frame(datagrams, self.index))

    def receive(self) -> list[Datagram]:
        """The answer to the last frame sent. Those to earlier ones are passed over."""
        while True:
            try:
                frame = self.socket.recv(2048)
            except TimeoutError:
                raise BusError("a frame did not come back") from None
            if frame[len(ETHERNET_HEADER) + 3] == self.index:
                return list(unpack_frame(frame))

    def transact(self, *datagrams: Datagram) -> list[Datagram]:
        """In as few frames as hold them."""
        frames: list[list[Datagram]] = []
        room = 0
        for datagram in datagrams:
            size = DATAGRAM_OVERHEAD + len(datagram.data)
            if size > room:
                frames.append([])
                room = LONGEST_PAYLOAD
            frames[-1].append(datagram)
            room -= size
        answers = []
        for frame in frames:
            self.send(frame)
            answers += self.receive()
        return answers

    def ask(self, command: Command, station: int, register: int, data: bytes) -> Datagram:
        return self.transact(Datagram.at(command, station, register, data))[0]
