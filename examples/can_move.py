"""Moves a CANopen drive in profile position mode, with python-can and SDOs alone:

    servoloom serve --slcan ./can -- /usr/bin/python3 examples/can_move.py ./can
"""

import struct
import sys

import can

NODE = 1
SDO_REQUEST, SDO_REPLY = 0x600 + NODE, 0x580 + NODE
UPLOAD, ABORT = 0x40, 0x80
DOWNLOAD = {1: 0x2F, 2: 0x2B, 4: 0x23}  # by the size in bytes
CONTROLWORD, STATUSWORD, MODE, POSITION, TARGET = 0x6040, 0x6041, 0x6060, 0x6064, 0x607A
STATE_BITS, TARGET_REACHED, ACKNOWLEDGED = 0x006F, 0x0400, 0x1000
ENABLING = [(0x06, 0x21), (0x07, 0x23), (0x0F, 0x27)]  # each command, and the state it leads to
MOVE_COUNTS = 100_000
MOST_POLLS = 10_000


def sdo(bus: can.BusABC, command: int, index: int, value: int = 0) -> int:
    request = struct.pack("<BHBi", command, index, 0, value)
    bus.send(can.Message(arbitration_id=SDO_REQUEST, data=request, is_extended_id=False))
    while reply := bus.recv(timeout=30):
        if reply.arbitration_id == SDO_REPLY:
            answer, _, _, value = struct.unpack("<BHBi", reply.data)
            if answer == ABORT:
                sys.exit(f"{index:04X}h: abort {value:08X}h")
            return value
    sys.exit(f"node {NODE} does not answer")


def command(bus: can.BusABC, controlword: int, mask: int, status: int) -> None:
    sdo(bus, DOWNLOAD[2], CONTROLWORD, controlword)
    if not any(sdo(bus, UPLOAD, STATUSWORD) & mask == status for _ in range(MOST_POLLS)):
        sys.exit(f"the drive does not follow the controlword {controlword:04X}h")


def move(bus: can.BusABC) -> None:
    sdo(bus, DOWNLOAD[1], MODE, 1)
    for controlword, state in ENABLING:
        command(bus, controlword, STATE_BITS, state)
    start = sdo(bus, UPLOAD, POSITION)
    sdo(bus, DOWNLOAD[4], TARGET, start + MOVE_COUNTS)
    command(bus, 0x1F, ACKNOWLEDGED, ACKNOWLEDGED)
    command(bus, 0x0F, TARGET_REACHED, TARGET_REACHED)
    print(f"Moved {sdo(bus, UPLOAD, POSITION) - start} counts.")


if __name__ == "__main__":
    with can.Bus(sys.argv[1], interface="slcan", bitrate=500_000, sleep_after_open=0) as slcan:
        move(slcan)
