"""When a parameter may be written, when it acts, and how long it lasts."""

from pytest import approx

from tests.acceptance.aimotor.bench import (
    BARE, PASSWORD, SPEED_MODE, enable, is_refused, output, speed, state, write)
from tests.support.modbus import read_reply, read_request


def test_some_parameters_wait_for_the_enable_to_go_off(serve):
    drive = serve()
    enable(drive)
    assert is_refused(drive, "H05_09", 2000)
    assert is_refused(drive, "H0D_01", 1)
    assert "switch the enable off" in drive.log
    assert not is_refused(drive, "H08_00", 300)
    drive.write(H03_03=0)
    assert not is_refused(drive, "H05_09", 2000)


def test_the_makers_parameters_need_the_password_until_the_power_goes(serve):
    drive = serve()
    assert is_refused(drive, "H00_15", 1000)
    write(drive, H02_30=PASSWORD, H00_15=1000, H0C_13=1)
    drive.power_cycle()
    assert is_refused(drive, "H00_15", 2000)
    enable(drive, 0.5, **SPEED_MODE, H06_03=3000, H06_05=100)
    assert speed(drive) == approx(1000, abs=3)


def test_only_saved_values_outlast_the_power(serve):
    drive = serve()
    write(drive, H06_03=111, H0C_13=1, H06_04=222)
    assert drive.read("H0C_13") == 0
    drive.power_cycle()
    assert (drive.read("H06_03"), drive.read("H06_04")) == (111, 100)


def test_direction_changes_at_the_restart_and_a_warning_says_so(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 300})
    write(drive, H02_02=1, H0C_13=1)
    enable(drive, 0.5)
    assert (drive.alarm(), state(drive), output(drive, 2)) == ("ER.941", "running", False)
    assert speed(drive) == approx(300, abs=3)

    write(drive, 2, H03_03=0)
    write(drive, H0D_00=1)
    assert (drive.alarm(), drive.read("H0D_00")) == (None, 0)
    enable(drive, 1)
    assert speed(drive) == approx(-300, abs=3)
    assert drive.read("H0B_00") == approx(300, abs=3)


def test_a_new_station_number_acts_after_a_restart(serve):
    drive = serve()
    with drive.port() as port:
        write(drive, H0C_00=7, H0C_13=1)
        assert port.ask(read_request(0x0C00)) == read_reply(7)
        write(drive, H0D_00=1)
        assert port.ask(read_request(0x0C00, station=7)) == read_reply(7, station=7)


def test_h02_31_restores_the_users_and_the_makers_parameters_apart(serve):
    drive = serve(set={"H06_04": 222, "H00_15": 1000})
    write(drive, H02_31=1)
    drive.power_cycle()
    assert [drive.read(key) for key in ("H06_04", "H00_15", "H02_31")] == [100, 1000, 0]

    assert is_refused(drive, "H02_31", 3)
    write(drive, H06_04=222, H02_30=PASSWORD, H02_31=3)
    assert (drive.read("H06_04"), drive.read("H00_15")) == (222, BARE["motor"]["max_speed_rpm"])


def test_a_value_with_no_meaning_is_taken_and_logged(serve):
    drive = serve()
    write(drive, H02_00=5)
    assert drive.read("H02_00") == 5
    assert "H02_00 = 5" in drive.log
