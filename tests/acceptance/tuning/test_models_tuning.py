"""Each model tunes through its own keys."""

import math
from dataclasses import dataclass, field

import pytest
from pytest import approx

from tests.acceptance.tuning.steps import (
    CSV, ERROR, FRICTIONLESS, PP, SPEED, TORQUE, enable, move_by, ramps, wait, write)

ANGLE, TIP = "shaft.position_rev", "tip.position_rev"
RESONANCE_HZ = 250 * math.sqrt(6)


@dataclass
class Keys:
    turn: int  # in units
    inertia: str  # in hundredths
    manual: dict  # gains that ring on `ballscrew`
    adapt: dict
    presets: dict = field(default_factory=dict)


MODELS = {
    "sv3": Keys(2**20, "P06.10", {"P1A.00": 0, "P06.10": 500, "P06.00": 1900, "P07.02": 40},
                {"P1A.02": 2}, {"P05.12": 0}),
    "b1e": Keys(2**17, "Pr2.00", {"Pr2.00": 500, "Pr1.01": 190}, {"Pr2.03": 1},
                {"6091:01": 1, "6091:02": 1, "Pr5.08": 25, "Pr5.09": 25}),
    "wise-mini": Keys(2**23, "P00.04", {"P00.04": 500, "P01.01": 1900, "P01.04": 40},
                      {"P02.00": 2}, {"P03.12": 50, "P03.13": 50}),
}


@pytest.mark.parametrize("model, writes, gains", [
    # Six levels up is twice the factory's gains; the second position gain is one level further.
    ("sv3", {"P1A.00": 1, "P1A.01": 22},
     {"P06.00": 500, "P06.01": 1592, "P06.02": 800, "P07.02": 40, "P06.05": 640, "P06.16": 0}),
    ("sv3", {"P1A.01": 22}, {"P06.00": 500, "P06.02": 800}),
    ("sv3", {"P1A.00": 2, "P1A.01": 22},
     {"P06.02": 800, "P06.03": 500, "P06.05": 898, "P06.08": 300, "P06.16": 10}),
    ("sv3", {"P1A.00": 0, "P1A.01": 22}, {"P06.00": 250, "P06.02": 400}),
    ("aimotor", {"H09_01": 12, "H09_00": 1}, {"H08_00": 242, "H08_01": 826, "H08_02": 121}),
    ("b1e", {"Pr2.01": 1, "Pr2.02": 5}, {"Pr1.00": 576, "Pr1.01": 60, "Pr3.01": 10}),
    ("b1e", {"Pr2.01": 7, "Pr2.02": 5}, {"Pr1.00": 576, "Pr1.01": 60, "Pr3.01": 0}),
    ("wise-mini", {"P01.15": 3, "P00.02": 1, "P00.03": 16},
     {"P01.00": 900, "P01.01": 500, "P01.05": 1050, "P01.15": 0}),
    ("wise-mini", {"P06.07": 9, "P00.02": 2}, {"P01.00": 480, "P01.15": 10, "P06.07": 0}),
    ("wise-mini", {"P00.02": 5, "P00.03": 16}, {"P01.00": 480}),
    ("wise-mini", {"P01.10": 7, "P06.32": 1 << 7 | 2 << 9, "P00.02": 6, "P00.03": 16},
     {"P01.00": 900, "P01.10": 7, "P01.15": 10}),
])
def test_the_level_sets_the_gains_that_its_mode_owns(play, model, writes, gains):
    trace = play(write(writes) + wait(0.01), list(gains), model=model)
    assert {key: trace.last(key) for key in gains} == gains


def test_the_sv3s_level_acts_on_the_loop(play):
    settings = MODELS["sv3"].presets | ramps(10, 200, 2**20) | {"P1A.00": 1, "P1A.01": 22}
    trace = play(enable(PP, 0.3) + move_by(20, 0.5, 2**20), [ERROR], settings, model="sv3")
    assert trace.last(ERROR) == approx(10 * 2**20 / 80, rel=0.02)


@pytest.mark.parametrize("mode, locked, free", [(1, "P06.00", "P06.03"), (2, "P06.03", "P06.10")])
def test_the_sv3_locks_what_its_mode_owns(play, mode, locked, free):
    steps = [*write({"P1A.00": mode, free: 123}), {"write": {locked: 321}, "refused": True},
             *write({"P1A.00": 0, locked: 321})]
    assert "automatic tuning sets it; write P1A.00 = 0 first" in play(
        steps, [locked], model="sv3").log


