"""Who works the axis, what the firmware is told of the motor and the stage, and field weakening."""

from tests.acceptance.settings.case import (
    ALARM, SPEED, TORQUE, Case, at, end, falls, goes, most, rises, settled, shifts, when_on)
from tests.acceptance.settings.exercise import POWER_CYCLE, Exercise, fault
from tests.acceptance.settings.exercises import (
    AT_POWER_ON, DISABLE, DROOP_RPM_PER_NM, ENABLE, IN_POSITION, IN_SPEED, IN_TORQUE, LOAD_STEP,
    PRESSING, PROPORTIONAL, RATED_NM, ROTOR_KG_M2, RPM, SPINNING, TORQUE_STEP, TURN, control,
    move_to, speed, torque)

HALF_NM = RATED_NM / 2
SLOW_CURRENT = {"gain.current_bandwidth_rad_s": 300}
SWAPPED = IN_SPEED.given({"operation.enable": 0}).then(fault("phase-swap"), ENABLE, speed(600), 0.2)
BY_CONTROLWORD = IN_SPEED.given({"operation.enable": 0}).then(
    control(6), control(15), speed(600), 0.15)
ENABLING = IN_SPEED.given({"operation.enable": 0}).then(ENABLE, 0.15)
ENABLED_AT_600_RPM = SPINNING.then(DISABLE, 0.01).then(ENABLE, 0.02)
ACCELERATING = IN_TORQUE.then(torque(0.5), 0.02)

# At 5000 rpm the back-EMF is 112 V, and half of what the link can give is 89 V.
WEAKENED = IN_SPEED.given({
    "weakening.enable": 1, "weakening.voltage_share": 0.5, "speed.ramp_up_s_per_krpm": 0.01,
    "gain.current_bandwidth_rad_s": 2000}).then(speed(5000), 0.2)
FIELD = settled("motor.current_d_a")

AIMOTOR = Exercise(model="aimotor", presets={"H02_00": 0, "H06_03": 600, "H03_03": 1}).then(0.3)

CASES = [
    Case("operation.mode", "Nobody", SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("operation.switching", "Torque speed", SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("operation.enable", 0, SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("operation.emergency_stop", 1, SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("operation.reverse", 1, SPINNING, goes(end(SPEED), 600, -600, 5)),
    Case("operation.swapped_phases", 1, SWAPPED, goes(end(SPEED), 0, 600, 50)),
    Case("operation.master_enables", 1, BY_CONTROLWORD, goes(end(SPEED), 0, 600, 5)),
    # Time 0 is the end of the start, which the link's precharge holds up for 60 ms.
    Case("operation.start_delay_s", 0.3, AT_POWER_ON,
         goes(at("signal.uptime_ms", 0), 60, 300, 5)),
    Case("operation.energise_s", 0.06, ENABLING, shifts(when_on("DO4"), 0.05)),

    Case("motor.rated_current_a", 1400, PRESSING, goes(end(TORQUE), HALF_NM, HALF_NM / 2, 0.01)),
    Case("motor.rated_torque_nm", 2540, PRESSING.given({"torque.peak_nm": 0.4}),
         goes(end(TORQUE), 0.4, 0.2, 0.01)),
    Case("motor.peak_current_a", 0.7, PRESSING, goes(end(TORQUE), HALF_NM, HALF_NM / 2, 0.01)),
    Case("motor.rated_speed_rad_s", 300 * RPM, ENABLED_AT_600_RPM, goes(most(ALARM), 0, 114)),
    Case("motor.max_speed_rad_s", 300 * RPM, SPINNING, goes(end(SPEED), 600, 300, 5)),
    Case("motor.inertia_kg_m2", 2 * ROTOR_KG_M2, LOAD_STEP.given(PROPORTIONAL),
         shifts(settled(SPEED), 0.15 * DROOP_RPM_PER_NM)),
    Case("motor.resistance_ohm", 0.01, PRESSING.given(SLOW_CURRENT), falls(end(TORQUE), 0.2)),
    Case("motor.inductance_q_h", 0.012, TORQUE_STEP.given(SLOW_CURRENT),
         rises(at(TORQUE, 0.002), 0.1)),
    Case("motor.inductance_d_h", 0.03, WEAKENED, rises(FIELD, 0.5)),
    Case("motor.back_emf_v_per_krpm", 0, ACCELERATING.given(SLOW_CURRENT), falls(end(SPEED), 500)),
    Case("motor.pole_pairs", 4, ACCELERATING, falls(end(SPEED), 500)),
    Case("motor.counts_per_turn", 10000, AIMOTOR, goes(end(SPEED), 600, 0, 10)),
    # 60 electrical degrees off.
    Case("motor.encoder_offset_counts", round(TURN * (89 + 60 / 5) / 360), PRESSING,
         goes(end(TORQUE), HALF_NM, HALF_NM / 2, 0.02)),
    Case("motor.encoder_kind", "Single-turn",
         IN_POSITION.given({"position.starts_at_zero": 0}).then(move_to(1.5), 0.4)
         .then(POWER_CYCLE, 0.002), goes(end("6064:00"), 1.5 * TURN, 0.5 * TURN, 100)),
    Case("motor.has_brake", 1, ENABLING, shifts(when_on("DO4"), 0.1)),

    Case("stage.peak_current_a", 0.7, PRESSING, goes(end(TORQUE), HALF_NM, HALF_NM / 2, 0.01)),
    Case("stage.dead_time_s", 0, TORQUE_STEP.given(SLOW_CURRENT), falls(at(TORQUE, 0.004), 0.1)),

    Case("weakening.enable", 0, WEAKENED, goes(FIELD, -2.5, 0, 0.3)),
    Case("weakening.voltage_share", 0.55, WEAKENED, rises(FIELD, 0.7)),
    Case("weakening.integral_s", 0.5, WEAKENED, rises(FIELD, 1)),
    Case("weakening.current_pu", 0.25, WEAKENED, goes(FIELD, -2.5, -0.25 * 2.8 * 2**0.5, 0.3)),
]
