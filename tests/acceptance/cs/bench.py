"""What the CS series' tests share: the figures of its manual, and a PLC's ways."""

TURN = 32768
RATED_NM = 1.3
LINE = ("-b", "38400", "-P", "none")

# The bits of Pn092 and of register 305, and those of register 309.
S_ON, P_CON, P_OT, N_OT, ALM_RST, CLR, P_CL, N_CL, Z_CLAMP, HOME, SHOM, CTRL = (
    1 << bit for bit in range(12))
IN_POSITION, ENABLED, READY, HOMED, FAULT = (1 << bit for bit in (5, 6, 7, 14, 15))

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
