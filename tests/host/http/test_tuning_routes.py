"""Identification on the live axis, and Bode and tune on its replica, over HTTP."""

import pytest

from tests.support.server import wait_until

TUNING = "/api/drives/0/tuning"
IDENTIFICATION = "/api/drives/0/identification"
NO_MODBUS = {"modbus_rtu": None, "modbus_tcp": None}


def finish(server):
    wait_until(lambda: server.call("GET", TUNING)["state"] != "running")
    return server.call("GET", TUNING)


def study(server, **order):
    server.call("POST", TUNING, order)
    status = finish(server)
    assert status["state"] == "done", status
    return server.call("GET", f"{TUNING}/result")


def gain_db_at(result, wanted_hz):
    loop = result["plots"]["before"]["open_loop"]
    return next(gain for hz, gain in zip(loop["hz"], loop["gain_db"]) if hz >= wanted_hz)


def identify(server, procedure):
    server.step(0.01)
    server.call("POST", IDENTIFICATION, {"procedure": procedure})
    while (status := server.call("GET", IDENTIFICATION)[0])["state"] == "running":
        server.step(1)
    return status


def test_the_inertia_of_the_ballscrew_is_found_and_goes_into_its_parameter(serve):
    server = serve(rig="ballscrew")
    inertia = identify(server, "inertia")["results"][0]
    assert inertia["value"] == pytest.approx(5, rel=0.05)
    assert server.read(inertia["parameter"]["key"]) == inertia["parameter"]["after"]


def test_the_winding_is_that_of_the_data_sheet(serve):
    results = identify(serve(model="generic", rig="bench-750w"), "motor")["results"]
    assert [result["value"] for result in results[:3]] == pytest.approx([0.5, 3.87, 3.27], rel=0.1)


def test_an_identification_says_why_it_failed_or_does_not_start(serve):
    server = serve()
    server.input("DI1")
    server.step(0.5)
    status, answer = server.request("POST", IDENTIFICATION, {"procedure": "inertia"})
    assert (status, "is enabled" in answer["error"]) == (409, True)
    server.input("DI1", False)
    server.step(0.5)

    for end in (f"{IDENTIFICATION}/cancel", "/api/drives/0/power-cycle"):
        server.call("POST", IDENTIFICATION, {"procedure": "inertia"})
        server.step(0.2)
        server.call("POST", end)
        server.step(1)
        assert "cut short" in server.call("GET", IDENTIFICATION)[0]["text"]


def test_bode_measures_the_present_gains_of_an_axis_that_goes_on_turning(serve):
    server = serve(rig="ballscrew")
    server.write(H02_00=0, H06_03=10, H03_03=1)
    server.step(0.5)
    before = server.drive()
    first = study(server, job="bode")
    assert server.drive() == before and before["axes"][0]["state"] == "running"
    assert first["resonance_hz"] == pytest.approx(612, rel=0.03)
    assert first["antiresonance_hz"] == pytest.approx(250, rel=0.03)

    server.write(H08_00=2 * server.read("H08_00"))
    second = study(server, job="bode")
    assert gain_db_at(second, 1500) - gain_db_at(first, 1500) == pytest.approx(6.02, abs=0.5)


def test_a_tuned_drive_has_the_margin_that_the_job_promised(serve):
    server = serve(model="wise-mini-2", **NO_MODBUS)
    tuned = study(server, job="tune", axis=1, phase_margin_deg=55)
    assert tuned["phase_margin_deg"] >= 55 and tuned["parameters"]
    for change in tuned["parameters"]:
        assert change["key"].endswith("@1") and server.read(change["key"]) == change["before"]
    server.write(**{change["key"]: change["after"] for change in tuned["parameters"]})
    again = study(server, job="bode", axis=1)
    assert again["phase_margin_deg"] == pytest.approx(tuned["phase_margin_deg"], abs=2)


def test_the_replica_has_the_faults_of_the_original(serve):
    server = serve()
    server.fault("encoder-cable")
    server.step(0.1)
    server.call("POST", TUNING, {"job": "bode"})
    assert server.alarm() in finish(server)["failure"]
    assert server.request("GET", f"{TUNING}/result")[0] == 409


def test_the_replica_bears_the_outside_load_of_the_original(serve):
    server = serve(rig="bench-750w")
    server.load(0.5)
    assert study(server, job="bode")["inertia_ratio"] == pytest.approx(0, abs=0.1)
    server.load(10)  # more than the motor's peak torque
    server.call("POST", TUNING, {"job": "bode"})
    assert finish(server)["state"] == "failed"


def test_a_drive_has_one_job_which_a_cancellation_or_the_end_of_the_server_stops(serve):
    """Tuning the arm takes a thousand times as long as these requests."""
    server = serve(rig="arm")
    server.call("POST", TUNING, {"job": "tune"})
    assert server.request("POST", TUNING, {"job": "bode"})[0] == 409
    server.call("POST", f"{TUNING}/cancel")
    assert finish(server)["state"] == "cancelled"
    server.call("POST", TUNING, {"job": "tune"})
    assert server.stop() == 0
