"""Section 8-7: the sixteen segments, and homing."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import START_FROM_INDEX_TURNS, place, speed, time_until
from tests.acceptance.cs.bench import (
    CTRL, FROM_ZERO, HOME, HOMED, N_CL, P_CON, S_ON, SHOM, TURN, Z_CLAMP, control, position)

INDEX = 1 - START_FROM_INDEX_TURNS  # the first one forward of the start


@pytest.fixture
def table(cs):
    """Segment n is 10000 + n pulses long, and takes about 80 ms."""
    def start(**values):
        segments = {f"Pn{114 + 5 * n + part}": value for n in range(16)
                    for part, value in enumerate((1, n, 300, 50))}
        drive = cs(**segments, **FROM_ZERO, Pn004=3, **values)
        control(drive, S_ON)
        return drive
    return start


def test_single_steps_go_from_the_first_segment_to_the_last_and_round(table):
    drive = table(Pn112=2, Pn113=3)
    for node, total in ((2, 10002), (3, 20005), (2, 30007)):
        control(drive, S_ON | CTRL, 0.25)
        control(drive, S_ON)
        assert (drive.read("Un025"), position(drive)) == (node, total)


def test_one_run_waits_after_each_segment(table):
    drive = table(Pn109=0x0001, Pn113=1, Pn118=300)
    control(drive, S_ON | CTRL, 0.3)
    assert position(drive) == 10000
    drive.step(0.8)
    assert position(drive) == 20001


def test_a_loop_goes_on(table):
    drive = table(Pn109=0x0002, Pn113=1)
    control(drive, S_ON | CTRL, 0.5)
    assert position(drive) > 50000


@pytest.mark.parametrize("sixteen, node", [(0, 5), (1, 13)])
def test_the_inputs_select_an_absolute_segment(table, sixteen, node):
    drive = table(Pn109=0x0013, Pn110=sixteen)
    control(drive, S_ON | P_CON | N_CL | Z_CLAMP | CTRL, 0.25)
    assert position(drive) == 10000 + node


@pytest.mark.parametrize("switches, finishes, total", [
    (0x0001, False, 20001), (0x1001, True, 20001), (0x1101, True, 30001)])
def test_a_pause_and_what_follows_it(table, switches, finishes, total):
    drive = table(Pn109=switches, Pn113=1)
    control(drive, S_ON | CTRL, 0.03)
    control(drive, S_ON, 0.25)
    assert (position(drive) == 10000) == finishes
    control(drive, S_ON | CTRL, 0.4)
    assert position(drive) == total


@pytest.fixture
def screw(tmp_path):
    (tmp_path / "screw.yaml").write_text("""switches:
        home: {from_turns: 1, to_turns: 2}
        positive_limit: {at_turns: 3}
        negative_limit: {at_turns: -1}""")
    return tmp_path / "screw.yaml"


@pytest.mark.parametrize("kind, turns", [
    (0, INDEX - 1), (1, INDEX + 2), (2, INDEX), (3, INDEX + 2), (4, INDEX), (5, INDEX + 1),
    (6, -1), (7, 3), (8, INDEX), (14, 0)])
def test_each_homing_type_ends_on_its_mark_with_the_offset(cs, screw, kind, turns):
    drive = cs(screw, Pn100=kind, Pn102=100, Pn104=1, Pn105=234)
    control(drive, S_ON)
    control(drive, S_ON | SHOM)
    time_until(drive, lambda: drive.read("Pn309") & HOMED, 4, 0.2)
    drive.step(0.1)
    assert (place(drive), position(drive)) == (approx(turns, abs=0.005), 10234)


def test_type_14_returns_to_the_origin_while_home_is_on(cs):
    drive = cs(Pn092=0xFFF, Pn004=3, Pn100=14, Pn114=3, Pn116=1000)
    for bits in (0, SHOM, CTRL):
        control(drive, S_ON | bits, 0.25)
    assert place(drive) == approx(30000 / TURN, abs=1e-3)
    control(drive, S_ON | HOME | SHOM, 0.4)
    assert (place(drive), position(drive)) == (approx(0, abs=1e-3), 0)


@pytest.mark.parametrize("held, rpm", [(0, 500), (1, 0)])
def test_pn107_lets_shom_end_the_search(cs, held, rpm):
    drive = cs(Pn100=1, Pn107=held)
    control(drive, S_ON | SHOM, 0.1)
    control(drive, S_ON, 0.1)
    assert speed(drive) == approx(rpm, abs=5)


@pytest.mark.parametrize("values, code", [({"Pn106": 50}, "A.41"), ({"Pn100": 9}, "A.44")])
def test_homing_that_cannot_end_is_an_alarm(cs, values, code):
    drive = cs(**values)
    control(drive, S_ON | SHOM, 0.1)
    assert drive.alarm() == code
