"""--pcap, as Wireshark's tshark reads it."""

import signal
import subprocess

import pytest

from tests.support.ethercat import Command, Register, SdoAbort
from tests.support.server import PATIENCE_S


def decode(path, wanted, *fields):
    columns = [word for field in fields for word in ("-e", field)]
    result = subprocess.run(["tshark", "-n", "-r", path, "-Y", wanted, "-T", "fields", *columns],
                            capture_output=True, text=True, timeout=3 * PATIENCE_S)
    assert result.returncode == 0, result.stderr
    return [row.split("\t") for row in result.stdout.splitlines()]


def test_no_frame_of_a_whole_run_is_malformed(ethercat, tmp_path):
    line = ethercat(model="sv3", count=2, pcap="bus.pcap")
    slave = line.slaves[0]
    slave.coe.upload(0x1008)
    with pytest.raises(SdoAbort):
        slave.write(0x6041, 0, 0)
    line.to_op()
    line.axis().enable()
    line.server.fault("encoder-cable")
    line.cycle(50)
    assert slave.coe.take_emergencies()
    assert line.close() == 0

    rows = decode(tmp_path / "bus.pcap", "frame", "frame.protocols", "_ws.malformed",
                  "ecat_mailbox.coe.sdoidx")
    assert len(rows) > 500
    assert all(":ecat" in protocols and not malformed for protocols, malformed, _ in rows)
    assert "0x1008" in {index for _, _, index in rows}


def test_both_directions_are_there_even_if_the_server_is_killed(ethercat, tmp_path):
    line = ethercat(count=3, pcap="bus.pcap", preop=False)
    line.wire.ask(Command.BRD, 0, Register.TYPE, bytes(2))
    line.server.drive()
    line.server.stop(signal.SIGKILL)
    assert decode(tmp_path / "bus.pcap", "ecat", "ecat.cnt") == [["0"], ["3"]]


def test_modbus_is_recorded_too(serve, tmp_path):
    server = serve(pcap="bus.pcap")
    assert server.mbpoll(0x0C00) == [1]  # the station number
    rows = decode(tmp_path / "bus.pcap", "modbus && !_ws.malformed", "modbus.func_code",
                  "modbus.reference_num", "modbus.regval_uint16")
    assert rows == [["3", "3072", ""], ["3", "", "1"]]


def test_a_file_that_cannot_be_made_is_refused(servoloom):
    result = servoloom("serve", "--pcap=absent/bus.pcap", "--", "true")
    assert result.returncode == 2 and "absent/bus.pcap" in result.stderr


def test_a_server_that_cannot_start_spares_the_last_capture(servoloom, tmp_path):
    (tmp_path / "bus.pcap").write_text("precious")
    assert servoloom("serve", "--pcap=bus.pcap", "--modbus-rtu=absent/drive").returncode == 2
    assert (tmp_path / "bus.pcap").read_text() == "precious"


def test_a_full_disk_is_told_and_fails_the_run(servoloom):
    result = servoloom("serve", "--pcap=/dev/full", "--", "true")
    assert result.returncode == 1 and "No space left" in result.stderr
