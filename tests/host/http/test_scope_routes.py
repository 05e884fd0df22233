"""The scope, the alarms and the traces of trips, over HTTP."""

import csv
import http.client
import io
import math

import pytest

SCOPE = "/api/drives/0/scope"
ALARMS = "/api/drives/0/alarms"
TICK_HZ = 32000


def spin(server, speed_rpm=600):
    server.write(H02_00=0, H06_03=speed_rpm)
    server.input("DI1")


def channels_of(capture):
    return {channel["name"]: channel["values"] for channel in capture["channels"]}


def get_csv(server, path):
    connection = http.client.HTTPConnection("127.0.0.1", server.http_port)
    connection.request("GET", path)
    response = connection.getresponse()
    assert response.getheader("Content-Type").startswith("text/csv")
    return list(csv.DictReader(io.StringIO(response.read().decode())))


def test_the_trigger_sample_is_the_first_past_the_level_and_at_the_pretrigger_index(serve):
    server = serve()
    server.call("PUT", SCOPE, {"channels": ["speed_rpm", "state"], "samples": 1000,
                               "trigger": "rising", "level": 300, "pretrigger_pct": 20})
    server.step(0.1)
    assert server.call("GET", SCOPE)["state"] == "waiting"
    assert server.request("GET", f"{SCOPE}/capture")[0] == 409
    spin(server)
    server.step(1)

    capture = server.call("GET", f"{SCOPE}/capture")
    speed = channels_of(capture)["speed_rpm"]
    assert (capture["trigger_index"], capture["period_s"], len(speed)) == (200, 1 / TICK_HZ, 1000)
    assert max(speed[:200]) < 300 <= speed[200]
    rows = get_csv(server, f"{SCOPE}/capture.csv")
    assert [float(row["speed_rpm"]) for row in rows] == speed
    assert [float(rows[i]["time_s"]) for i in (0, 200)] == [-200 / TICK_HZ, 0]


def test_every_channel_is_in_its_unit(serve):
    """On the 750 W bench: 4 pole pairs, 2.39 Nm at 4.7 A rms, 23 bits."""
    server = serve(rig="bench-750w")
    spin(server)
    server.step(1)
    server.load(1.0)
    server.step(1)
    names = [channel["name"] for channel in server.call("GET", "/api/scope")["channels"]]
    values = {}
    for first in range(0, len(names), 16):
        server.call("PUT", SCOPE, {"channels": names[first:first + 16], "samples": 3200})
        server.step(0.1)
        values |= channels_of(server.call("GET", f"{SCOPE}/capture"))
    mean = {name: sum(samples) / len(samples) for name, samples in values.items()}
    torque_nm = mean["torque_nm"]

    assert mean["speed_rpm"] == pytest.approx(600, rel=0.01)
    assert values["position_rev"][-1] - values["position_rev"][0] == pytest.approx(1, rel=0.01)
    assert [turns * 2**23 for turns in values["position_rev"]] == pytest.approx(
        values["position_counts"], abs=1e-3, rel=0)
    assert torque_nm == pytest.approx(1.0, rel=0.1)
    assert mean["torque_pct"] == pytest.approx(100 * torque_nm / 2.39, rel=0.02)
    for phase in "uvw":
        rms_a = math.sqrt(sum(a * a for a in values[f"current_{phase}_a"]) / 3200)
        assert rms_a == pytest.approx(4.7 * torque_nm / 2.39, rel=0.03)
        assert mean[f"duty_{phase}_pct"] == pytest.approx(50, abs=0.5)
    assert mean["electrical_angle_deg"] == pytest.approx(180, abs=3)
    assert mean["link_v"] == pytest.approx(310, rel=0.05)
    assert (mean["gates_on"], mean["alarm"], int(mean["inputs"]) & 1) == (1, 0, 1)


def test_a_position_loses_no_count_between_samples_that_lie_far_apart(serve):
    server = serve(rig="bench-750w")
    spin(server, 3000)
    server.step(1)
    server.call("PUT", SCOPE, {"channels": ["position_counts"], "samples": 2,
                               "divider": 6 * TICK_HZ})
    server.step(6.01)
    first, second = channels_of(server.call("GET", f"{SCOPE}/capture"))["position_counts"]
    assert second - first == pytest.approx(300 * 2**23, rel=1e-3)  # more than 2^31


def test_roll_mode_gives_what_is_new_and_outlasts_a_power_cycle(serve):
    server = serve()
    server.step(1)
    server.call("PUT", SCOPE, {"channels": ["link_v"], "mode": "roll", "divider": 32,
                               "samples": 100})
    server.step(0.25)
    for query, first, count in [("", 150, 100), ("?from=0", 150, 100), ("?from=240", 240, 10),
                                ("?from=250", 250, 0)]:
        capture = server.call("GET", f"{SCOPE}/capture{query}")
        assert (capture["first_sample"], len(channels_of(capture)["link_v"])) == (first, count)
        assert capture["start_s"] == pytest.approx(1 + 1 / TICK_HZ + first / 1000, abs=1e-9)
    server.power_cycle()
    server.step(0.01)
    assert server.call("GET", SCOPE)["next_sample"] > 260


