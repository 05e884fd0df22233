"""The machine that `make studio` serves."""

from pathlib import Path

MACHINE = Path(__file__).parents[2] / "examples" / "studio" / "machine.yaml"


def test_three_drives_keep_moving_with_no_master_and_none_has_an_alarm(serve):
    server = serve(MACHINE, model=None, modbus_rtu=None, modbus_tcp=None)
    server.step(10)
    positions = {"table": [], "conveyor": [], "hoist": []}
    for _ in range(12):
        server.step(0.5)
        for alias, seen in positions.items():
            seen.append(server.shaft(alias)["position_rev"])
    assert all(max(seen) - min(seen) > 5 for seen in positions.values()), positions
    assert not any(drive["alarm"] for drive in server.call("GET", "/api/drives"))
