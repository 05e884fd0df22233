"""What the B1E's tests share. Unless a test says otherwise, a unit is one count of the encoder."""

import pytest

from examples.ecmaster.axis import STATES
from tests.support.ethercat import SdoAbort, State, StateRefused

TURN = 131072
HM, CSP, CSV, CST = 6, 8, 9, 10
ONE_TO_ONE = {"6091:01": 1, "6091:02": 1}
REACHED, LIMIT, FOLLOWS, LAGS = (1 << bit for bit in (10, 11, 12, 13))
ATTAINED, HOMING_ERROR = FOLLOWS, LAGS
RPM = "shaft.speed_rpm"

# From 10 turns a second, these take 200, 100 and 50 ms.
RAMPS = {"6084:00": 50 * TURN, "6085:00": 100 * TURN, "60C6:00": 200 * TURN}


def preop(ethercat, settings=None, **options):
    line = ethercat(model="b1e", set=ONE_TO_ONE | (settings or {}), **options)
    return line, line.slaves[0]


def running(ethercat, mode, settings=None, **options):
    line, _ = preop(ethercat, settings, **options)
    line.to_op()
    axis = line.axis()
    axis.enable(mode)
    return line, axis


def spinning(ethercat, settings=None, turns_s=10, **options):
    line, axis = running(ethercat, CSV, settings, **options)
    axis[0x60FF] = turns_s * TURN
    line.cycle(60)
    return line, axis


def follow(line, axis, step, cycles):
    for _ in range(cycles):
        axis[0x607A] += step
        line.cycle()


def abort_of(action, *arguments, **keywords):
    with pytest.raises(SdoAbort) as caught:
        action(*arguments, **keywords)
    return caught.value.code


def al_code_of(action, *arguments, **keywords):
    with pytest.raises(StateRefused) as caught:
        action(*arguments, **keywords)
    return caught.value.code


def alarm_of(line):
    line.server.step(0.002)
    return line.server.alarm()


def reconnect(line):
    line.request(State.INIT)
    line.request(State.PREOP)
    line.server.step(0.002)


# The same for the `script` fixture, whose drive has no bus.


def expect_state(drive, name, **members):
    mask, bits = STATES[name]
    drive.expect("6041", bits, mask=mask, **members)


def enable(drive, mode):
    drive.write({"6060": mode, "6040": 0x06, "6040:00": 0x0F})
    expect_state(drive, "operation enabled", within=0.11)


def spin(drive, mode):
    """At 600 rpm, in csv or in a search for a home switch that never comes."""
    drive.write({"60FF": 10 * TURN, "6099:01": 10 * TURN, "6098": 19})
    enable(drive, mode)
    drive.write({"6040": 0x1F})
    drive.expect(RPM, 600, 5, within=0.5, lasting=0.03)