@pytest.mark.parametrize("model, shown, to_hz", [
    ("sv3", "P1A.14", float), ("sv3", "P07.16", float), ("wise-mini", "P10.40", float),
    ("b1e", "Pr2.15", lambda number: 1480 * 0.96 ** (number - 1))])
def test_the_adaptive_notch_ends_the_ringing_and_shows_the_resonance(play, model, shown, to_hz):
    keys = MODELS[model]
    steps = [*enable(CSV, 0.25), *write({"60FF:00": keys.turn}), *wait(0.2), *write(keys.adapt),
             *wait(1)]
    trace = play(steps, [TORQUE, shown], keys.presets | keys.manual, model, "ballscrew", 0.0005)
    assert trace.swing(TORQUE, -0.05) < trace.swing(TORQUE, -1.05, -1.002) / 10
    assert to_hz(trace.last(shown)) == approx(RESONANCE_HZ, rel=0.03)


@pytest.mark.parametrize("model, mode, notch", [("sv3", "P1A.02", "P07.16"),
                                                ("wise-mini", "P02.00", "P02.07")])
def test_mode_4_clears_the_adaptive_notches(play, model, mode, notch):
    trace = play(write({notch: 600, mode: 4}) + wait(0.01), [mode, notch], model=model)
    assert (trace.last(mode), trace.last(notch)) == (0, 5000)


@pytest.mark.parametrize("model, start", [("sv3", "P20.10"), ("wise-mini", "P12.03")])
def test_the_inertia_is_identified_within_5_percent(play, model, start):
    keys = MODELS[model]
    steps = [*wait(0.1), *write({start: 1}),
             {"expect": {"signal": start, "equals": 0, "within": 9}}, *wait(0.01)]
    trace = play(steps, [keys.inertia, ANGLE], keys.presets, model, "ballscrew", 0.01)
    assert trace.last(keys.inertia) == approx(500, rel=0.05)
    assert trace.swing(ANGLE, 0) < 1.1


def shuttle(keys, strokes):
    return enable(CSV, 0.25) + [
        step for stroke in range(strokes) for turns_s in (15 * (-1) ** stroke, 0)
        for step in write({"60FF:00": turns_s * keys.turn}) + wait(0.12)]


@pytest.mark.parametrize("model, mode", [("b1e", {"Pr2.01": 2}), ("wise-mini", {"P00.02": 5})])
def test_the_inertia_is_learnt_at_work_within_5_percent(play, model, mode):
    keys = MODELS[model]
    trace = play(shuttle(keys, 14), [keys.inertia], keys.presets | mode, model, "ballscrew", 0.01)
    assert trace.last(keys.inertia) == approx(500, rel=0.05)


@pytest.mark.parametrize("mode, learnt", [(3, [400, 20, 0, 0]), (7, [250, 0, 0, 0])])
def test_the_wise_mini_takes_over_what_its_mode_says_of_the_load(play, mode, learnt):
    keys, shown = MODELS["wise-mini"], ["P00.04", "P06.07", "P06.08", "P06.09"]
    rig = {"motor": {"friction_pct": 0}, "brake": {"torque_pct": 100},
           "load": {"inertia_ratio": 4, "gravity_pct": 20, "friction_pct": 10}}
    trace = play(shuttle(keys, 14), [*shown, "P10.07"], keys.presets | {"P00.02": mode},
                 "wise-mini", rig, 0.01)
    assert [trace.last(key) for key in shown] == approx(learnt, rel=0.05, abs=2)
    assert trace.last("P10.07") == approx(400, rel=0.05)


@pytest.mark.parametrize("start, fault, alarm", [
    ("P20.10", "jam", "E.711.0"), ("P20.11", "jam", "E.712.0"),
    ("P20.11", "phase-swap", "E.212.0")])
def test_the_sv3_names_why_an_identification_failed(play, start, fault, alarm):
    steps = [{"fault": {fault: True}}, *wait(0.1), *write({start: 1}),
             {"expect": {"alarm": alarm, "within": 9}}, *wait(0.02)]
    settings = MODELS["sv3"].presets | {"P08.17": 0, "P1A.08": 50}
    assert play(steps, [start], settings, "sv3", period_s=0.01).last(start) == 0


WISE_STIFF = {"P00.04": 100, "P01.00": 3000, "P01.01": 3000, "P01.02": 40, "P01.04": 10}
SV3_STIFF = {"P06.10": 100, "P06.02": 3000, "P06.00": 3000, "P06.01": 400, "P07.02": 10}


