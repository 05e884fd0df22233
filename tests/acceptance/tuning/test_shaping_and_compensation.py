"""The filters and compensations around the loops, on the full plant."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import RATED_NM
from tests.acceptance.tuning.steps import (
    ERROR, FRICTIONLESS, PP, PV, SPEED, TURN, enable, move_by, ramps, wait, write)

TIP, POSITION = "tip.position_rev", "measured.position_counts"
ARM = {"gain.inertia_ratio": 1, "gain.speed_rad_s": 2000, "gain.speed_integral_s": 0.004,
       "gain.position_per_s": 300, **ramps(10, 200)}
SWAY_HZ = "filter.sway[0].frequency_hz"


def swing_the_arm(play, settings, *turns):
    """How far the tip swings from 0.45 s after the last move began."""
    moves = [step for distance in turns for step in move_by(distance, 1)]
    trace = play(enable(PP) + moves, [TIP, POSITION, SWAY_HZ], ARM | settings, rig="arm")
    return trace.swing(TIP, -0.55), trace


@pytest.mark.parametrize("more", [{}, {"filter.sway[0].haste_hz": 4}, {"model.enabled": 1}])
def test_the_sway_filter_cuts_the_swing_by_nine_tenths_and_loses_no_count(play, more):
    before, _ = swing_the_arm(play, {}, 0.6)
    after, trace = swing_the_arm(play, {SWAY_HZ: 8, "filter.sway[0].depth": 0.02} | more, 0.6)
    assert before > 0.1
    assert after < before / 10
    start, *_, end = trace.between(POSITION, 0)
    assert end - start == approx(round(0.6 * TURN), abs=2)


def test_a_sway_filter_for_one_direction_leaves_the_other_alone(play):
    forward = {SWAY_HZ: 8, "filter.sway[0].direction": 1}
    unfiltered, _ = swing_the_arm(play, {}, -0.6)
    assert swing_the_arm(play, forward, 0.6)[0] < unfiltered / 10
    assert swing_the_arm(play, forward, -0.6)[0] == approx(unfiltered, rel=0.01)


def test_the_sway_is_found_after_a_move(play):
    _, trace = swing_the_arm(play, {"adaptation.sway": 1}, 0.6)
    assert trace.last(SWAY_HZ) == approx(8, rel=0.03)


def test_a_rigid_load_sets_no_sway_filter(play):
    trace = play(enable(PP) + move_by(0.6, 1), [SWAY_HZ], ARM | {"adaptation.sway": 1},
                 rig={"load": {"inertia_ratio": 1, "friction_pct": 1}})
    assert trace.last(SWAY_HZ) == 0


@pytest.mark.parametrize("model_per_s, position_per_s", [(40, 20), (200, 20), (200, 100)])
def test_model_following_lags_by_the_speed_over_its_own_gain(play, model_per_s, position_per_s):
    settings = {"model.enabled": 1, "model.gain_per_s": model_per_s,
                "gain.position_per_s": position_per_s, **ramps(10, 200)}
    trace = play(enable(PP) + move_by(20, 0.6), [ERROR], settings)
    assert trace.last(ERROR) == approx(10 * TURN / model_per_s, rel=0.02)


def test_the_observer_shrinks_the_dip_under_a_load_as_theory_says(play):
    """With P control at wc and a whole observer at wo, the speed goes by T / J / (s + wc)(s + wo).

    Alone, P control sinks by T / (J wc). With wo = wc, the deepest point is 1 / e of that."""
    def dip_rpm(share):
        settings = {"gain.speed_rad_s": 150, "gain.without_integral": 1, "gain.inertia_ratio": 5,
                    "observer.share": share, "observer.bandwidth_rad_s": 150}
        steps = [*enable(PV), *write({"60FF:00": 5 * TURN}), *wait(0.3),
                 {"load": {"torque_nm": RATED_NM / 2}}, *wait(0.1)]
        trace = play(steps, [SPEED], settings, rig={"load": {"inertia_ratio": 5}})
        return trace.swing(SPEED, -0.11), trace.last(SPEED)

    (alone, _), (observed, final_rpm) = dip_rpm(0), dip_rpm(1)
    assert observed / alone == approx(1 / math.e, rel=0.1)
    assert final_rpm == approx(300, abs=1)


def test_friction_compensation_shrinks_the_error_at_a_reversal(play):
    def error_counts(friction_pu):
        settings = {"gain.inertia_ratio": 2, "gain.speed_rad_s": 300, "gain.speed_feedforward": 1,
                    "gain.torque_feedforward": 1, "compensation.positive_friction_pu": friction_pu,
                    "compensation.negative_friction_pu": -friction_pu, **ramps(1, 10)}
        trace = play(enable(PP) + move_by(0.2, 0.31) + move_by(-0.2, 0.15), [ERROR], settings,
                     rig={"load": {"inertia_ratio": 2, "friction_pct": 10}})
        return trace.peak(ERROR, -0.15)

    assert error_counts(0.1) < error_counts(0) / 4


def test_gravity_compensation_takes_the_sag_away(play):
    def sag_turns(gravity_pu):
        settings = {"gain.inertia_ratio": 2, "gain.speed_rad_s": 200,
                    "compensation.gravity_pu": gravity_pu}
        trace = play(enable(PP, 0.2), ["shaft.position_rev"], settings, rig="vertical")
        return trace.swing("shaft.position_rev", 0)

    assert sag_turns(0.4) < sag_turns(0) / 10


@pytest.mark.parametrize("band", ["filter.damping", "filter.second_damping"])
def test_active_damping_makes_a_resonance_die_faster(play, band):
    def ringing_rpm(gain):
        settings = {"gain.speed_rad_s": 30, "gain.without_integral": 1, f"{band}.enabled": 1,
                    f"{band}.frequency_hz": 100 * math.sqrt(2), f"{band}.gain": gain}
        steps = [*enable(PV), {"load": {"torque_nm": RATED_NM}}, *wait(0.002),
                 {"load": {"torque_nm": 0}}, *wait(0.07)]
        rig = {"load": {"inertia_ratio": 1, "antiresonance_hz": 100, "damping_ratio": 0.005}}
        trace = play(steps, [SPEED, "load.speed_rpm"], settings, rig=rig | FRICTIONLESS,
                     period_s=0.00025)
        return max(abs(shaft - load) for shaft, load in
                   zip(trace.between(SPEED, -0.01), trace.between("load.speed_rpm", -0.01)))

    # A damper of gain x wc x J on one of two like masses adds gain x wc / 4 to the rate of decay.
    assert ringing_rpm(3) / ringing_rpm(0) == approx(math.exp(-3 * 30 / 4 * 0.062), rel=0.2)
