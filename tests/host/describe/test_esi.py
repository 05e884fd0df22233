"""The ESI file of every EtherCAT model, against the schema, the SII and the live dictionary."""

import functools
import re
import struct
import subprocess
from pathlib import Path

import pytest

from examples.ecmaster.sii import CLOCKS, GENERAL, RX_PDOS, TX_PDOS
from tests.support.ethercat import BusError, SdoAbort
from tests.support.ethercat.esi import Esi, number
from tests.support.ethercat.information import describe_entries, list_objects
from tests.support.server import PROGRAM

SCHEMA = Path(__file__).parents[4] / "shared" / "esi-schema" / "EtherCATInfo.xsd"
DATA_TYPES = {  # CiA 301
    "BOOL": 1, "SINT": 2, "INT": 3, "DINT": 4, "USINT": 5, "UINT": 6, "UDINT": 7, "REAL": 8,
    "STRING": 9}
COE_DETAILS = {"SdoInfo": 0x02, "PdoAssign": 0x04, "PdoConfig": 0x08, "CompleteAccess": 0x20}
READS, WRITES, RX, TX = 0x07, 0x38, 0x40, 0x80
NO_SUCH_OBJECT = 0x06020000


@functools.cache
def run(*arguments):
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True)


def describe(model):
    return run("describe", "esi", "--model", model)


def ethercat_models():
    names = re.findall(r"^  (\S+)", run("models").stdout.partition("Rigs")[0], re.M)
    return [name for name in names if "has no EtherCAT" not in describe(name).stderr]


@pytest.fixture(params=ethercat_models())
def model(request):
    return request.param


@pytest.fixture
def esi(model):
    return Esi(describe(model).stdout)


@pytest.fixture
def slave(ethercat, model):
    return ethercat(model=model).slaves[0]


def test_the_models_with_ethercat_are_among_those_tested():
    assert {"generic", "sv3"} <= set(ethercat_models())


def test_a_model_without_ethercat_is_refused():
    result = describe("cs")
    assert (result.returncode, result.stdout) == (2, "") and "generic" in result.stderr


@pytest.mark.skipif(not SCHEMA.exists(), reason="the ESI schema is not in ../shared/esi-schema")
def test_it_is_valid(model):
    result = subprocess.run(["xmllint", "--noout", "--nonet", "--schema", SCHEMA, "-"],
                            input=describe(model).stdout, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_the_identity_is_that_of_the_sii_and_of_1018h(esi, slave):
    kind = esi.device.find("Type")
    identity = (esi.vendor, number(kind.get("ProductCode")), number(kind.get("RevisionNo")))
    assert identity == slave.sii.identity[:3] == tuple(slave.read(0x1018, n) for n in (1, 2, 3))
    assert esi.device.findtext("Name") == slave.sii.name


def test_the_set_up_is_that_of_the_sii(esi, slave):
    sii = slave.sii
    assert [tuple(number(sm.get(part)) for part in ("StartAddress", "DefaultSize", "ControlByte"))
            for sm in esi.device.iterfind("Sm")] == [sm[:3] for sm in sii.sync_managers]
    assert (esi.pdos("RxPdo"), esi.pdos("TxPdo")) == (sii.pdos(RX_PDOS), sii.pdos(TX_PDOS))
    assert bytes.fromhex(esi.device.findtext("Eeprom/ConfigData")) == sii.read(0, 14)
    assert int(esi.device.findtext("Eeprom/ByteSize")) == (sii.read(0x3E, 1)[0] + 1) * 128
    for name, bit in COE_DETAILS.items():
        offered = esi.device.find("Mailbox/CoE").get(name) == "true"
        assert offered == bool(sii.category(GENERAL)[5] & bit), name
    assert [(number(mode.findtext("AssignActivate")), mode.findtext("Name"))
            for mode in esi.device.iterfind("Dc/OpMode")] == [
        (activate, sii.strings[name])
        for activate, name in struct.iter_unpack("<14xH2xB5x", sii.category(CLOCKS))]


def test_the_assigned_pdos_are_the_live_mapping(esi, slave):
    for sync_manager, tag in ((2, "RxPdo"), (3, "TxPdo")):
        assigned = [entry for place, entries in esi.pdos(tag).values() if place == sync_manager
                    for entry in entries]
        assert assigned == slave.live_mapping(sync_manager)


def test_every_object_reads_with_its_size_and_its_default(esi, slave):
    wrong = []
    for index, members in esi.objects.items():
        for sub, member in members.items():
            if member.access != "wo":
                data = slave.coe.upload(index, sub)
                if len(data) != (member.bits + 7) // 8 or member.default not in (None, data):
                    wrong.append((hex(index), sub, member, data))
    assert not wrong


def test_the_drive_has_no_object_next_to_those_listed(esi, slave):
    for index in {index + 1 for index in esi.objects} - set(esi.objects):
        with pytest.raises(SdoAbort) as aborted:
            slave.read(index)
        assert aborted.value.code == NO_SUCH_OBJECT


def test_sdo_information_lists_the_same_dictionary(esi, slave):
    if esi.device.find("Mailbox/CoE").get("SdoInfo") != "true":
        with pytest.raises(BusError, match="mailbox error"):
            list_objects(slave)
        return
    assert list_objects(slave) == list(esi.objects)
    for index, members in esi.objects.items():
        live = describe_entries(slave, index)
        assert live.keys() == members.keys(), hex(index)
        for sub, member in members.items():
            data_type, bits, access, name = live[sub]
            assert (data_type, bits) == (DATA_TYPES[member.type.partition("(")[0]], member.bits)
            assert [bool(access & mask) for mask in (READS, WRITES, RX, TX)] == [
                member.access != "wo", member.access != "ro", "R" in member.mapping,
                "T" in member.mapping], (hex(index), sub)
            assert sub == 0 or name == member.name


def test_complete_access_has_the_members_at_their_offsets(esi, slave):
    if esi.device.find("Mailbox/CoE").get("CompleteAccess") != "true":
        with pytest.raises(SdoAbort):
            slave.coe.upload(0x1018, complete=True)
        return
    for index, members in esi.objects.items():
        if len(members) == 1 or any(member.access == "wo" for member in members.values()):
            continue
        whole = int.from_bytes(slave.coe.upload(index, complete=True), "little")
        for sub, member in members.items():
            if member.default is not None and sub <= whole % 256:
                value = whole >> member.offset_bits & (1 << member.bits) - 1
                assert value == int.from_bytes(member.default, "little"), (hex(index), sub)
