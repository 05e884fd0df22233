"""Clients that we did not write, and the data sheet that they load."""

import configparser
import json
import re
import struct
import subprocess
from pathlib import Path

import can
import pytest

from tests.support.canopen import START, Node
from tests.support.modbus import PATIENCE_S

NPM = Path(__file__).parent / "npm"
FORMATS = {1: "?", 2: "b", 3: "h", 4: "i", 5: "B", 6: "H", 7: "I", 8: "f"}


def socketcand_port(server):
    return re.search(r"socketcand on \S+:(\d+)", server.log)[1]


def variables(text):
    sheet = configparser.ConfigParser(interpolation=None)
    sheet.read_string(text)
    for kind in ("Mandatory", "Optional", "Manufacturer"):
        listing = sheet[f"{kind}Objects"]
        for place in range(int(listing["SupportedObjects"])):
            index = int(listing[str(place + 1)], 0)
            head = sheet[f"{index:04X}"]
            subs = [name for name in sheet if name.startswith(f"{index:04X}sub")]
            assert len(subs) == int(head.get("SubNumber", 0))
            yield from ((index, int(name[7:] or "0", 16), sheet[name])
                        for name in subs or [head.name])


def test_the_data_sheet_agrees_with_the_dictionary(canopen, servoloom):
    node = canopen(set={"canopen.node_id": 5}).node(5)
    entries = list(variables(servoloom("describe", "eds", "--model", "generic").stdout))
    listed = json.loads(servoloom(
        "params", "list", "--model", "generic", "--bus", "canopen", "--format", "json").stdout)
    assert {entry[:2] for entry in entries} == {
        (int(row["index"], 0), row["sub"]) for row in listed if row["index"]}
    for index, sub, entry in entries:
        if (index == 0x1003 and sub) or (index, sub) == (0x2011, 1) or entry["AccessType"] == "wo":
            continue
        data, kind = node.upload(index, sub), int(entry["DataType"], 0)
        value = struct.unpack("<" + FORMATS[kind], data)[0] if kind in FORMATS else data.decode()
        default = entry.get("DefaultValue")
        if default is not None and kind == 8:
            assert value == pytest.approx(float(default), rel=1e-6), entry.name
        elif default is not None and kind in FORMATS:
            terms = default.replace("$NODEID", "5").split("+")
            assert value == sum(int(term, 0) for term in terms), entry.name
        elif default is not None:
            assert value == default


class PythonCanMaster:
    def __init__(self, bus, server):
        self.bus, self.log = bus, server.log

    def send(self, can_id, data):
        self.bus.send(can.Message(arbitration_id=can_id, data=data, is_extended_id=False))

    def take(self, can_id):
        while (message := self.bus.recv(PATIENCE_S)).arbitration_id != can_id:
            pass
        return [bytes(message.data)]


@pytest.mark.parametrize("link, clock", [("slcan", "lockstep"), ("socketcand", "realtime")])
def test_python_can_remaps_enables_homes_and_moves(serve, tmp_path, link, clock):
    server = serve(model="generic", slcan=tmp_path / "can", socketcand=0, clock=clock)
    port = int(socketcand_port(server))
    settings = {
        "slcan": {"channel": str(tmp_path / "can"), "bitrate": 500_000, "sleep_after_open": 0},
        "socketcand": {"channel": "can0", "host": "127.0.0.1", "port": port},
    }
    with can.Bus(interface=link, **settings[link]) as bus:
        master = PythonCanMaster(bus, server)
        node = Node(master, 1)
        turn = node[0x608F, 1]
        node.map(0x1601, [0x607A0020, 0x60600008, 0x60400010])
        master.send(0, [START, 1])
        node[0x6098] = 33
        node.enable(6)
        node[0x6040] = 0x1F
        node.poll(0x1400, 0x1400)
        home_rev = server.shaft()["position_rev"]
        for controlword, bits in ((0x0F, 0), (0x1F, 0x1000), (0x0F, 0x0400)):
            master.send(0x301, struct.pack("<ibH", turn, 1, controlword))
            node.poll(0x1000 | bits, bits)
    assert server.shaft()["position_rev"] - home_rev == pytest.approx(1, abs=0.01)


def test_the_npm_client_loads_the_data_sheet_remaps_homes_and_moves(serve, servoloom, tmp_path):
    if not (NPM / "node_modules").is_dir():
        pytest.skip("the npm client is not installed; `make test` does that")
    (tmp_path / "generic.eds").write_text(servoloom("describe", "eds", "--model", "generic").stdout)
    server = serve(model="generic", socketcand=0)
    report = subprocess.check_output(
        ["node", NPM / "move.js", tmp_path / "generic.eds", socketcand_port(server)],
        timeout=PATIENCE_S)
    assert json.loads(report) == {"name": "servoloom generic", "turns": pytest.approx(1, abs=0.01)}
