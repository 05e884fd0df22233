"""The DC link, the regen resistor, the heatsink, safe torque off, and storing."""

import math

from tests.acceptance.settings.case import (
    ALARM, SPEED, Case, end, falls, goes, least, most, shifts, when_alarm)
from tests.acceptance.settings.exercise import POWER_CYCLE, Exercise, fault, inputs, load, write
from tests.acceptance.settings.exercises import ENABLE, IDLE, IN_SPEED, RATED_NM, RPM, speed, wired

LINK = "link.voltage_v"
MAINS_OFF = IDLE.given({"supply.undervoltage_v": 300}).then(fault("mains-loss"), 0.3)

# A load drives the motor with 800 W, and 560 uF take 13 J from 310 to 380 V.
BRAKING = IN_SPEED.then(speed(3000), 0.31).then(load(-2 * RATED_NM), 0.12)
STO_OPEN = IDLE.then(fault("sto"), 0.1)

# The resistor conducts all the time, and takes 310² / 50 = 1922 W. Its heat has a lag of 30 s.
BURNING = IDLE.given({"supply.regen_on_v": 200, "supply.regen_off_v": 190}).then(0.6)
BURNING_OUTSIDE = BURNING.given({"supply.regen_resistor": "External"})
OVERLOAD = when_alarm(104)
AIMOTOR = Exercise(model="aimotor").then(0.01)
AIMOTOR_BURNING = Exercise(model="aimotor", presets={
    "supply.regen_on_v": 150, "supply.regen_off_v": 150,
    "stage.regen_power_w": 1000, "stage.regen_resistance_ohm": 1000}).then(0.3)
AIMOTOR_NOTED = end("H0B_34")

JOG_SET = IN_SPEED.given(wired(DI9="Jog positive")).then(write({"speed.jog_rad_s": 30}), 0.01)
JOG_AFTER_A_CUT = POWER_CYCLE, ENABLE, inputs(DI9=True), 0.1
MAINS_DIP = fault("mains-loss"), 0.01, fault("mains-loss", False)
KEPT = goes(end(SPEED), 10 / RPM, 30 / RPM, 5)

CASES = [
    Case("supply.overvoltage_v", 350, BRAKING, goes(end(ALARM), 0, 15)),
    # An idle link falls with a time constant of 1.8 s.
    Case("supply.undervoltage_v", 280, MAINS_OFF,
         shifts(when_alarm(16), 1.8 * math.log(300 / 280))),
    Case("supply.undervoltage_s", 0.12, MAINS_OFF, shifts(when_alarm(16), 0.1)),
    Case("supply.mains_loss_s", 0.05, MAINS_OFF, shifts(when_alarm(103), 0.05)),
    Case("supply.regen_on_v", 400, BRAKING, goes(most(LINK), 380, 400, 3)),
    Case("supply.regen_off_v", 340, BRAKING, goes(least(LINK, 0.04), 370, 340, 3)),
    Case("supply.regen_basis_v", 330, BRAKING, goes(most(LINK), 380, 380 * 310 / 330, 3)),
    Case("supply.regen_resistor", "None", BRAKING, goes(end(ALARM), 0, 15)),
    Case("supply.external_resistance_ohm", 30, IDLE.given({"supply.regen_resistor": "External"})
         .then(0.01), goes(end(ALARM), 0, 105)),
    Case("supply.external_power_w", 20, BURNING_OUTSIDE, shifts(OVERLOAD, -30 * 10 / 1922)),
    Case("supply.regen_usable_share", 0.25, BURNING, shifts(OVERLOAD, -30 * 10 / 1922)),
    Case("supply.heatsink_limit_degrees", 60, IDLE.then(fault("overheat"), 0.6),
         falls(when_alarm(17), 0.1)),
    Case("supply.sto_alarm", 0, STO_OPEN, goes(end(ALARM), 18, 0)),
    Case("supply.sto_filter_s", 0.05, STO_OPEN, shifts(when_alarm(18), 0.05)),

    Case("stage.regen_minimum_ohm", 60, AIMOTOR.given({"supply.regen_resistor": 1}),
         goes(AIMOTOR_NOTED, 0, 0x922)),
    Case("stage.regen_power_w", 1, AIMOTOR_BURNING, goes(AIMOTOR_NOTED, 0, 0x920)),
    Case("stage.regen_resistance_ohm", 1, AIMOTOR_BURNING, goes(AIMOTOR_NOTED, 0, 0x920)),

    Case("storing.on_write", 1, JOG_SET.then(*JOG_AFTER_A_CUT), KEPT),
    Case("storing.on_mains_loss", 1, JOG_SET.then(*MAINS_DIP, *JOG_AFTER_A_CUT), KEPT),
]
