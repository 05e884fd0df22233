"""The master under test, on pymodbus. It knows nothing of the simulator. By itself:

    servoloom serve machine.yaml --modbus-tcp 5020 -- /usr/bin/python3 conveyor.py 5020
"""

import sys
from typing import Any

from pymodbus.client import ModbusTcpClient

STATION = 1
ENABLE = 0x0303  # H03_03 inverts DI1, which enables
SPEED_COMMAND = 0x0603
SPEED = 0x0B00
ALARM = 0x0B22
TOLERANCE_RPM = 3
MOST_POLLS = 100_000


class DriveError(Exception):
    pass


def checked(reply: Any) -> Any:
    if reply.isError():
        raise DriveError(str(reply))
    return reply


class Conveyor:
    def __init__(self, port: int) -> None:
        self.client: Any = ModbusTcpClient("127.0.0.1", port, timeout=30)

    def write(self, register: int, value: int) -> None:
        checked(self.client.write_register(register, value & 0xFFFF, slave=STATION))

    def read(self, register: int) -> int:
        reply = checked(self.client.read_holding_registers(register, slave=STATION))
        word: int = reply.registers[0]
        return word - 0x10000 if word & 0x8000 else word

    def run_at(self, speed_rpm: int) -> None:
        """Returns once the speed is reached."""
        self.write(SPEED_COMMAND, speed_rpm)
        self.write(ENABLE, 1)
        for _ in range(MOST_POLLS):
            if alarm := self.read(ALARM):
                raise DriveError(f"alarm {alarm:X}")
            if abs(self.read(SPEED) - speed_rpm) <= TOLERANCE_RPM:
                return
        raise DriveError("the speed was not reached")


if __name__ == "__main__":
    Conveyor(int(sys.argv[1])).run_at(600)
    print("The conveyor runs at 600 rpm.")
