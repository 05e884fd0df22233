"""Faults of the cable, station aliases, and the bus as HTTP shows it."""

import pytest

from tests.support.ethercat import Command, Datagram, Register, State
from examples.ecmaster.wire import pack_frame

ALIAS_WORD = 4


def drives_that_answer(line):
    return line.wire.ask(Command.BRD, 0, Register.TYPE, bytes(1)).working_counter


def frames_that_return(line, count):
    """Which of so many come back. Frames keep their order, so the last ends the wait."""
    probe = [Datagram.at(Command.BRD, 0, Register.TYPE, bytes(1))]
    for index in range(count):
        line.wire.socket.send(pack_frame(probe, index))
    returned = []
    while count - 1 not in returned:
        returned.append(line.wire.socket.recv(2048)[17])
    return returned


def test_link_down_breaks_the_line_at_that_drive(ethercat):
    line = ethercat(count=3)
    line.server.fault("link-down", drive=1)
    assert drives_that_answer(line) == 1
    line.server.fault("link-down", on=False, drive=1)
    assert drives_that_answer(line) == 3


def test_the_drives_behind_a_break_fall_out_of_op_and_those_ahead_run_on(ethercat):
    line = ethercat(model="sv3", count=3)
    line.to_op()
    for drive in range(3):
        line.axis(drive).enable()
    line.server.fault("link-down", drive=1)
    assert {line.exchange() for _ in range(300)} == {3}
    drives = [line.server.drive(drive) for drive in range(3)]
    assert [drive["ethercat"]["state"] for drive in drives] == ["OP", "SAFEOP", "SAFEOP"]
    assert [drive["alarm"] is not None for drive in drives] == [False, True, True]


def test_frame_loss_drops_as_many_frames_as_its_count(ethercat):
    line = ethercat(count=2)
    line.server.fault("frame-loss", count=3)
    assert frames_that_return(line, 5) == [3, 4]


def test_frame_loss_drops_one_frame_unless_told_and_can_be_called_off(ethercat):
    line = ethercat()
    line.server.fault("frame-loss")
    assert frames_that_return(line, 3) == [1, 2]
    line.server.fault("frame-loss", count=100)
    line.server.fault("frame-loss", on=False)
    assert frames_that_return(line, 2) == [0, 1]


@pytest.mark.parametrize("lost, state", [(1, State.OP), (300, State.SAFEOP)])
def test_a_drive_rides_out_a_lost_cycle_and_not_a_run_of_them(ethercat, lost, state):
    line = ethercat(model="sv3")
    line.to_op()
    line.axis().enable()
    line.server.fault("frame-loss", count=lost)
    for _ in range(lost):
        line.wire.send(line.process_datagrams())
        line.server.drive()  # a burst might overflow the socket
    line.exchange()
    assert line.slaves[0].status()[0] == state
    assert (line.server.alarm() is None) == (state == State.OP)


@pytest.mark.parametrize("name, body, words", [
    ("frame-loss", {"on": True, "count": -1}, "count"),
    ("frame-loss", {"on": True, "count": 1.5}, "count"),
    ("jam", {"on": True, "count": 2}, "frame-loss"),
])
def test_a_count_that_makes_no_sense_is_refused(ethercat, name, body, words):
    status, answer = ethercat(preop=False).server.request(
        "PUT", f"/api/drives/0/faults/{name}", body)
    assert status == 400 and words in answer["error"]


def test_a_drive_on_canopen_shows_no_ethercat_status(canopen):
    assert "ethercat" not in canopen().server.drive()


def test_a_scenario_takes_the_faults_of_the_cable(servoloom, tmp_path):
    def run(fault):
        (tmp_path / "s.yaml").write_text(f"drives: [{{model: sv3}}]\nsteps:\n- fault: {fault}\n")
        return servoloom("run", "s.yaml")

    assert run("{link-down: true, frame-loss: 3}").returncode == 0
    refused = run("{frame-loss: -3}")
    assert refused.returncode == 2 and "s.yaml:3" in refused.stderr


def test_a_malformed_frame_is_dropped_and_explained(ethercat):
    line = ethercat()
    frame = bytearray(pack_frame([Datagram.at(Command.BRD, 0, Register.TYPE, bytes(2))], 200))
    frame[22] = 0xFF  # the datagram's length
    line.wire.socket.send(frame)
    assert frames_that_return(line, 1) == [0]
    assert "datagrams do not fit" in line.log


def test_http_shows_the_state_on_the_bus(ethercat):
    line = ethercat(count=2)
    line.slaves[1].order(State.OP)  # from PREOP, which is no transition
    assert line.slaves[1].status() == (State.PREOP, 0x0011)
    assert line.server.drive(1)["ethercat"] == {
        "state": "PREOP", "al_status_code": 0x0011, "station_address": 0x1002, "station_alias": 0}


@pytest.mark.parametrize("model", ["generic", "sv3"])
def test_an_alias_that_is_a_number_is_the_station_alias(ethercat, tmp_path, model):
    (tmp_path / "machine.yaml").write_text(
        f"drives: [{{model: {model}, alias: 77}}, {{model: {model}, alias: feeder}}]")
    line = ethercat("machine.yaml")
    for _ in ("as started", "after a power cycle"):
        assert [s.controller.read(Register.STATION_ALIAS) for s in line.slaves] == [77, 0]
        assert line.slaves[0].sii.read(ALIAS_WORD, 2) == bytes([77, 0])
        line.server.power_cycle(0)
        line.scan()


@pytest.mark.parametrize("aliases, words", [((1, 65536), "0 to 65535"), ((16, "0x10"), "already")])
def test_a_station_alias_must_fit_and_be_unique(servoloom, tmp_path, aliases, words):
    (tmp_path / "machine.yaml").write_text("drives:\n- alias: {}\n- alias: {}\n".format(*aliases))
    result = servoloom("serve", "machine.yaml", "--", "true")
    assert result.returncode == 2 and "machine.yaml:3" in result.stderr and words in result.stderr
