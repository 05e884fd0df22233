"""How an axis stops, alone or with the other side of a gantry, and its holding brake."""

from tests.acceptance.settings.case import (
    POSITION, SPEED, TORQUE, Case, at, bit, end, falls, goes, shifts, travel, when, when_on)
from tests.acceptance.settings.exercise import Exercise, fault, inputs, load, write
from tests.acceptance.settings.exercises import (
    DISABLE, ENABLE, FLYWHEEL, IN_SPEED, RATED_NM, ROTOR_KG_M2, RPM, SPINNING, speed, wired)

FAULTED = fault("alarm:F17")
DISABLED = SPINNING.then(DISABLE, 0.04)
FAULT = SPINNING.then(FAULTED, 0.04)
COASTS_THEN_STANDS = goes(end(SPEED), 490, 0, 40)  # friction takes 2800 rpm/s
EMERGENCY = SPINNING.then(inputs(DI8=True), 0.1)
MAINS_OFF = SPINNING.then(fault("mains-loss"), 0.04)
SLOWED = when(SPEED, below=300)
AT_REST = IN_SPEED.given(wired(DO5="Dynamic brake")).then(DISABLE, 0.05)
RUNNING_OUT = SPINNING.given(
    wired(DO5="Dynamic brake") | {"stop.disable": "Coast; dynamic brake at rest"}).then(
    DISABLE, 0.3)
WEAK_FAULT_STOP = SPINNING.on(FLYWHEEL).given({
    "gain.inertia_ratio": 5, "stop.fault": "At the current limit", "stop.torque_pu": 0.05}).then(
    FAULTED, 0.1)
HOLDING = IN_SPEED.given({"stop.fault": "Zero speed"}).then(load(0.3), 0.1).then(FAULTED, 0.15)

HOIST = IN_SPEED.on("vertical").given({"gain.inertia_ratio": 2})
LIFTING = HOIST.given({"operation.enable": 0}).then(ENABLE, 0.3)
PARKING = HOIST.then(0.2).then(DISABLE, 0.3)
BRAKED = {"brake": {"torque_pct": 120}}
WHILE_TURNING = IN_SPEED.on(BRAKED).then(speed(600), 0.25).then(DISABLE, 0.2)
ENGAGED = when_on("brake.holds")
UNPOWERED = when(TORQUE, -0.02, 0.02)
SLOW_HOIST = HOIST.given({"stop.disable": "Zero speed"}).then(speed(300), 0.3).then(
    DISABLE, 0.02).then(0.3)


def on_both_sides(values):
    return {f"{name}@{axis}": value for axis in (0, 1) for name, value in values.items()}


# Two axes with no beam run at 600 rpm. Axis 0 has a fault, and ramps down in 0.2 s.
UNITS_PER_REV = 2**23
GANTRY = Exercise(model="wise-mini-2", presets=on_both_sides({
    "linked_stop.mode": 1, "linked_stop.axes": 3, "linked_stop.end_rad_s": 30, "6060:00": 3,
    "6083:00": 200 * UNITS_PER_REV, "6085:00": 50 * UNITS_PER_REV})).then(
    *(write(on_both_sides({"6040:00": word})) for word in (6, 7, 15)), 0.2,
    write(on_both_sides({"60FF:00": 10 * UNITS_PER_REV})), 0.2).then(write({"P12.04": 1}), 0.15)
OTHER_SPEED, OTHER_STATUS = f"{SPEED}@1", "P30.16@1"

CASES = [
    Case("stop.disable", "Zero speed", DISABLED, COASTS_THEN_STANDS),
    Case("stop.disable", "Ramp down", DISABLED.given({"stop.disable": "Zero speed"}),
         goes(SLOWED, 0.002, 0.03, 0.004)),
    Case("stop.disable_sequel", "Dynamic brake", AT_REST, goes(end("DO5"), 0, 1)),
    Case("stop.fault", "Zero speed", FAULT, COASTS_THEN_STANDS),
    Case("stop.fault", "Ramp down", FAULT.given({"stop.fault": "Zero speed"}),
         goes(SLOWED, 0.002, 0.03, 0.004)),
    Case("stop.power_cut", "Dynamic brake until at rest", SPINNING.then(fault("sto"), 0.04),
         COASTS_THEN_STANDS),
    Case("stop.emergency", "Ramp down; hold", EMERGENCY, shifts(SLOWED, 0.028)),
    Case("stop.overtravel", "Ramp down; hold", SPINNING.then(inputs(DI2=True), 0.1),
         shifts(SLOWED, 0.028)),
    Case("stop.mains_loss", "Stops at once", MAINS_OFF, goes(end(SPEED), 600, 0, 50)),
    Case("stop.without_mains", "Zero speed", MAINS_OFF.given({"stop.mains_loss": "Disables"}),
         COASTS_THEN_STANDS),
    Case("stop.ramp_s_per_krpm", 0.2, EMERGENCY.given({"stop.emergency": "Quick ramp; hold"}),
         shifts(SLOWED, 0.058)),
    # Friction adds 1.2% to that torque.
    Case("stop.torque_pu", 0.05, EMERGENCY.given({"stop.emergency": "At the current limit; hold"}),
         shifts(SLOWED, ROTOR_KG_M2 * 300 * RPM / (0.062 * RATED_NM))),
    # Below 330 rpm, friction takes 2500 rpm/s.
    Case("stop.standstill_rad_s", 330 * RPM, RUNNING_OUT, shifts(when_on("DO5"), -300 / 2500)),
    Case("stop.fault_limit_s", 0.03, WEAK_FAULT_STOP, goes(end(TORQUE), -0.05 * RATED_NM, 0, 0.01)),
    Case("stop.fault_hold_s", 0.1, HOLDING, shifts(when(SPEED, below=-200), 0.09)),

    Case("brake.control", "Never", LIFTING, shifts(when_on("DO4"), -0.1)),
    Case("brake.lead_s", 0.05, IN_SPEED.on(BRAKED).given({"operation.enable": 0}).then(ENABLE, 0.3),
         shifts(when_on("DO4"), 0.05)),
    Case("brake.release_s", 0.2, LIFTING, shifts(when_on("DO4"), 0.1)),
    Case("brake.engage_s", 0.25, PARKING, shifts(UNPOWERED, 0.1)),
    Case("brake.engage_rad_s", 700 * RPM, WHILE_TURNING, shifts(ENGAGED, -0.1)),
    Case("brake.engage_latest_s", 0.05, WHILE_TURNING, shifts(ENGAGED, -0.05)),
    Case("brake.engage_turning_s", 0.06, SLOW_HOIST, falls(UNPOWERED, 0.08)),
    Case("brake.needs_powered_stop", 1, WHILE_TURNING, goes(at(SPEED, 0.03), 520, 0, 50)),

    Case("linked_stop.mode", 3, GANTRY, goes(bit(2, at(OTHER_STATUS, 0.1)), 1, 0),
         key="P06.65@1"),
    # With no other axis in the mask, the drive has an alarm and does not run.
    Case("linked_stop.axes", 1, GANTRY, goes(at(OTHER_SPEED, 0), 600, 0, 10), key="P06.67@1"),
    Case("linked_stop.end_rad_s", 400, GANTRY, goes(bit(2, end(OTHER_STATUS)), 1, 0),
         key="P06.66@1"),
    Case("linked_stop.speed_feedforward", 0, GANTRY, falls(travel(signal=f"{POSITION}@1"), 0.02),
         key="P06.68@1"),
]
