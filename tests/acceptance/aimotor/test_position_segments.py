"""The four position segments, the gear and the command filter."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    COUNTS_PER_TURN, SEGMENTS, SELECT_1, SELECT_2, enable, place, reasons, record, run_segments,
    speed, switch, time_until, tuned, write)

# At 600 rpm a turn takes 0.1 s. Each move and its wait take 0.5 s, and a ramp of 6 ms.
TABLE = SEGMENTS | tuned(0) | {
    "H11_01": 4, "H11_12": 1000, "H11_17": -2000, "H11_22": 3000, "H11_27": 500,
    "H11_14": 600, "H11_19": 600, "H11_24": 600, "H11_29": 600,
    "H11_16": 400, "H11_21": 300, "H11_26": 200, "H11_31": 450}


def started(serve, **settings):
    """The drive, enabled with its origin where it stands, and a probe of the turns from there."""
    drive = serve(set=TABLE | settings)
    enable(drive, 0.1)
    write(drive, H05_30=6)
    start = place(drive)
    return drive, lambda _=None: place(drive) - start


@pytest.mark.parametrize("settings, places", [
    ({"H11_00": 0}, [1, -1, 2, 2.5, 2.5, 2.5]),
    ({"H11_00": 0, "H11_01": 2}, [1, -1, -1, -1, -1, -1]),
    ({"H11_00": 1, "H11_01": 3}, [1, -1, 2, 3, 1, 4]),
    ({"H11_00": 0, "H11_04": 1, "H11_17": -1000, "H11_22": 2000}, [1, -1, 2, 0.5, 0.5, 0.5]),
])
def test_segments_run_in_turn_with_their_waits(serve, settings, places):
    drive, moved = started(serve, **settings)
    drive.write(H03_05=1)
    assert record(drive, moved, 3, 0.5) == approx(places, abs=0.002)


def test_sequence_3_leaves_out_the_waits(serve):
    drive, moved = started(serve, H11_00=3)
    run_segments(drive, 0.85)
    assert moved() == approx(2.5, abs=0.002)


def test_inputs_select_a_segment_and_an_edge_starts_it(serve):
    drive, moved = started(serve, H11_00=2, H03_08=SELECT_1, H03_10=SELECT_2)
    last = 0
    for terminal, on, turns in [("DI4", True, -2), ("DI5", True, -1.5), ("DI4", False, 1.5),
                                ("DI5", False, 2.5)]:
        switch(drive, terminal, on, 0.2)
        assert moved() == approx(last, abs=0.002)
        run_segments(drive, 0.6)
        assert moved() == approx(turns, abs=0.002)
        last = turns


def test_a_move_is_a_trapezoid(serve):
    drive, _ = started(serve, H11_01=1, H11_12=10000, H11_15=500, H08_19=1000)
    drive.write(H03_05=1)
    # 600 rpm is reached in 0.3 s, and 10 turns take 1.3 s.
    assert record(drive, speed, 1.4, 0.2) == approx([400, 600, 600, 600, 600, 200, 0], abs=10)
    assert "the segments have ended" in reasons(drive)


@pytest.mark.parametrize("from_first, rest_turns", [(0, 3.5), (1, 2.5)])
def test_a_pause_stops_at_once_and_drops_the_rest_of_the_segment(serve, from_first, rest_turns):
    drive, moved = started(serve, H11_02=from_first)
    run_segments(drive, 0.6)  # half of the second segment
    write(drive, 0.5, H03_05=0)
    paused = moved()
    assert paused == approx(0.15, abs=0.15)
    run_segments(drive, 3)
    assert moved() - paused == approx(rest_turns, abs=0.002)


def test_an_awkward_gear_loses_no_count(serve):
    drive, _ = started(serve, H05_07=10, H05_09=7, H11_00=3,
                       H11_12=1, H11_17=1, H11_22=1, H11_27=1)
    start_counts = drive.read("H0B_77") + drive.read("H0B_15")
    for _ in range(21):
        run_segments(drive, 0.02)
    drive.step(0.5)
    # Rounding each of the 84 moves would give 84 counts.
    assert drive.read("H0B_77") + drive.read("H0B_15") - start_counts == approx(120, abs=1)


@pytest.mark.parametrize("numerator, denominator", [(131072, 15000), (1, 1), (997, 13)])
def test_the_gear_turns_units_into_counts(serve, numerator, denominator):
    drive, moved = started(serve, H05_07=numerator, H05_09=denominator, H11_01=1, H11_12=12345)
    run_segments(drive, 1.5)
    assert moved() * COUNTS_PER_TURN == approx(12345 * numerator / denominator, abs=10)
    assert drive.read("H0B_07") == approx(12345, abs=10 * denominator / numerator + 0.5)


def test_the_command_filter_delays_a_move_and_keeps_its_length(serve):
    drive, moved = started(serve, H05_04=3000, H08_19=1000, H11_01=1, H11_14=6000, H11_15=1)
    drive.write(H03_05=1)
    # Against 300 ms, the move is a step at 8 ms.
    lag_s = time_until(drive, lambda: moved() > 1 - math.exp(-1), 1, 0.005)
    assert lag_s == approx(0.308, abs=0.006)
    drive.step(4)
    assert moved() == approx(1, abs=0.0002)


def test_a_reversed_drive_counts_clockwise(serve):
    drive, moved = started(serve, H02_02=1, H11_01=1)
    run_segments(drive, 0.5)
    assert (moved(), drive.read("H0B_07")) == (approx(-1, abs=0.001), 1000)


def test_a_run_input_that_is_already_on_starts_with_the_enable(serve):
    drive = serve(set=TABLE | {"H11_01": 1, "H03_05": 1})
    start = place(drive)
    enable(drive, 0.5)
    assert place(drive) - start == approx(1, abs=0.002)
