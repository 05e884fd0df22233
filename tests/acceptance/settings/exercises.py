"""The exercises that several subjects share, and the figures of `generic` that the cases use."""

import math

from tests.acceptance.settings.case import TORQUE, swing
from tests.acceptance.settings.exercise import Exercise, fault, load, write

RPM = math.tau / 60
TURN = 131072
RATED_NM, ROTOR_KG_M2 = 1.27, 0.52e-4
START_COUNTS = round((25 + 89) / 360 * TURN)  # the shaft's angle, and the encoder's offset

# Without integral action, the speed is this far off for each Nm that the loop has to give.
DROOP_RPM_PER_NM = 1 / (628 * ROTOR_KG_M2 * RPM)
PROPORTIONAL = {"gain.without_integral": 1}
FLYWHEEL = {"load": {"inertia_ratio": 5}}

ENABLE, DISABLE = write({"operation.enable": 1}), write({"operation.enable": 0})


def wired(**functions):
    """`wired(DI9="Enable")`. DI9 to DI12 and DO5 to DO8 are free."""
    sides = {"DI": "input", "DO": "output"}
    return {f"terminals.{sides[name[:2]]}[{int(name[2:]) - 1}].function": function
            for name, function in functions.items()}


def speed(rpm):
    return write({"speed.command_rad_s": rpm * RPM})


def torque(share):
    return write({"torque.command_pu": share})


def move_to(turns):
    return write({"move.target_units": round(turns * TURN)})


def control(word):
    return write({"6040:00": word})


IDLE = Exercise(presets={"position.starts_at_zero": 1})
AT_POWER_ON = Exercise().then(0.03)


def local(mode, *at_first):
    presets = {"operation.mode": f"Local {mode} control", "operation.enable": 1}
    return IDLE.given(presets).then(*at_first, 0.03)


IN_SPEED, IN_TORQUE = local("speed"), local("torque")
SPINNING = IN_SPEED.given({"speed.command_rad_s": 600 * RPM}).then(0.15)
REVERSING = SPINNING.given({"speed.command_rad_s": -600 * RPM})
RAMP_UP = IN_SPEED.then(speed(1000), 0.25)  # the ramps take 0.1 s for 1000 rpm
RAMP_DOWN = RAMP_UP.then(speed(0), 0.25)
SPEED_STEP = IN_SPEED.given({"speed.ramp_up_s_per_krpm": 0}).then(speed(100), 0.05)
LOAD_STEP = SPINNING.then(load(0.3), 0.15)

JAMMED = local("torque", fault("jam"))
PRESSING = JAMMED.given({"torque.command_pu": 0.5}).then(0.05)
TORQUE_STEP = JAMMED.then(torque(0.5), 0.03)

# At 10 turns a second, and a position gain of 50/s, the shaft lags by 0.2 turns.
IN_POSITION = local("position").given({"position.source": "The command parameter",
                                       "move.speed_rad_s": 600 * RPM})
MOVE = IN_POSITION.then(move_to(1), 0.4)
MOVE_BACK = IN_POSITION.then(move_to(-1), 0.4)
CRUISE = IN_POSITION.then(move_to(10), 0.25)

# With these gains the screw rings at its resonance of 612 Hz.
RINGING = IN_SPEED.on("ballscrew").given({
    "gain.inertia_ratio": 5, "gain.speed_rad_s": 1200, "gain.torque_filter_s": 0.0004}).then(
    speed(300), 0.15)
RING = swing(TORQUE, 0.1)

# The move sets the tip swinging at 8 Hz.
SWAYING = IN_POSITION.on("arm").given({
    "gain.inertia_ratio": 1, "gain.position_per_s": 100}).then(move_to(0.3), 0.5)


def profile(mode):
    """Enabled by the controlword. The profile's ramps take 0.1 s for 600 rpm."""
    return IDLE.given({"6060:00": mode}).then(control(6), control(15), 0.03)


PP, PV, PT, HM, CSP, CSV, CST = map(profile, (1, 3, 4, 6, 8, 9, 10))
PV_600 = PV.then(write({"60FF:00": 10 * TURN}), 0.2)
