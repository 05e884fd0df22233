"""The worked examples, formulas and procedures of the WISE Mini's manual."""

import math

import pytest

from tests.acceptance.wise_mini.bench import (
    CSV, HM, JAM, PP, PT, PV, SAVE, SPEED, START_REV, TURN, alarm, bits, enable, move_by, near,
    state, turn, units_s, write)

FLYWHEEL = "load: {inertia_ratio: 2.5}"
HOME_HERE = write(x6060=HM, x6098=35, x6040=0x10)
ENCODER_AT_START = round(TURN * (25 + 89) / 360)  # the rig's two angles
SAVED = [*write(x1010_01=SAVE), "wait: 0.01", "power-cycle"]


def test_p00_14_a_crash_at_60_rpm_trips_after_2_22_turns_of_17_bits(play):
    play(JAM, write(P00_14=291271, P06_62=0, P00_13=50, x6081=2**17, x607A=10 * 2**17), enable(PP),
         write(x6040=0x5F), "wait: 2.21", alarm(""), alarm("24.0", within=0.02),
         rig="encoder: {bits: 17}")


@pytest.mark.parametrize("percent", [0, 50, 80])
def test_p01_11_the_lag_falls_with_the_speed_feed_forward(play, percent):
    units = units_s(600) / 48 * (100 - percent) / 100
    play(write(P01_10=10 * percent, P01_11=50), enable(PP), move_by(20 * TURN), "wait: 0.3",
         near("60F4:00", units, 0.03 * units), rig=FLYWHEEL)


def test_p03_12_and_p03_13_are_the_times_for_1000_rpm(play):
    play(write(P03_12=100, P03_13=50), enable(CSV), write(x60FF=units_s(2000)), "wait: 0.099",
         near("P10.03", 1000, 25), "wait: 0.1", near("P10.03", 2000), write(x60FF=0), "wait: 0.049",
         near("P10.03", 1000, 50), "wait: 0.05", near("P10.03", 0))


@pytest.mark.parametrize("stored, units, turns", [
    ({"6091:01": 3, "6091:02": 2}, TURN, 1.5),
    ({"P04.49": 1, "6092:01": 10000}, 5000, 0.5),
    ({"P04.49": 1, "6092:01": 3600, "6092:02": 2, "6091:01": 5}, 360, 1)])
def test_8_6_3_1_the_gear_is_resolution_times_ratio_over_feed(play, stored, units, turns):
    play(HOME_HERE, enable(PP), write(x6081=10 * units, x6083=100 * units, x6084=100 * units),
         write(x607A=units, x6040=0x1F), "wait: 0.5", near("6062:00", units),
         near("60FC:00", turns * TURN), near("shaft.position_rev", START_REV + turns, 0.001),
         stored=stored)


@pytest.mark.parametrize("motor, shaft, code", [
    (32000, 1, ""), (32001, 1, "27.1"), (1, 1000, ""), (1, 1001, "27.1")])
def test_8_6_3_1_the_gear_lies_between_0_001_and_32000(play, motor, shaft, code):
    play(alarm(code), stored={"6091:01": motor, "6091:02": shaft})


def test_5_3_a_polarity_of_224_turns_commands_and_readings_round(play):
    play(write(x607E=224, x6083=units_s(20000), x60FF=units_s(300)), enable(PV), "wait: 0.2",
         near(SPEED, -300, 3), near("606C:00", units_s(300), units_s(3)))


def test_8_6_3_6_the_home_offset_acts_while_the_servo_is_off(play):
    play(HOME_HERE, write(x607C=5000), near("6064:00", 5000, 20), enable(PP), write(x607C=9000),
         "wait: 0.01", near("6062:00", 5000, 200), write(x6040=0), state("ready", within=0.1),
         near("6064:00", 9000, 400), SAVED, near("6064:00", 9000, 400, within=0.005))


def test_p06_40_offsets_the_encoder_at_once_until_the_axis_is_homed(play):
    play(write(P06_40=-1000), near("6064:00", ENCODER_AT_START - 1000, 2), HOME_HERE,
         "wait: 0.005", near("6064:00", 0))


def test_p06_29_wraps_the_turns_and_the_position_at_power_on(play):
    """With a highest turn of 2, four turns on is turn 1, and two back from there is turn 2."""
    play(enable(PP), move_by(4 * TURN), "wait: 0.7", near("P10.24", 1), write(x6040=0),
         "power-cycle", near("6064:00", TURN + ENCODER_AT_START, 2000, within=0.005),
         near("P10.41", TURN + ENCODER_AT_START, 2000), enable(PP), move_by(-2 * TURN), "wait: 0.5",
         near("P10.24", 2), stored={"P00.15": 4, "P06.29": 2})


def test_4_4_4_er40_0_goes_with_clearing_the_encoder_and_a_restart(play):
    play("fault: {encoder-battery: true}", "power-cycle", "fault: {encoder-battery: false}",
         alarm("40.0"), write(P12_09=1), "wait: 0.05", alarm("40.0"), "power-cycle", alarm(""))


