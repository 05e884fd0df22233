"""servoloom bode and servoloom tune, against the closed form of a two-mass machine."""

import cmath
import json
import math

import pytest
from pytest import approx

from bench.random_machines import median_of, tune
from bench.two_mass import Machine, loop_margins
from tests.support.server import PROGRAM

BALLSCREW = Machine(inertia_ratio=5, antiresonance_hz=250, damping_ratio=0.02)
BELT = Machine(inertia_ratio=10, antiresonance_hz=40, damping_ratio=0.05)
TOO_HIGH = ["--set", "gain.inertia_ratio=5", "--set", "gain.speed_rad_s=3000"]


def report(servoloom, *arguments):
    result = servoloom(*arguments, "--json")
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize("rig, machine", [("ballscrew", BALLSCREW), ("belt", BELT)])
def test_bode_measures_the_two_masses_and_the_loop_around_them(servoloom, rig, machine):
    found = report(servoloom, "bode", "--rig", rig)
    assert found["antiresonances_hz"] == [approx(machine.antiresonance_hz, rel=0.02)]
    assert found["resonances_hz"] == [approx(machine.resonance_hz, rel=0.02)]
    points = [point for point in found["mechanics"] if point["hz"] < 1000]
    assert len(points) > 40
    for point in points:
        measured = cmath.rect(10 ** (point["gain_db"] / 20), math.radians(point["phase_deg"]))
        assert measured == approx(machine.speed_per_torque(point["hz"]), rel=0.2), point
    speed_loop, _ = loop_margins(machine, {})
    assert found["phase_margin_deg"] == approx(speed_loop.phase_deg, abs=5)
    assert found["gain_margin_db"] == approx(speed_loop.gain_db, abs=2)


def test_bode_says_that_a_loop_is_unstable_and_gives_it_no_margins(servoloom, tmp_path):
    speed_loop, _ = loop_margins(BALLSCREW, {"gain.inertia_ratio": 5, "gain.speed_rad_s": 3000})
    assert not speed_loop.stable
    result = servoloom("bode", "--rig", "ballscrew", "--json", *TOO_HIGH)
    found = json.loads(result.stdout)
    assert (result.returncode, found["stable"], found["phase_margin_deg"]) == (1, False, None)
    assert "unstable" in result.stderr and "unstable" in (tmp_path / "bode.html").read_text()


def test_a_sample_of_the_random_machines_keeps_its_margins_and_settles_sooner():
    # 23 is heavy and stiff, so its tuned gains make a dither of the encoder's steps.
    outcomes = [tune(seed, PROGRAM) for seed in [*range(5), 23]]
    assert [o for o in outcomes if isinstance(o, str) or not o.is_sound] == []
    assert median_of(outcomes, "settling_ms_after") <= median_of(outcomes, "settling_ms_before") / 3


@pytest.mark.parametrize("model", ["generic", "aimotor", "sv3"])
def test_the_changes_can_be_given_as_options_and_then_give_the_same_loop(servoloom, model):
    machine = ["--model", model, "--rig", "ballscrew"]
    tuned = report(servoloom, "tune", *machine)
    assert tuned["inertia_ratio"] == approx(5, rel=0.05)
    assert tuned["settling_ms_after"] <= tuned["settling_ms_before"] / 3
    options = [f"--set={key}={value}" for key, value in tuned["changes"].items()]
    again = report(servoloom, "bode", *machine, *options)
    assert again["phase_margin_deg"] == approx(tuned["phase_margin_deg"], abs=2)
    assert again["gain_margin_db"] == approx(tuned["gain_margin_db"], abs=1)


def test_ringing_gains_are_tuned_for_the_stated_margins_within_the_travel(servoloom):
    tuned = report(servoloom, "tune", "--rig", "ballscrew", *TOO_HIGH,
                   "--phase-margin", 60, "--gain-margin", 12, "--travel", 0.75)
    speed_loop, position_loop = loop_margins(BALLSCREW, tuned["changes"])
    assert speed_loop.stable and position_loop.stable and not tuned["settled_before"]
    assert speed_loop.phase_deg >= 60 and speed_loop.gain_db >= 12
    assert tuned["travel_turns"] < 0.75


def test_the_swing_of_an_arm_counts_and_is_cut(servoloom):
    tuned = report(servoloom, "tune", "--rig", "arm")
    assert tuned["inertia_ratio"] == approx(3, rel=0.05)
    assert tuned["resonance_hz"] == approx(8 * math.sqrt(2), rel=0.02)
    assert tuned["settling_ms_after"] <= tuned["settling_ms_before"] / 3


def test_the_result_is_stored_in_a_state_folder(servoloom):
    first = report(servoloom, "tune", "--rig", "vertical", "--state", "state")
    assert first["resonance_hz"] is None
    second = report(servoloom, "tune", "--rig", "vertical", "--state", "state")
    assert second["before"]["crossover_hz"] == approx(first["crossover_hz"], rel=0.1)


def test_a_shaft_that_cannot_turn_ends_with_the_cause(servoloom, tmp_path):
    (tmp_path / "stuck.yaml").write_text("load: {inertia_ratio: 1, friction_nm: 6}")
    result = servoloom("tune", "--rig", "stuck.yaml")
    assert (result.returncode, result.stdout) == (1, "")
    assert "the inertia identification" in result.stderr


@pytest.mark.parametrize("option, value", [
    ("--axis", 9), ("--travel", 0), ("--phase-margin", 120), ("--gain-margin", "six")])
def test_a_bad_option_is_named_and_no_page_is_written(servoloom, tmp_path, option, value):
    result = servoloom("tune", option, value)
    assert result.returncode == 2 and option in result.stderr
    assert list(tmp_path.iterdir()) == []
