"""The CAN links, the lock-step clock behind them, and what they log."""

import subprocess

import pytest

from tests.support.canopen import RESET_NODE, START

SAVE = 0x65766173


def test_slcan_answers_as_an_adapter_does(canopen):
    master = canopen()
    lines = ("O", "S6", "F", "t1230", "T000001230", "t12", "X", "C", "t1230", "S9")
    assert master.command(*lines) == [
        "\a", "\a", "F00\r", "z\r", "Z\r", "\a", "\a", "\r", "\a", "\a"]


@pytest.mark.parametrize("setting, replies", [("S6", 1), ("s001C", 1), ("S8", 0)])
def test_a_client_at_another_bit_rate_gets_silence_and_a_reason(canopen, setting, replies):
    master = canopen()
    master.command("C", setting, "O", "t60184000100000000000")
    assert len(master.take(0x581)) == replies
    assert ("set the sender's bit rate to 500000" in master.log) == (replies == 0)


def test_nodes_count_up_boot_at_a_reset_and_hear_each_other(canopen):
    master = canopen(count=2)
    master.nmt(RESET_NODE)
    assert master.frames == [(0x701, b"\0"), (0x702, b"\0")]
    master.node(2)[0x1016, 1] = 1 << 16 | 30
    master.node(1)[0x1017] = 10
    master.step(0.2)
    assert master.server.alarm(1) is None
    master.node(1)[0x1017] = 0
    master.step(0.04)
    assert master.server.alarm(1) == "F50"


def test_requests_move_time_until_sync_takes_over(canopen):
    master = canopen(cycle=2)
    master.node().download(0x1006, 0, (5000).to_bytes(4, "little"))
    master.nmt(START)
    master.send(0x77F, [5])
    assert master.server.drive()["time_s"] == 0.004
    for controlword in range(10):
        master.sync()
        master.send(0x201, [controlword % 2 * 6, 0])
        master.node().read(0x6041)
    master.sync()
    assert master.server.drive()["time_s"] == 0.004 + 11 * 0.005


@pytest.mark.parametrize("options, frame, words", [
    ({}, (0x201, [6, 0]), "the node is pre-operational; send the NMT command 01h"),
    ({}, (0x301, [6, 0, 1]), "clear bit 31 of 1401:01"),
    ({}, (0x605, bytes(8)), "no drive answers an SDO for node 5"),
    ({}, (0x601, [0x40, 0, 0x10, 0]), "pad it to 8"),
    ({"set": {"canopen.enabled": 0}}, (0, [1, 0]), "store canopen.enabled = 1"),
])
def test_an_ignored_frame_is_explained(canopen, options, frame, words):
    master = canopen(**options)
    master.send(*frame)
    assert master.frames == [] and words in master.log


def test_each_bus_keeps_its_own_stored_objects(canopen, serve, tmp_path):
    master = canopen(state=tmp_path / "state")
    master.node().map(0x1600, [0x60600008])
    master.node()[0x6068] = 7
    master.node()[0x1010, 1] = SAVE
    master.server.stop()
    server = serve(model="generic", state=tmp_path / "state")
    assert (server.read("1600:01"), server.read("6068:00")) == (0x60400010, 7)
    server.write(**{"1010:01": SAVE})
    server.stop()
    assert canopen(state=tmp_path / "state").node()[0x1600, 1] == 0x60600008


def test_socketcand_clients_share_the_bus_with_slcan(canopen):
    master = canopen(socketcand=0)
    with master.server.connect(master.server.socketcand_port) as client:
        assert client.recv(100) == b"< hi >"
        for command in (b"< open can0 >", b"< rawmode >"):
            client.sendall(command)
            assert client.recv(100) == b"< ok >"
        client.sendall(b"< send 601 8 40 0 10 0 0 0 0 0 >")
        assert client.recv(100) == b" < frame 581 0.000000 4300100092010200 >"
        client.sendall(b"< send 601 9 >")
        assert client.recv(200).startswith(b"< error ")
    assert len(master.take(0x601)) == len(master.take(0x581)) == 1


def test_wireshark_decodes_the_capture(canopen, tmp_path):
    master = canopen(pcap=tmp_path / "can.pcap")
    master.node().read(0x1018, 2)
    fields = subprocess.check_output(
        ["tshark", "-r", tmp_path / "can.pcap", "-d", "can.subdissector,canopen", "-T", "fields",
         "-e", "can.id", "-e", "canopen.sdo.main_idx"], text=True)
    assert [int(field, 0) for field in fields.split()] == [0x601, 0x1018, 0x581, 0x1018]


@pytest.mark.parametrize("arguments, words", [
    (("--socketcan", "nosuchcan"), "there is no interface nosuchcan"),
    (("--model", "sv3", "--slcan", "can"), "the model sv3 has no CANopen"),
    (("--slcan", "can", "--ethercat", "ec0"), "not on both"),
])
def test_a_link_that_cannot_work_is_refused(servoloom, arguments, words):
    result = servoloom("serve", *arguments)
    assert result.returncode == 2 and words in result.stderr
