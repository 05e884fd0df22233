"""Input and output functions, their logic and filters, and the virtual terminals."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    BRAKE, CLEAR_ERROR, COUNTS_PER_TURN, ENABLE, FAULT, FORWARD, INVERT, READY, REVERSE, SEGMENTS,
    SPEED_MODE, TORQUE_MODE, enable, output, place, reasons, reset, run_segments, speed, state,
    switch, time_until, write)

INPUT_KEYS = {"DI1": ("H03_02", "H03_60"), "DI2": ("H03_04", "H03_61"), "DI3": ("H03_06", "H03_62"),
              "DI4": ("H03_08", "H03_63"), "DI5": ("H03_10", "H03_64"), "DI6": ("H03_16", "H0A_19"),
              "DI7": ("H03_18", "H0A_20")}


@pytest.mark.parametrize("terminal", INPUT_KEYS)
def test_an_input_counts_once_it_has_lasted_for_its_filter_time(serve, terminal):
    function, filter_ms = INPUT_KEYS[terminal]
    drive = serve(set={"H03_02": 0, "H05_15": 4} | {function: ENABLE, filter_ms: 50})
    switch(drive, terminal, then_s=0.048)
    switch(drive, terminal, False)
    switch(drive, terminal, then_s=0.048)
    assert (state(drive), drive.read("H0B_03")) == ("ready", 0)
    drive.step(0.01)
    assert (state(drive), drive.read("H0B_03")) == ("running", 1 << int(terminal[2]) - 1)


def test_di6_is_no_input_while_its_pin_takes_pulses(serve):
    drive = serve(set={"H03_02": 0, "H03_16": ENABLE})
    switch(drive, "DI6", then_s=0.05)
    assert state(drive) == "ready"


def test_an_inverted_input_is_active_while_open(serve):
    drive = serve()
    enable(drive)
    assert (state(drive), drive.read("H32_02")) == ("running", 5)
    switch(drive, "DI1", then_s=0.05)
    assert (state(drive), drive.read("H32_02")) == ("ready", 2)


def test_h32_01_enables_without_an_input(serve):
    drive = serve()
    write(drive, 0.01, H32_01=1)
    assert state(drive) == "running"


def test_a_function_on_two_inputs_is_a_fault(serve):
    drive = serve()
    write(drive, H17_00=ENABLE)
    assert drive.alarm() == "ER.130"
    reset(drive)
    assert drive.alarm() == "ER.130"
    drive.write(H17_00=0)
    reset(drive)
    assert drive.alarm() is None


def test_virtual_terminals_work_like_real_ones(serve):
    drive = serve(set={"H03_02": 0, "H17_02": ENABLE,
                       "H17_06": READY, "H17_08": BRAKE, "H17_10": FAULT, "H17_11": 1})
    drive.step(0.01)
    assert drive.read("H17_12") == 0b101
    write(drive, 0.3, H17_03=1)
    assert (state(drive), drive.read("H17_12")) == ("running", 0b111)


def test_the_reset_input_acts_on_its_edge_and_the_outputs_follow(serve):
    drive = serve()
    switch(drive, "DI2")
    assert (output(drive, 1), output(drive, 2)) == (True, False)
    drive.fault("encoder-cable")
    drive.step(0.05)
    drive.fault("encoder-cable", False)
    drive.step(0.05)
    assert (output(drive, 1), output(drive, 2)) == (False, True)
    write(drive, H04_03=1)
    assert not output(drive, 2)
    switch(drive, "DI2", False)
    switch(drive, "DI2")
    assert (drive.alarm(), output(drive, 1), output(drive, 2)) == (None, True, True)


@pytest.mark.parametrize("mode", [0, 1, 2])
def test_jog_inputs_turn_the_motor_in_every_mode(serve, mode):
    drive = serve(set={"H02_00": mode, "H06_04": 250})
    enable(drive)
    for terminal, on, rpm in [("DI4", True, 250), ("DI5", True, 0), ("DI4", False, -250),
                              ("DI5", False, 0)]:
        switch(drive, terminal, on, 1.5)
        assert speed(drive) == approx(rpm, abs=3)


def test_run_and_direction_inputs_give_the_speed_its_sign(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 400, "H03_06": INVERT, "H03_08": FORWARD,
                                    "H03_10": REVERSE})
    enable(drive, 0.3)
    assert speed(drive) == approx(0, abs=3)
    assert "DI4" in reasons(drive)
    for terminal, on, rpm in [("DI4", True, 400), ("DI3", True, -400), ("DI4", False, 0),
                              ("DI5", True, 400), ("DI3", False, -400)]:
        switch(drive, terminal, on, 0.5)
        assert speed(drive) == approx(rpm, abs=3)


def test_the_clear_input_drops_the_following_error(serve):
    drive = serve(set=SEGMENTS | {"H03_06": CLEAR_ERROR, "H08_02": 0})
    enable(drive)
    start = place(drive)
    run_segments(drive, 0.5, H11_12=1000)
    assert drive.read("H0B_15") == approx(COUNTS_PER_TURN, abs=20)
    switch(drive, "DI3")
    switch(drive, "DI3", False)
    write(drive, 1, H08_02=100)
    assert drive.read("H0B_15") == approx(0, abs=20)
    assert place(drive) == approx(start, abs=0.001)


def test_in_position_comes_when_the_error_is_inside_h05_21(serve):
    drive = serve(set=SEGMENTS | {"H05_21": 5000})
    assert not output(drive, 3)
    enable(drive)
    assert output(drive, 3)
    run_segments(drive, 0.3)
    time_until(drive, lambda: output(drive, 3), 1, 0.004)
    assert drive.read("H0B_15") == approx(4900, abs=150)
    write(drive, H02_00=0)
    assert not output(drive, 3)


def test_torque_reached_has_the_hysteresis_of_h07_22_and_h07_23(serve):
    drive = serve(set=TORQUE_MODE | {"H07_21": 300})
    drive.fault("jam")
    enable(drive)
    for command, reached in [(499, False), (500, True), (400, True), (399, False), (-500, True)]:
        write(drive, 0.1, H07_03=command)
        assert output(drive, 4) == reached, command


def test_speed_reached_compares_with_h06_18_in_both_directions(serve):
    drive = serve(set=SPEED_MODE)
    enable(drive)
    for command, reached in [(995, False), (1000, True), (995, False), (-1000, True)]:
        write(drive, 1, H06_03=command)
        assert output(drive, 5) == reached, command


def test_why_not_moving_leads_from_the_factory_state_to_a_move(serve):
    drive = serve()
    assert "DI1, servo enable, is off" in reasons(drive)
    assert "H05_00" in reasons(drive)
    enable(drive, H02_00=0, H0D_05=1)
    assert [reason.split(",")[0] for reason in reasons(drive).splitlines()] == ["H0D_05", "H06_03"]
    write(drive, 0.3, H0D_05=0, H06_03=100, H07_09=5)
    assert "the torque is at its limit" in reasons(drive)
    write(drive, 0.3, H07_09=3000)
    assert reasons(drive) == ""


@pytest.mark.parametrize("key, command", [
    ("H06_04", {"H03_09": 1}), ("H05_32", {"H05_30": 4}), ("H05_33", {"H05_30": 4}),
    ("H00_15", {"H02_00": 0, "H06_03": 100})])
def test_why_not_moving_names_a_speed_of_zero(serve, key, command):
    drive = serve(set={key: 0, "H05_31": 2})
    enable(drive, 1, **command)
    assert key in reasons(drive)
