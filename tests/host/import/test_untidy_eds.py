"""Each kind of untidiness in an EDS or DCF, as a change to the example file."""

import struct

import pytest

from tests.support.imported import (
    EDS, PP, PV, VL, CanopenDrive, between, refusal, table, variant,
)

COUNTS = 2**17
MORE = "[ManufacturerObjects]"


def variable(name, data_type, access, default=""):
    return (f"[{name}]\nParameterName={name}\nDataType={data_type}\nAccessType={access}\n"
            f"DefaultValue={default}\nPDOMapping=1\n")


@pytest.mark.parametrize("old, new", [
    ("$NODEID+0x200", "0x200+$NODEID"), ("$NODEID+0x200", "$MY_NODE_ID+0x200"),
    ("$NODEID+0x200", "$NodeID + 512"), ("$NODEID+0x200", "0x201"), ("$NODEID+0x200", ""),
    ("DefaultValue=500", "DefaultValue = 0x1F4 ; tenths"),
    ("DefaultValue=500", "DefaultValue=0764"),
    ("DefaultValue=500", "DefaultValue=20\nParameterValue=500"), ("=-5", "=0xFB"),
    ("DataType=0x0006", "  datatype=6"), ("VendorNumber=0xABC", "VendorNumber=2748"),
    ("VendorNumber=0xABC", ""), ("DefaultValue=0xABC", "DefaultValue=0x6A"),
    ("DefaultValue=0x00020192", "DefaultValue="), ("SubNumber=3", "SubNumber=6"),
    ("[1400sub1]", "[1400SUB01]"), ("1=0x1400", "1=0x1400\n14=0x6406"),
    (MORE, f"[Comments]\nLine1={'long ' * 99}\nand prose\n[Extra]\na=1\n{MORE}"),
])
def test_another_spelling_gives_the_same_drive(servoloom, tmp_path, old, new):
    def described(path):
        return servoloom("describe", "eds", "--model", path).stdout

    assert described(variant(tmp_path, EDS, old, new)) == described(EDS) != ""


def test_a_high_limit_of_all_ones_in_a_signed_type_is_none(servoloom, tmp_path):
    path = variant(tmp_path, EDS, "LowLimit=-100\nHighLimit=100", "LowLimit=0\nHighLimit=0xFF")
    row = table(servoloom, path)["2006:00"]
    assert (row["min"], row["max"]) == ("0", "127")


def test_a_compact_array_has_its_members(servoloom, tmp_path):
    array = variable("2100", 3, "rw", 7) + "ObjectType=8\nCompactSubObj=3\n"
    lists = "[2100Name]\nNrOfEntries=1\n2=Second\n[2100Value]\nNrOfEntries=1\n3=-9\n"
    rows = table(servoloom, variant(tmp_path, EDS, MORE, array + lists + MORE))
    assert [rows[f"2100:0{sub}"]["default"] for sub in range(4)] == ["3", "7", "7", "-9"]
    assert (rows["2100:02"]["name"], rows["2100:02"]["type"]) == ("Second", "i16")


@pytest.mark.parametrize("bit_rate", ["S4", "S8"])
def test_the_default_pdos_turn_the_motor_at_any_bit_rate(canopen, bit_rate):
    master = canopen(model=EDS, count=2)
    master.command("C", bit_rate, "O")
    drive = CanopenDrive(master, node_id=2)
    drive[0x6060] = PV
    for controlword in (6, 7, 15):
        master.send(0x202, struct.pack("<Hi", controlword, 5 * COUNTS))
        master.sync(60)
    assert struct.unpack("<H", master.take(0x182)[-1])[0] & 0x6F == 0x27
    assert master.server.shaft(1)["speed_rpm"] == pytest.approx(300, abs=10)


def test_a_dcf_gives_the_node_id_and_the_bit_rate(canopen, tmp_path):
    master = canopen(model=variant(
        tmp_path, EDS, "[DeviceInfo]", "[DeviceComissioning]\nNodeID=9\nBaudrate=250\n[DeviceInfo]",
        "$NODEID+0x200", "0x209", "$NODEID+0x180", "$NODEID"))
    assert (master.node(9)[0x1400, 1], master.node(9)[0x1800, 1]) == (0x209, 0x189)
    assert "at 250000 bit/s" in master.log


def test_a_second_axis_has_its_objects_and_its_pdos(canopen, tmp_path):
    objects = between(EDS, "[6040]", "DefaultValue=0x5").replace("[60", "[68").replace("[65", "[6D")
    pdos = between(EDS, "[1400]", "0x60410010").replace("0x60", "0x68")
    for old in ("1400", "1600", "1800", "1A00"):
        pdos = pdos.replace(f"[{old}", f"[{old[:2]}40")
    pdos = pdos.replace("+0x200", "+0x240").replace("+0x180", "+0x1C0")
    master = canopen(model=variant(tmp_path, EDS, MORE, f"{objects}\n{pdos}\n{MORE}"))
    drive = CanopenDrive(master, axis=1)
    drive.enable(PV)
    master.send(0x241, struct.pack("<Hi", 15, COUNTS))
    master.sync(80)
    assert [master.take(cob_id)[-1][0] & 0x4F for cob_id in (0x181, 0x1C1)] == [0x40, 0x07]
    assert drive.shaft("speed_rpm") == pytest.approx(60, abs=3)


