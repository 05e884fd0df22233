"""The little of GDB's remote protocol that it takes to stop, step and upset an image in QEMU."""

import socket
import subprocess

from .emulator import IMAGES, PATIENCE_S, BoardError

STACK_POINTER, LINK_REGISTER, PROGRAM_COUNTER = 13, 14, 15


def symbols_of(image: str) -> dict[str, int]:
    listing = subprocess.run(["arm-none-eabi-nm", IMAGES / f"{image}.elf"],
                             capture_output=True, text=True, check=True).stdout
    return {name: int(address, 16) for address, _, name in map(str.split, listing.splitlines())}


class Debugger:
    """QEMU takes `options`, inherits `far_end`, and then waits before the first instruction."""

    def __init__(self) -> None:
        self.socket, self.far_end = socket.socketpair()
        self.socket.settimeout(PATIENCE_S)
        self.options = ["-S", "-chardev", f"socket,id=gdb,fd={self.far_end.fileno()}",
                        "-gdb", "chardev:gdb"]

    def ask(self, request: str) -> str:
        self.socket.sendall(f"+${request}#{sum(request.encode()) % 256:02x}".encode())
        reply = b""
        while reply[-3:-2] != b"#":
            if not (piece := self.socket.recv(4096)):
                raise BoardError("QEMU has left the debugger")
            reply += piece
        return reply[reply.rindex(b"$") + 1:-3].decode()

    def run_to(self, address: int) -> None:
        self.ask(f"Z0,{address:x},2")
        self.ask("c")
        self.ask(f"z0,{address:x},2")

    def register(self, number: int) -> int:
        return int.from_bytes(bytes.fromhex(self.ask("g")[8 * number:][:8]), "little")

    def set_register(self, number: int, value: int) -> None:
        registers = self.ask("g")
        text = value.to_bytes(4, "little").hex()
        self.ask(f"G{registers[:8 * number]}{text}{registers[8 * number + 8:]}")

    def read(self, address: int, size: int) -> bytes:
        return bytes.fromhex(self.ask(f"m{address:x},{size:x}"))

    def write(self, address: int, data: bytes) -> None:
        self.ask(f"M{address:x},{len(data):x}:{data.hex()}")

    def close(self) -> None:
        self.socket.close()
        self.far_end.close()
