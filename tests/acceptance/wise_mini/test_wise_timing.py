"""The WISE Mini's timing diagrams and tables of stops, by the section of its manual."""

import math

import pytest

from tests.acceptance.wise_mini.bench import (
    HM, JAM, PP, PT, PV, SPEED, START_REV, TURN, alarm, bits, changes, enable, in_every_mode,
    move_by, near, turn, units_s, write)

BRAKE = {"P04.08": in_every_mode(0x03), "P04.09": in_every_mode(0x01)}  # BRK-OFF and ALM
FLYWHEEL = "load: {inertia_ratio: 2.5}"
POWERED, FREE = 0x27, 0x23  # the statusword with and without the power, under the mask 6Fh


def status(word, within=0.005):
    return bits("6041:00", 0x6F, word, within=within)


def stays(word, seconds):
    return f"expect: {{signal: '6041:00', mask: 0x6F, equals: {word}, for: {seconds}}}"


def test_5_6_1_power_on_leads_to_ready_and_the_enable_opens_the_brake(play):
    play(status(0x40), near("DO1", 0), near("DO2", 1), write(x6060=PV, x6040=6), status(0x21),
         write(x6040=15), near("DO1", 1, within=0.005), status(POWERED, 0.11),
         stored={"P04.08": in_every_mode(0x03), "P04.09": in_every_mode(0x02)})


@pytest.mark.parametrize("delay_ms", [150, 40])
def test_5_6_2_1_at_rest_the_power_outlasts_the_brake_signal_by_p04_36(play, delay_ms):
    play(enable(PV), write(P04_36=delay_ms, x6040=7), near("DO1", 0),
         stays(POWERED, delay_ms / 1000 - 0.004), status(FREE, 0.006), stored=BRAKE)


def test_5_6_2_2_a_coasting_motor_is_braked_after_p04_37(play):
    play(turn(1000), write(P05_06=3, x605C=0, P04_37=80, x6040=7), changes("DO1", 0, 0.08),
         status(FREE), stored=BRAKE)


def test_5_6_2_2_or_below_p04_38_if_that_comes_first(play):
    play(turn(1000), write(P05_06=3, x605C=0, P04_37=10000, P04_38=800, x6040=7),
         near("DO1", 0, within=1), near(SPEED, 800, 8), stored=BRAKE)


def test_5_6_2_2_the_enable_waits_until_the_motor_is_below_30_rpm(play):
    play(turn(200), write(P05_06=3, x605C=0, x6040=7), status(FREE), write(x60FF=0, x6040=15),
         near(SPEED, 40, 3, within=1), stays(FREE, 0.001), status(POWERED, 0.02))


def test_5_6_2_3_an_immediate_stop_keeps_to_p05_11_and_the_brake_waits(play):
    play(turn(1000), write(P05_06=8, x605C=0, P05_11=20, P04_37=10000, x6040=7), "wait: 0.02",
         near("P10.04", -20, 1, lasting=0.05), near("DO1", 1), near("DO1", 0, within=0.06),
         near(SPEED, 0, 30), rig=FLYWHEEL, stored=BRAKE)


def test_5_6_3_1_an_alarm_cuts_the_power_and_the_brake_follows_after_p04_37(play):
    play(turn(1000), write(P05_10=3, x605E=0, P04_37=60, P12_04=1), near("DO2", 0),
         changes("DO1", 0, 0.058), near("shaft.torque_nm", 0, 0.001), stored=BRAKE)


def test_5_6_3_2_after_an_alarms_immediate_stop_the_power_lasts_for_p06_51(play):
    play(turn(1000), write(P05_10=4, x605E=0, P04_37=10000, P04_36=0, P06_51=200, P12_04=1),
         near("DO1", 0, within=0.1), stays(0x0F, 0.19), status(0x08, 0.08), rig=FLYWHEEL,
         stored=BRAKE)


@pytest.mark.parametrize("choice, then", [
    (0, changes("DO2", 1, 0.12)), (1, near("DO2", 1, within=0.003))], ids=["120 ms", "1 ms"])
def test_5_6_4_the_alarm_output_returns_after_the_time_of_p05_16(play, choice, then):
    play(write(P12_04=1), alarm("87.0"), write(P12_04=0), near("DO2", 0), "input: {DI1: true}",
         then, stored=BRAKE | {"P04.00": 4, "P05.16": choice})


SLOWING = {"dynamic": (30, 750), "free": (950, 1000), "at once": (-30, 30)}
PUSHED = {"dynamic": (0, 70), "free": (250, 10000)}
OFF = [("dynamic", "dynamic"), ("free", "dynamic"), ("dynamic", "free"), ("free", "free")]


def stops(slowing, afterwards):
    """From 1000 rpm; at rest, a push shows whether the dynamic brake is on."""
    return ["wait: 0.02",
            "expect: {{signal: {}, above: {}, below: {}}}".format(SPEED, *SLOWING[slowing]),
            near(SPEED, 0, 5, within=1, lasting=0.03), "load: {torque_nm: -0.12}", "wait: 0.06",
            "expect: {{signal: {}, above: {}, below: {}}}".format(SPEED, *PUSHED[afterwards])]


