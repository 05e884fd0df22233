"""What the Machine view is drawn from."""

import pytest


def test_every_fault_of_every_model_shows_while_it_is_injected(serve):
    models = "aimotor,cs,sv3,b1e,generic,wise-mini"
    server = serve(model=models, modbus_rtu=None, modbus_tcp=None)
    for drive in range(len(models.split(","))):
        def injected():
            faults = server.call("GET", f"/api/drives/{drive}/condition")["faults"]
            return [name for name, on in faults.items() if on], faults

        _, faults = injected()
        assert {"jam", "sto", "eeprom-fail"} <= set(faults)
        for name in faults:
            server.fault(name, drive=drive)
            assert injected()[0] == [name]
            server.fault(name, False, drive=drive)


def test_the_switches_are_where_the_rig_puts_them(serve):
    mechanics = serve(rig="ballscrew").call("GET", "/api/drives/0/mechanics")
    start = mechanics["axes"][0]["load_rev"]
    switches = mechanics["rig"]["switches"]
    assert switches["home"] == pytest.approx({"from_rev": start + 3, "to_rev": start + 4})
    assert switches["positive_limit"] == {"from_rev": pytest.approx(start + 20), "to_rev": None}
    assert mechanics["rig"]["stops"]["from_rev"] == pytest.approx(start - 22)


def test_a_drive_has_its_own_log_lines_with_repeats_counted(serve):
    server = serve("--count", 2)
    for _ in range(10):
        server.request("PUT", "/api/drives/1/params/H02_00", {"value": 99})
    assert server.call("GET", "/api/drives/0/log") == []
    lines = server.call("GET", "/api/drives/1/log")
    assert [line["times"] for line in lines] == [8, 1, 1]
    assert lines[0]["text"].startswith("H02_00 = 99 is refused")
