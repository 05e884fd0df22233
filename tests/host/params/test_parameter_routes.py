"""The routes for a drive's table, all its values, and its backups."""

import base64

import pytest

from tests.support.imported import EDS


def row_of(drive, key):
    return next(row for row in drive.table if row["key"] == key)


@pytest.mark.parametrize("model", ["generic", "aimotor", "cs", "sv3", "b1e", "wise-mini-2"])
def test_every_row_has_a_named_group_and_a_new_drive_has_the_factory_values(station, model):
    drive = station(model, "http")
    assert not [row["key"] for row in drive.table
                if row["group"] == "Other" or row["group"].startswith("Object ")]
    answer = drive.server.call("GET", "/api/drives/0/params")
    assert answer["waiting"] == []
    assert not [row["key"] for row in drive.table
                if row["factory"] and answer["values"][row["key"]] != row["factory"][0]]


def test_the_table_names_choices_bits_and_the_reason_for_doing_nothing(station):
    drive = station("cs", "http")
    assert [(field["name"], field["shift"], field["width"])
            for field in row_of(drive, "Pn066")["fields"][:2]] == [
        ("Input 1 inverted", 0, 4), ("Input 2 inverted", 4, 4)]
    assert {"value": 1, "name": "No parity, one stop bit"} in row_of(
        drive, "Pn072")["fields"][0]["choices"]
    assert row_of(drive, "Pn010")["note"] == "it is reserved"
    assert row_of(drive, "Pn072")["group"] == "Communication"


def test_a_value_waits_until_it_is_saved_and_the_drive_restarts(station):
    server = station("aimotor", "http").server
    server.write(H0C_00=5, H06_05=7)
    assert server.call("GET", "/api/drives/0/params")["waiting"] == ["H0C_00"]
    server.call("POST", "/api/drives/0/save")
    server.power_cycle()
    answer = server.call("GET", "/api/drives/0/params")
    assert (answer["waiting"], answer["values"]["H0C_00"]) == ([], 5)


def test_all_values_hold_the_text_that_a_master_has_written(canopen):
    master = canopen(model=EDS)
    master.node().download(0x2005, 0, b"up")
    assert master.server.call("GET", "/api/drives/0/params")["values"]["2005:00"] == "up"


def test_a_remark_on_one_parameter_is_in_the_singular(station):
    server = station("aimotor", "http").server
    lines = server.call("GET", "/api/drives/0/backup")["text"].splitlines(keepends=True)
    file = {"name": "a.csv", "text": "".join(line for line in lines if "H06_03" not in line)}
    assert server.call("POST", "/api/drives/0/restore", {"file": file})["remarks"] == [
        "1 more parameter of the drive is not restored from a.csv"]
    assert server.call("POST", "/api/drives/0/compare", {"left": 0, "right": file})["remarks"] == [
        "1 parameter that only drive 0 gives is not compared"]


def test_the_largest_backup_can_be_uploaded_twice_in_utf_16(station):
    server = station("wise-mini", "http", count=2).server
    server.write(**{"P01.00@2": 123})
    text = server.call("GET", "/api/drives/0/backup")["text"]
    file = {"base64": base64.b64encode(text.encode("utf-16")).decode()}
    assert server.call("POST", "/api/drives/0/compare",
                       {"left": file, "right": file})["differences"] == []
    answer = server.call("POST", "/api/drives/0/compare", {"left": 0, "right": 1})
    assert [(pair["key"], pair["left"]) for pair in answer["differences"]] == [("P01.00@2", 123)]
    report = server.call("POST", "/api/drives/1/restore", {"file": file})
    assert [(change["key"], change["fate"]) for change in report["changes"]] == [
        ("P01.00@2", "written")]
    assert server.read("P01.00@2", 1) == 123


@pytest.mark.parametrize("route, body, status, cause", [
    ("restore", {}, 400, "a file is an object"),
    ("restore", {"file": {"base64": "?"}}, 400, "a file is an object"),
    ("restore", {"file": {"name": "a.csv", "text": "key,value\nH02_00,10"}}, 400, "a.csv:2:"),
    ("restore", {"file": {"text": "\n" * 2**21}}, 413, "larger than the limit"),
    ("compare", {"left": 0, "right": 1}, 400, "drive 1 has the model cs, not aimotor"),
    ("compare", {"left": 0}, 400, 'needs "right"'),
], ids=range(6))
def test_a_bad_request_is_refused_with_its_cause(serve, route, body, status, cause):
    answer = serve(model="aimotor,cs").request("POST", f"/api/drives/0/{route}", body)
    assert answer[0] == status and cause in answer[1]["error"]