@pytest.mark.parametrize("sequence, ways", enumerate(
    [*OFF, *OFF, ("at once", "dynamic"), ("at once", "free")]))
def test_5_7_2_the_table_of_p05_06(play, sequence, ways):
    play(turn(1000), write(P05_06=sequence, x605C=0, x6040=7), stops(*ways))


@pytest.mark.parametrize("sequence", range(8))
def test_5_7_6_the_table_of_p05_10_for_both_kinds_of_alarm(play, sequence):
    slowing, afterwards = OFF[sequence % 4]
    start = turn(1000) + write(P05_10=sequence, x605E=0)
    play(start, write(P06_15=900), stops(slowing, afterwards))
    play(start, write(P12_04=1), stops(slowing if sequence < 4 else "at once", afterwards))


@pytest.mark.parametrize("sequence", [0, 3])
def test_5_7_7_without_mains_p05_07_counts_after_p05_09(play, sequence):
    play(turn(1000), write(P05_06=3 - sequence, P05_07=sequence, P05_08=0, P05_09=100),
         "fault: {mains-loss: true}", stays(POWERED, 0.098), "wait: 0.002", stops(*OFF[sequence]))


@pytest.mark.parametrize("option, controlword, percent", [
    ({"x605A": 1}, 0x02, 10), ({"x605A": 2}, 0x02, 10), ({"x605A": 3}, 0x02, 0),
    ({"x605A": 7}, 0x02, 0), ({"x605B": 1}, 0x06, 10), ({"x605C": 1}, 0x07, 10),
    ({"x605D": 2}, 0x10F, 10), ({"x605D": 3}, 0x10F, 0)])
def test_5_7_in_torque_control_a_stop_takes_6087_or_drops_the_torque(play, option, controlword,
                                                                     percent):
    play(write(x6087=10**5, x6071=200, P05_06=3), enable(PT), "wait: 0.03",
         write(x6087=2000, **option, x6040=controlword), "wait: 0.049", near("P10.04", percent, 1),
         f"expect: {{signal: {SPEED}, above: 100}}", rig=FLYWHEEL)


def test_5_7_in_homing_the_ramp_is_609a(play):
    play(write(x6098=34, x6099_02=units_s(60), x609A=units_s(600)), enable(HM), write(x6040=0x1F),
         "wait: 0.15", write(x6040=0x07), "wait: 0.049", near(SPEED, 30, 6))


def test_8_6_1_a_fault_takes_over_from_a_quick_stop(play):
    play(turn(1000), write(x6084=units_s(1000), x6085=units_s(5000), x605A=1, x6040=2),
         "wait: 0.1", status(0x07), write(P12_04=1), status(0x0F), "wait: 0.1",
         near(SPEED, 900 - 510, 25))


