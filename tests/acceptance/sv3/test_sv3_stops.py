"""Every way that the SV3 stops, its holding brake, and its limits of travel."""

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    HM, INTERNAL_LIMIT, NO_BRAKE, PP, PT, PV, RAD_S_PER_RPM, RATED_NM, ROTOR_KG_M2, TURN,
    Drive)

DYNAMIC_BRAKE = 18  # an output function
UNDER_POWER = 2  # of P20.40


def manner(drive):
    """How a motor that was just told to stop from 1200 rpm does so, and what it is left with."""
    shorted, powered = drive.function(DYNAMIC_BRAKE), drive["P20.40"] == UNDER_POWER
    drive.step(0.03)
    assert (drive.rpm > 1000) == (not shorted and not powered)
    drive.step(1.5)
    assert abs(drive.rpm) < 30
    return ("zero speed" if powered else "dynamic" if shorted else "coast",
            "dynamic" if drive.function(DYNAMIC_BRAKE) else "free")


@pytest.mark.parametrize("method, way", enumerate(["coast", "dynamic", "zero speed"]))
@pytest.mark.parametrize("sequel, state", enumerate(["free", "dynamic"]))
def test_a_disable_stops_as_chosen(serve, method, way, sequel, state):
    drive = Drive(serve, NO_BRAKE | {"P04.12": method, "P04.13": sequel})
    drive.run(1200)
    drive["6040"] = 0x07
    assert manner(drive) == (way, state)


@pytest.mark.parametrize("alarm, key, value, expected", [
    ("E.415.0", "P04.10", 0, ("coast", "free")), ("E.415.0", "P04.10", 1, ("dynamic", "free")),
    ("E.415.0", "P04.10", 2, ("dynamic", "dynamic")), ("E.B13.0", "P04.11", 0, ("coast", "free")),
    ("E.B13.0", "P04.11", 1, ("zero speed", "free")),
    ("E.B13.0", "P04.11", 2, ("zero speed", "dynamic")),
    ("E.B13.0", "P04.11", 3, ("dynamic", "free")),
    ("E.B13.0", "P04.11", 4, ("dynamic", "dynamic"))])
def test_each_class_of_fault_stops_as_chosen(serve, alarm, key, value, expected):
    drive = Drive(serve, NO_BRAKE | {key: value})
    drive.run(1200)
    drive.fault(f"alarm:{alarm}")
    drive.step(0.003)
    assert manner(drive) == expected
    assert drive.state == "fault"


@pytest.mark.parametrize("choice, way", enumerate(["coast", "zero speed"]))
def test_a_loss_of_the_mains_stops_as_chosen(serve, choice, way):
    drive = Drive(serve, NO_BRAKE | {"P04.12": 0, "P04.14": choice})
    drive.run(1200)
    drive.fault("mains-loss")
    drive.step(0.003)
    assert manner(drive)[0] == way


def at_torque_s(share):
    return ROTOR_KG_M2 * 1170 * RAD_S_PER_RPM / ((share + 0.013) * RATED_NM)  # with friction


@pytest.mark.parametrize("controlword, key, option, seconds, state", [
    (0x0B, "605A", 1, 0.2, "switch on disabled"), (0x0B, "605A", 2, 0.05, "switch on disabled"),
    (0x0B, "605A", 3, at_torque_s(0.1), "switch on disabled"),
    (0x0B, "605A", 5, 0.2, "quick stop active"), (0x0B, "605A", 6, 0.05, "quick stop active"),
    (0x0B, "605A", 7, at_torque_s(0.1), "quick stop active"),
    (0x10F, "605D", 1, 0.2, "operation enabled"), (0x10F, "605D", 2, 0.05, "operation enabled"),
    (0x10F, "605D", 3, at_torque_s(0.1), "operation enabled")])
def test_quick_stop_and_halt_follow_their_options(serve, controlword, key, option, seconds, state):
    drive = Drive(serve, NO_BRAKE | {key: option, "P04.23": 100})
    drive.run(1200)
    drive["6040"] = controlword
    assert 0.003 + drive.time_until(lambda: drive.rpm < 30) == approx(seconds, abs=0.008)
    drive.step(0.3)
    assert drive.state == state


@pytest.mark.parametrize("option, torque", [(2, 0.2), (3, 0)])
def test_in_a_torque_mode_a_quick_stop_follows_the_slope_or_lets_go(serve, option, torque):
    drive = Drive(serve, NO_BRAKE | {"605A": option, "6087": 1000})
    drive.fault("jam")
    drive["6071"] = 300
    drive.enable(PT, 0.4)
    drive["6040"] = 0x0B
    drive.step(0.097)
    assert drive.torque == approx(torque, abs=0.01)


