"""Pulse, analog and PWM commands, and the pulse output."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    CLEAR_ERROR, LIMITS, RATED_NM, SPEED_MODE, TORQUE_MODE, enable, output, place, reasons, record,
    speed, switch, torque, tuned)
from tests.support.scenarios import save

INHIBIT, PULSE_OUTPUT = 37, 24
LOCAL_PULSES = {"operation.mode": 1, "position.source": 3}


def feed(drive, what, then_s, **members):
    drive.call("PUT", f"/api/drives/0/{what}", members)
    drive.step(then_s)


def enabled(serve, settings=None, **options):
    drive = serve(set=tuned(0) | (settings or {}), **options)
    enable(drive)
    return drive


@pytest.mark.parametrize("format_, name, sense", [
    (0, "pulse-direction", 1), (1, "pulse-direction", -1), (2, "quadrature", 1), (3, "cw-ccw", 1)])
def test_each_format_moves_a_turn_for_a_thousand_pulses(serve, format_, name, sense):
    drive = enabled(serve, {"H05_15": format_})
    feed(drive, "pulses", 0.5, count=2500, rate_hz=10000, format=name)
    assert place(drive) == approx(2.5 * sense, abs=0.001)
    feed(drive, "pulses", 0.5, count=-3500, rate_hz=20000, format=name)
    assert (place(drive), drive.read("H0B_13")) == (approx(-sense, abs=0.001), -1000 * sense)


def test_the_wrong_format_moves_the_axis_as_the_wires_say(serve):
    drive = enabled(serve)
    feed(drive, "pulses", 0.3, count=1000, rate_hz=10000, format="cw-ccw")
    feed(drive, "pulses", 0.3, count=-1000, rate_hz=10000, format="cw-ccw")
    # The first train is on the pulse wire with the direction off, the second on the direction.
    assert place(drive) == approx(-1, abs=0.001)


def test_pulses_are_counted_but_not_followed_while_disabled_or_inhibited(serve):
    drive = serve(set={"H03_04": INHIBIT})
    feed(drive, "pulses", 1, count=10000, rate_hz=10000)
    assert drive.read("H0B_11") == 600
    enable(drive)
    assert drive.read("H0B_13") == 10000
    switch(drive, "DI2")
    feed(drive, "pulses", 0.05, count=1000, rate_hz=10000)
    assert "DI2, inhibit pulses, is on" in reasons(drive)
    drive.step(0.1)
    switch(drive, "DI2", False, 0.5)
    assert place(drive) == approx(0, abs=0.001)


def test_the_filter_hides_pulses_that_are_too_fast(serve):
    drive = enabled(serve, {"H0A_52": 3, "H05_09": 10000})
    feed(drive, "pulses", 0.05, count=10000, rate_hz=60000)
    assert drive.read("H0B_13") == 0 and "faster than its filter's 50000 Hz" in reasons(drive)
    feed(drive, "pulses", 0.5, count=10000, rate_hz=50000)
    assert place(drive) == approx(1, abs=0.001)


def test_pulses_beyond_the_motors_speed_trip(serve):
    drive = enabled(serve)
    feed(drive, "pulses", 0.01, count=5000, rate_hz=150000)
    assert drive.alarm() == "ER.B01"


def test_the_clear_input_drops_the_pulses_that_are_still_owed(serve):
    drive = enabled(serve, {"H03_04": CLEAR_ERROR})
    drive.fault("jam")
    feed(drive, "pulses", 0.02, count=100, rate_hz=10000)
    switch(drive, "DI2")
    switch(drive, "DI2", False)
    assert drive.read("H0B_15") == 0


def test_pulses_into_a_limit_are_not_made_up(serve):
    drive = enabled(serve, LIMITS | tuned(5), rig="ballscrew")
    feed(drive, "pulses", 3, count=25000, rate_hz=10000)
    stopped_at = place(drive)
    assert 20 < stopped_at < 20.2
    feed(drive, "pulses", 0.5, count=-1000, rate_hz=10000)
    assert place(drive) == approx(stopped_at - 1, abs=0.002)


@pytest.mark.parametrize("format_", [0, 1, 2])
def test_a_million_reversals_lose_no_count(serve, format_):
    drive = serve(model="generic", set=LOCAL_PULSES | {
        "pulses.format": format_, "6091:01": 5, "6091:02": 3})
    switch(drive, "DI1", True, 0.05)
    start = drive.read("60FC:00")
    feed(drive, "pulses", 3.6, count=7, rate_hz=2000000, reversals=999999)
    assert drive.read("60FC:00") == start
    feed(drive, "pulses", 0.1, count=6000, rate_hz=100000)
    assert drive.read("60FC:00") == start + 10000


@pytest.mark.parametrize("settings, volts, rpm", [
    ({}, 5, 1500), ({}, -2, -600), ({"H03_80": 1000}, 10, 1000), ({"H03_50": 500}, 2.5, 600),
    ({"H03_54": -5000}, 1.5, 600), ({"H03_53": 200}, 0.1, 0), ({"H03_53": 200}, 0.3, 90)])
def test_a_voltage_commands_speed(serve, settings, volts, rpm):
    drive = enabled(serve, SPEED_MODE | {"H06_00": 1} | settings)
    feed(drive, "analog", 0.5, volts=volts)
    assert (speed(drive), drive.read("H0B_21")) == (approx(rpm, abs=2), round(100 * volts))


def test_the_analog_filter_is_a_first_order_lag(serve):
    drive = serve(set={"H03_51": 10000})
    feed(drive, "analog", 0.1, volts=10)
    assert drive.read("H0B_21") == approx(632, abs=5)


def test_a_voltage_commands_torque(serve):
    drive = enabled(serve, TORQUE_MODE | {"H07_00": 1, "H03_81": 200})
    drive.fault("jam")
    feed(drive, "analog", 0.3, volts=-2.5)
    assert torque(drive) * RATED_NM == approx(-0.5 * RATED_NM, rel=0.02)


def test_a_duty_commands_speed(serve):
    drive = enabled(serve, SPEED_MODE | {"H06_00": 2, "H03_50": 1000})
    feed(drive, "pwm", 0.5, duty_pct=40)
    assert (speed(drive), drive.read("H0B_21")) == (approx(900, abs=2), 40)


def test_an_output_pulses_as_the_shaft_turns(serve):
    drive = enabled(serve, SPEED_MODE | {"H06_03": 60, "H04_00": PULSE_OUTPUT, "H05_17": 10})
    drive.step(0.2)
    edges = drive.drive()["pulse_output_edges"]
    levels = record(drive, lambda drive: output(drive, 1), 1.01, 0.01)
    assert sum(not before and after for before, after in zip(levels, levels[1:])) == 10
    assert drive.drive()["pulse_output_edges"] - edges == approx(40, abs=1)


def test_a_scenario_sends_pulses_and_a_voltage(servoloom, tmp_path):
    path = save(
        tmp_path / "signals.yaml", "write: {H03_03: 1}", "wait: 0.01",
        "pulses: {count: -300, rate_hz: 3000, format: Pulse-Direction}", "analog: 2.5",
        "expect: {signal: pulses.received, equals: -300, within: 0.11}",
        "expect: {signal: H0B_21, equals: 250, within: 0.2}")
    assert servoloom("run", path).returncode == 0


@pytest.mark.parametrize("step, complaint", [
    ("pulses: {count: 5}", "rate_hz"), ("pulses: {count: 5, rate: 5}", 'did you mean "rate_hz"'),
    ("pulses: {count: 5, rate_hz: 5, format: cw}", "cw-ccw"), ("analog: 13", "12"),
    ("pwm: {duty: 5}", "duty_pct")])
def test_a_bad_signal_in_a_scenario_names_its_line(servoloom, tmp_path, step, complaint):
    result = servoloom("run", save(tmp_path / "bad.yaml", step))
    assert result.returncode == 2 and "bad.yaml:4" in result.stderr and complaint in result.stderr


@pytest.mark.parametrize("body", [
    {"count": 1.5, "rate_hz": 10}, {"count": 1}, {"count": 1, "rate_hz": 0},
    {"count": 1, "rate_hz": 10, "format": "morse"}])
def test_a_bad_train_over_http_is_refused(serve, body):
    assert serve().request("PUT", "/api/drives/0/pulses", body)[0] == 400
