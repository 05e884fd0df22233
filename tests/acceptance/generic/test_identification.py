"""What the drive finds out by itself, against the figures in the rig files."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import BARE, RATED_NM, record
from tests.acceptance.generic.axis402 import PP, PV, RELATIVE, TURN

INERTIA, COGGING, ANGLE, MOTOR, CLEAR_NOTCHES = 1, 2, 3, 4, 5
RESONANCE_HZ = 250 * math.sqrt(6)


def identify(axis, what):
    axis.set({"action.tuning": what}, 0.01)
    axis.until(lambda: axis["action.tuning"] == 0, 15, 0.5)
    assert axis.server.axis()["state"] in ("ready", "fault")
    return axis["signal.tuning.succeeded"]


def machine(folder, text):
    (folder / "machine.yaml").write_text(text)
    return folder / "machine.yaml"


@pytest.mark.parametrize("ratio", [0, 0.5, 3, 10, 30])
@pytest.mark.parametrize("coupling", ["", ", antiresonance_hz: 30"])
def test_the_inertia_is_found_within_5_percent(generic, tmp_path, ratio, coupling):
    load = f"load: {{inertia_ratio: {ratio}, friction_pct: 9{coupling}}}"
    axis = generic(rig=machine(tmp_path, load if ratio else "motor: {friction_pct: 10}"))
    assert identify(axis, INERTIA)
    assert 1 + axis["gain.inertia_ratio"] == approx(1 + ratio, rel=0.05)
    assert axis["signal.tuning.friction_pu"] == approx(0.1, abs=0.03)
    assert abs(axis.turns) < 0.3


def test_gravity_is_told_from_friction(generic):
    axis = generic(rig="vertical")
    assert identify(axis, INERTIA)
    assert axis["signal.tuning.gravity_pu"] == approx(0.4, abs=0.01)


def test_the_inertia_is_learnt_at_work(generic):
    axis = generic(rig="ballscrew", set={"adaptation.inertia": 1})
    axis.enable(PP)
    for stroke in range(10):
        axis.move_to(2 * TURN * (-1) ** stroke, RELATIVE)
    assert axis["gain.inertia_ratio"] == approx(5, rel=0.05)


def test_an_enabled_axis_is_not_taken(generic):
    axis = generic()
    axis.enable(PP)
    axis.set({"action.tuning": INERTIA}, 0.1)
    assert "the inertia identification does not start" in axis.server.log
    assert (axis["action.tuning"], axis.turns) == (0, approx(0, abs=0.001))


def test_an_identification_can_be_called_off(generic):
    axis = generic()
    axis.set({"action.tuning": INERTIA}, 0.1)
    axis.set({"action.tuning": 0}, 0.5)
    assert (axis["signal.tuning.busy"], axis.rpm, axis["gain.inertia_ratio"]) == (0, 0, 0)


@pytest.mark.parametrize("wrong_counts", [0, 9000, 19000])
def test_the_encoders_angle_is_found_from_any_offset(generic, wrong_counts):
    pitch = TURN / BARE["motor"]["pole_pairs"]
    axis = generic(set={"motor.encoder_offset_counts": wrong_counts})
    assert identify(axis, ANGLE)
    off_by = math.remainder(axis["motor.encoder_offset_counts"] - 89 / 360 * TURN, pitch)
    assert abs(off_by) < pitch / 360


@pytest.mark.parametrize("fault, alarm", [("phase-swap", "F60"), ("jam", "F61")])
def test_the_angle_identification_names_what_is_wrong(generic, fault, alarm):
    axis = generic()
    axis.server.fault(fault)
    assert not identify(axis, ANGLE)
    assert axis.server.alarm() == alarm


def test_the_motors_data_are_found(generic):
    motor = BARE["motor"]
    axis = generic(set={"motor.resistance_ohm": 1, "motor.inductance_d_h": 0.002,
                        "motor.inductance_q_h": 0.005, "motor.back_emf_v_per_krpm": 20})
    assert identify(axis, MOTOR)
    # The power that turns the shaft is the power against the back-EMF.
    back_emf = RATED_NM * 1000 * math.pi / 30 / (math.sqrt(3) * motor["rated_current_a"])
    assert axis["motor.resistance_ohm"] == approx(motor["resistance_ohm"], rel=0.03)
    assert axis["motor.inductance_d_h"] == approx(motor["inductance_d_mh"] / 1000, rel=0.03)
    assert axis["motor.inductance_q_h"] == approx(motor["inductance_q_mh"] / 1000, rel=0.03)
    assert axis["motor.back_emf_v_per_krpm"] == approx(back_emf, rel=0.03)


def ripple_rpm(axis):
    axis.enable(PV, {0x60FF: TURN // 2})
    axis.step(0.3)
    speeds = record(axis, lambda axis: axis.rpm, 0.1, 0.002)
    axis.control(0, 0.3)
    return max(speeds) - min(speeds)


def test_cogging_is_found_and_cancelled(generic, tmp_path):
    rig = machine(tmp_path, "motor: {cogging_pct: 3, cogging_per_turn: 30, friction_pct: 4}")
    axis = generic(rig=rig, set={"gain.speed_rad_s": 300})
    before = ripple_rpm(axis)
    assert identify(axis, COGGING)
    found = math.hypot(axis["compensation.cogging_sine_pu"], axis["compensation.cogging_cosine_pu"])
    assert (axis["compensation.cogging_per_turn"], found) == (30, approx(0.03, rel=0.1))
    assert ripple_rpm(axis) < before / 4


def swing_nm(axis):
    torques = record(axis, lambda axis: axis.server.shaft()["torque_nm"], 0.01, 0.00025)
    return max(torques) - min(torques)


@pytest.mark.parametrize("believed_ratio, gain_rad_s", [(5, 1200), (2, 2400)])
def test_the_adaptive_notch_finds_the_resonance_and_ends_the_ringing(
        generic, believed_ratio, gain_rad_s):
    axis = generic(rig="ballscrew", set={
        "gain.inertia_ratio": believed_ratio, "gain.speed_rad_s": gain_rad_s,
        "gain.torque_filter_s": 0.0004})
    axis.enable(PV, {0x60FF: TURN})
    axis.step(0.2)
    ringing = swing_nm(axis)
    assert ringing > RATED_NM
    axis.set({"adaptation.notches": 2}, 1)
    assert axis["filter.notch[2].frequency_hz"] == approx(RESONANCE_HZ, rel=0.03)
    assert swing_nm(axis) < ringing / 10
    axis.set({"adaptation.notches": 0, "action.tuning": CLEAR_NOTCHES}, 0.005)
    assert axis["filter.notch[2].frequency_hz"] == 5000