def test_8_6_2_the_fourteen_steps_of_a_probe(play):
    def quarter_on(level):
        return [*move_by(TURN // 4), "wait: 0.3", f"input: {{DI3: {level}}}", "wait: 0.002"]

    def latched(word, rising, falling):
        return [near("60B9:00", word), near("60BA:00", rising * TURN, 2000),
                near("60BB:00", falling * TURN, 2000)]

    play(write(x6060=HM, x6098=35, x6040=0x10), enable(PP), write(x60B8=0x31), near("60B9:00", 1),
         quarter_on("true"), near("60B9:00", 3), quarter_on("false"), latched(7, 0.25, 0.5),
         write(x60B8=0x21), latched(5, 0.25, 0.5), write(x60B8=0x31), latched(5, 0.25, 0.5),
         quarter_on("true"), latched(7, 0.75, 0.5), write(x60B8=0x30), latched(0, 0.75, 0.5),
         rig=FLYWHEEL, stored={"P04.02": 0x202020})


TABLE = """load: {inertia_ratio: 2.5}
switches: {home: {%s}, negative_limit: {at_turns: -1.5}, positive_limit: {at_turns: 1.8}}"""
INDEX = 1 - (25 + 89) / 360  # the first one ahead of the start: the rig's two angles
SWITCHES = {"P04.00": in_every_mode(0x01), "P04.01": in_every_mode(0x02), "P04.02": 0x22}
CAM = "from_turns: 0.4, to_turns: 1.2"


@pytest.mark.parametrize("method, home, edge, index", [
    (1, CAM, -1.5, -2), (2, CAM, 1.8, 1), (3, "from_turns: 0.4", 0.4, -1),
    (4, "from_turns: 0.4", 0.4, 0), (5, "to_turns: -0.5", -0.5, -1),
    (6, "to_turns: -0.5", -0.5, -2), (7, CAM, 0.4, -1), (8, CAM, 0.4, 0), (9, CAM, 1.2, 0),
    (10, CAM, 1.2, 1), (11, CAM, 1.2, 1), (12, CAM, 1.2, 0), (13, CAM, 0.4, 0), (14, CAM, 0.4, -1),
    (33, CAM, None, -1), (34, CAM, None, 0)])
def test_8_3_3_each_homing_method_ends_on_its_index_and_its_twin_on_the_edge(play, method, home,
                                                                             edge, index):
    for number, turns in [(method, INDEX + index), *([(method + 16, edge)] if edge else [])]:
        play(write(x6098=number, x6099_01=units_s(600), x6099_02=units_s(120),
                   x609A=units_s(20000), x607C=77), enable(HM), write(x6040=0x1F),
             bits("6041:00", 0x3400, 0x1400, within=3), near("6062:00", 77), near("60FC:00", 0),
             near("shaft.position_rev", START_REV + turns, 0.01), rig=TABLE % home, stored=SWITCHES)


SECOND = {"P01.10": 0, "P01.00": 300, "P01.05": 600}


def lags(per_s, rpm=600, within=0.4):
    counts = units_s(rpm) / per_s
    return near("60F4:00", round(counts), round(0.03 * counts), within=within, lasting=0.03)


@pytest.mark.parametrize("condition, level, per_s", [
    (2, 0, 30), (3, 100, 30), (3, 0, 60), (4, 0, 30), (5, 560, 60), (5, 580, 30), (6, 20000, 60),
    (7, 0, 60), (8, 0, 60), (9, 500, 60), (9, 700, 30), (10, 50, 60)])
def test_6_2_3_the_second_gains_hold_by_the_condition_of_p01_15(play, condition, level, per_s):
    """The hysteresis of 33 adds to the level."""
    play(write(P01_15=condition, P01_17=level), enable(PP), move_by(20 * TURN), "wait: 0.25",
         lags(per_s), rig=FLYWHEEL, stored=SECOND)


def test_6_2_3_only_the_return_to_the_first_gains_waits_for_p01_16(play):
    play(write(P01_15=5, P01_17=400, P01_16=4000), enable(PP), move_by(20 * TURN), lags(60),
         write(x6081=units_s(300), x6040=0x7F), "wait: 0.3", lags(60, 300, 0.01), lags(30, 300),
         rig=FLYWHEEL, stored=SECOND)


def test_8_1_1_bit_15_of_the_controlword_switches_the_gains(play):
    play(write(P01_15=2), enable(PP), move_by(20 * TURN), lags(30), write(x6040=0x800F), lags(60),
         rig=FLYWHEEL, stored=SECOND)


def test_p02_22_is_a_lag_of_first_order(play):
    play(write(P02_22=1000), enable(PP), move_by(20 * TURN, rpm_s=30000), "wait: 0.108",
         near("P10.02", 600 * (1 - math.exp(-1)), 8))


@pytest.mark.parametrize("tenths_ms", [1000, 5120])
def test_p02_23_makes_a_ramp_of_its_length_and_loses_no_count(play, tenths_ms):
    half_s = tenths_ms / 20000
    play(write(x6060=HM, x6098=35, x6040=0x10), write(P02_23=tenths_ms), enable(PP),
         move_by(8 * TURN, rpm_s=30000), f"wait: {half_s + 0.008}", near("P10.02", 300, 10),
         f"wait: {half_s + 0.012}", near("P10.02", 600), near("6062:00", 8 * TURN, within=1.3))


def test_p04_34_and_p04_35_have_a_hysteresis_of_10_rpm(play):
    def at(rpm, level):
        return [*write(x60FF=units_s(rpm)), "wait: 0.1", near("DO1", level)]

    play(turn(900), write(x6083=units_s(2000)), at(1005, 0), at(1015, 1), at(995, 1), at(985, 0),
         stored={"P04.08": 0x0500})
    play(JAM, write(P06_62=0, P00_13=20), enable(PV), at(55, 1), at(65, 0), at(45, 0), at(35, 1),
         stored={"P04.08": 0x0800})


def test_8_6_5_7_torque_reached_has_its_two_thresholds(play):
    def at(percent, level):
        return [*write(x6071=10 * percent), "wait: 0.01", near("DO1", level)]

    play(JAM, write(x6087=10**6, P03_30=30), enable(PT), at(48, 0), at(51, 1), at(42, 1),
         at(38, 0), at(-51, 1), stored={"P04.08": in_every_mode(0x14)})


def test_p05_13_stops_the_motor_and_p06_15_cuts_the_power(play):
    play(turn(1000), write(P05_13=1100, P06_15=1500, P00_13=10), "load: {torque_nm: -0.6}",
         alarm("26.0", within=0.1), near(SPEED, 1130, 30), status(0x0F),
         near("P10.81", 261, within=0.2), near(SPEED, 1500, 60), status(0x08, 0.02), rig=FLYWHEEL)


@pytest.mark.parametrize("turns, push_nm, end", [(0, 0.5, -0.5), (1, 0.5, -0.5), (-1, -0.5, 0.5),
                                                 (1, -0.5, 1.5)])
def test_p05_14_counts_from_the_range_that_the_command_has_covered(play, turns, push_nm, end):
    play(enable(PP), move_by(turns * TURN), "wait: 0.3", write(P05_14=5, P00_13=15),
         f"load: {{torque_nm: {push_nm}}}", alarm("34.0", within=1),
         near("shaft.position_rev", START_REV + end, 0.06), rig=FLYWHEEL)
