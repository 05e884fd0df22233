"""The WISE Mini's alarms from their causes, and its shared terminals."""

import pytest

from tests.acceptance.wise_mini.bench import (
    CSP, JAM, PP, PV, TURN, alarm, bits, enable, in_every_mode, near, state, turn, units_s, write)

RESET = [*write(x6040=0), *write(x6040=0x80)]


@pytest.mark.parametrize("code, steps", [
    ("12.0", ["fault: {mains-surge: true}"]),
    ("14.1", ["fault: {phase-short: true}"]),
    ("15.0", ["fault: {overheat: true}"]),
    ("16.1", [*write(P06_57=50), JAM]),
    ("21.0", ["fault: {encoder-cable: true}"]),
    ("24.1", [*write(P06_02=50), JAM]),
    ("26.0", write(P05_13=400)),
    ("27.4", write(x60FF=units_s(5500))),
    ("76.0", [JAM]),
    ("88.1", write(x6060=0))])
def test_a_cause_while_turning_gives_its_alarm(play, code, steps):
    play(turn(500), steps, alarm(code, within=3))


@pytest.mark.parametrize("code, steps", [
    ("24.0", [*write(P00_14=TURN // 100, x6081=TURN, x607A=2 * TURN), *write(x6040=0x1F)]),
    ("34.0", [*write(P00_13=10, P05_14=2), "load: {torque_nm: 0.5}"])])
def test_a_cause_in_position_control_gives_its_alarm(play, code, steps):
    play(enable(PP), steps, alarm(code, within=1), alarm("", 1))


def test_a_great_jump_in_csp_gives_er27_3(play):
    play(write(x6060=6, x6098=35, x6040=0x10), enable(CSP), write(x607A=3 * TURN), alarm("27.3"))


def test_a_reset_and_the_history_follow_the_attributes(play):
    play(turn(500), write(P05_13=400), alarm("26.0"), state("fault", within=1), "wait: 0.6", RESET,
         alarm(""), write(P12_04=1), alarm("87.0"), write(P12_04=0), RESET, alarm(""),
         "power-cycle", near("P10.81", 260), near("P10.82", 0), near("P10.97", 2),
         near("P10.98", 500, 10), near("P10.116", 480), near("P10.81", 0, axis=1))


def test_sto_takes_the_torque_of_every_axis_until_a_restart(play):
    play(turn(500), turn(500, 1), "fault: {sto: true}",
         near("P10.20", 7, 0, 1, within=0.003), alarm("30.0", 0, 0.008), alarm("30.0", 1),
         near("P10.47", 4), "fault: {sto: false}", "wait: 0.3", RESET, alarm("30.0"),
         "power-cycle", alarm(""), near("P10.47", 3))


def test_mains_off_is_an_alarm_only_for_an_enabled_axis_that_asks_for_it(play):
    play(enable(PV), write(1, P05_08=0), enable(PV, 1), "fault: {mains-loss: true}", "wait: 0.06",
         alarm(""), alarm("13.1", within=0.02), bits("6041:00", 0x4F, 0x40, 1, 0.1), alarm("", 1),
         alarm("", 2), write(2, x6040=6), write(2, x6040=7), alarm("88.0", 2), model="wise-mini-3")


def test_a_warning_shows_in_603f_and_on_its_output_unless_it_is_masked(play):
    play("fault: {encoder-battery: true}", "fault: {encoder-battery: true, axis: 1}",
         near("603F:00", 0xFFA2, within=0.1), near("DO1", 1), near("DO2", 0), alarm("", 1),
         stored={"P04.08": 9, "P04.39": 3, "P04.09": 10, "P04.40": 1, "P06.38@1": 4})


@pytest.mark.parametrize("code, stored", [
    ("33.0", {"P04.00": 1, "P04.01": 1}),
    ("33.1", {"P04.00": 1, "P04.00@1": 2}),
    ("33.2", {"P04.00": 0x0300}),
    ("33.2", {"P04.00": in_every_mode(0x22)}),
    ("33.4", {"P04.08": in_every_mode(0x04)}),
    ("33.4", {"P04.08": 0x05}),
    ("33.3", {"P04.02": 0x20}),
    ("33.4", {"P04.08": 0x11}),
    ("33.4", {"P04.08": 2, "P04.08@1": 2}),
    ("73.0", {"P00.16": 1, "P00.19": 10}),
    ("95.1", {"P07.00": 1, "P07.26": 17}),
    ("95.2", {"P07.00": 1, "P07.04": 600}),
    ("95.2", {"P07.00": 42}),
    ("27.1", {"6091:01": 40000})])
def test_a_wrong_set_up_gives_its_alarm(play, code, stored):
    play(alarm(code), stored=stored)


def test_an_input_has_the_function_of_its_axis_mode_and_contact(play):
    play(bits("60FD:00", 0x10007, 0x00005), bits("60FD:00", 0x10007, 0, 1),
         "input: {DI2: true, DI3: true}", bits("60FD:00", 0x10007, 0x10005), alarm("87.0", 1),
         write(x6060=PV), bits("60FD:00", 0x10007, 0),
         stored={"P04.00": 0x42, "P04.01": 0x2E, "P04.02@1": 0x14, "P04.03": 0x62})


def test_outputs_of_two_axes_share_the_terminals(play):
    play(near("DO1", 1), near("DO2", 0), turn(1100, 1), near("DO2", 1), write(P12_04=1),
         near("DO1", 0, within=0.005), near("DO2", 1),
         stored={"P04.08": in_every_mode(0x01), "P04.09@1": 0x0500})


def test_bit_0_of_60fe_sets_the_brake(play):
    play(enable(PV), near("DO1", 1), write(x60FE_01=1), near("DO1", 1), write(x60FE_02=1),
         near("DO1", 0), stored={"P04.08": in_every_mode(0x03)})
