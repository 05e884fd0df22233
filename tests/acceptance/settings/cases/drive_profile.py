"""The choices that CiA 402 leaves to the vendor."""

import math

from tests.acceptance.settings.case import (
    ALARM, POSITION, SPEED, STATUS, TORQUE, Case, bit, end, falls, goes, most, rises, shifts,
    travel, when, when_off, when_on)
from tests.acceptance.settings.exercise import fault, inputs, write
from tests.acceptance.settings.exercises import (
    CSP, CSV, HM, IDLE, PP, PT, PV, PV_600, RATED_NM, TURN, control)

REACHED, LIMIT, BIT_12, BIT_13 = 10, 11, 12, 13
QUICK_STOP, HALT = control(0x0B), control(0x10F)
SLOWED = when(SPEED, below=300)
COASTS_THEN_RAMPS = goes(end(SPEED), 300, 0, 30)  # friction takes 2800 rpm/s

PP_MOVE = PP.then(write({"607A:00": TURN}), control(0x1F), 0.4)
PP_CRUISE = PP.then(write({"607A:00": 10 * TURN}), control(0x1F), 0.3)
PT_PRESSING = PT.then(fault("jam"), write({"6071:00": 500}), 0.1)
PT_AT_600 = PT.given({"6080:00": 600}).then(write({"6071:00": 200}), 0.1)
CSV_600 = CSV.then(write({"60FF:00": 10 * TURN}), 0.1)
CSV_JAMMED = CSV.given({"6072:00": 300}).then(fault("jam"), write({"60FF:00": 10 * TURN}), 0.05)

# Each write takes a millisecond, which is the period: 10 turns a second.
CSP_600 = CSP.given({"profile.halts_cyclic_modes": 1}).then(
    *(write({"607A:00": round(n * TURN / 100)}) for n in range(1, 100)))
