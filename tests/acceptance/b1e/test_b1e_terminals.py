"""Sections 2, 3 and 5 of the manual: terminal functions, position compare, and CiA 401."""

import pytest

from tests.acceptance.b1e.bench import (
    CSP, CSV, FOLLOWS, LIMIT, ONE_TO_ONE, TURN, alarm_of, follow, preop, running, spinning)
from tests.support import scenarios
from tests.support.ethercat import State

START_REV = 25 / 360  # of the shaft, in every rig


def conducting(line, prefix):
    outputs = line.server.drive()["outputs"]
    return [name for name, on in outputs.items() if on and name.startswith(prefix)]


def words(number, units):
    low, high = (units + 0x8000) % 0x10000 - 0x8000, units >> 16
    return {f"Pr4.0{2 + 2 * number}": low, f"Pr4.0{3 + 2 * number}": high}


def test_each_terminal_is_one_bit_of_the_process_data(ethercat):
    line, slave = preop(ethercat)
    line.to_op()
    for number in range(12):
        line.server.input(f"DI{number}")
        slave.outputs.set((0x7000, number % 8 + 1), 1)
        line.cycle(4)
        assert int.from_bytes(slave.inputs.data[:2], "little") == 1 << number
        assert conducting(line, "DO") == [f"DO{number % 8}"]
        line.server.input(f"DI{number}", False)
        slave.outputs.set((0x7000, number % 8 + 1), 0)


@pytest.mark.parametrize("mode, on_ms", [(0, 7), (1, 1)])
def test_the_filter_delays_both_changes_or_only_that_to_off(serve, mode, on_ms):
    server = serve(model="b1e", modbus_rtu=None, modbus_tcp=None,
                   set={"5000:01": 7, "5000:02": mode})
    for on, delay_ms in ((True, on_ms), (False, 7)):
        server.input("DI11", on)
        server.step((delay_ms - 1) / 1000)
        assert server.read("6000:0C") != on
        server.step(0.001)
        assert server.read("6000:0C") == on


def test_only_the_outputs_that_hold_stay_on_when_the_bus_fails(ethercat):
    line, slave = preop(ethercat, {"5010:03": 1, "5010:04": 1})
    line.to_op()
    for sub in (1, 3):
        slave.outputs.set((0x7000, sub), 1)
    line.cycle(3)
    assert conducting(line, "DO") == ["DO0", "DO2"]
    line.server.step(0.2)
    assert conducting(line, "DO") == ["DO2"]
    line.request(State.SAFEOP)
    line.request(State.OP)
    line.cycle(3)
    assert conducting(line, "DO") == ["DO0", "DO2"]


def test_an_open_limit_blocks_its_direction_and_both_give_err38(ethercat):
    line, axis = spinning(ethercat)
    assert (axis[0x60FD] & 7, axis[0x6041] & (LIMIT | FOLLOWS)) == (0, FOLLOWS)
    assert conducting(line, "SO") == ["SO1", "SO2"]
    line.server.input("SI1", False)
    line.server.input("SI3", True)
    line.cycle(60)
    assert (axis[0x60FD] & 7, axis[0x6041] & (LIMIT | FOLLOWS)) == (6, LIMIT)
    assert abs(line.server.shaft()["speed_rpm"]) < 30
    axis[0x60FF] = -TURN
    line.cycle(80)
    assert line.server.shaft()["speed_rpm"] == pytest.approx(-60, abs=3)
    line.server.input("SI2", False)
    line.cycle(5)
    assert (axis[0x603F], conducting(line, "SO")) == (0xFF26, ["SO3"])


def test_pr0_04_ignores_the_limits(ethercat):
    line, _ = spinning(ethercat, {"Pr0.04": 1})
    for name in ("SI1", "SI2"):
        line.server.input(name, False)
    line.cycle(40)
    assert line.server.shaft()["speed_rpm"] == pytest.approx(600, abs=5)


def test_a_function_on_two_inputs_gives_err33_and_a_clr_resets(ethercat):
    assert alarm_of(preop(ethercat, {"Pr7.07": 1})[0]) == "Err33.0"
    line, _ = preop(ethercat, {"Pr7.07": 4})
    for on in (True, False):
        line.server.fault("alarm:Err16.0", on)
        assert alarm_of(line) == "Err16.0"
    line.server.input("SI3")
    assert alarm_of(line) is None


def test_outputs_show_position_torque_limit_and_zero_speed(ethercat):
    line, axis = running(ethercat, CSP, {"Pr7.12": 4, "Pr7.13": 6, "Pr7.14": 135, "Pr5.14": 50})
    assert conducting(line, "SO") == ["SO1"]
    follow(line, axis, TURN // 200, 50)
    assert conducting(line, "SO") == ["SO3"]
    line.server.fault("jam")
    follow(line, axis, TURN // 200, 50)
    assert conducting(line, "SO") == ["SO2"]
    assert axis[0x6041] & (LIMIT | FOLLOWS) == LIMIT
    assert line.server.shaft()["torque_nm"] == pytest.approx(0.5 * 1.27, rel=0.03)


@pytest.mark.parametrize("sign, closed, lead_us", [(1, 0, 0), (-1, 1, 0), (1, 0, 200)])
def test_a_compare_pulse_has_the_set_width_at_the_set_position(ethercat, sign, closed, lead_us):
    places = [sign * 300_001, sign * 433_333]
    line, axis = running(ethercat, CSV, {
        "Pr4.00": 7, "Pr4.01": closed, "Pr4.03": 10 * lead_us,
        **words(1, places[0]), **words(2, places[1])})
    zero_rev = line.server.shaft()["position_rev"] - axis[0x6064] / TURN
    axis[0x60FF] = sign * 30 * TURN
    line.cycle(150)
    edges = line.server.drive()["edges"]["SOH"][closed:]
    assert [edge["on"] for edge in edges] == [not closed, bool(closed)] * 2
    for start, end, place in zip(edges[::2], edges[1::2], places):
        assert end["time_ns"] - start["time_ns"] == 700_000
        early = sign * 30 * TURN * lead_us / 1e6
        # The shaft moves 123 counts in a tick.
        assert (start["position_rev"] - zero_rev) * TURN == pytest.approx(place - early, abs=4)


def test_stopping_on_the_compare_position_gives_one_pulse(ethercat):
    line, axis = running(ethercat, CSP, {"Pr4.00": 1, **words(1, 20_000), **words(2, -TURN)})
    axis[0x607A] = 0
    follow(line, axis, 500, 40)
    line.cycle(500)
    assert len(line.server.drive()["edges"]["SOH"]) == 2


def test_a_scenario_sees_the_pulse(servoloom, tmp_path):
    settings = ONE_TO_ONE | {"Pr4.00": 25, **words(1, TURN), **words(2, -TURN)}
    result = servoloom("run", scenarios.save(
        tmp_path / "pulse.yaml",
        "write: {'6060:00': 9, '6040:00': 6}", "wait: 0.01",
        f"write: {{'6040:00': 15, '60FF:00': {10 * TURN}}}", "wait: 0.3",
        "expect: {signal: SOH.edges, equals: 2}",
        "expect: {signal: SOH.width_ns, equals: 2500000}",
        f"expect: {{signal: SOH.on_rev, near: {START_REV + 1}, tolerance: 0.0001}}",
        f"expect: {{signal: SOH.off_rev, near: {START_REV + 1.025}, tolerance: 0.0002}}",
        drives=f"[{{model: b1e, set: {settings}}}]"))
    assert result.returncode == 0, result.stdout + result.stderr
