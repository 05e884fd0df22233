"""An image in QEMU's mps2-an386, with its UARTs on pseudo-terminals and files."""

import os
import subprocess
import tty
from enum import IntFlag
from pathlib import Path

IMAGES = Path(__file__).parents[2] / "build" / "cortex-m4f"
QEMU = ["qemu-system-arm", "-M", "mps2-an386", "-nodefaults", "-display", "none"]
STRAPS_ADDRESS = 0x21F00000
PATIENCE_S = 240
COUNTING_SHIFT = 7  # the stand's images count instructions by their time, 2^7 ns each


class Strap(IntFlag):
    """As enum svl_strap has them."""

    NONE = 0
    ETHERCAT = 1
    TRACE = 2


class BoardError(Exception):
    """An image did not do what it should; the text says what."""


def options_for(image: str, straps: int = 0, icount_shift: int | None = None) -> list[str]:
    """With a shift, each instruction takes 2^shift ns, and the wall clock counts for nothing."""
    timing = [] if icount_shift is None else ["-icount", f"shift={icount_shift},sleep=off"]
    return [*QEMU, *timing, "-kernel", str(IMAGES / f"{image}.elf"),
            "-device", f"loader,addr={STRAPS_ADDRESS:#x},data={straps:#x},data-len=4"]


def run_to_reset(image: str, straps: int = 0) -> dict[str, list[int]]:
    """The numbers that an image of the stand prints on its console, by their labels."""
    console = ["-no-reboot", "-serial", "null", "-serial", "null", "-serial", "stdio"]
    result = subprocess.run([*options_for(image, straps, COUNTING_SHIFT), *console],
                            stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            timeout=PATIENCE_S, check=False)
    if result.returncode != 0 or not result.stdout or result.stdout.startswith("failed"):
        raise BoardError(f"{image}: {' '.join((result.stdout or result.stderr).split())}")
    lines = [line.split() for line in result.stdout.splitlines()]
    return {label: [int(number) for number in numbers] for label, *numbers in lines}


class Board:
    """A running image. Its ports appear in the folder, under their names.

    The terminals are held open here, so that clients may come and go.
    """

    TERMINALS = ("modbus", "slcan", "ethercat")
    UARTS = ("modbus", "slcan", "console", "ethercat", "trace")

    def __init__(self, options: list[str], folder: Path, *inherited: int) -> None:
        self.folder = folder
        self.descriptors: list[int] = []
        ports = [option for name in self.UARTS for option in self.open_port(name)]
        with open(folder / "qemu.log", "wb") as log:
            self.process = subprocess.Popen([*options, *ports], stdin=subprocess.DEVNULL,
                                            stderr=log, pass_fds=[*self.descriptors, *inherited])

    def open_port(self, name: str) -> list[str]:
        path = self.folder / name
        if name not in self.TERMINALS:
            path.touch()
            return ["-serial", f"file:{path}"]
        ours, clients = os.openpty()
        tty.setraw(clients)
        path.symlink_to(os.ttyname(clients))
        self.descriptors += [ours, clients]
        return ["-add-fd", f"fd={ours},set={ours}",
                "-chardev", f"serial,id={name},path=/dev/fdset/{ours}",
                "-serial", f"chardev:{name}"]

    def lines(self, name: str) -> list[str]:
        """The whole lines that the console or the trace has brought so far."""
        if self.process.poll() is not None:
            raise BoardError(f"QEMU has ended: {(self.folder / 'qemu.log').read_text()}")
        return (self.folder / name).read_text().split("\n")[:-1]

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for descriptor in self.descriptors:
            os.close(descriptor)
