"""What the WISE Mini's tests share."""

import pytest

from tests.support.ethercat import SdoAbort
from tests.support.scenarios import save

TURN = 2**23
PP, PV, PT, HM, CSP, CSV = 1, 3, 4, 6, 8, 9
SPEED = "shaft.speed_rpm"
START_REV = 25 / 360
JAM = "fault: {jam: true}"
SAVE, LOAD = 0x65766173, 0x64616F6C


def units_s(rpm):
    return round(rpm * TURN / 60)


def in_every_mode(code):
    return code * 0x010101


def abort_of(call, *arguments):
    with pytest.raises(SdoAbort) as refusal:
        call(*arguments)
    return refusal.value.code


def write(axis=0, **values):
    """`P01_00` stands for P01.00, and `x6040` or `x6099_01` for an object."""
    def key(name):
        return name.replace("_", ".") if name[0] == "P" else f"{name[1:5]}:{name[6:] or '00'}"
    return [f"write: {{'{key(name)}': {value}, axis: {axis}}}" for name, value in values.items()]


def enable(mode, axis=0):
    return [*write(axis, x6060=mode, x6040=6), *write(axis, x6040=15), state("running", axis, 0.3)]


def turn(rpm, axis=0):
    """In pv, and quickly; 6084h and 6085h keep their factory values."""
    return [*write(axis, x6083=units_s(20000), x60FF=units_s(rpm)), *enable(PV, axis),
            near("shaft.speed_rpm", rpm, 3, axis, within=0.5), "wait: 0.05"]


def move_by(units, rpm=600, rpm_s=20000):
    return [*write(x6081=units_s(rpm), x6083=units_s(rpm_s), x6084=units_s(rpm_s), x607A=units),
            *write(x6040=0x5F), *write(x6040=0x4F)]


def state(name, axis=0, within=0.01):
    return f"expect: {{state: {name}, axis: {axis}, within: {within}}}"


def near(signal, value, tolerance=0, axis=0, within=0.002, lasting=0.001):
    return (f"expect: {{signal: '{signal}', near: {value}, tolerance: {tolerance}, axis: {axis}, "
            f"within: {within}, for: {lasting}}}")


def changes(terminal, level, after_s, slack_s=0.003):
    """The terminal has the other level until nearly then."""
    return [near(terminal, 1 - level, within=0.001, lasting=round(after_s - slack_s, 6)),
            near(terminal, level, within=2 * slack_s)]


def bits(signal, mask, value, axis=0, within=0.005):
    return (f"expect: {{signal: '{signal}', mask: {mask}, equals: {value}, axis: {axis}, "
            f"within: {within}}}")


def alarm(code, axis=0, within=0.01):
    """P10.14 shows Er24.1 as 241, and 603Fh as FF00h plus 24."""
    number = int(code.replace(".", "")) if code else 0
    return [near("P10.14", number, 0, axis, within),
            near("603F:00", 0xFF00 + number // 10 if code else 0, 0, axis)]


def scenario(path, steps, model="wise-mini-2", rig=None, stored=None, top=""):
    """A rig is the name of one, or its text."""
    if rig and ":" in rig:
        path.with_suffix(".rig").write_text(rig)
        rig = f"./{path.stem}.rig"
    drive = {"model": model, **({"rig": rig} if rig else {})}
    drive |= {"set": stored} if stored else {}
    lines = [line for step in steps for line in ([step] if isinstance(step, str) else step)]
    return save(path, *lines, drives=str([drive]), top=top)


def player(servoloom, folder):
    def play(*steps, **drive):
        result = servoloom("run", scenario(folder / "run.yaml", steps, **drive))
        assert result.returncode == 0, result.stderr

    return play