@pytest.mark.parametrize("changes, units_per_turn, units_per_rpm, modes", [
    pytest.param((MORE, variable("60A9", 7, "rw", "0x00B44700") + MORE), COUNTS, 1, (PP, PV),
                 id="rpm by 60A9h"),
    pytest.param(("9000000", "3000"), COUNTS, 1, (PV,), id="rpm by the top speed"),
    pytest.param((MORE, variable("60A8", 7, "rw", "0xFF410000") + MORE), 3600, 60, (PP, PV),
                 id="tenths of a degree"),
    pytest.param((MORE, variable("608Fsub1", 7, "rw", 4000) + MORE), 4000, 4000 / 60, (PP, PV),
                 id="a coarse encoder"),
    pytest.param((MORE, variable("6042", 3, "rw") + MORE), COUNTS, None, (VL,), id="mode 2"),
    pytest.param((MORE, variable("607Dsub1", 4, "rw", 0) + variable("607Dsub2", 4, "rw", 0) + MORE),
                 COUNTS, COUNTS / 60, (PP, PV), id="limits with no room"),
])
def test_it_turns_in_the_units_that_the_file_means(
        canopen, tmp_path, changes, units_per_turn, units_per_rpm, modes):
    drive = CanopenDrive(canopen(model=variant(tmp_path, EDS, *changes)))
    for mode in modes:
        drive.turn(mode, units_per_turn, units_per_rpm)


def test_a_string_takes_a_shorter_or_longer_text(canopen):
    node = canopen(model=EDS).node()
    assert node.upload(0x2005) == b"left"
    node.download(0x2005, 0, b"up")
    assert node.upload(0x2005) == b"up"


def test_a_file_of_another_profile_says_so(servoloom, tmp_path):
    path = variant(tmp_path, EDS, "0x00020192", "0x00030191", "[6040]", "[6200]")
    assert "has no CiA 402 device" in refusal(servoloom, path)


@pytest.mark.parametrize("old, new", [
    ("[2001]", "[2001"), ("DefaultValue=500", "DefaultValue 500"), ("[1400sub1]", "[1400sub100]"),
    ("DataType=0x0006", "DataType=word"), ("AccessType=rww", "AccessType=maybe"),
    ("VendorNumber=0xABC", "VendorNumber=Example"), ("; A made-up", "A made-up"),
])
def test_a_malformed_file_is_refused_with_the_line(servoloom, tmp_path, old, new):
    line = EDS.read_text().split(old)[0].count("\n") + 1
    assert f"drive.eds:{line}: " in refusal(servoloom, variant(tmp_path, EDS, old, new))


@pytest.mark.parametrize("before", [
    "[MandatoryObjects]", "[OptionalObjects]", "[1600sub2]", "[607A]", "1=0x2001", "2=0x2005",
    "[2006]", "DataType=0x0002\nAccessType=rw\n", "ccessType=rw\nLowLimit=-100",
])
def test_a_truncated_file_is_refused_with_its_last_line(servoloom, tmp_path, before):
    text = EDS.read_text().split(before)[0]
    (tmp_path / "cut.eds").write_text(text)
    message = refusal(servoloom, "cut.eds")
    assert f"cut.eds:{len(text.splitlines())}: " in message and "cut short" in message


def test_a_long_line_with_a_remark_keeps_its_whole_value(servoloom, tmp_path):
    path = variant(tmp_path, EDS, "HighLimit=100", f"HighLimit={' ' * 190}100 ; per cent")
    assert table(servoloom, path) == table(servoloom, EDS)


@pytest.mark.parametrize("form", [
    "DataType=6\nAccessType=ro", "DataType=7\nAccessType=wo", "DataType=9\nAccessType=ro",
    "DataType=7\nAccessType=ro\nObjectType=8\nCompactSubObj=2"])
def test_the_device_type_is_four_bytes_whatever_the_file_says(canopen, tmp_path, form):
    usual = "DataType=0x0007\nAccessType=ro\nDefaultValue=0x00020192"
    master = canopen(model=variant(tmp_path, EDS, usual, f"{form}\nDefaultValue=402"))
    assert master.node().upload(0x1000, 0)[:2] == struct.pack("<H", 402)
    assert len(master.node().upload(0x1000, 0)) == 4


def test_a_monitor_whose_default_has_the_node_id_shows_its_signal(canopen, tmp_path):
    master = canopen(model=variant(tmp_path, EDS, "[6041]", "[6041]\nDefaultValue=$NODEID+0x80"))
    assert master.node().read(0x6041) & 0x4F == 0x40  # switch on disabled
