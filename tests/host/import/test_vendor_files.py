"""Thirteen public files of other vendors. Their identities are those of SOURCES.tsv beside them."""

from pathlib import Path

import pytest

from tests.support.imported import CSV, CanopenDrive, EthercatDrive, refusal

FOLDER = Path(__file__).resolve().parents[4] / "shared" / "vendor-files"
COUNTS = 2**17

pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="../shared/vendor-files is absent")


@pytest.mark.parametrize("name, device, vendor, product, axes, counts", [
    ("beckhoff-ax2xxx", None, 0x2, 0x07D06014, 1, COUNTS),
    ("beckhoff-ej7xxx", "0x001C000B", 0x2, 0x1C2B2852, 1, COUNTS),
    ("bohign-ms-ecat", "0x2000", 0x994, 0x2000, 1, COUNTS),
    ("copley-xe2", None, 0xAB, 0x10B0, 2, COUNTS),
    ("etg-modules-slots-sample", None, 0xE0000001, 0x10000, 2, COUNTS),
    ("ingenia-eve-xcr-e", None, 0x29C, 0x02C31001, 1, COUNTS),
    ("inovance-is620n", None, 0x100000, 0xC0108, 1, 2**20),
    ("lichuan-lc10e", None, 0x766, 0x402, 1, 2**20),
])
def test_an_esi_gives_a_drive_that_turns_in_each_mode(
        ethercat, name, device, vendor, product, axes, counts):
    line = ethercat(model=FOLDER / "esi" / f"{name}.xml", device=device)
    slave = line.slaves[0]
    assert slave.sii.identity[:2] == (vendor, product)
    assert (slave.read(0x1018, 1), slave.read(0x1018, 2)) == (vendor, product)
    assert slave.read(0x1000) & 0xFFFF == 402
    assert [slave.sii_mapping(n) for n in (2, 3)] == [slave.live_mapping(n) for n in (2, 3)]
    line.to_op()
    assert len(line.server.drive()["axes"]) == axes
    for axis in range(axes):
        drive = EthercatDrive(line, axis)
        drive.run(2)
        modes = drive.modes()
        assert modes
        for mode in modes:
            drive.turn(mode, counts, counts / 60)


@pytest.mark.parametrize("name, identity, axes, counts, units_per_rpm", [
    ("elmo-simpliq-scanned.dcf", [0x9A], 1, COUNTS, COUNTS / 60),
    ("faulhaber-mcbl.eds", [0x147, 0xC4E], 1, 2048, 1),
    ("maxon-epos4.eds", [0xFB, 0x60500000], 1, COUNTS, 1),
    ("roboteq-v2.0.eds", [0x469, 0xFFFFFFFF], 3, COUNTS, COUNTS / 60),
    ("schunk-scanned.eds", [], 1, COUNTS, COUNTS / 60),
])
def test_an_eds_gives_a_drive_that_turns_in_each_mode(
        canopen, name, identity, axes, counts, units_per_rpm):
    master = canopen(model=FOLDER / "eds" / name)
    assert [master.node()[0x1018, sub + 1] for sub in range(len(identity))] == identity
    assert len(master.server.drive()["axes"]) == axes
    for axis in range(axes):
        drive = CanopenDrive(master, axis)
        modes = drive.modes()
        assert modes
        for mode in modes:
            drive.turn(mode, counts, units_per_rpm)
    assert "CANopen: operational" in master.log


def test_the_ax2000_runs_in_the_mode_that_its_start_up_selects(ethercat):
    line = ethercat(model=FOLDER / "esi" / "beckhoff-ax2xxx.xml")
    for index, sub, value in ((0x6060, 0, 0xFE), (0x60C2, 1, 2), (0x60C2, 2, 0xFD)):
        line.slaves[0].write(index, sub, value)
    line.to_op()
    drive = EthercatDrive(line)
    for mode in (-2, CSV):
        drive.enable(mode)
        drive[0x606B] = 2 * COUNTS
        drive.run(100)
        assert (drive[0x6061], drive.shaft("speed_rpm")) == (mode, pytest.approx(120, abs=3))


def test_only_the_cia_402_devices_of_eleven_are_listed(servoloom):
    message = refusal(servoloom, FOLDER / "esi" / "beckhoff-ej7xxx.xml")
    assert message.count("(0x") == 3
