"""Commands by pulses, a voltage or a duty; the pulse output and the position compare."""

import math

from tests.acceptance.settings.case import SPEED, TORQUE, Case, end, goes, shifts, travel
from tests.acceptance.settings.exercise import inputs, pulses
from tests.acceptance.settings.exercises import (
    DISABLE, ENABLE, IN_POSITION, IN_SPEED, JAMMED, MOVE, RATED_NM, RPM, TURN, wired)

QUARTER = TURN // 4
BY_PULSES = IN_POSITION.given({"position.source": "The pulse input"})
TRAIN = pulses(QUARTER, 500_000, format="pulse-direction")
FOLLOWING = BY_PULSES.then(TRAIN, 0.25)
# Taken as pulse and direction, A rises while B is low, and falls while it is high.
IN_QUADRATURE = BY_PULSES.then(pulses(TURN, 2_000_000, format="quadrature"), 0.25)
AT_LIMIT = BY_PULSES.then(inputs(DI2=True), 0.005, TRAIN, 0.1, inputs(DI2=False), 0.2)
WHILE_OFF = BY_PULSES.then(DISABLE, 0.02, TRAIN, 0.1, ENABLE, 0.2)


def commanded(source, step):
    """The exercises in speed mode and in torque mode."""
    return (IN_SPEED.given({"speed.source.first": source}).then(step, 0.15),
            JAMMED.given({"torque.source.first": source}).then(step, 0.05))


VOLTS, VOLTS_PRESSING = commanded("The analog input", {"analog": 2})
DUTY, DUTY_PRESSING = commanded("The PWM input", {"pwm": 20})

EDGES = travel(signal="pulses.output_edges")
DIVIDING = MOVE.given({"pulse_output.pulses_per_turn": 100})
COMPARING = MOVE.given(wired(DO5="Position compare") | {
    "compare.width_s": 0.001, "compare.position_units[0]": -1000,
    "compare.position_units[1]": -1000})
START_REV = 25 / 360


def compare_cases(n):
    point = f"compare.position_units[{n}]"
    near = COMPARING.given({point: QUARTER})
    return [Case(point, 2 * QUARTER, near,
                 goes(end("DO5.on_rev"), START_REV + 0.25, START_REV + 0.5, 0.001)),
            Case(f"compare.upper_half[{n}]", 1, near,
                 goes(end("DO5.on_rev"), START_REV + 0.25, START_REV + 0.75, 0.001))]


AT_HALF = COMPARING.given({"compare.position_units[0]": 2 * QUARTER})

CASES = [
    Case("pulses.format", "No pulses", FOLLOWING, goes(travel(), 0.25, 0, 0.001)),
    Case("pulses.falling_edge", 1, IN_QUADRATURE, goes(travel(), -0.25, 0.25, 0.001)),
    Case("pulses.inverted", 1, FOLLOWING, goes(travel(), 0.25, -0.25, 0.001)),
    Case("pulses.highest_hz", 200_000, FOLLOWING, goes(travel(), 0.25, 0, 0.001)),
    Case("pulses.ignore_inhibit_input", 1,
         FOLLOWING.given({"terminals.standing_input[0]": "Inhibit pulses"}),
         goes(travel(), 0, 0.25, 0.001)),
    Case("pulses.owed_at_limit", 1, AT_LIMIT, goes(travel(), 0, 0.25, 0.001)),
    Case("pulses.owed_while_off", 1, WHILE_OFF, goes(travel(), 0, 0.25, 0.001)),

    Case("analog.offset_v", 1, VOLTS, goes(end(SPEED), 600, 300, 5)),
    Case("analog.drift_v", 1, VOLTS, goes(end(SPEED), 600, 300, 5)),
    Case("analog.dead_band_v", 2.5, VOLTS, goes(end(SPEED), 600, 0, 5)),
    Case("analog.filter_s", 0.1, VOLTS, goes(end(SPEED), 600, 600 * (1 - math.exp(-1.5)), 8)),
    Case("analog.speed_rad_s_per_v", 150 * RPM, VOLTS, goes(end(SPEED), 600, 300, 5)),
    Case("analog.torque_pu_per_v", 0.2, VOLTS_PRESSING,
         goes(end(TORQUE), 0.2 * RATED_NM, 0.4 * RATED_NM, 0.01)),

    Case("pwm.offset", 0.1, DUTY, goes(end(SPEED), 600, 300, 5)),
    Case("pwm.dead_band", 0.25, DUTY, goes(end(SPEED), 600, 0, 5)),
    Case("pwm.filter_s", 0.1, DUTY, goes(end(SPEED), 600, 600 * (1 - math.exp(-1.5)), 8)),
    Case("pwm.full_speed_rad_s", 1500 * RPM, DUTY, goes(end(SPEED), 600, 300, 5)),
    Case("pwm.full_torque_pu", 2, DUTY_PRESSING,
         goes(end(TORQUE), 0.2 * RATED_NM, 0.4 * RATED_NM, 0.01)),

    Case("pulse_output.pulses_per_turn", 250, DIVIDING, goes(EDGES, 400, 1000, 1)),
    Case("pulse_output.inverted", 1, DIVIDING, goes(EDGES, 400, -400, 1)),
    Case("pulse_output.muted", 1, DIVIDING, goes(EDGES, 400, 0, 1)),

    Case("compare.width_s", 0.003, AT_HALF, goes(end("DO5.width_ns"), 1e6, 3e6, 1000)),
    Case("compare.lead_s", 0.002, AT_HALF, shifts(end("DO5.on_ns"), -2e6)),
    *(case for n in range(2) for case in compare_cases(n)),
]