def test_normal_mode_arms_itself_again_and_force_stands_in_for_a_trigger(serve):
    server = serve()
    server.call("PUT", SCOPE, {"channels": ["inputs"], "mode": "normal", "samples": 64,
                               "trigger": "bits", "mask": 1})
    for on in (False, True, False, True):
        server.input("DI1", on)
        server.step(0.05)
    assert server.call("GET", SCOPE)["captures"] == 2
    server.call("POST", f"{SCOPE}/force")
    server.step(0.05)
    assert server.call("POST", f"{SCOPE}/stop")["captures"] == 3
    assert server.request("POST", f"{SCOPE}/force")[0] == 409


@pytest.mark.parametrize("order, words", [
    ({}, 'needs "channels"'),
    ({"channels": ["link_v"] * 17}, "1 to 16 names"),
    ({"channels": ["link_v", 3]}, "1 to 16 names"),
    ({"channels": ["sped_rpm"]}, 'did you mean "speed_rpm"'),
    ({"channels": ["speed_rpm@1"]}, "axis"),
    ({"channels": ["link_v"], "divider": 0}, '"divider" must be at least 1'),
    ({"channels": ["link_v"], "samples": 40000}, "outside 0 to 32768"),
    ({"channels": ["link_v"], "trigger": "rising"}, 'needs "level"'),
    ({"channels": ["link_v"], "trigger": "bits", "mask": 1}, "whole numbers"),
    ({"channels": ["inputs"], "trigger": "bits"}, '"mask"'),
    ({"channels": ["link_v"], "mode": "roll", "trigger": "alarm"}, "has no trigger"),
    ({"channels": ["link_v"], "mode": "rol"}, 'did you mean "roll"'),
])
def test_a_bad_order_names_its_cause_and_leaves_the_scope_running(serve, order, words):
    server = serve()
    server.call("PUT", SCOPE, {"channels": ["link_v"], "mode": "roll"})
    status, answer = server.request("PUT", SCOPE, order)
    assert (status, words in answer["error"]) == (400, True), answer
    assert server.call("GET", SCOPE)["state"] == "rolling"


def test_a_trip_leaves_a_trace_a_record_and_a_cure(serve):
    server = serve()
    spin(server)
    server.step(1)
    server.fault("encoder-cable")
    server.step(0.01)
    assert not server.call("GET", ALARMS)["trips"][0]["complete"]
    partial = server.call("GET", "/api/drives/0/trips/1")
    assert channels_of(partial)["fault"].count(0) == partial["trigger_index"]
    server.step(0.3)

    alarms = server.call("GET", ALARMS)
    (present,), (record,), (trip,) = alarms["present"], alarms["history"], alarms["trips"]
    assert present["code"] == record["code"] == trip["code"] == server.alarm()
    assert present["cause_present"] and present["cure"]
    assert record["trip"] == trip["trip"] == 1 and trip["complete"]
    assert trip["time_s"] == pytest.approx(1.001, abs=0.001)
    rows = get_csv(server, "/api/drives/0/trips/1.csv")
    assert (len(rows), rows[1499]["fault"], int(rows[1500]["fault"])) == (2000, "0", trip["number"])
    assert float(rows[1490]["speed_rpm"]) == pytest.approx(600, rel=0.05)


def test_each_axis_has_its_own_traces_and_the_last_sixteen_are_kept(serve):
    server = serve(model="wise-mini-2", modbus_rtu=None, modbus_tcp=None)
    code = next(alarm["code"] for alarm in server.call("GET", f"{ALARMS}/table")
                if alarm["cleared_by"] == "reset")
    for _ in range(18):
        server.step(0.002)
        server.fault(f"alarm:{code}", axis=1)
        server.step(0.26)
        server.fault(f"alarm:{code}", on=False, axis=1)
        assert not server.call("GET", ALARMS)["present"][0]["cause_present"]
        server.call("POST", f"{ALARMS}/reset", {"axis": 1})
    server.step(0.01)

    alarms = server.call("GET", ALARMS)
    assert alarms["present"] == []
    assert [(trip["trip"], trip["axis"]) for trip in alarms["trips"]] == [
        (number, 1) for number in range(18, 2, -1)]
    assert "fault@1" in channels_of(server.call("GET", "/api/drives/0/trips/3"))
    for name in ("2", "0", "19", "x", "3.txt"):
        assert server.request("GET", f"/api/drives/0/trips/{name}")[0] == 404