CSP_STEP = CSP.then(write({"607A:00": TURN // 10}), 0.15)
HALF_WAY = when(POSITION, above=25 / 360 + 0.05)
CHANGING = PV_600.then(write({"6060:00": 1}), 0.01)
LAGGING = PP_CRUISE.given({"profile.lag_window_units": TURN // 10})
HOMED = HM.given({"607C:00": 1000}).then(control(0x1F), 0.02)
SLOW_LIMIT = {"607F:00": 5 * TURN}

# The factory's window is 20000 units a second, and its threshold 5000.
RATE = 500_000
CREEPING = PV.on({"motor": {"cogging_pct": 0}}).given({"6083:00": RATE}).then(
    write({"60FF:00": 100_000}), 0.01).then(0.3)
ON_SPEED, MOVING = bit(REACHED, when_on(STATUS)), bit(BIT_12, when_off(STATUS))


def status(number, old, new):
    return goes(bit(number, end(STATUS)), old, new)


def probe_case(n):
    """The home switch latches, in place of the probe's own input."""
    armed = PV.given({"60B8:00": 0x19 << 8 * n}).then(inputs(DI4=True), 0.005)
    return Case(f"profile.probe_source[{n}]", "The home switch", armed,
                goes(bit(1 + 8 * n, end("60B9:00")), 0, 1))


CASES = [
    Case("profile.quick_stop", "Ramp down, then disable", PV_600.then(QUICK_STOP, 0.1),
         goes(SLOWED, 0.005, 0.05, 0.003)),
    Case("profile.shutdown_stop", 1, PV_600.then(control(6), 0.11), COASTS_THEN_RAMPS),
    Case("profile.voltage_stop", 1, PV_600.then(control(0), 0.11), COASTS_THEN_RAMPS),
    Case("profile.disable_stop", 0, PV_600.then(control(7), 0.11), goes(end(SPEED), 0, 300, 30)),
    Case("profile.halt_stop", "Quick ramp", PV_600.then(HALT, 0.1),
         goes(SLOWED, 0.05, 0.005, 0.003)),
    Case("profile.fault_stop", "Ramp down", PV_600.then(fault("alarm:F17"), 0.1),
         goes(SLOWED, 0.005, 0.05, 0.004)),
    Case("profile.cyclic_quick_stop", "Coast", CSP_600.then(QUICK_STOP, 0.03),
         rises(end(SPEED), 400)),
    Case("profile.cyclic_halt_stop", "Zero speed", CSP_600.then(HALT, 0.03),
         falls(end(SPEED), 200)),
    Case("profile.torque_quick_stop", "Coast", PT_AT_600.then(QUICK_STOP, 0.04),
         rises(end(SPEED), 400)),
    Case("profile.torque_halt_stop", "Zero speed", PT_AT_600.then(HALT, 0.01),
         falls(end(SPEED), 400)),
    Case("profile.halts_cyclic_modes", 1, CSV_600.then(HALT, 0.15), goes(end(SPEED), 600, 0, 20)),

    Case("profile.jumps_allowed", 5, CSP.then(write({"607A:00": TURN // 4}), 0.01),
         goes(most(ALARM), 115, 0)),
    Case("profile.period_value", 100, CSP_STEP, shifts(HALF_WAY, 0.055)),
    Case("profile.period_exponent", -1, CSP_STEP, shifts(HALF_WAY, 0.055)),
    Case("profile.inputs_layout", 1, IDLE.then(inputs(DI1=True), 0.005),
         goes(end("signal.profile.maker_inputs"), 1, 1 << 4)),
    Case("profile.mode_change", "After a ramp down from a mode of velocity or torque", CHANGING,
         goes(end("6061:00"), 1, 3)),
    Case("profile.mode_interval_s", 1, CHANGING, goes(end(ALARM), 0, 74)),
    Case("profile.keeps_mode", 1, PV_600.then(write({"6060:00": 0}), 0.15),
         goes(end(SPEED), 0, 600, 10)),

    Case("profile.zero_is_no_limit", 1, PV_600.given({"607F:00": 0}), goes(end(SPEED), 0, 600, 5)),
    Case("profile.cyclic_modes_unbounded", 1, CSV_600.given(SLOW_LIMIT),
         goes(end(SPEED), 300, 600, 5)),
    Case("profile.bounds_only_torque_modes", 1, PV_600.given(SLOW_LIMIT),
         goes(end(SPEED), 300, 600, 5)),
    Case("profile.cyclic_modes_omit_reached", 1, CSP.then(0.01), status(REACHED, 1, 0)),
    Case("profile.reports_torque_limit", 1, CSV_JAMMED, status(BIT_12, 1, 0)),
    Case("profile.shows_every_limit", 1, PT_AT_600, status(LIMIT, 0, 1)),
    Case("profile.torque_reached_by_threshold", 1, PT_PRESSING.given({"torque.reached_on_pu": 0.6}),
         status(REACHED, 1, 0)),
    Case("profile.lag_window_units", TURN // 10, PP_CRUISE, status(BIT_13, 0, 1)),
    Case("profile.lag_s", 0.1, LAGGING, shifts(bit(BIT_13, when_on(STATUS)), 0.1)),

    Case("profile.homes_unpowered", 1, IDLE.given({"6060:00": 6, "607C:00": 1000}).then(
        control(6), control(0x16), 0.01), goes(end("6064:00"), 0, 1000)),
    Case("profile.adds_home_offset", 1, HOMED, goes(end("6063:00"), 1000, 0, 5)),
    Case("profile.homed_bits", "Bit 15", HOMED, status(15, 0, 1)),

    Case("profile.invert_position", 0x80, PP_MOVE, goes(travel(), 1, -1, 0.002)),
    Case("profile.invert_velocity", 0x40, PV_600, goes(end(SPEED), 600, -600, 5)),
    Case("profile.invert_torque", 0x20, PT_PRESSING,
         goes(end(TORQUE), RATED_NM / 2, -RATED_NM / 2, 0.01)),
    Case("profile.offsets_have_own_polarity", 1,
         CSV.given({"607E:00": 0x20}).then(fault("jam"), write({"60B2:00": 500}), 0.02),
         goes(end(TORQUE), RATED_NM / 2, -RATED_NM / 2, 0.02)),

    Case("profile.velocity_window_units_s", 60000, CREEPING, shifts(ON_SPEED, -40000 / RATE)),
    Case("profile.velocity_window_rad_s", math.tau * 60000 / TURN, CREEPING,
         shifts(ON_SPEED, -40000 / RATE)),
    Case("profile.velocity_window_s", 50, CREEPING, shifts(ON_SPEED, 0.05)),
    Case("profile.velocity_threshold_units_s", 45000, CREEPING, shifts(MOVING, 40000 / RATE)),
    Case("profile.velocity_threshold_s", 50, CREEPING, shifts(MOVING, 0.05)),
    *map(probe_case, range(2)),
]
