"""Sections 4-3 and 4-5 to 4-7, and the alarms of 8-10."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import place, speed, switch, time_until
from tests.acceptance.cs.bench import (
    ALM_RST, FAULT, N_CL, P_CL, P_CON, RATED_NM, S_ON, Z_CLAMP, control, pulses)

S_RDY, ALM, COIN, BK = 1, 2, 4, 8  # the bits of Un007


def test_three_terminals_select_seven_speeds(serve):
    drive = serve(model="cs", set={"Pn004": 1} | {f"Pn{79 + n:03}": 100 * n for n in range(1, 8)})
    drive.input("DI1")
    for number in range(8):
        for terminal, weight in (("DI2", 4), ("DI7", 2), ("DI8", 1)):
            drive.input(terminal, bool(number & weight))
        drive.step(0.08)
        assert speed(drive) == approx(100 * number, abs=2)
    assert (drive.read("Un005"), drive.read("Un007")) == (0xF3, S_RDY | ALM | COIN | BK)


@pytest.mark.parametrize("values, share", [
    ({"Pn048": 2, "Pn019": 200}, 0.5), ({"Pn048": 0}, 1 - 1 / math.e),
    ({"Pn048": 1}, 1 - 2 / math.e)])
def test_the_forms_of_soft_start(cs, values, share):
    drive = cs(**{"Pn004": 2, "Pn087": 1000, "Pn019": 0, "Pn049": 1000} | values)
    control(drive, S_ON, 0.103)
    assert speed(drive) == approx(1000 * share, abs=15)


def test_the_zero_clamp_holds_against_a_slow_command(cs):
    drive = cs(Pn004=2, Pn087=8)
    control(drive, S_ON | Z_CLAMP, 0.3)
    assert place(drive) == approx(0, abs=1e-3)


@pytest.mark.parametrize("rpm, bits, share", [
    (100, 0, 2), (100, P_CL, 0.5), (-100, P_CL, -2), (-100, N_CL, -0.7)])
def test_the_torque_limits(cs, rpm, bits, share):
    drive = cs(Pn004=2, Pn087=rpm, Pn028=50, Pn029=70, Pn062=0x0360)
    drive.fault("jam")
    control(drive, S_ON | bits, 0.1)
    assert drive.shaft()["torque_nm"] == approx(share * RATED_NM, rel=0.03)
    assert drive.read("Pn311") == approx(100 * share, abs=3)
    assert drive.read("Un007") & COIN  # /CLT is on that terminal here


def test_p_con_takes_the_integral_away(cs):
    drive = cs(Pn004=2)
    drive.load(RATED_NM / 2)
    control(drive, S_ON | P_CON, 0.2)
    droop_rpm = RATED_NM / 2 / (0.52e-4 * 2 * math.pi * 350) * 30 / math.pi
    assert speed(drive) == approx(100 - droop_rpm, abs=4)


@pytest.mark.parametrize("switches, low, high", [(0, 850, 1000), (1, 450, 550)])
def test_servo_off_coasts_or_ramps_by_pn040(cs, switches, low, high):
    drive = cs(Pn004=2, Pn087=1000, Pn006=switches, Pn040=400)
    control(drive, S_ON, 0.15)
    control(drive, 0, 0.02)
    assert low < speed(drive) < high


@pytest.mark.parametrize("digit, stops, clamps", [
    (0, False, False), (1, True, False), (2, True, False), (3, True, True), (4, True, True)])
def test_the_overtravel_stops(cs, digit, stops, clamps):
    drive = cs(Pn004=2, Pn087=1000, Pn006=digit << 4)
    control(drive, S_ON, 0.15)
    switch(drive, "DI3", False, 0.04)
    assert (speed(drive) < 50) == stops
    drive.load(0.3)
    drive.step(0.1)
    assert (abs(speed(drive)) < 5) == clamps


def test_pn002_can_ignore_a_limit(cs):
    drive = cs(Pn004=2, Pn002=0x0011)
    switch(drive, "DI3", False, 0.1)
    assert speed(drive) == approx(100, abs=2)


@pytest.mark.parametrize("digit, low, high", [(0, 800, 1000), (1, -1, 400)])
def test_an_alarm_coasts_or_brakes(cs, digit, low, high):
    drive = cs(Pn004=2, Pn087=1000, Pn006=digit << 8)
    control(drive, S_ON, 0.15)
    drive.fault("encoder-cable")
    drive.step(0.04)
    assert low < speed(drive) < high


@pytest.mark.parametrize("lead_ms, first", [(100, BK), (-100, COIN)])
def test_pn043_orders_the_brake_and_the_power(cs, lead_ms, first):
    drive = cs(Pn043=lead_ms, Pn062=0x0350, Pn044=10)  # /RD in place of /COIN
    for bits, then_s, outputs in ((S_ON, 0.095, first), (S_ON, 0.015, BK | COIN),
                                  (0, 0.095, COIN), (0, 0.015, 0)):
        control(drive, bits, then_s)
        assert drive.read("Un007") & (BK | COIN) == outputs


def test_the_brake_waits_for_pn046_while_the_motor_turns(cs):
    drive = cs(Pn004=2, Pn087=2000, Pn046=20)
    control(drive, S_ON, 0.25)
    control(drive, 0, 0)
    waited_s = time_until(drive, lambda: not drive.read("Un007") & BK, 1, 0.02)
    assert waited_s == approx(0.21, abs=0.02)


@pytest.mark.parametrize("fault, values, code", [
    ("jam", {"Pn004": 2}, "A.04"), ("jam", {"Pn004": 2, "Pn089": 0, "Pn047": 5}, "A.04"),
    ("phase-short", {"Pn004": 2}, "A.12"),
    (None, {"rig": "belt", "Pn004": 2, "Pn253": 150 + 3277}, "A.31"),
    ("mains-surge", {}, "A.13"), ("mains-loss", {"Pn004": 2, "Pn087": 3000}, "A.14"),
    ("mains-loss", {"Pn008": 0x1011}, "A.21"), ("overheat", {"Pn009": 1}, "A.18"),
    ("encoder-cable", {"Pn001": 0x2111}, "A.10"), ("encoder-cable", {}, "A.50"),
    ("encoder-battery", {}, "A.58"), ("mains-surge", {"Pn008": 0, "Pn007": 1}, None),
    (None, {"Pn004": 2, "Pn205": 50}, "A.03"), (None, {"Pn022": 101}, "A.07"),
    (None, {"Pn001": 0x2612}, "A.42"), (None, {"Pn001": 0x2411}, "A.43"),
    (None, {"Pn001": 0x2111, "Pn247": 2000}, "A.43")])
def test_each_cause_raises_its_alarm(cs, fault, values, code):
    drive = cs(**values)
    if fault:
        drive.fault(fault)
    control(drive, S_ON, 0.1)
    time_until(drive, lambda: drive.alarm() == code, 8, 0.25)
    number = int(code[2:]) if code else 0
    assert (drive.read("Pn310"), drive.read("Fn000_0")) == (number, number)
    assert bool(drive.read("Pn309") & FAULT) == (not drive.read("Un007") & ALM) == bool(code)


@pytest.mark.parametrize("watched, code", [(0, None), (1, "A.06")])
def test_the_deviation_alarm_has_a_switch(cs, watched, code):
    drive = cs(Pn005=watched, Pn036=4)
    drive.fault("jam")
    control(drive, S_ON)
    pulses(drive, 4 * 256 + 20, 100_000, 0.1)
    assert drive.alarm() == code


def test_a_reset_needs_an_edge_and_the_history_can_be_cleared(cs):
    drive = cs()
    for reset, alarm in (({"Ope": 2}, None), ({"Ope": 2}, "A.13"), ({"Pn305": ALM_RST}, None)):
        for on in (True, False):
            drive.fault("mains-surge", on)
            drive.step(0.1)
        drive.write(**reset)
        drive.step(0.01)
        assert drive.alarm() == alarm
    assert [drive.read(f"Fn000_{n}") for n in range(3)] == [13, 13, 0]
    drive.write(Ope=4)
    drive.step(0.01)
    assert drive.read("Fn000_0") == 0
