"""Modbus frames, built as the specifications say, and a bare serial client."""

import os
import select
import struct
import termios

PATIENCE_S = 30


def frame(data):
    """Bytes or hex, with the CRC added."""
    data = bytes.fromhex(data) if isinstance(data, str) else data
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + struct.pack("<H", crc)


def read_request(register, count=1, station=1):
    return frame(struct.pack(">BBHH", station, 0x03, register, count))


def read_reply(*values, station=1):
    return frame(struct.pack(f">BBB{len(values)}H", station, 0x03, 2 * len(values), *values))


def write_request(register, value, station=1):
    """The reply to it is the same."""
    return frame(struct.pack(">BBHH", station, 0x06, register, value & 0xFFFF))


def over_tcp(rtu_frame, transaction=1):
    return struct.pack(">HHH", transaction, 0, len(rtu_frame) - 2) + rtu_frame[:-2]


def receive(source, size):
    """Exactly `size` bytes from a descriptor or a socket; fewer only if it closes."""
    data = b""
    while len(data) < size:
        assert select.select([source], [], [], PATIENCE_S)[0], f"silence after {data.hex(' ')!r}"
        piece = os.read(source if isinstance(source, int) else source.fileno(), size - len(data))
        if not piece:
            break
        data += piece
    return data


class RawPort:
    """A client that neither flushes the port nor sets it up, but for a rate if one is given.

    To show that a request gets no reply, send it and then `ask` another: replies keep their order.
    """

    def __init__(self, path, baud=None):
        self.descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY)
        if baud is not None:
            self.set_baud(baud)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.descriptor)

    def set_baud(self, baud):
        settings = termios.tcgetattr(self.descriptor)
        settings[4] = settings[5] = getattr(termios, f"B{baud}")
        termios.tcsetattr(self.descriptor, termios.TCSANOW, settings)

    def send(self, data):
        os.write(self.descriptor, data)

    def reply(self):
        head = receive(self.descriptor, 3)
        rest = 2 if head[1] & 0x80 else head[2] + 2 if head[1] == 0x03 else 5
        return head + receive(self.descriptor, rest)

    def ask(self, request):
        self.send(request)
        return self.reply()
