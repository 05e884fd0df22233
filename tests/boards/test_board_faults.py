"""A debugger upsets the shipped image while its motor turns."""

import contextlib
import threading

import pytest

from tests.support.modbus import RawPort, read_reply, read_request, write_request
from tools.board.debugger import PROGRAM_COUNTER, STACK_POINTER, Debugger, symbols_of

GATES_ON_OFFSET = 12  # behind the three duties
SPARE_RAM = 0x20100000
UNDEFINED_INSTRUCTION, ENDLESS_LOOP = b"\x00\xde", b"\xfe\xe7"
WATCHDOG, HARD_FAULT = 2, 3
CONTROL_MODE, SPEED, INVERT_DI1, SAVE = 0x0200, 0x0603, 0x0303, 0x0C0D


def turn_motor(drive, debugger):
    """Returns with the processor stopped."""
    running = threading.Thread(target=debugger.ask, args=["c"])
    running.start()
    with RawPort(drive.folder / "modbus") as port:
        for register, value in ((CONTROL_MODE, 0), (SPEED, 600), (SAVE, 1),
                                (INVERT_DI1, 1)):
            assert port.ask(write_request(register, value)) == write_request(register, value)
    drive.wait_until(lambda: drive.shaft()[-1][2] > 100)
    debugger.socket.sendall(b"\x03")
    running.join()


@pytest.mark.parametrize("place, code, stack, exception", [
    ("svl_drive_poll", UNDEFINED_INSTRUCTION, None, HARD_FAULT),
    ("svl_drive_poll", None, "svl_main_stack", HARD_FAULT),
    ("svl_drive_poll", ENDLESS_LOOP, None, WATCHDOG),
    ("svl_drive_tick", ENDLESS_LOOP, None, WATCHDOG),
], ids=["bad instruction", "stack overflow", "main loop hangs", "tick hangs"])
def test_the_gates_go_off_before_the_reset_and_the_storage_outlasts_it(
        board, place, code, stack, exception):
    symbols = symbols_of("aimotor")
    with contextlib.closing(Debugger()) as debugger:
        drive = board("aimotor", debugger=debugger)
        turn_motor(drive, debugger)
        debugger.run_to(symbols[place])
        assert debugger.read(symbols["svl_world"] + GATES_ON_OFFSET, 1) == b"\x01"
        if code:
            debugger.write(SPARE_RAM, code)
            debugger.set_register(PROGRAM_COUNTER, SPARE_RAM)
        else:
            debugger.set_register(STACK_POINTER, symbols[stack])

        debugger.run_to(symbols["svl_on_reset"])
        assert debugger.read(symbols["svl_world"] + GATES_ON_OFFSET, 1) == b"\x00"
        debugger.ask("D")
        with RawPort(drive.folder / "modbus") as port:
            assert port.ask(read_request(SPEED)) == read_reply(600)
        assert drive.starts() == ["started", f"started after exception {exception}"]
