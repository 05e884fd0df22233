"""One CiA 402 axis of a lock-step server, worked by its objects. The numbers are the standard's."""

from tests.acceptance.aimotor.bench import START_TURNS

TURN = 131072
PP, PV, PT, HM, IP, CSP, CSV, CST = 1, 3, 4, 6, 7, 8, 9, 10
SHUTDOWN, SWITCH_ON, ENABLE, QUICK_STOP, DISABLE_VOLTAGE, FAULT_RESET = 6, 7, 15, 2, 0, 0x80
START, AT_ONCE, RELATIVE, HALT, BLEND = 0x10, 0x20, 0x40, 0x100, 0x200
WARNING, REACHED, LIMIT, BIT_12, BIT_13 = 0x80, 0x400, 0x800, 0x1000, 0x2000

STATES = [
    (0x4F, 0x00, "not ready"), (0x4F, 0x40, "disabled"), (0x6F, 0x21, "ready"),
    (0x6F, 0x23, "switched on"), (0x6F, 0x27, "enabled"), (0x6F, 0x07, "quick stop"),
    (0x4F, 0x0F, "fault reaction"), (0x4F, 0x08, "fault")]


def key_of(name):
    return f"{name:04X}:00" if isinstance(name, int) else name


class Axis:
    def __init__(self, server):
        self.server = server
        self.step = server.step

    def __getitem__(self, name):
        return self.server.read(key_of(name))

    def __setitem__(self, name, value):
        self.server.write(**{key_of(name): value})

    def set(self, values, then_s=0.002):
        for name, value in values.items():
            self[name] = value
        self.step(then_s)

    def control(self, word, then_s=0.002):
        self.set({0x6040: word}, then_s)

    def has(self, bits):
        return self[0x6041] & bits == bits

    @property
    def state(self):
        word = self[0x6041]
        return next(name for mask, bits, name in STATES if word & mask == bits)

    @property
    def rpm(self):
        return self.server.shaft()["speed_rpm"]

    @property
    def turns(self):
        """From the start, as in a rig file."""
        return self.server.shaft()["position_rev"] - START_TURNS

    def until(self, condition, limit_s=2.0, period_s=0.002):
        for periods in range(round(limit_s / period_s) + 1):
            if condition():
                return periods * period_s
            self.step(period_s)
        raise AssertionError(f"not within {limit_s} s: {self.server.drive()}")

    def enable(self, mode, values=None):
        self.set({0x6060: mode, 0x607A: self[0x6064], **(values or {})})
        self.control(SHUTDOWN)
        self.control(ENABLE)
        self.until(lambda: self.state == "enabled", period_s=0.02)

    def set_point(self, target, flags=0):
        self.set({0x607A: target, 0x6040: ENABLE | START | flags})
        self.control(ENABLE | flags)

    def move_to(self, target, flags=0):
        self.set_point(target, flags)
        self.until(lambda: self.has(REACHED), 20, 0.05)

    def home(self, method):
        self.set({0x6060: HM, 0x6098: method, 0x6040: ENABLE})
        self.control(ENABLE | START)
        self.until(lambda: self.has(REACHED), 60, 0.25)

    def states_during(self, seconds):
        seen = []
        for _ in range(round(seconds / 0.002)):
            self.step(0.002)
            seen += [self.state] if self.state not in seen[-1:] else []
        return seen