@pytest.mark.parametrize("model, stiff, cure", [
    ("sv3", SV3_STIFF, {"P07.47": 80}),
    ("sv3", SV3_STIFF, {"P1A.25": 1}),
    ("wise-mini", WISE_STIFF, {"P06.30": 1, "P02.20": 80, "P02.21": 20}),
    ("wise-mini", WISE_STIFF, {"P02.32": 80, "P02.33": 130}),
    ("wise-mini", WISE_STIFF, {"P02.24": 2, "P02.30": 80, "P02.31": 110, "P01.10": 0}),
])
def test_the_arm_is_calmed(play, model, stiff, cure):
    """By the second move, for a drive that has to find the frequency first."""
    def swing(settings):
        turn = MODELS[model].turn
        steps = enable(PP, 0.25) + move_by(0.6, 4, turn) + move_by(0.6, 0.8, turn)
        settings = MODELS[model].presets | ramps(10, 200, turn) | stiff | settings
        return play(steps, [TIP], settings, model, "arm", 0.005).swing(TIP, -0.3)

    assert swing(cure) < swing({}) / 10


@pytest.mark.parametrize("settings, lag_s", [
    ({}, 0.7 / 48), ({"P01.15": 1}, 0.7 / 57), ({"P06.47": 1}, 1 / 48),
    ({"P02.24": 1, "P02.25": 2000, "P01.10": 0}, 1 / 200)])
def test_the_wise_mini_lags_by_the_gain_that_is_in_charge(play, settings, lag_s):
    turn = MODELS["wise-mini"].turn
    trace = play(enable(PP, 0.25) + move_by(20, 1, turn), [ERROR],
                 ramps(10, 200, turn) | {"P00.04": 0} | settings, "wise-mini", FRICTIONLESS, 0.01)
    assert trace.last(ERROR) == approx(10 * turn * lag_s, rel=0.02)


@pytest.mark.parametrize("model, observer", [
    ("sv3", {"P1A.18": 1000, "P1A.19": 2}), ("wise-mini", {"P06.23": 95, "P06.25": 300})])
def test_the_observer_halves_the_dip_under_a_load(play, model, observer):
    def dip_rpm(settings):
        steps = [*enable(CSV, 0.25), {"load": {"torque_nm": 1}}, *wait(0.1)]
        settings = MODELS[model].presets | {MODELS[model].inertia: 0} | settings
        return play(steps, [SPEED], settings, model).peak(SPEED, -0.1)

    assert dip_rpm(observer) < dip_rpm({}) / 2


def test_the_sv3_runs_on_after_identifying_its_angle(play):
    steps = [*wait(0.1), *write({"P20.11": 1}),
             {"expect": {"signal": "P20.11", "equals": 0, "within": 9}}, *wait(0.3),
             *enable(CSV, 0.25), *write({"60FF:00": 10 * 2**20}), *wait(0.3)]
    trace = play(steps, [SPEED], MODELS["sv3"].presets, "sv3", period_s=0.01)
    assert trace.last(SPEED) == approx(600, rel=0.01)
    assert "identification is done" in trace.log


@pytest.mark.parametrize("settings, terminal, lag_s", [
    ({"P06.16": 1, "P03.00": 22}, False, 1 / 40),
    ({"P06.16": 1, "P03.00": 22}, True, 1 / 64),
    ({"P06.16": 7}, False, 1 / 64),
    ({"P06.16": 7, "P06.15": 0}, False, 1 / 40)])
def test_the_sv3_switches_its_gains(play, settings, terminal, lag_s):
    settings = MODELS["sv3"].presets | ramps(10, 200, 2**20) | {"P06.10": 0} | settings
    steps = [{"input": {"DI1": terminal}}] if "P03.00" in settings else []
    trace = play(steps + enable(PP, 0.25) + move_by(20, 0.6, 2**20), [ERROR], settings, "sv3")
    assert trace.last(ERROR) == approx(10 * 2**20 * lag_s, rel=0.02)


def test_the_cs_ends_the_ringing_with_a_notch_that_is_set_by_hand(play):
    settings = {"Pn002": 0x0001, "Pn004": 2, "Pn087": 60, "Pn053": 500, "Pn013": 190}
    steps = [*wait(0.8), *write({"Pn057": round(RESONANCE_HZ), "Pn058": 11}), *wait(0.5)]
    trace = play(steps, [TORQUE], settings, "cs", "ballscrew", 0.0005)
    assert trace.swing(TORQUE, -0.05) < trace.swing(TORQUE, 0.75, 0.8) / 10
