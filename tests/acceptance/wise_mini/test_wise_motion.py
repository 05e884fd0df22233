"""Stops, the gantry, homing and the compensations, as the WISE Mini's manual describes them."""

import math

import pytest

from tests.acceptance.wise_mini.bench import (
    HM, PP, PT, SPEED, START_REV, TURN, alarm, bits, enable, in_every_mode, near, state, turn,
    units_s, write)

RAMPS = {"x6084": units_s(2000), "x6085": units_s(4000), "x60C6": units_s(6000)}
COASTING_RPM_S = 0.015 * 2.39 / 1.56e-4 * 60 / math.tau  # by the friction at 1000 rpm
SWITCHES = {"P04.00": in_every_mode(0x01), "P04.01": in_every_mode(0x02), "P04.02": 0x22}


@pytest.mark.parametrize("option, controlword, rpm_s, holds", [
    ({"x605A": 1}, 0x02, 2000, False), ({"x605A": 2}, 0x02, 4000, False),
    ({"x605A": 3}, 0x02, 6000, False), ({"x605A": 6}, 0x02, 4000, True),
    ({"x605A": 7}, 0x02, 6000, True), ({"x605B": 1}, 0x06, 2000, False),
    ({"x605B": 1}, 0x00, 2000, False), ({"x605C": 1}, 0x07, 2000, False),
    ({"x605D": 1}, 0x10F, 2000, True), ({"x605D": 3}, 0x10F, 6000, True)])
def test_each_stop_takes_its_ramp(play, option, controlword, rpm_s, holds):
    play(turn(1000), write(**RAMPS, **option, x6040=controlword), "wait: 0.1",
         near(SPEED, 1000 - 0.101 * rpm_s, 15), "wait: 0.6", near(SPEED, 0, 5),
         bits("P10.20", 0xFF, 4 if holds else 1))


def test_an_alarm_ramps_only_if_it_has_the_attribute(play):
    play(turn(1000), turn(1000, 1), write(**RAMPS), write(1, **RAMPS, P05_10=3),
         write(P12_04=1), write(1, P06_15=500), "wait: 0.1", near(SPEED, 600, 25),
         near(SPEED, 1000 - COASTING_RPM_S * 0.1, 15, 1), alarm("87.0"), alarm("26.1", 1))


def test_an_immediate_stop_that_runs_out_of_time_coasts(play):
    slowed_rpm = 0.1 * 2.39 / 1.56e-4 * 0.02 * 60 / math.tau
    play(turn(2000), write(x605E=0, P05_10=7, P05_11=10, P06_14=20, P12_04=1), "wait: 0.04",
         near(SPEED, 2000 - slowed_rpm - 90, 50), near("shaft.torque_nm", 0, 0.001))


def gantry(mode):
    return {f"{key}@{axis}": value for axis in (0, 1)
            for key, value in {"P06.65": mode, "P06.67": 3, "P06.66": 30, "P00.04": 300}.items()}


def both_at_600_rpm():
    start = [line for axis in (0, 1) for line in write(axis, x6083=units_s(2000)) + enable(3, axis)]
    return [*start, *write(0, x60FF=units_s(600)), *write(1, x60FF=units_s(600)), "wait: 0.5"]


@pytest.mark.parametrize("mode", [1, 2, 3])
def test_the_other_side_of_a_gantry_stops_too(play, mode):
    followed = state("running", 1) if mode < 3 else bits("6041:00", 0x4F, 0x40, 1)
    play(both_at_600_rpm(), turn(300, 2), write(x6085=units_s(3000), P12_04=1), "wait: 0.02",
         followed, near(SPEED, 0, 20, 1, within=0.5, lasting=0.1),
         bits("6041:00", 0x4F, 0x40, 1), alarm("", 1), near(SPEED, 300, 5, 2),
         write(P12_04=0, x6040=0x80), write(1, x60FF=0), enable(3, 1),
         model="wise-mini-3", rig="gantry", stored=gantry(mode))


def test_following_keeps_the_beam_nearly_slack(play):
    """At the ramp's 3000 rpm/s, each side needs 8% of its torque for itself."""
    play(both_at_600_rpm(), write(1, P06_68=1000), write(x6085=units_s(3000), P12_04=1),
         near("shaft.torque_nm", 0, 0.2 * 2.39, 0, lasting=0.18), rig="gantry", stored=gantry(1))


def test_without_the_linked_stop_the_other_side_drives_against_the_beam(play):
    play(both_at_600_rpm(), write(x6085=units_s(3000), P12_04=1),
         "expect: {signal: shaft.torque_nm, above: 2.39, axis: 1, within: 0.18}", rig="gantry")


