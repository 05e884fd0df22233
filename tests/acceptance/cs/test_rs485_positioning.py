"""Chapters 6 and 7: the registers, and positioning over RS-485."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import place, record, speed
from tests.acceptance.cs.bench import (
    CTRL, ENABLED, FROM_ZERO, IN_POSITION, LINE, POSITIONING, READY, S_ON, TURN, control, position)
from tests.support.modbus import frame, read_reply, read_request, write_request


def aim(drive, target, then_s, **values):
    drive.write(**values, Pn290=target & 0xFFFF, Pn291=target >> 16 & 0xFFFF)
    drive.step(then_s)


def test_the_manuals_set_up_reaches_its_target_with_mbpoll(serve):
    drive = serve(model="cs", set=POSITIONING)
    drive.mbpoll(292, 600, line=LINE)
    drive.mbpoll(305, 1, line=LINE)
    drive.mbpoll(290, 100000, kind="4:int", line=LINE)
    drive.step(0.1)
    assert speed(drive) == approx(600, abs=3)
    assert drive.mbpoll(309, line=LINE) == [ENABLED | READY]
    drive.step(0.4)
    assert drive.mbpoll(307, kind="4:int", line=LINE) == [100000]
    assert drive.mbpoll(309, line=LINE) == [IN_POSITION | ENABLED | READY]


def test_a_new_target_clears_in_position_by_the_next_request(cs):
    drive = cs(**POSITIONING, **FROM_ZERO, Pn293=1000)
    drive.write(Pn292=10)
    control(drive, S_ON, 0.05)
    with drive.port() as port:
        assert port.ask(read_request(309)) == read_reply(IN_POSITION | ENABLED | READY)
        port.ask(write_request(290, 5000))
        assert port.ask(read_request(309)) == read_reply(ENABLED | READY)


def test_speed_and_target_change_on_the_fly(cs):
    drive = cs(**POSITIONING, **FROM_ZERO, Pn293=100, Pn294=200)
    aim(drive, 20 * TURN, 0.2, Pn292=600, Pn305=S_ON)
    aim(drive, 20 * TURN, 0.15, Pn292=1200)
    assert speed(drive) == approx(1200, abs=5)
    aim(drive, -TURN, 0.12)
    assert speed(drive) == approx(600, abs=60)  # it slows at 5000 rpm/s before it turns round
    drive.step(1)
    assert position(drive) == -TURN
    assert place(drive) == approx(-1, abs=1e-3)


def test_a_speed_of_zero_stops_the_move_in_position(cs):
    drive = cs(**POSITIONING, Pn294=100)
    aim(drive, 100 * TURN, 0.1, Pn292=600, Pn305=S_ON)
    aim(drive, 100 * TURN, 0.2, Pn292=0)
    assert speed(drive) == approx(0, abs=1)
    assert drive.read("Pn309") & IN_POSITION
    assert "Pn292" in "".join(drive.axis()["why_not_moving"])


def test_a_relative_move_is_made_at_each_edge_of_ctrl(cs):
    drive = cs(**POSITIONING | {"Pn109": 0}, **FROM_ZERO)
    aim(drive, 5000, 0.1, Pn292=600, Pn305=S_ON)
    assert position(drive) == 0
    for _ in range(2):
        control(drive, S_ON | CTRL, 0.15)
        control(drive, S_ON)
    assert position(drive) == 10000


def test_a_move_that_outlasts_pn111_is_an_alarm(cs):
    drive = cs(**POSITIONING, Pn111=20)
    aim(drive, 100 * TURN, 0.19, Pn292=100, Pn305=S_ON)
    assert drive.alarm() is None
    drive.step(0.03)
    assert (drive.alarm(), drive.read("Pn310")) == ("A.44", 44)


def test_parameters_outlast_a_power_cut_and_commands_do_not(cs):
    drive = cs()
    drive.write(Pn037=123, Pn306=1, Pn292=5)
    drive.power_cycle()
    assert [drive.read(key) for key in ("Pn037", "Pn306", "Pn292")] == [123, 0, 0]


@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_the_registers_can_be_shifted_by_one(cs, offset):
    with cs(register_offset=offset).port() as port:
        assert port.ask(read_request(37 + offset)) == read_reply(500)


def test_blocks_cross_the_gaps_and_bad_writes_are_refused(cs):
    with cs().port() as port:
        assert port.ask(read_request(9, 4)) == read_reply(0, 0, 370, 32768)
        assert port.ask(write_request(2, 0x0002)) == frame("01 86 03")  # no such digit
        assert port.ask(write_request(2000, 1)) == frame("01 86 02")
        assert port.ask(read_request(300)) == frame("01 83 02")


def test_register_3101_cannot_be_read(cs):
    drive = cs()
    with drive.port() as port:
        assert port.ask(read_request(3101)) == frame("01 83 02")
    assert "Ope" in drive.log


def test_register_3101_jogs_past_an_open_limit(serve):
    drive = serve(model="cs")
    drive.input("DI3", False)
    for bits, rpm in ((0x20, 0), (0x60, 500), (0xA0, -500), (0x20, 0)):
        drive.write(Ope=bits)
        assert record(drive, speed, 0.15, 0.15) == [approx(rpm, abs=3)]
    assert drive.read("Pn309") & ENABLED


def test_register_3101_restores_the_factory_values_with_the_servo_off(cs):
    drive = cs(Pn037=1)
    control(drive, S_ON)
    assert drive.request("PUT", "/api/drives/0/params/Ope", {"value": 1})[0] >= 400
    control(drive, 0)
    drive.write(Ope=1)
    assert drive.read("Pn037") == 500
