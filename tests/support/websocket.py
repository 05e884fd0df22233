"""As much of a WebSocket client (RFC 6455) as it takes to test the live stream."""

import json
import socket
import struct

from tests.support.modbus import PATIENCE_S

TEXT, BINARY, CLOSE, PING = 1, 2, 8, 9
FINAL, MASKED = 0x80, 0x80


class WebSocket:
    """`status` is that of the handshake, and 101 if the socket is open."""

    def __init__(self, server, path="/api/live", receive_bytes=None, **headers):
        self.socket = socket.socket()
        if receive_bytes:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_bytes)
        self.socket.settimeout(PATIENCE_S)
        self.socket.connect(("127.0.0.1", server.http_port))
        self.reader = self.socket.makefile("rb")
        headers = {"Host": f"127.0.0.1:{server.http_port}", "Upgrade": "websocket",
                   "Connection": "Upgrade", "Sec-WebSocket-Version": "13",
                   "Sec-WebSocket-Key": "c2Vydm9sb29tIHN0dWRpbw=="} | headers
        lines = [f"GET {path} HTTP/1.1", *(f"{name}: {text}" for name, text in headers.items())]
        self.socket.sendall("\r\n".join([*lines, "", ""]).encode())
        self.status = int(self.reader.readline().split()[1])
        while self.reader.readline().strip():
            pass

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.reader.close()
        self.socket.close()

    def send(self, payload, opcode=TEXT):
        size = len(payload)
        length = bytes([MASKED | size]) if size < 126 else struct.pack(">BH", MASKED | 126, size)
        self.socket.sendall(bytes([FINAL | opcode]) + length + bytes(4) + payload)

    def subscribe(self, periods_ms):
        self.send(json.dumps({"subscribe": periods_ms}).encode())

    def receive(self):
        """The next message; or the code with which the server closes."""
        first, size = self.reader.read(2)
        if size >= 126:
            size = int.from_bytes(self.reader.read(2 if size == 126 else 8), "big")
        payload = self.reader.read(size)
        if first == FINAL | PING:
            return self.receive()
        return int.from_bytes(payload, "big") if first == FINAL | CLOSE else json.loads(payload)