def test_the_brake_opens_and_commands_wait_for_it(serve):
    drive = Drive(serve, {"P05.13": 200}, rig="vertical")
    drive["60FF"] = TURN
    drive.enable(PV, 0)
    drive.time_until(lambda: drive.output(1), period_s=0.001)
    assert drive.time_until(lambda: drive.output(2)) == approx(0.2, abs=0.003)
    assert drive.turns == approx(0, abs=0.01)
    drive.step(0.3)
    assert drive.rpm == approx(60, abs=2)


def test_at_rest_the_brake_closes_first_and_the_load_does_not_drop(serve):
    drive = Drive(serve, {"P05.14": 120}, rig="vertical")
    drive.enable(PP, 0.6)
    before = drive.turns
    drive["6040"] = 0x07
    assert not drive.output(1)
    assert drive.time_until(lambda: drive["P20.40"] != UNDER_POWER) == approx(0.12, abs=0.005)
    drive.step(0.3)
    assert drive.turns == approx(before, abs=0.001)


def test_a_turning_motor_is_stopped_first_and_keeps_its_power_for_50_ms(serve):
    drive = Drive(serve, {"P04.12": 0, "P05.15": 100, "60E1": 100}, rig="vertical")
    drive.run(1500)
    drive["6040"] = 0x07
    drive.time_until(lambda: not drive.output(1), period_s=0.001)
    assert 50 < drive.rpm < 100
    assert drive.time_until(lambda: drive["P20.40"] != UNDER_POWER) == approx(0.05, abs=0.003)


def test_after_a_fault_of_class_1_the_brake_waits_no_longer_than_its_time(serve):
    drive = Drive(serve, {"P04.10": 0, "P05.16": 80}, rig="vertical")
    drive.run(-600)
    drive.fault("alarm:E.415.0")
    assert drive.time_until(lambda: not drive.output(1)) == approx(0.08, abs=0.005)


def test_with_a_brake_a_fault_of_class_2_always_stops_under_power(serve):
    drive = Drive(serve, {"P04.11": 0}, rig="vertical")
    drive.run(-600)
    drive.fault("alarm:E.B13.0")
    drive.time_until(lambda: not drive.output(1), 0.05, 0.001)
    assert drive.time_until(lambda: drive["P20.40"] != UNDER_POWER) == approx(0.15, abs=0.04)


@pytest.mark.parametrize("sign, warning, code, bit", [(1, "A.220.0", 0x5443, 2),
                                                      (-1, "A.221.0", 0x5444, 1)])
def test_a_limit_switch_stops_one_way_only(serve, sign, warning, code, bit):
    drive = Drive(serve, rig="ballscrew")
    drive.run(sign * 1200)
    drive.step(1)
    assert 20 <= sign * drive.turns < 20.5
    assert (drive.alarm(), drive["603F"], drive["60FD"] & 3) == (warning, code, bit)
    assert drive.state == "operation enabled"
    drive["60FF"] = -sign * 5 * TURN
    drive.step(0.5)
    assert (drive.rpm, drive.alarm()) == (approx(-sign * 300, abs=5), None)


LIMITS = NO_BRAKE | {"607D:01": -TURN, "607D:02": 2 * TURN}


@pytest.mark.parametrize("choice, turns", [(0, 3), (1, 2), (2, 3)])
def test_a_move_ends_on_the_software_limit_where_that_is_on(serve, choice, turns):
    drive = Drive(serve, LIMITS | {"P05.43": choice})
    drive.enable(PP, 0.02)
    drive.move(3 * TURN, 1)
    assert drive.turns == approx(turns, abs=0.001)
    assert bool(drive["6041"] & INTERNAL_LIMIT) == (choice == 1)


def test_software_limits_can_wait_for_homing_and_stop_a_velocity_mode(serve):
    drive = Drive(serve, LIMITS | {"P05.43": 2})
    drive.enable(HM, 0.02)
    drive.home(35)
    drive.run(-300)
    assert -1.1 < drive.turns <= -0.99
    assert drive.alarm() == "A.221.0"


@pytest.mark.parametrize("key, value, alarm", [("607D:01", 2 * TURN, "E.D15.0"),
                                               ("607C", 3 * TURN, "E.D16.0")])
def test_limits_that_cannot_be_kept_are_a_fault(serve, key, value, alarm):
    drive = Drive(serve, LIMITS | {"P05.43": 1})
    before = drive[key]
    drive[key] = value
    assert drive.alarm() == alarm
    drive[key] = before
    drive.reset()
    assert drive.alarm() is None
