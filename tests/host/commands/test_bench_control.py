"""`bench control`. Its figures are in simulated time, so they are the same on every machine."""

import csv
import json
import math
import subprocess

import pytest

from tests.support.server import PROGRAM


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench") / "traces"
    command = [PROGRAM, "bench", "control", "--json", "--trace-dir", folder]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout), folder


def test_every_figure_reaches_its_goal(bench):
    figures, _ = bench
    at_most = {"current_step_us": 180, "current_overshoot_pct": 10, "current_peaking_db": 3,
               "speed_step_us": 550, "speed_overshoot_pct": 10, "speed_peaking_db": 3,
               "torque_error_pct": 1}
    at_least = {"current_3db_hz": 4000, "current_90deg_hz": 3600, "speed_3db_hz": 1100,
                "speed_90deg_hz": 800, "speed_phase_margin_deg": 45, "speed_gain_margin_db": 6}
    assert [key for key, goal in at_most.items() if not figures[key] <= goal] == []
    assert [key for key, goal in at_least.items() if not figures[key] >= goal] == []


def test_no_figure_beats_physics(bench):
    figures, _ = bench
    # One tick of delay, then 95% of the rated current into Lq with all that the link has.
    rise_us = 1e6 * 3.27e-3 * 0.95 * 4.7 * math.sqrt(2) / (310 / math.sqrt(3))
    assert figures["current_step_us"] > 31.25 + rise_us
    # Two ticks of delay are a quarter of a period at 4 kHz.
    assert figures["current_90deg_hz"] < 4100
    assert figures["speed_step_us"] > 1e6 * 3e-6 * 0.95 * 1000 * math.pi / 30 / (3.9 * 0.32)


def test_the_loops_stay_stable_with_wrong_motor_data(bench):
    figures, _ = bench
    assert len(figures["mismatched"]) == 4
    for wrong in figures["mismatched"].values():
        assert wrong["current_step_us"] < 300 and wrong["speed_step_us"] < 5000
        assert wrong["speed_phase_margin_deg"] > 30 and wrong["speed_gain_margin_db"] > 3


def test_the_trace_gives_the_step_time(bench):
    figures, folder = bench
    with open(folder / "speed_step.csv", newline="") as file:
        outside = [float(row["time_s"]) for row in csv.DictReader(file)
                   if abs(float(row["speed_rpm"]) - 1000) > 50]
    assert 0 < figures["speed_step_us"] - 1e6 * outside[-1] <= 31.25


def test_a_folder_that_cannot_be_made_is_bad_input(servoloom):
    result = servoloom("bench", "control", "--trace-dir", "no/such/folder")
    assert result.returncode == 2 and "no/such/folder" in result.stderr
