"""Loads and gains change the response as control theory says."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    BARE, COUNTS_PER_TURN, FRICTION_NM, RAD_S_PER_RPM, RATED_NM, ROOT, ROTOR_KG_M2, SEGMENTS,
    SPEED_MODE, TORQUE_MODE, VISCOUS_NM_PER_RPM, enable, flywheel, mean, place, record, rig,
    run_segments, speed, torque, write)

RIGS = [None, *sorted(path.stem for path in (ROOT / "rigs").glob("*.yaml"))]


@pytest.mark.parametrize("gain_per_s, feedforward", [(10, 0), (40, 0), (10, 0.6), (10, 1)])
def test_following_error_is_the_speed_not_fed_forward_over_the_gain(serve, gain_per_s, feedforward):
    drive = serve(set=SEGMENTS | {"H08_02": 10 * gain_per_s, "H08_19": round(1000 * feedforward)})
    enable(drive)
    run_segments(drive, 1.5, H11_12=100000, H11_14=600)
    expected_counts = (1 - feedforward) * 10 * COUNTS_PER_TURN / gain_per_s
    assert drive.read("H0B_15") == approx(expected_counts, abs=200)


@pytest.mark.parametrize("gain_hz, integral_ms", [(10, 40), (20, 40), (20, 10)])
def test_dip_under_a_load_step_is_that_of_a_pi_loop(serve, gain_hz, integral_ms):
    drive = serve(set=SPEED_MODE | {"H08_00": 10 * gain_hz, "H08_01": 100 * integral_ms,
                                    "H07_05": 0, "H06_03": 1000})
    enable(drive, 1)
    drive.load(0.2)
    dip_rpm = 1000 - min(record(drive, speed, 0.04, 0.001))

    # The speed's answer is the impulse response of (T/J) / (s² + K s + K/Ti).
    gain = 2 * math.pi * gain_hz
    root = complex(gain * gain / 4 - gain / (integral_ms / 1000)) ** 0.5
    peak = max(abs((math.e ** (root * t) - math.e ** (-root * t)) / (2 * root))
               * math.exp(-gain * t / 2) for t in (i / 10000 for i in range(400)))
    assert dip_rpm == approx(0.2 / ROTOR_KG_M2 * peak / RAD_S_PER_RPM, rel=0.03)


@pytest.mark.parametrize("true_ratio, told_ratio", [(1, 1), (4, 1), (4, 4), (1, 4)])
def test_speed_loop_gain_counts_for_the_inertia_in_h08_15(serve, tmp_path, true_ratio, told_ratio):
    drive = serve(rig=flywheel(tmp_path, true_ratio), set=SPEED_MODE | {
        "H08_00": 100, "H08_01": 51200, "H07_05": 0, "H08_15": 100 * told_ratio, "H06_03": 500})
    enable(drive, 4)
    write(drive, (1 + true_ratio) / (1 + told_ratio) / (2 * math.pi * 10), H06_03=1000)
    # One time constant has passed. The slow integral has added up to 3% of the step.
    assert (speed(drive) - 500) / 500 == approx(1 - math.exp(-1), abs=0.035)


@pytest.mark.parametrize("name", [None, "ballscrew"])
def test_acceleration_is_torque_over_inertia(serve, name):
    drive = serve(rig=name, set=TORQUE_MODE | {"H07_03": 300, "H07_19": 6000})
    load = rig(name)["load"] if name else {}
    enable(drive, 0.02)
    before_rpm = speed(drive)
    drive.step(0.02)
    after_rpm = speed(drive)
    drag_nm = (FRICTION_NM + load.get("friction_pct", 0) / 100 * RATED_NM
               + VISCOUS_NM_PER_RPM * (before_rpm + after_rpm) / 2)
    inertia = ROTOR_KG_M2 * (1 + load.get("inertia_ratio", 0))
    assert (after_rpm - before_rpm) * RAD_S_PER_RPM / 0.02 == approx(
        (0.3 * RATED_NM - drag_nm) / inertia, rel=0.02)


def test_monitors_show_a_steady_load(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 1000})
    enable(drive, 0.2)
    drive.load(0.6)
    drive.step(4)
    share = (0.6 + FRICTION_NM + 1000 * VISCOUS_NM_PER_RPM) / RATED_NM
    assert mean(drive, torque) == approx(share, rel=0.01)
    assert drive.read("H0B_02") == approx(1000 * share, rel=0.02)
    assert drive.read("H0B_12") == approx(1000 * share, rel=0.02)
    assert drive.read("H0B_24") == approx(100 * share * BARE["motor"]["rated_current_a"], rel=0.03)
    assert drive.read("H0B_26") == approx(10 * BARE["stage"]["link_v"], rel=0.01)


@pytest.mark.parametrize("name", RIGS)
def test_factory_gains_hold_a_speed_on_every_rig(serve, name):
    drive = serve(rig=name, set=SPEED_MODE | {"H06_03": 300})
    enable(drive, 3)
    assert record(drive, speed, 0.5, 0.025) == approx([300] * 20, abs=3)
    assert drive.alarm() is None


@pytest.mark.parametrize("name", RIGS)
def test_factory_gains_reach_a_position_on_every_rig(serve, name):
    drive = serve(rig=name, set=SEGMENTS)
    counts_per_turn = drive.read("H00_31")  # the benches have finer encoders
    drive.write(H05_07=counts_per_turn, H0A_10=8 * counts_per_turn)
    enable(drive, 2)
    start = place(drive)
    run_segments(drive, 5, H11_12=2000)
    assert record(drive, place, 0.5, 0.025) == approx([start + 2] * 20, abs=0.002)
    assert drive.alarm() is None
