"""A model that is described and imported again is the same on the wire."""

import configparser

import pytest

from examples.ecmaster.sii import RX_PDOS, TX_PDOS
from tests.support.ethercat.esi import Esi
from tests.support.ethercat.information import describe_entries, list_objects
from tests.support.imported import CSP, PV, CanopenDrive, EthercatDrive


def described(servoloom, tmp_path, kind, model):
    path = tmp_path / f"{kind}.txt"
    result = servoloom("describe", kind, "--model", model)
    assert result.returncode == 0, result.stderr
    path.write_text(result.stdout)
    return path, result.stdout


def differences(own, imported):
    return {key: (own.get(key), imported.get(key))
            for key in own | imported if own.get(key) != imported.get(key)}


def ethercat_wire(line, esi):
    slave = line.slaves[0]
    has_information = esi.device.find("Mailbox/CoE").get("SdoInfo") == "true"
    return {
        "sii": (slave.sii.identity, slave.sii.name, slave.sii.sync_managers),
        "listed PDOs": (slave.sii.pdos(RX_PDOS), slave.sii.pdos(TX_PDOS)),
        "live PDOs": (slave.live_mapping(2), slave.live_mapping(3)),
        **{f"{index:04X}:{sub:02X}": description
           for index in (list_objects(slave) if has_information else [])
           for sub, description in describe_entries(slave, index).items()},
        **{f"value of {index:04X}:{sub:02X}": slave.coe.upload(index, sub)
           for index, members in esi.objects.items() for sub, member in members.items()
           if member.default and member.access != "wo"},
    }


@pytest.mark.parametrize(
    "model", ["generic", "aimotor", "b1e", "sv3", "wise-mini", "wise-mini-2", "wise-mini-3"])
def test_on_ethercat(servoloom, ethercat, tmp_path, model):
    path, text = described(servoloom, tmp_path, "esi", model)
    own, imported = ethercat(model=model), ethercat(model=path)
    assert differences(ethercat_wire(own, Esi(text)), ethercat_wire(imported, Esi(text))) == {}
    imported.to_op()
    axes = len(own.server.drive()["axes"])
    drive = EthercatDrive(imported, axes - 1)
    drive.enable(CSP)


def sections(text):
    sheet = configparser.ConfigParser(interpolation=None)
    sheet.read_string(text)
    return {name: dict(items) for name, items in sheet.items() if name[0].isdigit()}


@pytest.mark.parametrize("model", ["generic", "aimotor", "cs"])
def test_on_canopen(servoloom, canopen, tmp_path, model):
    path, text = described(servoloom, tmp_path, "eds", model)
    again = sections(servoloom("describe", "eds", "--model", path).stdout)
    for name, items in sections(text).items():
        if "defaultvalue" not in items:  # a vendor's measurement is only a stored 0 now
            again[name].pop("defaultvalue", None)
    assert differences(sections(text), again) == {}
    master = canopen(model=path)
    assert master.node()[0x1400, 0] >= 2  # CiA 301: the highest sub-index
    for name, items in sections(text).items():
        default = items.get("defaultvalue", "").replace("$NODEID+", "1+")
        if default and int(items["datatype"], 0) < 8 and items["accesstype"] != "wo" \
                and not name.startswith("1003sub"):
            index, _, sub = name.partition("sub")
            data = master.node().upload(int(index, 16), int(sub or "0", 16))
            expected = sum(int(term, 0) for term in default.split("+"))
            assert int.from_bytes(data, "little") == expected % 256 ** len(data), name
    CanopenDrive(master).enable(PV)
