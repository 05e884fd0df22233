"""Moves every drive on an EtherCAT line in cyclic synchronous position mode:

    servoloom serve --model sv3 --count 3 --ethercat ec0 -- python3 examples/ethercat_move.py ec0
"""

import argparse
import math
import sys

from ecmaster import Axis, BusError, Master, State, Wire
from ecmaster.axis import POSITION, SHUTDOWN, TARGET_POSITION

MOVE_CYCLES = 1000
SETTLING_CYCLES = 400
REPORT_CYCLES = 200
TOLERANCE_COUNTS = 200


def move(master: Master, axes: list[Axis], counts: int) -> bool:
    """Half a cosine, each axis further than the one before. True if all arrive."""
    origins = [axis[POSITION] for axis in axes]
    for cycle in range(1, MOVE_CYCLES + SETTLING_CYCLES + 1):
        part = (1 - math.cos(math.pi * min(cycle / MOVE_CYCLES, 1))) / 2
        for number, (axis, origin) in enumerate(zip(axes, origins), 1):
            axis[TARGET_POSITION] = origin + round(part * counts * number)
        master.cycle()
        if cycle % REPORT_CYCLES == 0:
            moved = (f"{axis[POSITION] - origin:10}" for axis, origin in zip(axes, origins))
            print(f"{cycle:5} ms", *moved, "counts")
    return all(abs(axis[TARGET_POSITION] - axis[POSITION]) <= TOLERANCE_COUNTS for axis in axes)


def run(master: Master, counts: int) -> bool:
    master.to_preop()
    master.to_op()
    print("In OP, with distributed clocks:", ", ".join(slave.sii.name for slave in master.slaves))
    axes = [Axis(master, slave) for slave in master.slaves]
    for axis in axes:
        axis.enable()
    arrived = move(master, axes, counts)
    for axis in axes:
        axis.command(SHUTDOWN, "ready to switch on")
    master.request(State.INIT)
    print("Every axis arrived." if arrived else "An axis did not arrive.")
    return arrived


def main() -> int:
    parser = argparse.ArgumentParser(description="Move every drive on an EtherCAT line.")
    parser.add_argument("interface")
    parser.add_argument("--counts", type=int, default=100_000, help="how far the first axis goes")
    arguments = parser.parse_args()
    try:
        return 0 if run(Master(Wire.open(arguments.interface), paced=True), arguments.counts) else 1
    except (BusError, OSError) as error:
        print(f"{arguments.interface}: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
