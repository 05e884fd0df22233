"""A backup and a restore onto a fresh drive leave no difference: every model, on every link."""

import os
import random
import struct

import pytest

from tests.support.params import rows_of

MODBUS = ("modbus-rtu", "modbus-tcp")
LINKS = {
    "generic": (*MODBUS, "slcan", "ethercat", "http"),
    "aimotor": (*MODBUS, "slcan", "ethercat", "http"),
    "cs": (*MODBUS, "http"),  # it stores no object of CANopen
    "sv3": ("ethercat", "http"),
    "b1e": ("ethercat", "http"),
    "wise-mini": ("ethercat", "http"),
    "wise-mini-2": ("ethercat", "http"),
    "wise-mini-3": ("ethercat", "http"),
}
SEED = os.environ.get("SEED", "")
MOST_CHANGES = 200

# These would take the drive off the link at the power cycle, or pick a motor that does not exist.
KEPT = {"H0C_00", "H0C_02", "H0C_08", "Pn001", "Pn004", "Pn070", "Pn071", "Pn074", "Pn075",
        "register_offset", "modbus.station", "modbus.baud", "modbus.address_offset",
        "canopen.node_id", "canopen.bit_rate", "canopen.enabled"}
FIRST = {"aimotor": {"H02_30": 1234}, "sv3": {"P05.00": 1234}}

# In the order that CiA 301 and ETG.1000.6 ask for.
CAN_PDOS = [("1400:01", 0x80000201), ("1600:00", 0), ("1600:01", 0x60FF0020),
            ("1600:02", 0x60400010), ("1600:00", 2), ("1400:02", 1), ("1400:01", 0x251)]
ETHERCAT_PDOS = [("1C12:00", 0), ("1600:00", 0), ("1600:01", 0x60FF0020), ("1600:02", 0x60400010),
                 ("1600:00", 2), ("1C12:01", 0x1600), ("1C12:00", 1)]


def random_value(row, chance):
    if row["type"] == "f32":
        wanted = (row["factory"][0] or 1) * chance.uniform(0.5, 1.5)
        return struct.unpack("f", struct.pack("f", min(max(wanted, row["min"]), row["max"])))[0]
    value = chance.randint(row["min"], row["max"])
    for field in row["fields"]:
        if field["choices"]:
            mask = (1 << field["width"]) - 1 << field["shift"] if field["width"] else -1
            value = value & ~mask | chance.choice(field["choices"])["value"] << field["shift"]
    return value


def scramble(source, chance):
    """Random values, of which the drive refuses some."""
    server = source.server
    server.write(**FIRST.get(source.model, {}))
    for key, value in CAN_PDOS if source.link == "slcan" else ETHERCAT_PDOS:
        server.request("PUT", f"/api/drives/0/params/{key}", {"value": value})
    settings = [(row, f"{row['key']}@{axis}" if axis else row["key"])
                for row in source.table if row["key"] not in KEPT and not row["command"]
                for axis in range(len(row["factory"]))]
    for row, key in chance.sample(settings, min(MOST_CHANGES, len(settings))):
        server.request("PUT", f"/api/drives/0/params/{key}", {"value": random_value(row, chance)})


def settings_of(station):
    """Those that the link reaches, as the server tells them."""
    address = {"http": "key", "modbus-rtu": "modbus", "modbus-tcp": "modbus"}
    keys = {row["key"] for row in station.table
            if row["factory"] and row[address.get(station.link, "index")]}
    return {key: value for key, value in station.values().items() if key.split("@")[0] in keys}


def test_every_built_in_model_is_tried(servoloom):
    listed = servoloom("models").stdout.split("\n\n")[0].splitlines()
    assert {line.split()[0] for line in listed if line.startswith(" ")} == set(LINKS)


@pytest.mark.parametrize("model, link", [(m, link) for m in LINKS for link in LINKS[m]])
def test_a_restore_onto_a_fresh_drive_leaves_no_difference(station, tmp_path, model, link):
    source, fresh = station(model, link), station(model, link)
    factory = settings_of(fresh)
    scramble(source, random.Random(model + link + SEED))
    wanted = settings_of(source)
    assert sum(wanted[key] != factory[key] for key in wanted) > len(wanted) / 25

    path = tmp_path / "backup.csv"
    source.ok("backup", path)
    assert rows_of(path.read_text())["backup.model"] == model
    fresh.ok("restore", path, "--allow-motion")
    assert settings_of(fresh) == wanted
    fresh.server.power_cycle()
    assert settings_of(fresh) == wanted
    assert fresh.ok("diff", path) == ""
