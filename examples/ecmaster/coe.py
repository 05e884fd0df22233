"""CANopen over EtherCAT (ETG.1000.6): SDO transfers and emergencies, through the mailbox."""

import struct
from typing import NamedTuple

from .registers import Controller, Register
from .sii import SyncManager
from .wire import BusError, attempts

MAILBOX_HEADER = struct.Struct("<HHBB")
MAILBOX_STATUS = Register.SYNC_MANAGER + 8 + 5
MAILBOX_FULL = 0x08
PROTOCOL_COE = 3
EMERGENCY, SDO_REQUEST, SDO_RESPONSE, SDO_INFORMATION = 1, 2, 3, 8

SDO_HEADER = struct.Struct("<BHB")
DOWNLOAD, UPLOAD, UPLOAD_SEGMENT, ABORT = 0x20, 0x40, 0x60, 0x80
SIZED, EXPEDITED, COMPLETE_ACCESS = 0x01, 0x02, 0x10
LAST_SEGMENT, TOGGLE = 0x01, 0x10
SHORTEST_SEGMENT = 7


class Emergency(NamedTuple):
    code: int
    register: int
    data: bytes


class SdoAbort(BusError):
    def __init__(self, index: int, sub: int, code: int) -> None:
        super().__init__(f"{index:04X}h:{sub:02X}h aborted with {code:08X}h")
        self.code = code


class Coe:
    def __init__(self, controller: Controller, outbox: SyncManager, inbox: SyncManager) -> None:
        self.controller = controller
        self.outbox = outbox
        self.inbox = inbox
        self.counter = 0
        self.emergencies: list[Emergency] = []

    def open(self) -> None:
        for number, box in enumerate((self.outbox, self.inbox)):
            self.controller.set_sync_manager(number, box.start, box.length, box.control)

    def send(self, service: int, payload: bytes) -> None:
        self.counter = self.counter % 7 + 1
        header = MAILBOX_HEADER.pack(2 + len(payload), 0, 0, PROTOCOL_COE | self.counter << 4)
        message = header + struct.pack("<H", service << 12) + payload
        self.controller.write_bytes(self.outbox.start, message.ljust(self.outbox.length, b"\0"))

    def fetch(self) -> tuple[int, bytes] | None:
        """The service and the payload of the message that waits, if one does."""
        if not self.controller.read(MAILBOX_STATUS, 1) & MAILBOX_FULL:
            return None
        message = self.controller.read_bytes(self.inbox.start, self.inbox.length)
        length, _, _, protocol = MAILBOX_HEADER.unpack_from(message)
        body = message[MAILBOX_HEADER.size:][:length]
        if protocol & 0x0F != PROTOCOL_COE:
            raise BusError(f"mailbox error {body.hex()}")
        service, payload = body[1] >> 4, body[2:]
        if service == EMERGENCY:
            self.emergencies.append(Emergency(*struct.unpack("<HB5s", payload[:8])))
        return service, payload

    def receive(self) -> bytes:
        """The next answer. Emergencies may come ahead of it."""
        for _ in attempts("an answer in the mailbox"):
            message = self.fetch()
            if message and message[0] != EMERGENCY:
                break
        assert message
        return message[1]

    def take_emergencies(self) -> list[Emergency]:
        while self.fetch():
            pass
        taken, self.emergencies = self.emergencies, []
        return taken

    def upload(self, index: int, sub: int = 0, complete: bool = False) -> bytes:
        command = UPLOAD | complete * COMPLETE_ACCESS
        answer = self._ask(SDO_HEADER.pack(command, index, sub) + bytes(4))
        if answer[0] & EXPEDITED:
            return answer[4:8 - (answer[0] >> 2 & 3)]
        size, data, toggle = struct.unpack_from("<I", answer, 4)[0], answer[8:], 0
        while len(data) < size:
            data += self._ask(bytes([UPLOAD_SEGMENT | toggle]) + bytes(SHORTEST_SEGMENT))[1:]
            toggle ^= TOGGLE
        return data[:size]

    def download(self, index: int, sub: int, data: bytes, complete: bool = False) -> None:
        command = DOWNLOAD | SIZED | complete * COMPLETE_ACCESS
        if 0 < len(data) <= 4:
            command |= EXPEDITED | (4 - len(data)) << 2
            self._ask(SDO_HEADER.pack(command, index, sub) + data.ljust(4, b"\0"))
            return
        room = self.outbox.length - MAILBOX_HEADER.size - 2
        header = SDO_HEADER.pack(command, index, sub) + struct.pack("<I", len(data))
        self._ask((header + data)[:room])
        rest, toggle = (header + data)[room:], 0
        while rest:
            segment, rest = rest[:room - 1], rest[room - 1:]
            unused = max(SHORTEST_SEGMENT - len(segment), 0)
            command = toggle | unused << 1 | (0 if rest else LAST_SEGMENT)
            self._ask(bytes([command]) + segment + bytes(unused))
            toggle ^= TOGGLE

    def _ask(self, request: bytes) -> bytes:
        self.send(SDO_REQUEST, request)
        answer = self.receive()
        if answer[0] == ABORT:
            raise SdoAbort(*struct.unpack_from("<xHBI", answer))
        return answer
