"""What the SV3's tests share: the figures of its manual, and a drive that is worked by HTTP."""

import math

from examples.ecmaster.axis import STATES

TURN = 1 << 20
RATED_NM = 2.39
ROTOR_KG_M2 = 1.3e-4
RAD_S_PER_RPM = math.pi / 30
START_TURNS = 25 / 360  # the default of docs/rigs.md

PP, PV, PT, HM, CSP, CSV, CST = 1, 3, 4, 6, 8, 9, 10
TARGET_REACHED, INTERNAL_LIMIT, ATTAINED, HOMING_ERROR, HOMED = (
    1 << bit for bit in (10, 11, 12, 13, 15))

NO_BRAKE = {"P05.12": 0}
# The factory's ramps of 100 units/s2 take hours. These take 0.1 s to 600 rpm.
RAMPS = {"6081": 10 * TURN, "6083": 100 * TURN, "6084": 100 * TURN, "6085": 400 * TURN,
         "6099:01": 20 * TURN, "6099:02": TURN, "609A": 400 * TURN}


def spelled(key):
    return f"{key}:00" if len(key) == 4 else key


def units_s(rpm):
    return round(rpm * TURN / 60)


class Drive:
    """`drive["P05.13"]` and `drive["6040"]`; each write is followed by 3 ms. The rest is Server."""

    def __init__(self, serve, settings=(), **options):
        presets = {spelled(key): value for key, value in (RAMPS | dict(settings)).items()}
        self.server = serve(model="sv3", modbus_rtu=None, modbus_tcp=None, set=presets, **options)

    def __getattr__(self, name):
        return getattr(self.server, name)

    def __getitem__(self, key):
        return self.read(spelled(key))

    def __setitem__(self, key, value):
        self.write(**{spelled(key): value})
        self.step(0.003)

    def refuses(self, key, value):
        status, _ = self.request("PUT", f"/api/drives/0/params/{spelled(key)}", {"value": value})
        return 400 <= status < 500

    @property
    def state(self):
        word = self["6041"]
        return next(name for name, (mask, value) in STATES.items() if word & mask == value)

    @property
    def rpm(self):
        return self.shaft()["speed_rpm"]

    @property
    def turns(self):
        """From the start, as in a rig file."""
        return self.shaft()["position_rev"] - START_TURNS

    @property
    def torque(self):
        """As a share of the rated torque."""
        return self.shaft()["torque_nm"] / RATED_NM

    def output(self, number):
        return bool(self["P09.20"] >> (number - 1) & 1)

    def function(self, number):
        """Whether the output function of that number is on."""
        return bool((self["P20.42"] << 16 | self["P20.41"]) >> (number - 1) & 1)

    def switch(self, terminal, on=True):
        self.input(terminal, on)
        self.step(0.005)

    def time_until(self, condition, limit_s=1.0, period_s=0.002):
        for periods in range(round(limit_s / period_s) + 1):
            if condition():
                return periods * period_s
            self.step(period_s)
        raise AssertionError(f"not within {limit_s} s: {self.drive()}")

    def enable(self, mode, then_s=0.3):
        self["6060"] = mode
        self["607A"] = self["6064"]
        for controlword in (0x06, 0x07, 0x0F):
            self["6040"] = controlword
        self.step(then_s)

    def run(self, rpm, mode=PV):
        self.enable(mode)
        self["60FF"] = units_s(rpm)
        self.step(0.6)

    def move(self, target, then_s):
        self["607A"], self["6040"] = target, 0x0F
        self["6040"] = 0x1F
        self.step(then_s)

    def home(self, method):
        self["6098"], self["6040"] = method, 0x0F
        self["6040"] = 0x1F
        self.time_until(lambda: self["6041"] & (ATTAINED | HOMING_ERROR), 20, 0.1)
        self.step(0.3)

    def reset(self):
        self["6040"] = 0x00
        self["6040"] = 0x80
        self["6040"] = 0x00