@pytest.mark.parametrize("wrong", [{"P06.67@0": 1}, {"P06.67@0": 7}, {"P05.10@1": 4}])
def test_a_wrong_gantry_gives_er75(play, wrong):
    play(alarm("75.0"), stored=gantry(1) | wrong)


@pytest.mark.parametrize("method, turns", [(20, 3), (26, 4), (18, 20), (37, 0)])
def test_homing_ends_on_its_mark_with_the_offset(play, method, turns):
    play(write(P00_04=500, x6098=method, x6099_01=units_s(900), x6099_02=units_s(30),
               x609A=units_s(10000), x607C=1000), enable(HM), write(x6040=0x1F),
         bits("6041:00", 0x3400, 0x1400, within=6), "wait: 0.2",
         near("shaft.position_rev", START_REV + turns, 0.003), near("6064:00", 1000, 3000),
         rig="ballscrew", stored=SWITCHES)


def test_homing_on_the_spot_needs_no_enable(play):
    play(write(x6060=HM, x6098=35, x607C=5000, x6040=0x10), near("6064:00", 5000),
         near("6063:00", 0), bits("6041:00", 0x1000, 0x1000))


def test_a_limit_switch_stops_the_axis_only_if_p05_04_says_so(play):
    play(turn(600), write(x6085=units_s(6000)), "input: {DI1: true}", bits("60FD:00", 7, 2),
         near(SPEED, 0, 30, within=0.12), near("P10.19", 3), stored=SWITCHES | {"P05.04": 0})
    play(turn(600), "input: {DI1: true}", near(SPEED, 600, 10, lasting=0.1), stored=SWITCHES)
    play("input: {DI2: true}", alarm("38.0"), stored=SWITCHES | {"P05.04": 2})


def move_to(units):
    return [*write(x607A=units, x6040=0x1F), *write(x6040=0x0F), "wait: 0.8"]


def test_backlash_compensation_leads_the_shaft_and_not_the_position(play):
    play(write(x6060=HM, x6098=35, x6040=0x10), write(P06_76=466030, x6081=units_s(300)),
         enable(PP), move_to(TURN // 2), near("6064:00", TURN // 2, 400), near("P10.49", 466030),
         near("shaft.position_rev", START_REV + 0.5 + 2 / 360, 1e-4), move_to(0),
         near("shaft.position_rev", START_REV, 1e-4))


def test_field_weakening_reaches_a_speed_that_the_link_alone_does_not(play):
    flux_wb = 2.39 / (1.5 * 5 * math.sqrt(2) * 4)
    base_rpm = 220 / math.sqrt(3) / flux_wb / 5 * 60 / math.tau
    play(write(x6083=units_s(20000), x60FF=units_s(5000)), enable(3), "wait: 0.5",
         near(SPEED, base_rpm, 0.02 * base_rpm), write(P06_69=1), near(SPEED, 5000, 10, within=1),
         rig="stage: {link_v: 220}")


@pytest.mark.parametrize("source, positive, negative", [
    (0, 90, 90), (1, 50, 50), (2, 50, 70), (5, 20, 30)])
def test_p05_21_chooses_the_torque_limits(play, source, positive, negative):
    play("fault: {jam: true}", write(P05_21=source, P00_13=50, P05_22=70, x60E0=200, x60E1=300,
                                     x6072=900, x6087=10**6, x6071=2000), enable(PT),
         near("P10.04", positive, 1, within=0.05), bits("6041:00", 0x800, 0x800),
         write(x6071=-2000), near("P10.04", -negative, 1, within=0.05))


def test_the_gear_waits_for_servo_off(play):
    play(turn(100), write(x6091_01=2), "wait: 0.1", near(SPEED, 100, 5),
         write(x6040=0), state("ready", within=0.5), enable(3), near(SPEED, 200, 3, within=0.3))


def test_an_internal_speed_follows_its_s_curve(play):
    """The ramp alone takes 0.2 s; the curve makes it 0.3 s, and after 51 ms it has 65 rpm."""
    play(write(P03_00=1, P03_12=200, P03_14=100, x6040=6), write(x6040=15),
         state("running", 0, 0.1), "wait: 0.2", write(P03_04=1000), "wait: 0.05",
         near("P10.03", 66, 4), "wait: 0.1",
         near("P10.03", 505, 20), "wait: 0.16", near("P10.03", 1000), stored={"P00.01": 2})


def test_p07_17_puts_swapped_phases_right(play):
    play("fault: {phase-swap: true}", turn(500), stored={"P07.17": 1})
