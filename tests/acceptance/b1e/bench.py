"""What the B1E's tests share. Unless a test says otherwise, a unit is one count of the encoder."""

import pytest

from tests.support.ethercat import SdoAbort, StateRefused

TURN = 131072
HM, CSP, CSV, CST = 6, 8, 9, 10
ONE_TO_ONE = {"6091:01": 1, "6091:02": 1}
REACHED, LIMIT, FOLLOWS, LAGS = (1 << bit for bit in (10, 11, 12, 13))
ATTAINED, HOMING_ERROR = FOLLOWS, LAGS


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
