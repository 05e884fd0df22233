"""`models` and `params list`."""

import csv
import json

COLUMNS = "key,index,sub,modbus,type,min,max,default,unit,access,effect,name".split(",")


def test_models_lists_models_and_rigs_with_a_description(servoloom):
    lines = [line.split(maxsplit=1) for line in servoloom("models").stdout.splitlines()]
    assert {"aimotor", "ballscrew", "belt", "vertical"} <= {w[0] for w in lines if len(w) == 2}


def test_a_row_reads_as_in_the_manual(servoloom):
    table = csv.DictReader(servoloom("params", "list", "--model", "aimotor").stdout.splitlines())
    row = next(row for row in table if row["key"] == "H06_03")
    assert table.fieldnames == COLUMNS
    assert [row[name] for name in ("modbus", "type", "min", "max", "unit", "access", "effect")] == [
        "0x0603", "i16", "-18000", "18000", "rpm", "rw", "acts"]


def test_json_and_csv_hold_the_same_table(servoloom):
    command = ["params", "list", "--model=aimotor"]
    rows = json.loads(servoloom(*command, "--format=json").stdout)
    as_text = [["" if row[name] is None else str(row[name]) for name in COLUMNS] for row in rows]
    assert list(csv.reader(servoloom(*command).stdout.splitlines())) == [COLUMNS, *as_text]


def test_the_defaults_are_what_a_fresh_drive_holds(serve, servoloom):
    rows = json.loads(servoloom("params", "list", "--model=aimotor", "--format=json").stdout)
    listed = {r["key"]: r["default"] for r in rows if r["access"] == "rw" and r["effect"] == "acts"}
    server = serve()
    assert len(listed) > 50
    assert {key: server.read(key) for key in listed} == listed
