"""A small CANopen master for `make studio`. It moves one axis to and fro in profile position
mode, resets it after a fault, and makes one mistake, so that the Bus view has a refusal to explain.
"""

import argparse
import contextlib
import itertools
import os
import select
import struct
import time

NODE = 10
NMT, SYNC = 0x000, 0x080
RPDO_3, TPDO_3, SDO_REQUEST = 0x400 + NODE, 0x380 + NODE, 0x600 + NODE
NMT_START, DOWNLOAD = 0x01, 0x23
SHUTDOWN, SWITCH_ON, ENABLE_OPERATION, NEW_SET_POINT, FAULT_RESET = 0x06, 0x07, 0x0F, 0x10, 0x80
STATE_MASK, READY, SWITCHED_ON, ENABLED, FAULT = 0x6F, 0x21, 0x23, 0x27, 0x08

COUNTS_PER_TURN = 131072
SWING_COUNTS = 15 * COUNTS_PER_TURN
CYCLE_S = 0.02
SWING_CYCLES = 100
SILENT_CYCLES = 50

# Index, size in bytes, and value.
SETUP = [
    (0x1017, 2, 500),  # a heartbeat each 500 ms
    (0x6060, 1, 5),  # the mistake: there is no such mode
    (0x6060, 1, 1),
    (0x6081, 4, 15 * COUNTS_PER_TURN),
    (0x6083, 4, 30 * COUNTS_PER_TURN),
    (0x6084, 4, 30 * COUNTS_PER_TURN),
]


class Adapter:
    """A serial CAN adapter that speaks slcan."""

    def __init__(self, path: str) -> None:
        self.port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self.unread = b""
        os.write(self.port, b"O\r")

    def send(self, can_id: int, data: bytes = b"") -> None:
        os.write(self.port, f"t{can_id:03X}{len(data)}{data.hex()}\r".encode())

    def listen(self, seconds: float) -> dict[int, bytes]:
        """Waits so long, and returns the last data of each identifier."""
        time.sleep(seconds)
        while select.select([self.port], [], [], 0)[0] and (text := os.read(self.port, 4096)):
            self.unread += text
        *lines, self.unread = self.unread.split(b"\r")
        return {int(line[1:4], 16): bytes.fromhex(line[5:].decode())
                for line in lines if line.startswith(b"t")}


def set_up(adapter: Adapter) -> None:
    for index, size, value in SETUP:
        adapter.send(SDO_REQUEST, struct.pack("<BHBI", DOWNLOAD | (4 - size) << 2, index, 0, value))
        adapter.listen(CYCLE_S)
    adapter.send(NMT, bytes([NMT_START, NODE]))


def controlword(statusword: int, cycle: int) -> int:
    """Both the fault reset and a new set-point act on a rising edge, which comes once a swing."""
    swing_begins = cycle % SWING_CYCLES == 0
    if statusword & FAULT:
        return FAULT_RESET if swing_begins else 0
    if statusword & STATE_MASK == ENABLED:
        return ENABLE_OPERATION | (NEW_SET_POINT if swing_begins else 0)
    return {READY: SWITCH_ON, SWITCHED_ON: ENABLE_OPERATION}.get(statusword & STATE_MASK, SHUTDOWN)


def swing(adapter: Adapter) -> None:
    """Until the drive falls silent, as after a power cycle."""
    statusword, last_heard = 0, 0
    for cycle in itertools.count():
        target = cycle // SWING_CYCLES % 2 * SWING_COUNTS
        adapter.send(RPDO_3, struct.pack("<Hi", controlword(statusword, cycle), target))
        adapter.send(SYNC)
        if data := adapter.listen(CYCLE_S).get(TPDO_3):
            statusword, last_heard = int.from_bytes(data[:2], "little"), cycle
        elif cycle - last_heard > SILENT_CYCLES:
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", help="the adapter, as given to --slcan")
    adapter = Adapter(parser.parse_args().path)
    with contextlib.suppress(KeyboardInterrupt):
        while True:
            set_up(adapter)
            swing(adapter)


if __name__ == "__main__":
    main()
