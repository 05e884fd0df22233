"""The times and the orders of events that the manual gives. Its drawings are not in our copy."""

import pytest

from tests.acceptance.aimotor.bench import START_FROM_INDEX_TURNS, START_TURNS
from tests.acceptance.cs.bench import (
    ATTAINED, CTRL, FROM_ZERO, HOMED, LAGGING, ON_CANOPEN, PLACE, RATED_NM, REACHED, S_ON, SHOM,
    SPEED, TORQUE, TURN, alarm, bits, changes, enable, fault, has, load, near, put, train, wait)
from tests.support.canopen import START

AT_1000_RPM = {"Pn004": 2, "Pn087": 1000}
S_RDY, COIN, BK, ALM = "DO1", "DO2", "DO3", "DO4"
RD, WITH_RD = "DO2", {"Pn062": 0x0350}
FLYWHEEL = "load: {inertia_ratio: 9}"


def test_4_3_1_pn002_switches_the_servo_on_once_it_is_ready(play):
    play(WITH_RD | {"Pn002": 1}, near(S_RDY, 1, within=0.003), near(RD, 1, within=0.003),
         bits(0, 0.01), near(RD, 1))


def test_4_3_3_the_servo_goes_off_at_the_end_of_the_ramp_of_pn040(play):
    play(AT_1000_RPM | WITH_RD | {"Pn006": 1, "Pn040": 2000}, bits(S_ON, 0.15), bits(0, 0.1),
         near(SPEED, 500, 15), changes(RD, 0, 0.105, 0.012))


def test_4_3_4_a_plug_stop_has_the_torque_of_pn030(play):
    play(AT_1000_RPM | {"Pn006": 0x0020, "Pn030": 50}, bits(S_ON, 0.3), {"input": {"DI3": False}},
         wait(0.01), near(TORQUE, -0.5 * RATED_NM, 0.03, **{"for": 0.05}), rig=FLYWHEEL)


@pytest.mark.parametrize("digit, excited", [(0, 0), (1, 0), (2, 0), (3, 1), (4, 1)])
def test_4_3_4_only_a_clamp_keeps_the_motor_excited_at_a_limit(play, digit, excited):
    play(AT_1000_RPM | WITH_RD | {"Pn006": digit << 4}, bits(S_ON, 0.15),
         {"input": {"DI3": False}}, wait(0.05), near(RD, excited),
         put({"Pn087": -100}), near(SPEED, -100, 2, within=0.6), near(RD, 1))


@pytest.mark.parametrize("lead_ms, first, second", [(2000, BK, RD), (-2000, RD, BK)])
def test_4_3_6_pn043_lies_between_the_brake_and_the_power(play, lead_ms, first, second):
    play(WITH_RD | {"Pn043": lead_ms}, bits(S_ON), near(first, 1, within=0.002),
         changes(second, 1, 2))


def test_4_3_6_the_times_of_the_brake_need_an_output_for_it(play):
    play({"Pn062": 0x0050, "Pn043": 500, "Pn044": 50}, bits(S_ON), near(RD, 1, within=0.002),
         wait(0.01), bits(0), near(RD, 0, within=0.002))


def test_4_3_6_the_power_outlasts_the_brake_by_pn044_but_not_in_an_alarm(play):
    play(WITH_RD | {"Pn044": 30}, bits(S_ON, 0.02), bits(0), near(BK, 0, within=0.002),
         changes(RD, 0, 0.3), bits(S_ON, 0.02), fault("alarm:A.04"), wait(0.003),
         near(ALM, 0), near(BK, 0), near(RD, 0), near(S_RDY, 0))


def test_4_3_6_a_turning_motor_is_braked_below_pn045(play):
    ramp = {"Pn006": 1, "Pn040": 2000, "Pn045": 100, "Pn046": 50}
    play(AT_1000_RPM | ramp, bits(S_ON, 0.15), bits(0), changes(BK, 0, 0.18, 0.005))


@pytest.mark.parametrize("digit, off_s, code", [(1, 0.015, None), (1, 0.025, "A.21"),
                                                (0, 0.025, None)])
