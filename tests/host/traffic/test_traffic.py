"""The buses' traffic, as a master causes it and as HTTP tells it."""

import random

import pytest

from examples.ecmaster import SdoAbort as CoeAbort, State, StateRefused
from tests.support.canopen import SdoAbort
from tests.support.modbus import frame, over_tcp, read_request, write_request
from tests.support.server import wait_until


def messages(server, after=0):
    found = []
    while page := server.call("GET", f"/api/traffic?after={after}")["messages"]:
        found += page
        after = page[-1]["number"]
    return found


def refusals(server):
    return [message for message in messages(server) if message["refused"]]


def streams(server, drive=0):
    answer = server.call("GET", f"/api/drives/{drive}/cyclic")
    return {stream["service"]: stream for stream in answer["streams"]}


def values(message):
    return {value["key"]: int(value["value"], 0) for value in message["values"]}


def test_modbus_registers_are_told_as_parameters_with_their_sign_and_width(serve):
    server = serve("--count", 2)
    server.mbpoll(0x0603, -600, station=2, tcp=True)
    server.mbpoll(0x110C, -100000, kind="4:int", tcp=True)
    server.mbpoll(0x110C, count=3, tcp=True)
    speed, written, read = messages(server)
    assert (speed["drive"], speed["summary"], values(speed)) == (1, "write", {"H06_03": -600})
    assert speed["request"] == write_request(0x0603, -600 & 0xFFFF, 2).hex(" ").upper()
    assert values(written) == {"H11_12": -100000}
    assert (read["summary"], values(read)) == ("read", {"H11_12": -100000, "H11_14": 200})


def ask(server, *requests):
    with server.connect() as gateway:
        for request in requests:
            gateway.sendall(over_tcp(request))
            assert gateway.recv(300)


def test_each_modbus_refusal_is_explained(serve):
    server = serve()
    ask(server, write_request(0x0200, 99), read_request(0x7777), frame(b"\x01\x04\0\0\0\1"),
        read_request(0x0603, station=9))
    expected = [("exception 03", "H02_00 = 99 is refused"), ("exception 02", "no parameter starts"),
                ("exception 01", "there is no function 04h"), ("no answer", "no drive has that")]
    for refusal, (outcome, words) in zip(refusals(server), expected, strict=True):
        assert refusal["outcome"] == outcome
        assert refusal["explanation"].startswith(words)


def test_a_poll_is_folded_and_the_writes_between_are_not(serve):
    server = serve()
    for speed in (1, 2, 1, 2, 1):
        ask(server, write_request(0x0603, speed), *[read_request(0x0603)] * 20)
    kept = messages(server)
    assert [values(one)["H06_03"] for one in kept if one["summary"] == "write"] == [1, 2, 1, 2, 1]
    assert len(kept) == 5 + 3
    poll = streams(server)["function 03h"]
    assert (poll["count"], values(poll)) == (100, {"H06_03": 1})


def test_the_record_keeps_only_its_latest_messages(canopen):
    master = canopen()
    for _ in range(50):
        master.send_together(*[(0x000, bytes([0x80, 99]))] * 100)
    answer = master.server.call("GET", "/api/traffic")
    assert answer["latest"] >= 5000
    assert answer["messages"][0]["number"] == answer["latest"] - 4095


def test_an_sdo_is_paired_with_its_answer_and_an_abort_is_explained(canopen):
    master = canopen("--count", 2)
    node = master.node(2)
    node[0x607A] = -5
    node.read(0x607A)
    with pytest.raises(SdoAbort):
        node[0x6060] = 5
    master.send(0x609, b"\x40\x00\x10\0\0\0\0\0")
    write, *_, read = [one for one in messages(master.server) if values(one) == {"607A:00": -5}]
    assert (write["drive"], write["summary"], read["summary"]) == (1, "write", "read")
    aborted, unanswered = refusals(master.server)
    assert (aborted["outcome"], values(aborted)) == ("abort 06090030h", {"6060:00": 5})
    assert "it takes only" in aborted["explanation"]
    assert unanswered["explanation"] == "no drive has that node id"


def test_can_pdos_follow_their_mapping_and_only_a_new_controlword_is_news(canopen):
    master = canopen()
    master.node(1).map(0x1602, [0x607A0020, 0x60400010])
    master.nmt(1)
    for target, controlword in enumerate([6] * 10 + [7] * 10):
        master.send(0x401, target.to_bytes(4, "little") + controlword.to_bytes(2, "little"))
        master.sync()
    kept = [values(one) for one in messages(master.server) if one["service"] == "RPDO 3"]
    assert kept == [{"607A:00": 0, "6040:00": 6}, {"607A:00": 10, "6040:00": 7}]
    cyclic = streams(master.server)
    assert values(cyclic["RPDO 3"]) == {"607A:00": 19, "6040:00": 7}
    assert values(cyclic["TPDO 3"])["6041:00"] & 0x6F == 0x23
    assert cyclic["SYNC"]["count"] == 20


def test_an_emergency_names_its_alarm(canopen):
    master = canopen()
    master.server.fault("encoder-cable")
    master.step(0.05)
    [emergency] = [one for one in messages(master.server) if one["service"] == "emergency"]
    assert emergency["explanation"].startswith(f"{master.server.alarm()}: ")


def test_any_can_frame_can_be_told(canopen):
    master, dice = canopen(), random.Random(1)
    for _ in range(10):
        master.send_together(*[
            (dice.choice([0x601, 0x601, 0x581, 0x081, 0x201, 0x701, 0x080, 0, 0x7FF]),
             dice.randbytes(dice.choice([0, 1, 2, 7, 8, 8, 8]))) for _ in range(50)])
    assert all(one["service"] and one["summary"] for one in messages(master.server))
    assert streams(master.server)


def test_ethercat_states_and_mailboxes_are_told_with_their_refusals(ethercat):
    line = ethercat(model="sv3", count=2)
    slave = line.slaves[1]
    slave.write(0x6065, 0, 123456)
    with pytest.raises(CoeAbort):
        slave.read(0x5FFF, 0)
    with pytest.raises(StateRefused):
        slave.order(State.OP)
        wait_until(lambda: slave.has_reached(State.OP))
    own = [one for one in messages(line.server) if one["drive"] == 1]
    summaries = [one["summary"] for one in own]
    assert summaries.index("request PreOP, and acknowledge") < summaries.index("is in PreOP")
    assert any(one["summary"] == "write" and 123456 in values(one).values() for one in own)
    aborted, refused = refusals(line.server)
    assert (aborted["summary"], aborted["outcome"]) == ("read 5FFF:00", "abort 06020000h")
    assert "there is no such object" in aborted["explanation"]
    assert "0011h" in refused["explanation"]


def test_ethercat_process_data_is_taken_apart_for_each_drive_and_is_no_message(ethercat):
    line = ethercat(model="generic", count=2)
    line.to_op()
    line.axis(1).enable(mode=8)
    target = line.axis(1)[0x607A] + 7
    line.axis(1)[0x607A] = target
    line.cycle(5)
    before = len(messages(line.server))
    line.cycle(100)
    assert len(messages(line.server)) == before
    first, second = streams(line.server, 0), streams(line.server, 1)
    assert values(first["RxPDO"])["6040:00"] == 0
    assert values(second["RxPDO"]).items() >= {"6040:00": 0x0F, "607A:00": target}.items()
    assert values(second["TxPDO"])["6041:00"] & 0x6F == 0x27
    assert second["RxPDO"]["summary"] == "working counter 6"
