"""What the AIMotor's tests share: the figures of its manual and its rigs, and ways to watch it."""

import math
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[3]
RAD_S_PER_RPM = math.pi / 30


def rig(name):
    return yaml.safe_load((ROOT / "rigs" / f"{name}.yaml").read_text())


BARE = yaml.safe_load((ROOT / "models" / "aimotor" / "rig.yaml").read_text())
RATED_NM = BARE["motor"]["rated_torque_nm"]
ROTOR_KG_M2 = BARE["motor"]["inertia_kg_cm2"] * 1e-4
COUNTS_PER_TURN = 131072

# The defaults of docs/rigs.md.
FRICTION_NM = 0.01 * RATED_NM
VISCOUS_NM_PER_RPM = 0.005 * RATED_NM / 1000
START_TURNS = 25 / 360
START_FROM_INDEX_TURNS = START_TURNS + 89 / 360

# The manual's input functions and output functions.
ENABLE, RESET, SELECT_1, SELECT_2, POSITIVE_LIMIT, NEGATIVE_LIMIT = 1, 2, 6, 7, 14, 15
FORWARD, REVERSE, INVERT, RUN_SEGMENTS, HOME_SWITCH, START_HOMING = 21, 22, 26, 28, 31, 32
CLEAR_ERROR, SET_ORIGIN = 35, 41
READY, IN_POSITION, BRAKE, FAULT, HOMED, RETURNED, TORQUE_REACHED = 1, 5, 9, 11, 16, 17, 18
SPEED_REACHED = 19

SPEED_MODE = {"H02_00": 0}
TORQUE_MODE = {"H02_00": 2}
SEGMENTS = {"H05_00": 2, "H03_04": RUN_SEGMENTS}  # H03_05 = 1 or DI2 runs them
LIMITS = {"H03_08": POSITIVE_LIMIT, "H03_10": NEGATIVE_LIMIT}  # on DI4 and DI5
PASSWORD = 1234


def flywheel(folder, load_ratio):
    """A rig file with a rigid load of that many rotors."""
    (folder / "flywheel.yaml").write_text(f"load: {{inertia_ratio: {load_ratio}}}\n")
    return folder / "flywheel.yaml"


def tuned(load_ratio):
    """Gains that settle in a tenth of a second, for a rigid load of that many rotors."""
    return {"H08_15": 100 * load_ratio, "H08_00": 800, "H08_02": 800}


def speed(drive):
    return drive.shaft()["speed_rpm"]


def place(drive):
    """In turns from the start, as in a rig file."""
    return drive.shaft()["position_rev"] - START_TURNS


def torque(drive):
    """As a share of the rated torque."""
    return drive.shaft()["torque_nm"] / RATED_NM


def state(drive):
    return drive.axis()["state"]


def reasons(drive):
    return "\n".join(drive.axis()["why_not_moving"])


def output(drive, number):
    return bool(drive.read("H0B_05") >> (number - 1) & 1)


def write(drive, then_s=0.005, **values):
    drive.write(**values)
    drive.step(then_s)


def switch(drive, terminal, on=True, then_s=0.005):
    drive.input(terminal, on)
    drive.step(then_s)


def enable(drive, then_s=0.01, **values):
    """As masters do: by inverting DI1."""
    write(drive, then_s, **values, H03_03=1)


def reset(drive):
    write(drive, H03_03=0)
    write(drive, H0D_01=1)


def run_segments(drive, then_s, **values):
    write(drive, H03_05=0)
    write(drive, then_s, **values, H03_05=1)


def is_refused(drive, key, value):
    before = drive.read(key)
    status, _ = drive.request("PUT", f"/api/drives/0/params/{key}", {"value": value})
    return 400 <= status < 500 and drive.read(key) == before


def record(drive, probe, seconds, period_s):
    """What `probe(drive)` gives at the end of each period."""
    values = []
    for _ in range(round(seconds / period_s)):
        drive.step(period_s)
        values.append(probe(drive))
    return values


def mean(drive, probe, seconds=0.1):
    values = record(drive, probe, seconds, seconds / 20)
    return sum(values) / len(values)


def time_until(drive, condition, limit_s, period_s):
    for periods in range(round(limit_s / period_s) + 1):
        if condition():
            return periods * period_s
        drive.step(period_s)
    raise AssertionError(f"not within {limit_s} s: {drive.drive()}")


def time_until_alarm(drive, code, limit_s, period_s=0.02):
    return time_until(drive, lambda: drive.alarm() == code, limit_s, period_s)
