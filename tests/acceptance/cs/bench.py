"""What the CS series' tests share: the figures of its manual, and a PLC's ways."""

TURN = 32768
RATED_NM = 1.3
NODE = 2
LINE = ("-b", "38400", "-P", "none")

# The bits of Pn092 and of register 305, and those of register 309.
S_ON, P_CON, P_OT, N_OT, ALM_RST, CLR, P_CL, N_CL, Z_CLAMP, HOME, SHOM, CTRL = (
    1 << bit for bit in range(12))
IN_POSITION, ENABLED, READY, HOMED, FAULT = (1 << bit for bit in (5, 6, 7, 14, 15))
# The bits of 6041h that tell of the motion.
REACHED, LIMIT, ATTAINED, LAGGING = (1 << bit for bit in (10, 11, 12, 13))

# The rig works the limits and the home switch; register 305 gives the rest.
BY_BUS = {"Pn092": 0xFFF & ~(P_OT | N_OT | HOME), "Pn065": 0x7694}
POSITIONING = {"Pn004": 3, "Pn093": 5, "Pn092": 0x0E1D, "Pn109": 0x0010}
FROM_ZERO = {"Pn005": 0x0100}


def control(drive, bits, then_s=0.005):
    drive.write(Pn305=bits)
    drive.step(then_s)


def signed(low, high):
    return ((high & 0xFFFF) << 16 | low & 0xFFFF) - ((high & 0x8000) << 17)


def position(drive):
    return signed(drive.read("Pn307"), drive.read("Pn308"))


def counter(drive, lower):
    """A pair of monitors in base 10000."""
    return drive.read(f"Un{lower:03}") + 10000 * drive.read(f"Un{lower + 1:03}")


def pulses(drive, count, rate_hz, then_s, **members):
    drive.call("PUT", "/api/drives/0/pulses", {"count": count, "rate_hz": rate_hz, **members})
    drive.step(then_s)


# The steps of a scenario. One that is a list stands for its steps.

SPEED, PLACE, TORQUE = "shaft.speed_rpm", "shaft.position_rev", "shaft.torque_nm"
ON_CANOPEN = {"Pn004": 0xF} | FROM_ZERO


def put(values, then_s=0):
    """Each value takes a millisecond."""
    return [{"write": values}, wait(then_s)]


def bits(word, then_s=0):
    return put({"Pn305": word}, then_s)


def wait(seconds):
    return [{"wait": seconds}] if seconds else []


def train(count, rate_hz, then_s=0, **members):
    return [{"pulses": {"count": count, "rate_hz": rate_hz, **members}}, wait(then_s)]


def fault(name, on=True):
    return {"fault": {name: on}}


def load(share):
    return {"load": {"torque_nm": share * RATED_NM}}


def near(signal, value, tolerance=0, **members):
    return {"expect": {"signal": signal, "near": value, "tolerance": tolerance, **members}}


def has(signal, mask, value, **members):
    return {"expect": {"signal": signal, "mask": mask, "equals": value, **members}}


def alarm(code, **members):
    return {"expect": {"alarm": code or "none", **members}}


def changes(signal, to, after_s, slack_s=0.003, mask=1):
    """The bits of the mask get this level at that time, and not before."""
    return [has(signal, mask, 0 if to else mask, **{"for": after_s - slack_s}),
            has(signal, mask, mask if to else 0, within=2 * slack_s)]


def enable(mode):
    return put({"6060": mode}), *(put({"6040": word}, 0.005) for word in (0x06, 0x07, 0x0F))


def flat(steps):
    if isinstance(steps, dict):
        return [steps]
    return [step for part in steps for step in flat(part)]
