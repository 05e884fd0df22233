"""Field weakening against the voltage ellipse, on a link that is too low for the motor."""

import math

import pytest

from tests.support.scenarios import save

RIG = """
motor: {rated_torque_nm: 2.39, rated_current_a: 4, peak_current_a: 12, rated_speed_rpm: 3000,
        max_speed_rpm: 9000, pole_pairs: 5, inertia_kg_cm2: 1.56, resistance_ohm: 0.1,
        inductance_d_mh: 6, inductance_q_mh: 6.5, friction_pct: 0, viscous_pct_per_krpm: 0}
stage: {link_v: 200, dead_time_us: 0, source_resistance_ohm: 0.01}
"""
FLUX_WB = 2.39 / (1.5 * 5 * math.sqrt(2) * 4)


def top_speed_rpm(d_a):
    """With no load, the ellipse leaves: speed * (flux + Ld * id) = link / sqrt(3)."""
    return 200 / math.sqrt(3) / (FLUX_WB + 0.006 * d_a) / 5 * 60 / math.tau


@pytest.fixture
def play(servoloom, tmp_path):
    def run(share, rpm, *steps):
        (tmp_path / "low.yaml").write_text(RIG)
        start = (f"write: {{weakening.enable: {int(share > 0)}, weakening.current_pu: {share}, "
                 f"operation.mode: 2, speed.command_rad_s: {rpm * math.tau / 60}, "
                 "speed.ramp_up_s_per_krpm: 0.05, operation.enable: 1}")
        scenario = save(tmp_path / "run.yaml", start, "wait: 1.0", *steps,
                        drives="[{model: generic, rig: ./low.yaml}]")
        result = servoloom("run", scenario)
        assert result.returncode == 0, result.stderr

    return run


def near(signal, value, tolerance):
    return f"expect: {{signal: {signal}, near: {value}, tolerance: {tolerance}, for: 0.05}}"


@pytest.mark.parametrize("share", [0, 0.3, 0.6])
def test_the_top_speed_lies_on_the_voltage_ellipse(play, share):
    d_a = -share * math.sqrt(2) * 4
    rpm = top_speed_rpm(d_a)
    play(share, 9000, near("shaft.speed_rpm", rpm, 0.01 * rpm), near("motor.current_d_a", d_a, 0.1))


def test_it_takes_only_the_current_that_holds_95_percent_of_the_voltage_and_gives_it_back(play):
    d_a = (0.95 * top_speed_rpm(0) / 4800 - 1) * FLUX_WB / 0.006
    play(1, 4800, near("shaft.speed_rpm", 4800, 10), near("motor.current_d_a", d_a, 0.2),
         "write: {speed.ramp_down_s_per_krpm: 0.2, speed.command_rad_s: 100}", "wait: 1.0",
         near("motor.current_d_a", 0, 0.2), "expect: {alarm: none}")
