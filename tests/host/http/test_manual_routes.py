"""Manual control over HTTP: an operator takes an axis, moves it, and gives it back."""

import pytest

MODELS = ["aimotor", "cs", "sv3", "wise-mini", "b1e", "generic"]


class Operator:
    def __init__(self, server, axis=0, number=0):
        self.server = server
        self.who = {"axis": axis, "operator": number}

    def ask(self, verb, **members):
        return self.server.request("POST", f"/api/drives/0/manual/{verb}", self.who | members)

    def do(self, verb, **members):
        status, answer = self.ask(verb, **members)
        assert status == 200, answer

    def refusal(self, verb, status=409, **members):
        got, answer = self.ask(verb, **members)
        assert got == status, answer
        return answer["error"]

    def start(self, timeout_s=60):
        self.do("take", timeout_s=timeout_s)
        self.do("enable", on=True)
        self.server.step(0.4)
        return self

    def __getitem__(self, name):
        return self.server.call("GET", "/api/drives/0/manual")[self.who["axis"]][name]

    def shaft(self, name):
        return self.server.shaft(axis=self.who["axis"])[name]


@pytest.mark.parametrize("model", MODELS)
def test_every_model_jogs_until_the_lease_ends_and_then_moves(serve, model):
    server = serve(model=model, modbus_rtu=None, modbus_tcp=None)
    operator = Operator(server, axis=2 if model == "wise-mini" else 0).start()
    operator.do("jog", speed_rpm=-300, acceleration_rpm_s=6000, lease_s=0.3)
    server.step(0.25)
    assert operator.shaft("speed_rpm") == pytest.approx(-300, abs=10)
    server.step(0.35)
    assert operator.shaft("speed_rpm") == pytest.approx(0, abs=3)
    assert (operator["task"], operator["outcome"]) == (None, "lease-ended")

    before = operator.shaft("position_rev")
    operator.do("move", position=1.5, relative=True, speed_rpm=600)
    server.step(0.8)
    assert operator.shaft("position_rev") - before == pytest.approx(1.5, abs=0.002)
    assert operator["outcome"] == "done"
    operator.do("release")
    server.step(0.4)
    assert (operator["holder"], server.axis(axis=operator.who["axis"])["state"]) == (None, "ready")
    assert server.alarm() is None


def test_a_renewed_jog_goes_on_at_the_drives_own_jog_speed(serve):
    server = serve(model="b1e", modbus_rtu=None, modbus_tcp=None, set={"Pr3.13": 120})
    operator = Operator(server).start()
    for _ in range(4):
        operator.do("jog", lease_s=0.15)
        server.step(0.1)
    assert operator.shaft("speed_rpm") == pytest.approx(120, abs=5)


def test_a_silent_operator_loses_the_axis_after_a_stop_on_the_ramp(serve):
    server = serve()
    operator = Operator(server).start(timeout_s=1)
    operator.do("move", position=1000, speed_rpm=600, acceleration_rpm_s=2000)
    server.step(1.15)
    assert operator.shaft("speed_rpm") == pytest.approx(600 - 0.15 * 2000, abs=30)
    assert operator["holder"] == "http"
    server.step(0.4)
    assert (operator["holder"], server.axis()["state"]) == (None, "ready")
    assert "has gone silent" in server.log
    assert "take it first" in operator.refusal("jog")


def test_an_axis_that_is_enabled_or_held_is_refused_but_anybody_may_stop_it(serve):
    server = serve()
    first, second = Operator(server, number=1), Operator(server, number=2)
    server.input("DI1")
    server.step(0.1)
    assert "switch its enable off" in first.refusal("take")
    server.input("DI1", False)
    server.step(0.1)
    first.do("take")
    assert "enable it first" in first.refusal("jog")
    first.start().do("jog", lease_s=5)
    assert "another operator holds" in second.refusal("take")
    assert "another operator holds" in second.refusal("jog")
    second.do("stop")
    assert first["outcome"] == "stopped"


def test_the_enable_input_waits_and_is_told_why(serve):
    server = serve(set={"H02_00": 0, "H06_03": 600})
    operator = Operator(server)
    operator.do("take")
    server.input("DI1")
    server.step(0.2)
    assert server.axis()["state"] == "ready"
    assert "holds the axis for manual control" in server.axis()["why_not_moving"][0]
    assert "the enable has no effect while an operator on HTTP holds" in server.log


