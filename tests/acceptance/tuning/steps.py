"""Steps of a scenario, and its trace."""

TURN = 131072
PP, PV, PT, CSV = 1, 3, 4, 9
FRICTIONLESS = {"motor": {"friction_pct": 0, "viscous_pct_per_krpm": 0}}
SPEED, TORQUE, ERROR = "shaft.speed_rpm", "shaft.torque_nm", "following.error_counts"


class Trace:
    def __init__(self, rows, log):
        self.rows, self.log = rows, log
        self.end_s = float(rows[-1]["time_s"])

    def between(self, signal, start_s, end_s=float("inf")):
        """A time below zero counts from the end."""
        start_s, end_s = (time_s + self.end_s * (time_s < 0) for time_s in (start_s, end_s))
        return [float(row[signal]) for row in self.rows if start_s <= float(row["time_s"]) <= end_s]

    def last(self, signal):
        return float(self.rows[-1][signal])

    def swing(self, signal, start_s, end_s=float("inf")):
        values = self.between(signal, start_s, end_s)
        return max(values) - min(values)

    def peak(self, signal, start_s, end_s=float("inf")):
        return max(map(abs, self.between(signal, start_s, end_s)))

    def spans(self, signal):
        """The times at which the signal leaves zero and comes back, in turn."""
        return [float(now["time_s"]) for before, now in zip(self.rows, self.rows[1:])
                if (float(before[signal]) != 0) != (float(now[signal]) != 0)]


def write(values):
    return [{"write": {key: value}} for key, value in values.items()]


def wait(seconds):
    return [{"wait": seconds}]


def enable(mode, then_s=0.05):
    return [*write({"6060:00": mode, "6040:00": 6}), *wait(0.005), *write({"6040:00": 7}),
            *wait(0.005), *write({"6040:00": 15}),
            {"expect": {"state": "running", "within": 1}}, *wait(then_s)]


def ramps(turns_s, turns_s2, turn=TURN):
    return {"6081:00": round(turns_s * turn), "6083:00": round(turns_s2 * turn),
            "6084:00": round(turns_s2 * turn)}


def move_by(turns, then_s, turn=TURN):
    return [*write({"607A:00": round(turns * turn), "6040:00": 0x5F}), *write({"6040:00": 0x4F}),
            *wait(then_s)]
