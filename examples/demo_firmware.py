"""Runs the `aimotor` image on the emulated Cortex-M4F, and turns its motor with mbpoll.

From the root of the repository, after `make firmware`: python3 -m examples.demo_firmware
"""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tools.board.emulator import PATIENCE_S, Board, BoardError, Strap, options_for

LINE = "-m rtu -b 57600 -P none -0 -1 -q -o 10"
SPEED_REGISTER = 0x0B00


def mbpoll(board: Board, register: int, *values: int) -> str:
    command = ["mbpoll", *LINE.split(), "-r", register, board.folder / "modbus", *values]
    deadline = time.monotonic() + PATIENCE_S
    while True:  # mbpoll waits 10 s at the most, and on a busy machine the emulator may need more
        result = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        if result.returncode == 0:
            return result.stdout
        if time.monotonic() > deadline:
            raise BoardError(f"mbpoll failed: {result.stderr.strip()}")
        time.sleep(0.1)


def put(board: Board, register: int, value: int, comment: str) -> None:
    print(f"  mbpoll $LINE -r {register:#06x} ./modbus {value:<4} # {comment}", flush=True)
    mbpoll(board, register, value)


def wait_for_speed(board: Board, rpm: int) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while mbpoll(board, SPEED_REGISTER).split()[-1] != str(rpm):
        if time.monotonic() > deadline:
            raise BoardError(f"waited in vain for {rpm} rpm")
        time.sleep(0.1)
    shaft_rpm = int(board.lines("trace")[-1].split()[3]) / 1000
    print(f"  -> the drive reads {rpm} rpm in H0B_00; the shaft turns at {shaft_rpm:.1f} rpm")


def show(board: Board) -> None:
    print("The firmware on a Cortex-M4F, with a simulated motor, at an eighth of real time:")
    print("  qemu-system-arm -M mps2-an386 -kernel build/cortex-m4f/aimotor.elf")
    print(f'  LINE="{LINE}"')
    put(board, 0x0200, 0, "H02_00: speed mode")
    put(board, 0x0603, 600, "H06_03: rpm")
    put(board, 0x0303, 1, "H03_03: invert DI1, which enables")
    wait_for_speed(board, 600)
    put(board, 0x0603, 0, "H06_03: stop")
    wait_for_speed(board, 0)


def main() -> int:
    try:
        with tempfile.TemporaryDirectory() as folder, contextlib.closing(
                Board(options_for("aimotor", Strap.TRACE), Path(folder))) as board:
            show(board)
    except BoardError as error:
        print(f"demo: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
