"""The emulated board, on a clock that only its instructions move."""

import re
import time

import pytest

from tools.board.emulator import IMAGES, PATIENCE_S, Board, Strap, options_for

ICOUNT_SHIFT = 4


@pytest.fixture(autouse=True)
def images():
    assert (IMAGES / "bench.elf").exists(), "`make images-tested` builds the images of these tests"


class TracedBoard(Board):
    def shaft(self):
        """For each millisecond so far: gates on, turns, rpm and Nm."""
        rows = [map(int, line.split()[1:]) for line in self.lines("trace")]
        return [(bool(gates), turns / 2**20, rpm / 1e3, nm / 1e6) for gates, turns, rpm, nm in rows]

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline, self.lines("console")
            time.sleep(0.02)

    def run_for(self, seconds):
        """At least so long, in the drive's time."""
        end = len(self.lines("trace")) + 1000 * seconds
        self.wait_until(lambda: len(self.lines("trace")) > end)

    def starts(self):
        return [line for line in self.lines("console") if re.match("started", line)]


@pytest.fixture
def board(tmp_path):
    """Starts an image: `board("generic")`."""
    boards = []

    def start(image, straps=Strap.NONE, debugger=None):
        options = options_for(image, straps | Strap.TRACE, ICOUNT_SHIFT)
        if debugger is None:
            boards.append(TracedBoard(options, tmp_path))
        else:
            boards.append(
                TracedBoard(options + debugger.options, tmp_path, debugger.far_end.fileno()))
        return boards[-1]

    yield start
    for each in boards:
        each.close()