def test_a_master_is_not_heeded_and_must_start_again_afterwards(serve):
    server = serve(model="generic")
    operator = Operator(server).start()
    for word in (6, 7, 15):
        server.write(**{"6040:00": word})
        server.step(0.01)
    assert server.read("6041:00") & 0x024F == 0x0040  # switch on disabled, and not remote
    assert "controlword 000Fh has no effect while" in server.log
    operator.do("release")
    server.step(0.3)
    assert server.read("6041:00") & 0x024F == 0x0240


@pytest.mark.parametrize("fault", ["sto", "encoder-cable"])
def test_a_fault_takes_the_enable_away_for_good(serve, fault):
    server = serve(model="generic")
    operator = Operator(server).start()
    operator.do("jog", speed_rpm=100, lease_s=10)
    server.step(0.1)
    server.fault(fault)
    server.step(0.1)
    assert (operator["enabled"], operator["outcome"]) == (False, "interrupted")
    assert "no effect" in operator.refusal("enable", on=True)
    server.fault(fault, False)
    server.write(**{"action.axis": 1})
    server.step(0.2)
    assert server.axis()["state"] != "running"


def test_a_parameter_that_needs_the_servo_off_is_refused(serve):
    server = serve()
    Operator(server).start()
    assert server.request("PUT", "/api/drives/0/params/H02_31", {"value": 1})[0] == 409


def test_a_limit_switch_ends_a_move_and_homing_finds_the_switch(serve):
    server = serve(model="generic", rig="ballscrew")
    operator = Operator(server).start()
    operator.do("move", position=1000, speed_rpm=1000)
    server.step(3)
    assert operator["outcome"] == "at-limit"
    assert operator.shaft("speed_rpm") == pytest.approx(0, abs=5)
    server.write(**{"6098:00": 18, "607C:00": 500})
    operator.do("home")
    server.step(3)
    assert (operator["outcome"], operator["homing"]["homed"]) == ("done", True)
    assert server.read("6062:00") == 500
    # The screw's stiction keeps the shaft hunting about that, within the position window.
    assert server.read("6064:00") == pytest.approx(500, abs=server.read("6067:00"))


def test_segments_run_in_turn_for_their_cycles(serve):
    server = serve()
    operator = Operator(server).start()
    before = operator.shaft("position_rev")
    legs = [{"position": 1, "speed_rpm": 600, "wait_s": 0.5}, {"position": -0.75, "speed_rpm": 600}]
    operator.do("run", segments=legs, relative=True, cycles=2)
    server.step(0.55)
    assert operator.shaft("position_rev") - before == pytest.approx(1, abs=0.01)
    server.step(1.6)
    assert operator.shaft("position_rev") - before == pytest.approx(0.5, abs=0.002)
    assert (operator["outcome"], operator["cycles_done"]) == ("done", 2)


def test_the_drives_own_table_runs_and_a_target_may_be_in_units(serve):
    server = serve(set={"H11_01": 2, "H11_12": 700, "H11_17": -200})
    operator = Operator(server).start()
    before = operator["position_units"]
    assert [segment["key"] for segment in operator["table"]["segments"]] == ["H11_12", "H11_17"]
    operator.do("run")
    server.step(1)
    assert operator["position_units"] - before == pytest.approx(500, abs=1)
    operator.do("move", position=-300, unit="units", speed_rpm=600)
    server.step(1.2)
    assert server.read("H0B_07") == pytest.approx(-300, abs=1)


def test_bad_requests_name_their_cause(serve):
    operator = Operator(serve(model="sv3", modbus_rtu=None, modbus_tcp=None)).start()
    assert operator["table"] is None
    assert "no table" in operator.refusal("run", 400)
    assert "speed_rpm" in operator.refusal("jog", 400, speed_rpm=1e6)
    assert "lease_s" in operator.refusal("jog", 400, lease_s=60)
    assert "unit" in operator.refusal("move", 400, position=1, speed_rpm=1, unit="mm")
    assert "whole" in operator.refusal("move", 400, position=0.5, speed_rpm=1, unit="units")
    assert "1 to 16" in operator.refusal("run", 400, segments=[])
    legs = [{"position": 1, "speed_rpm": 10}, {"position": 1, "speed": 10}]
    assert operator.refusal("run", 400, segments=legs).startswith("segment 2: ")
    assert "object" in operator.refusal("run", 400, segments=[[1]])
