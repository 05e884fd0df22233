"""Each kind of untidiness in an ESI, as a change to the example file."""

import pytest

from examples.ecmaster import SdoAbort, StateRefused
from tests.support.ethercat.information import describe_entries
from tests.support.imported import (
    CSP, CSV, ESI, PP, PV, EthercatDrive, between, refusal, table, variant,
)

COUNTS = 2**17
DICTIONARY = between(ESI, "<Dictionary>", "</Dictionary>")
PDOS = between(ESI, "<RxPdo", "</TxPdo>")
DEVICE = between(ESI, "<Device ", "</Device>")
TARGET = "<Entry><Index>#x607A</Index><SubIndex>0</SubIndex><BitLen>32</BitLen></Entry>"
POSITION = TARGET.replace("607A", "6064")


def entry(index, bits, sub=0):
    return (f"<Entry><Index>#x{index}</Index><SubIndex>{sub}</SubIndex>"
            f"<BitLen>{bits}</BitLen></Entry>")


def form(row):
    return [row[column] for column in ("type", "min", "max", "default", "access", "effect")]


def running(ethercat, path, **options):
    line = ethercat(model=path, **options)
    line.to_op()
    return line


def test_vendor_objects_keep_their_form_and_standard_ones_act(servoloom):
    rows = table(servoloom, ESI)
    assert form(rows["2006:00"]) == ["i16", "-100", "100", "-5", "rw", "inert"]
    assert form(rows["2004:00"]) == ["u64", "", "", "5000000000", "rw", "inert"]
    assert form(rows["6072:00"]) == ["u16", "0", "65535", "2500", "rw", "acts"]


def test_the_bus_is_as_the_file_says_and_the_report_tells(ethercat):
    line = running(ethercat, ESI)
    slave = line.slaves[0]
    assert (slave.sii.identity[:3], slave.sii.name) == ((0xABC, 0x11, 2), "EX-1")
    assert [sm[:3] for sm in slave.sii.sync_managers] == [
        (0x1000, 96, 0x26), (0x1400, 96, 0x22), (0x1800, 6, 0x64), (0x1C00, 6, 0x20)]
    with pytest.raises(SdoAbort, match="06090031"):
        slave.write(0x2006, 0, 101)
    assert "acts: the bus's own objects, and 6040-6041 6060-6061 6064-6065 6072 607A" in line.log
    assert "only stored (inert): 6 of the vendor's objects" in line.log
    assert "assumed: the file gives no encoder resolution" in line.log


@pytest.mark.parametrize("declared, encoding, name", [
    ("UTF-16", "utf-16", "速度增益"), ("UTF-8", "utf-16-be", "速度增益"), ("GB2312", "gbk", "速度增益"),
    ("ISO8859-1", "latin-1", "Verstärkung"), ("ISO-8859-1", "utf-8", "Verstärkung"),
    ("Shift_JIS", "shift_jis", "速度ゲイン"), ("no-such-page", "utf-8-sig", "Verstärkung"),
])
def test_a_name_survives_its_encoding(servoloom, tmp_path, declared, encoding, name):
    path = variant(tmp_path, ESI, "UTF-8", declared, "Speed gain", name, encoding=encoding)
    assert table(servoloom, path)["2001:00"]["name"] == name


def test_a_code_page_that_is_not_declared_costs_only_its_letters(servoloom, tmp_path):
    path = variant(tmp_path, ESI, "Speed gain", "Verstärkung", encoding="latin-1")
    assert table(servoloom, path)["2001:00"]["name"] == "Verst\ufffdrkung"


def test_bare_carriage_returns_end_lines(servoloom, tmp_path):
    path = tmp_path / "drive.xml"
    path.write_bytes(ESI.read_bytes().replace(b"\n", b"\r"))
    assert table(servoloom, path) == table(servoloom, ESI)


GAIN = "<DefaultValue>500</DefaultValue>"


