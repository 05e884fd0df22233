"""An ESI file, read as a master's configuration tool would."""

import xml.etree.ElementTree as ElementTree
from typing import NamedTuple


class Member(NamedTuple):
    name: str
    type: str
    bits: int
    offset_bits: int
    access: str
    mapping: str
    default: bytes | None


def number(text):
    return int(text[2:], 16) if text.startswith("#x") else int(text)


def member(name, kind, bits, offset_bits, described_by, info):
    default = info.findtext("DefaultData")
    return Member(name, kind, bits, offset_bits, described_by.findtext("Flags/Access"),
                  described_by.findtext("Flags/PdoMapping", ""), default and bytes.fromhex(default))


class Esi:
    def __init__(self, text):
        root = ElementTree.fromstring(text)
        self.vendor = number(root.findtext("Vendor/Id"))
        self.device = root.find("Descriptions/Devices/Device")
        self.types = {
            kind.findtext("Name"): kind for kind in self.device.iterfind(".//DataTypes/*")}
        self.objects = {
            number(item.findtext("Index")): dict(self.members(item))
            for item in self.device.iterfind(".//Objects/Object")}

    def layout(self, kind):
        """Each sub-index, with its type, its offset and the element that describes it."""
        for item in kind.iterfind("SubItem"):
            offset = int(item.findtext("BitOffs"))
            if item.find("SubIdx") is not None:
                yield int(item.findtext("SubIdx")), item.findtext("Type"), offset, item
                continue
            array = self.types[item.findtext("Type")]
            base = array.findtext("BaseType")
            for place in range(int(array.findtext("ArrayInfo/Elements"))):
                yield place + 1, base, offset + place * self.bits(base), item

    def bits(self, type_name):
        return int(self.types[type_name].findtext("BitSize"))

    def members(self, item):
        kind = item.findtext("Type")
        assert self.bits(kind) == int(item.findtext("BitSize"))
        values = item.findall("Info/SubItem")
        if not values:
            name = item.findtext("Name")
            yield 0, member(name, kind, self.bits(kind), 0, item, item.find("Info"))
        for (sub, base, offset, place), value in zip(
                self.layout(self.types[kind]), values, strict=True):
            yield sub, member(
                value.findtext("Name"), base, self.bits(base), offset, place, value.find("Info"))

    def pdos(self, tag):
        """As the SII has them: the SyncManager or FFh, and the entries."""
        return {
            number(pdo.findtext("Index")): (int(pdo.get("Sm", 0xFF)), [
                tuple(number(entry.findtext(part)) for part in ("Index", "SubIndex", "BitLen"))
                for entry in pdo.iterfind("Entry")])
            for pdo in self.device.iterfind(tag)}
