"""Ramps, speed steps, torque mode and the limits of torque."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    RATED_NM, SELECT_1, SELECT_2, SPEED_MODE, TORQUE_MODE, enable, mean, reasons, record, speed,
    switch, torque, write)

STEPS = SPEED_MODE | {"H06_02": 1, "H12_20": 200, "H12_23": -400, "H12_26": 600, "H12_29": 800,
                      "H12_21": 5, "H12_24": 10, "H12_27": 5, "H12_30": 5}


def test_ramp_times_are_for_1000_rpm_and_a_reversal_uses_both(serve):
    drive = serve(set=SPEED_MODE | {"H06_05": 400, "H06_06": 800})
    enable(drive)
    drive.write(H06_03=1000)
    assert record(drive, speed, 0.6, 0.3) == approx([750, 1000], abs=5)
    drive.write(H06_03=-2000)
    assert record(drive, speed, 1.5, 0.5) == approx([375, -500, -1750], abs=5)


@pytest.mark.parametrize("name", [None, "belt"])
@pytest.mark.parametrize("rpm", [6000, -6000])
def test_a_step_to_the_maximum_speed_does_not_trip(serve, name, rpm):
    drive = serve(rig=name, set=SPEED_MODE | {"H06_03": rpm})
    enable(drive, 3)
    assert (drive.alarm(), speed(drive)) == (None, approx(rpm, abs=3))


@pytest.mark.parametrize("sequence, count, speeds_rpm", [
    (0, 4, [200, -400, -400, 600, 800, 0, 0]),
    (0, 2, [200, -400, -400, 0, 0, 0, 0]),
    (1, 3, [200, -400, -400, 600, 200, -400, -400]),
])
def test_speed_steps_run_once_or_in_a_loop(serve, sequence, count, speeds_rpm):
    drive = serve(set=STEPS | {"H12_00": sequence, "H12_01": count})
    drive.write(H03_03=1)
    assert record(drive, speed, 3.5, 0.5) == approx(speeds_rpm, abs=3)


def test_inputs_select_a_speed_step(serve):
    drive = serve(set=STEPS | {"H12_00": 2, "H03_08": SELECT_1, "H03_10": SELECT_2})
    enable(drive)
    for terminal, on, rpm in [("DI4", True, -400), ("DI5", True, 800), ("DI4", False, 600),
                              ("DI5", False, 200)]:
        switch(drive, terminal, on, 1.5)
        assert speed(drive) == approx(rpm, abs=3)


def test_speed_steps_have_their_own_ramps_and_start_again_with_the_enable(serve):
    drive = serve(set=STEPS | {"H12_00": 0, "H12_01": 1, "H12_03": 2000, "H12_04": 4000})
    for _ in range(2):
        enable(drive, 0.2)
        assert speed(drive) == approx(100, abs=5)
        drive.step(0.7)
        assert speed(drive) == approx(100, abs=5)
        drive.step(1)
        assert "the speed steps have ended" in reasons(drive)
        write(drive, H03_03=0)


def test_torque_mode_keeps_to_each_speed_limit(serve):
    drive = serve(set=TORQUE_MODE | {"H07_19": 900, "H07_20": 300})
    enable(drive)
    for command, rpm in [(200, 900), (-200, -300), (3000, 900)]:
        write(drive, 0.5, H07_03=command)
        assert speed(drive) == approx(rpm, abs=3)


def test_a_load_above_the_torque_command_drags_the_motor_back(serve):
    drive = serve(set=TORQUE_MODE | {"H07_03": 200})
    drive.load(0.23 * RATED_NM)
    enable(drive, 0.05)
    assert mean(drive, torque, 0.02) == approx(0.2, abs=0.005)
    assert speed(drive) < -100


def test_torque_is_whole_at_rest_with_a_low_speed_limit(serve):
    drive = serve(set=TORQUE_MODE | {"H07_03": 800, "H07_19": 50})
    drive.fault("jam")
    enable(drive, 1)
    assert mean(drive, torque) == approx(0.8, abs=0.01)
    assert drive.alarm() is None


@pytest.mark.parametrize("settings, limits", [
    ({"H07_09": 500, "H07_10": 1200}, (0.5, -1.2)),
    ({"H00_43": 140}, (0.5, -0.5)),  # half of the motor's rated 2.8 A
    ({"H01_03": 420}, (1.5, -1.5)),
])
@pytest.mark.parametrize("mode, command", [(0, "H06_03"), (2, "H07_03")])
def test_the_lowest_limit_of_torque_or_current_rules(serve, settings, limits, mode, command):
    drive = serve(set=settings | {"H02_00": mode})
    drive.fault("jam")
    enable(drive)
    for sign, limit in zip((1, -1), limits):
        write(drive, 0.1, **{command: sign * 3000})
        assert mean(drive, torque, 0.02) == approx(limit, rel=0.01)


def test_a_change_of_mode_while_turning_does_not_jolt(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 600, "H07_03": 300, "H07_19": 600})
    enable(drive, 0.5)
    for mode in (2, 0):
        drive.write(H02_00=mode)
        assert record(drive, speed, 0.05, 0.005) == approx([600] * 10, abs=5)