@pytest.mark.parametrize("old, new", [
    ("<Index>#x2001", "<Index>8193"), ("<Index>#x2001", "<Index> 0x2001 "),
    ('ProductCode="#x11"', 'ProductCode="17"'), ("<?xml", "\n <?xml"),
    (GAIN, "<DefaultData>F401</DefaultData>"), (GAIN, "<DefaultData>F4010000</DefaultData>"),
    (GAIN, "<DefaultData>1F4</DefaultData>"), (GAIN, "<DefaultData>0x01F4</DefaultData>"),
    (GAIN, "<DefaultString>500</DefaultString>"), ("-5<", "#xFFFB<"),
    (GAIN, "<SubItem><Name>x</Name><Info><MinValue>10</MinValue><MaxValue>5000</MaxValue>"
           f"{GAIN}</Info></SubItem>"),
    ("gain</Name><Type>UINT</Type><BitSize>16", "gain</Name><Type>UINT</Type><BitSize>32"),
    ("BC0A0000", "6A000000"), ("11000000", ""), ("#x00020192", "4"),
    ("<DefaultValue>#x00020192</DefaultValue>", "<DefaultData>131474</DefaultData>"),
    ('DefaultSize="6"', 'DefaultSize="0"'), (' Sm="2"', ""), ("<ProfileNo>402</ProfileNo>", ""),
    ("<Name>Speed gain", '<Name LcId="1031">Verstärkung</Name><Name LcId="1033">Speed gain'),
])
def test_another_spelling_gives_the_same_drive(servoloom, tmp_path, old, new):
    assert table(servoloom, variant(tmp_path, ESI, old, new)) == table(servoloom, ESI)


@pytest.mark.parametrize("changes", [
    pytest.param((DICTIONARY, ""), id="no dictionary"),
    pytest.param((DICTIONARY, "", PDOS, ""), id="no PDOs either"),
    pytest.param(("<Index>#x607A</Index><Name>", "<Index>#x2100</Index><Name>"), id="not listed"),
    pytest.param((TARGET, entry(0, 5) + entry("2200", 3, 1) + TARGET), id="padding and bits"),
    pytest.param((TARGET, TARGET + entry("6060", 16)), id="longer than its object"),
    pytest.param((POSITION, entry("6064", 32, 1)), id="a variable as sub-index 1"),
    pytest.param(("2500", "0", "400000", "0", "9000000", "0", "600000", "10",
                  "01000000", "00000000"), id="defaults that would not turn"),
    pytest.param(("velocity</Name><Type>DINT", "velocity</Name><Type>UDINT"), id="no sign"),
    pytest.param(('StartAddress="#x1C00"', 'StartAddress="#x9000"'), id="past the memory"),
])
def test_it_turns_in_each_mode(ethercat, tmp_path, changes):
    drive = EthercatDrive(running(ethercat, variant(tmp_path, ESI, *changes)))
    drive.run(2)
    for mode in (PP, PV, CSP, CSV):
        drive.turn(mode, COUNTS, COUNTS / 60)


def test_a_default_that_acts_as_another_reads_as_the_file_has_it(ethercat, tmp_path):
    line = ethercat(model=variant(tmp_path, ESI, "2500", "0"))
    assert line.slaves[0].read(0x6072) == 0
    assert "the default of 6072:00 is 0, which cannot be meant: it acts as 3000" in line.log


def test_wide_values_are_kept_and_mapped(ethercat, tmp_path):
    total = entry("2004", 64)
    line = ethercat(model=variant(tmp_path, ESI, TARGET, TARGET + total, POSITION, total))
    slave = line.slaves[0]
    assert (slave.read(0x2004), describe_entries(slave, 0x2004)[0][:2]) == (5 * 10**9, (0x1B, 64))
    slave.coe.download(0x2005, 0, b"gantry")
    assert (slave.coe.upload(0x2005, 0), line.server.read("2005:00")) == (b"gantry", "gantry")
    with pytest.raises(SdoAbort, match="06070013"):
        slave.coe.download(0x2004, 0, bytes(4))
    line.to_op()
    slave.outputs.set(0x2004, 2**63 + 7)
    line.cycle(3)
    assert slave.inputs.get(0x2004) == slave.read(0x2004) == 2**63 + 7


def test_a_drive_with_only_a_dc_mode_needs_dc(ethercat, tmp_path):
    ethercat(model=ESI).to_op(dc=False)
    with pytest.raises(StateRefused, match="0030h"):
        ethercat(model=variant(tmp_path, ESI, "#x0</Assign", "#x300</Assign")).to_op(dc=False)


def modular(tmp_path):
    pdos = PDOS.replace("<Index>", '<Index DependOnSlot="true">')
    modules = "".join(
        f'<Module><Type ModuleIdent="{ident}">Axis</Type>{text}</Module>'
        for ident, text in ((1, pdos), (2, pdos.replace("607A", "60FF"))))
    slot = '<Slot><ModuleIdent Default="1">1</ModuleIdent><ModuleIdent>2</ModuleIdent></Slot>'
    slots = f'<Slots SlotPdoIncrement="16" SlotIndexIncrement="#x800">{slot * 2}</Slots>'
    return variant(tmp_path, ESI, PDOS, "", "</Device>", f"{slots}</Device>",
                   "</Devices>", f"</Devices><Modules>{modules}</Modules>")