def test_4_3_7_an_outage_counts_from_one_period_of_the_mains(play, digit, off_s, code):
    play(AT_1000_RPM | {"Pn008": digit << 12 | 0x0011}, bits(S_ON, 0.15), fault("mains-loss"),
         wait(off_s), fault("mains-loss", False), wait(0.01), alarm(code),
         [] if code else near(SPEED, 1000, 2))


@pytest.mark.parametrize("form, rate_hz, seen", [
    (0, 500_000, 1000), (0, 520_000, 0), (1, 500_000, 1000), (1, 520_000, 0),
    (2, 4 * 200_000, 1000), (2, 4 * 210_000, 0)])
def test_4_4_1_each_form_of_pulses_has_its_highest_rate(play, form, rate_hz, seen):
    play({"Pn003": form}, train(1000, rate_hz, 0.005), near("Un009", seen))


def test_4_4_4_a_new_filter_time_waits_until_the_axis_is_at_rest(play):
    lag = "following.error_counts", 4 * TURN * 4 / 260, 20  # 240 rpm over the position gain
    play(FROM_ZERO | {"Pn024": 0}, bits(S_ON, 0.01), train(TURN // 2, 4 * TURN, 0.05),
         put({"Pn024": 1000}), near(*lag, **{"for": 0.05}), wait(0.1),
         train(400, 400_000, 0.1005), near("Un017", TURN // 2 + 400 * 0.632, 4))


def test_4_4_5_coin_comes_pn039_after_the_deviation_is_within_pn035(play):
    # The deviation dies away as exp(-Pn015 t), which takes 230 ms from 1000 pulses to 10.
    play({"Pn015": 20, "Pn024": 0, "Pn039": 1000}, bits(S_ON, 0.11), near(COIN, 1),
         train(1000, 500_000, 0.003), changes(COIN, 1, 0.228 + 0.1, 0.01))


def test_4_5_4_the_soft_start_takes_its_times_for_1000_rpm(play):
    play({"Pn004": 2, "Pn087": 2000, "Pn019": 100, "Pn020": 400}, bits(S_ON, 0.103),
         near(SPEED, 1000, 20), wait(0.15), put({"Pn087": 0}, 0.4), near(SPEED, 1000, 10))


def test_4_5_7_v_cmp_comes_pn038_after_1900_of_2000_rpm(play):
    play({"Pn004": 2, "Pn087": 0, "Pn034": 100, "Pn038": 500}, bits(S_ON, 0.01),
         put({"Pn087": 2000}, 0.002), changes(COIN, 1, 0.188 + 0.05),
         put({"Pn087": 2090}), near(COIN, 1, **{"for": 0.02}),
         put({"Pn087": 1980}, 0.002), near(COIN, 0))


def test_4_7_3_tgon_comes_at_pn032(play):
    play(AT_1000_RPM | {"Pn062": 0x0320, "Pn032": 500}, bits(S_ON), changes("DO2", 1, 0.054),
         wait(0.1), put({"Pn087": 0}), changes("DO2", 0, 0.05))


def test_8_3_an_input_must_last_for_pn061(play):
    play({"Pn061": 500}, {"input": {"DI1": True}}, wait(0.04), {"input": {"DI1": False}},
         wait(0.002), {"input": {"DI1": True}}, changes("Un005", 1, 0.05, mask=0x80))


def test_8_7_a_segment_has_its_ramps_its_speed_and_its_wait(play):
    # Two turns at 600 rpm take 200 ms, and the two ramps of 60 ms add half of theirs.
    table = {"Pn114": 6, "Pn115": 5536, "Pn116": 600, "Pn117": 100, "Pn118": 150, "Pn120": 100}
    play(table | {"Pn004": 3, "Pn109": 1, "Pn113": 1, "Pn024": 0}, bits(S_ON, 0.01),
         bits(S_ON | CTRL, 0.13), near(SPEED, 600, 3), changes("Un025", 1, 0.13 + 0.15))


INDEX = START_TURNS + 1 - START_FROM_INDEX_TURNS
ON_THE_SWITCH = "switches: {home: {from_turns: -0.5, to_turns: 0.5}}"
PAST_THE_SWITCH = "switches: {home: {from_turns: -1.5, to_turns: -0.5}, " \
    "positive_limit: {at_turns: 0.5}}"


@pytest.mark.parametrize("kind, rig, turns", [
    (0, "switches: {negative_limit: {at_turns: 0.9}}", INDEX + 1),
    (1, "switches: {positive_limit: {at_turns: -0.5}}", INDEX - 2),
    (2, ON_THE_SWITCH, INDEX - 2), (3, ON_THE_SWITCH, INDEX), (4, ON_THE_SWITCH, INDEX - 2),
    (5, ON_THE_SWITCH, INDEX - 1),
    (3, PAST_THE_SWITCH, INDEX - 1), (4, PAST_THE_SWITCH, INDEX - 3),
    (5, PAST_THE_SWITCH, INDEX - 2)])
def test_8_7_homing_from_on_its_switch_and_by_way_of_a_limit(play, kind, rig, turns):
    play({"Pn100": kind, "Pn102": 200, "Pn062": 0x0380}, bits(S_ON, 0.01), bits(S_ON | SHOM),
         near("DO2", 1, within=3), has("Pn309", HOMED, HOMED), near(PLACE, turns, 0.002), rig=rig)


def test_8_7_homing_gives_up_after_pn106(play):
    play({"Pn106": 300}, bits(S_ON, 0.01), bits(S_ON | SHOM), alarm(None, **{"for": 0.297}),
         alarm("A.41", within=0.006))


def test_1006h_a_sync_may_be_half_a_period_late(bus):
    master, node, drive = bus()
    node[0x1006] = 100_000
    master.nmt(START)
    master.sync()  # in lock-step, it takes one period
    master.step(0.045)
    assert drive.alarm() is None
    master.step(0.01)
    assert drive.alarm() == "A.67"


def test_6066h_a_lag_must_last_200_ms(play):
    play(ON_CANOPEN | {"Pn089": 0}, enable(1), fault("jam"),
         put({"607A": 2 * TURN, "6081": 300_000, "6083": 10**9, "6040": 0x1F}),
         changes("6041", 1, 0.1 + 0.005 + 0.2, 0.004, LAGGING))  # Pn024 delays it by 5 ms


def test_6070h_the_speed_counts_as_zero_until_it_has_been_over_606fh_for_that_long(play):
    play(ON_CANOPEN, enable(3), put({"606F": 20_000, "6070": 80, "60FF": 50_000}),
         changes("6041", 0, 0.02 + 0.08, mask=ATTAINED))


@pytest.mark.parametrize("option, word, state, stop_s", [
    ({"605C": 1}, 0x07, 0x23, 0.2), ({"605C": 1}, 0x0D, 0x40, 0.2), ({"605B": 1}, 0x06, 0x21, 0.2),
    ({}, 0x0B, 0x40, 0.1)])
def test_9_4_2_the_state_changes_once_the_motor_has_stopped(play, option, word, state, stop_s):
    mask = 0x4F if state == 0x40 else 0x6F
    play(ON_CANOPEN, enable(3), put(option | {"60FF": 200_000, "6085": 2_000_000}, 0.25),
         put({"6040": word}), has("6041", 0x07, 0x07, **{"for": stop_s - 0.005}),
         has("6041", mask, state, within=0.03), near(SPEED, 0, 10))


def test_9_4_2_a_quick_stop_that_holds_ends_on_the_target_and_can_be_left(play):
    play(ON_CANOPEN, enable(3), put({"605A": 6, "60FF": 200_000}, 0.25),
         put({"6040": 0x0B}, 0.002), changes("6041", 1, 0.195, 0.015, REACHED),
         has("6041", 0x6F, 0x07), put({"6040": 0x0F}, 0.002), has("6041", 0x6F, 0x27))


def test_9_4_4_a_halt_ramps_down_and_the_stops_of_pn006_do_not_count(play):
    play(ON_CANOPEN | {"Pn006": 0x0101}, enable(3), put({"60FF": 200_000}, 0.25),
         put({"6040": 0x10F}, 0.002), changes("6041", 1, 0.195, 0.015, REACHED),
         put({"6040": 0x0F}, 0.25), load(-0.01), fault("encoder-cable"), wait(0.05),
         near(SPEED, 200_000 / TURN * 60, 30))