def shuttle(mode, strokes=8):
    """Beyond the 150 rpm and 80 turns/s² of 6.1.3."""
    def stroke(sign):
        if mode == PP:
            return [*move_by(2 * sign * TURN, 900, 15000), "wait: 0.24"]
        return [*write(x60FF=sign * units_s(900)), "wait: 0.12", *write(x60FF=0), "wait: 0.12"]

    return [*write(x6083=units_s(15000), x6084=units_s(15000)), *enable(mode),
            *(step for number in range(strokes) for step in stroke((-1) ** number))]


LOADED = """motor: {friction_pct: 0}
load: {inertia_ratio: 4, gravity_pct: 20, friction_pct: 10}
brake: {torque_pct: 100}"""


def test_6_1_2_the_inertia_is_learnt_and_saved(play):
    play(write(P00_02=5), shuttle(PP, 14), write(P00_02=0), SAVED, near("P00.04", 400, 20),
         rig="load: {inertia_ratio: 4}")


def test_p06_32_of_1477_learns_the_load_and_sets_the_gains_and_their_switching(play):
    play(write(P01_10=0, P06_32=1477, P00_02=6, P00_03=14), near("P01.00", 630),
         near("P01.10", 300), near("P01.15", 10), shuttle(PP, 14), near("P00.04", 400, 20),
         near("P06.07", 20, 2), near("P06.08", 7.5, 1.5), near("P06.09", -7.5, 1.5), rig=LOADED)


@pytest.mark.parametrize("control, friction", [(PP, 10), (PV, 0)])
def test_p00_02_of_4_learns_the_friction_in_position_control_alone(play, control, friction):
    play(write(P00_02=4), shuttle(control, 14), near("P06.07", 20, 2), near("P06.08", friction, 2),
         rig=LOADED)


def test_6_3_3_2_the_suggested_values_end_a_ringing_at_the_screws_612_hz(play):
    play(write(P00_04=500, P01_01=1300, P01_04=40, x60FF=units_s(60)), enable(PV), "wait: 0.2",
         "expect: {signal: shaft.torque_nm, above: 2, within: 0.05}",
         write(P02_34=1, P02_35=6120, P02_38=-25, P02_37=100),
         near("shaft.torque_nm", 0, 0.4, within=0.8, lasting=0.1), rig="ballscrew")


def test_9_4_1_1_a_750_w_motor_heats_with_200_s(play):
    """The trip is at 115% of the rated current; P07.16 counts only for a custom motor."""
    for stored, time_s in (({}, 200), ({"P07.00": 1}, 160)):
        percent = 100 * (2.5 / 1.15) ** 2 * (1 - math.exp(-3 / time_s))
        play(JAM, write(x6087=10**6, x6071=2500), enable(PT), "wait: 3",
             near("P10.17", percent, 0.7), stored=stored)


@pytest.mark.parametrize("model, joules", [("wise-mini", 60), ("wise-mini-3", 45)])
def test_1_3_the_capacitor_takes_the_printed_energy_before_the_resistor_does(play, model, joules):
    """An outside torque of 2 Nm at 3000 rpm gives 628 W, less 65 W of friction and copper, and
    less what empties the link with a time constant of 1.8 s."""
    farads = 2 * joules / (390**2 - 310**2)
    seconds = joules / (563 - farads * 350**2 / 1.8)
    play(turn(3000), "wait: 0.05", "load: {torque_nm: -2}", f"wait: {0.85 * seconds:.3f}",
         "expect: {signal: link.voltage_v, below: 388}",
         f"expect: {{signal: link.voltage_v, above: 388, within: {0.3 * seconds:.3f}}}",
         model=model)


@pytest.mark.parametrize("number, steps", [
    (1, ["fault: {mains-loss: true}", "wait: 0.08"]),
    (2, []),
    (4, [*write(P00_13=4), *enable(PP)]),
    (7, enable(PP)),
    (11, enable(PV)),
    (12, enable(PT)),
    (13, [*write(x6080=0, x6087=10**6, x6071=100), *enable(PT)]),
    (14, [JAM, *write(x60FF=units_s(100)), *enable(PV), "wait: 0.05"])])
def test_5_8_each_reason_for_standing_has_its_number(play, number, steps):
    play(steps, near("P10.19", number, within=0.02))


def test_10f3_lists_the_alarms_from_the_newest(play):
    play(near("10F3:02", 0), near("10F3:04", 0), turn(500), write(P06_15=400), alarm("26.1"),
         "power-cycle", write(x6040=6), write(x6040=15), alarm("88.1"), near("10F3:02", 6),
         near("10F3:04", 1), near("10F3:06", 881), near("10F3:07", 261))


def test_the_motor_and_the_statusword_report_as_printed(play):
    play(near("6075:00", 4000), near("6076:00", 2390), near("P10.08", 1), turn(600),
         near("P10.08", 2), near("60FA:00", units_s(600), 100), bits("6041:00", 0xC390, 0x0210))