def test_each_slot_gives_an_axis(ethercat, tmp_path):
    line = running(ethercat, modular(tmp_path))
    slave = line.slaves[0]
    assert (slave.read_list(0x1C12), slave.read_list(0xF050)) == ([0x1600, 0x1610], [1, 1])
    assert slave.read_list(0x1610) == [0x68400010, 0x687A0020]
    before = line.server.shaft(0, 0)["position_rev"]
    EthercatDrive(line, 1).turn(CSP, COUNTS, COUNTS / 60)
    assert line.server.shaft(0, 0)["position_rev"] == pytest.approx(before, abs=1e-3)


def test_an_overlay_plugs_another_module(servoloom, tmp_path):
    overlay = tmp_path / "modules.yaml"
    overlay.write_text("modules: [1, 2]")
    rows = table(servoloom, modular(tmp_path), "--overlay", overlay)
    assert int(rows["1610:02"]["default"]) == 0x68FF0020
    overlay.write_text("modules: [3]")
    assert "modules.yaml:1: slot 0 cannot hold the module 0x3; it takes 0x1 0x2" in refusal(
        servoloom, modular(tmp_path), "--overlay", overlay)


@pytest.fixture
def family(tmp_path):
    terminal = '<Device><Type ProductCode="#x11" RevisionNo="1">IO-1</Type></Device>'
    others = [DEVICE.replace('"#x2">EX-1', '"#x3">EX-1'),
              DEVICE.replace('"#x11" RevisionNo="#x2">EX-1', '"#x22" RevisionNo="#x2">EX-2B')]
    return variant(tmp_path, ESI, DEVICE, terminal + DEVICE + "".join(others))


@pytest.mark.parametrize("device, identity", [
    ("ex-2b", (0x22, 2)), ("2B", (0x22, 2)), ("0x22", (0x22, 2)), ("#x22", (0x22, 2)),
    ("34", (0x22, 2)), ("0x3", (0x11, 3)), ("0x11:2", (0x11, 2)), ("EX-1:3", (0x11, 3)),
])
def test_device_picks_by_name_code_or_revision(servoloom, family, device, identity):
    rows = table(servoloom, family, "--device", device)
    assert (int(rows["1018:02"]["default"]), int(rows["1018:03"]["default"])) == identity


@pytest.mark.parametrize("options, words, listed", [
    ((), "choose one with --device", 3), (("--device", "EX-1"), "choose one", 2),
    (("--device", "ZZ"), 'has no device "ZZ"', 3), (("--device", "IO-1"), "no CiA 402 device", 3),
])
def test_an_open_choice_lists_the_candidates(servoloom, family, options, words, listed):
    message = refusal(servoloom, family, *options)
    assert words in message and "EX-1 (0x00000011:0x00000003)" in message
    assert message.count("(0x") == listed


def test_a_file_without_a_drive_says_so(servoloom, tmp_path):
    path = variant(tmp_path, ESI, DEVICE, "<Device><Type>IO-1</Type></Device>")
    assert "has no CiA 402 device" in refusal(servoloom, path)


@pytest.mark.parametrize("old, new", [
    ("Speed gain</Name>", "Speed gain</Nome>"), ("Speed gain", "Speed & gain"),
    ("<Index>#x2001", "<Index>#x2G01"), ("<Index>#x2001", "<Index>#x12001"),
    ("<BitLen>16</BitLen>", ""), ('ProductCode="#x11"', 'ProductCode="eleven"'),
    ("<EtherCATInfo ", '<!DOCTYPE a [<!ENTITY b SYSTEM "drive.xml">]><EtherCATInfo '),
    ("<GroupType>", "<a>" * 1000),
])
def test_a_malformed_file_is_refused_with_the_line(servoloom, tmp_path, old, new):
    line = ESI.read_text().split(old)[0].count("\n") + 1
    assert f"drive.xml:{line}: " in refusal(servoloom, variant(tmp_path, ESI, old, new))


@pytest.mark.parametrize("share", [0.01, 0.3, 0.7, 0.998])
def test_a_truncated_file_is_refused_with_its_last_line(servoloom, tmp_path, share):
    text = ESI.read_text()[:int(share * ESI.stat().st_size)]
    (tmp_path / "cut.xml").write_text(text)
    line = text.count("\n") + 1
    assert f"cut.xml:{line}: the XML is malformed or cut short" in refusal(servoloom, "cut.xml")
