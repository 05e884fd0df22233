"""The HTTP interface: its routes, its errors and its guards."""


import pytest

RUN_AT_600 = {"H02_00": 0, "H06_03": 600, "H03_03": 1}


def test_a_fresh_drive_tells_why_it_stands_still(serve):
    drives = serve(count=2).call("GET", "/api/drives")
    assert [(d["model"], d["time_s"], d["alarm"]) for d in drives] == [("aimotor", 0, None)] * 2
    (axis,) = drives[0]["axes"]
    assert any("DI1" in reason for reason in axis["why_not_moving"])
    assert set(axis["shaft"]) == {"position_rev", "speed_rpm", "torque_nm"}
    assert drives[0]["inputs"]["DI1"] is False
    assert "DO1" in drives[0]["outputs"]


def test_a_terminal_enables_the_drive(serve):
    server = serve()
    server.write(H02_00=0, H06_03=-600)
    server.input("di1")
    server.step(1)
    start = server.shaft()
    server.step(0.5)
    assert server.drive()["inputs"]["DI1"] is True
    assert server.axis()["why_not_moving"] == []
    assert server.shaft()["position_rev"] - start["position_rev"] == pytest.approx(-5, abs=0.01)
    assert server.read("h0b.00") == pytest.approx(-600, abs=3)


def test_the_motor_takes_up_a_load(serve):
    server = serve(set=RUN_AT_600)

    def mean_torque_nm():
        server.step(1)
        samples = [server.step(0.0013) or server.shaft()["torque_nm"] for _ in range(40)]
        return sum(samples) / len(samples)

    idle_nm = mean_torque_nm()
    server.load(0.3, axis=0)
    assert mean_torque_nm() - idle_nm == pytest.approx(0.3, abs=0.02)


def test_a_jam_stops_the_shaft(serve):
    server = serve(set=RUN_AT_600)
    server.step(0.5)
    server.fault("jam")
    server.step(0.1)
    assert server.shaft()["speed_rpm"] == pytest.approx(0, abs=1)


def test_an_alarm_can_be_forced_and_a_power_cycle_forgets_it_and_unsaved_values(serve):
    server = serve()
    factory = server.read("H06_05")
    server.write(H06_05=factory + 1)
    server.fault("alarm:ER.630")
    server.step(0.01)
    assert server.alarm() == "ER.630"
    server.power_cycle()
    assert (server.alarm(), server.read("H06_05")) == (None, factory)


def test_a_write_obeys_the_drives_own_rules(serve):
    server = serve(set=RUN_AT_600)
    server.step(0.5)
    status, answer = server.request("PUT", "/api/drives/0/params/H06_02", {"value": 1})
    assert (status, server.read("H06_02")) == (409, 0)
    assert "H06_02" in answer["error"]


BAD_REQUESTS = [
    ("GET", "/api/drive", None, 404, '"/api/drives"'),
    ("GET", "/api/drives/0/param/H06_03", None, 404, "/api/drives/0/params/H06_03"),
    ("GET", "/api/drives/1", None, 404, "1"),
    ("GET", "/api/drives/0/params/H06_O3", None, 404, "H06_03"),
    ("GET", "/api/drives/0/params/%FF%0A", None, 404, "parameter"),
    ("GET", "/api/step", None, 405, "POST"),
    ("PUT", "/api/drives/0/inputs/D1", {"on": True}, 404, "DI1"),
    ("PUT", "/api/drives/0/inputs/DI1", {"on": "false"}, 400, "true or false"),
    ("PUT", "/api/drives/0/faults/jamm", {"on": True}, 404, '"jam"'),
    ("PUT", "/api/drives/0/faults/jam", {"on": True, "axis": 1}, 400, "axis"),
    ("PUT", "/api/drives/0/load", {"torque": 1}, 400, "torque_nm"),
    ("PUT", "/api/drives/0/params/H06_03", {"value": 18001}, 400, "18000"),
    ("PUT", "/api/drives/0/params/H06_03", {"value": 1.5}, 400, "1.5"),
    ("PUT", "/api/drives/0/params/H06_03", None, 400, "value"),
    ("PUT", "/api/drives/0/params/H06_03", b'{"value": 1, "value": 2}', 400, "twice"),
    ("PUT", "/api/drives/0/params/H06_03", b'{"value": 1} x', 400, "JSON"),
    ("PUT", "/api/drives/0/params/H06_03", b"600", 400, "object"),
    ("PUT", "/api/drives/0/params/H0B_00", {"value": 1}, 400, "H0B_00"),
    ("POST", "/api/step", {"seconds": -1}, 400, "seconds"),
    ("POST", "/api/step", b'{"seconds": 1e999}', 400, "seconds"),
    ("POST", "/api/step", b"[" * 60000, 400, "JSON"),
    ("POST", "/api/step", b" " * 2000000, 413, "65536"),
]


def test_a_bad_request_is_refused_with_its_cause_and_changes_nothing(serve):
    server = serve()
    before = server.drive(), server.read("H06_03")
    for method, path, body, status, cause in BAD_REQUESTS:
        got, answer = server.request(method, path, body)
        assert got == status and cause in answer["error"], (method, path, got, answer)
    assert (server.drive(), server.read("H06_03")) == before


def test_pages_of_other_sites_are_turned_away(serve):
    server = serve()
    here = f"localhost:{server.http_port}"
    for headers, status in [
        ({"Host": here, "Origin": f"http://{here}"}, 200),
        ({"Host": "[::1]:8080"}, 200),
        ({"Host": here, "Origin": "http://other.invalid"}, 403),
        ({"Host": here, "Origin": "http://localhost:1"}, 403),
        ({"Host": here, "Origin": "null"}, 403),
        ({"Host": "other.invalid"}, 403),
        ({"Host": "127.0.0.1.other.invalid"}, 403),
    ]:
        assert server.request("GET", "/api/drives", headers=headers)[0] == status, headers


def test_a_server_with_a_token_asks_for_it(serve):
    server = serve(token="s3cret")
    for offered, status in ("", 401), ("Bearer s3cre", 401), ("Bearer s3cret", 200):
        assert server.request("GET", "/api/drives", headers={"Authorization": offered})[0] == status
