"""The order of a restore, what it refuses, and what it tells."""

import os
import pty
import subprocess

import pytest

from tests.support.params import PATIENT, rows_of
from tests.support.server import PROGRAM


def test_a_dry_run_tells_the_changes_and_makes_none(station):
    drive = station("aimotor", "modbus-tcp")
    before = drive.server.read("H06_03"), drive.server.read("H0C_00")
    lines = drive.ok("restore", drive.file("H06_03,77 H0C_00,5"), "--dry-run").splitlines()
    assert lines[1].split()[:3] == ["H06_03", str(before[0]), "77"]
    assert "at the next restart" in lines[2] and "nothing was written" in lines[3]
    assert (drive.server.read("H06_03"), drive.server.read("H0C_00")) == before
    assert "saved" not in drive.server.log


@pytest.mark.parametrize("lines, cause", [
    ("H06_05,7 H02_00,10", "values.csv:3: H02_00 (Control mode): 10 is out of range"),
    ("H06_05,7 H06_0x,1", "values.csv:3: unknown parameter"),
    ("H06_05,7 backup.model,cs", 'a backup of the model "cs"'),
    ("H06_05,7 1600:01,0x60410010", "3: 1600:01 = 0x60410010 is refused: an entry names"),
])
def test_a_bad_file_changes_nothing(station, lines, cause):
    drive = station("aimotor", "slcan")
    result = drive.run("restore", drive.file(lines))
    assert result.returncode == 2 and cause in result.stderr
    assert drive.server.read("H06_05") == 0


def test_commands_are_neither_backed_up_nor_restored(station):
    drive = station("aimotor", "http")
    commands = {"H02_31": 1, "H0D_00": 1, "H32_01": 1, "H0D_05": 1, "6040:00": 15, "H02_30": 1234}
    assert not {*commands, "0x6040:00", "H0B_00"} & set(rows_of(drive.ok("backup")))
    lines = " ".join(f"{key},{value}" for key, value in commands.items())
    result = drive.run("restore", drive.file(f"H06_05,7 H05_30,4 {lines}"))
    assert result.returncode == 0 and "left out as commands" in result.stderr
    assert drive.server.read("H06_05") == 7
    assert not any(drive.server.read(key) for key in [*commands, "H05_30"])


@pytest.mark.parametrize("model, closed, lines, held", [
    ("aimotor", None, "H02_00,0 H06_03,600 H03_03,1", "H03_03"),
    ("aimotor", "DI2", "H02_00,0 H06_03,600 H03_02,2 H03_04,1", "H03_04"),
    ("cs", None, "Pn066,0x0001 Pn080,123", "Pn066"),
])
def test_a_value_that_would_enable_the_servo_needs_leave(station, model, closed, lines, held):
    drive = station(model, "modbus-tcp")
    if closed:
        drive.server.input(closed)
        drive.server.step(0.05)
    result = drive.run("restore", drive.file(lines))
    drive.server.step(0.3)
    assert result.returncode == 1 and f"{held} = 1 is held back" in result.stderr
    assert drive.server.axis()["state"] == "ready"
    drive.ok("restore", drive.file(lines), "--allow-motion")
    drive.server.step(0.3)
    assert drive.server.axis()["state"] == "running"


@pytest.mark.parametrize("model, enable, line", [
    ("aimotor", {"H03_03": 1}, "H06_03,77"),
    ("cs", {"Pn066": 1}, "Pn080,77"),
    ("generic", {"operation.mode": 2, "operation.enable": 1}, "speed.jog_rad_s,77"),
])
def test_a_servo_that_is_on_is_left_alone(station, model, enable, line):
    drive = station(model, "modbus-tcp")
    drive.server.write(**enable)
    drive.server.step(0.3)
    result = drive.run("restore", drive.file(line))
    assert result.returncode == 1 and "the servo is on" in result.stderr
    assert drive.server.read(line.split(",")[0]) != 77


def test_an_enable_at_power_on_is_announced(station):
    drive = station("cs", "modbus-tcp")
    assert "come on by itself" in drive.run("restore", drive.file("Pn002,0x0001")).stderr


def test_two_terminals_swap_their_functions_with_no_alarm(station):
    drive = station("aimotor", "modbus-tcp")
    drive.ok("restore", drive.file("H03_04,18 H03_08,2"))
    drive.server.step(0.05)
    assert (drive.server.read("H03_04"), drive.server.read("H03_08")) == (18, 2)
    assert drive.server.alarm() is None


def test_a_gain_outlasts_the_level_that_sets_it_and_the_lock_is_closed_again(station):
    drive = station("aimotor", "modbus-tcp")
    drive.ok("restore", drive.file("H08_00,333 H09_00,1 H09_01,20 H00_11,55"))
    assert [drive.server.read(key) for key in ("H08_00", "H00_11", "H02_30")] == [333, 55, 0]


def test_a_password_beyond_32_bits_is_not_cut_down_to_another(servoloom, tmp_path):
    (tmp_path / "values.csv").write_text("key,value\nH00_11,55\n")
    result = servoloom("params", "restore", "values.csv", "--model", "aimotor",
                       "--via", "modbus-rtu:absent", "--password", 2**32 + 1)
    assert result.returncode == 2 and "--password: 4294967297 is outside" in result.stderr


def test_a_failure_is_named_and_the_rest_is_restored(station):
    drive = station("aimotor", "modbus-tcp")
    result = drive.run("restore", drive.file("H00_11,55 H06_05,7 6083:00,5"), "--password", 1)
    assert result.returncode == 1
    assert "H00_11 = 55 is refused" in result.stderr and "password" in result.stderr
    assert "6083:00 has no Modbus register" in result.stderr
    assert drive.server.read("H06_05") == 7


@pytest.mark.parametrize("link", ["modbus-tcp", "slcan", "http"])
def test_a_save_that_fails_is_an_error(station, link):
    drive = station("aimotor", link, clock="realtime" if link == "http" else "lockstep")
    drive.server.fault("eeprom-fail")
    result = drive.run("restore", drive.file("H06_05,7"))
    assert result.returncode == 1 and "not saved" in result.stderr


def test_a_drive_that_stores_no_write_is_saved_all_the_same(station):
    drive = station("sv3", "http", set={"P05.10": 0})
    drive.ok("set", "P13.09=77", "--save")
    drive.server.power_cycle()
    assert (drive.server.read("P13.09"), drive.server.read("P05.10")) == (77, 0)


def test_the_link_settings_move_with_a_backup_unless_they_are_to_be_kept(station, tmp_path):
    line = station("generic", "slcan", count=3)
    line.server.write(2, **{"6083:00": 77})
    line.ok("backup", tmp_path / "third.csv", "--node", 3)
    line.ok("restore", tmp_path / "third.csv", "--node", 2, "--keep-link")
    assert "restart the drive" in line.ok("restore", tmp_path / "third.csv", "--node", 1)
    for drive, node in [(0, 3), (1, 2)]:
        line.server.power_cycle(drive)
        keys = ("6083:00", "canopen.node_id", "1400:01")
        assert [line.server.read(key, drive) for key in keys] == [77, node, 0x200 + node]


def test_the_motor_of_a_motor_code_comes_with_its_data(station, tmp_path):
    source, fresh = station("cs", "modbus-tcp", set={"Pn001": 0x2620}), station("cs", "modbus-tcp")
    assert source.server.read("Pn245") != fresh.server.read("Pn245")
    source.ok("backup", tmp_path / "motor.csv")
    fresh.ok("restore", tmp_path / "motor.csv")
    fresh.server.power_cycle()
    assert fresh.ok("diff", tmp_path / "motor.csv") == ""


def test_a_backup_of_one_bus_gives_the_other_all_but_its_pdos(station, tmp_path):
    source, fresh = station("aimotor", "slcan", set={"H06_05": 7}), station("aimotor", "http")
    mapping = fresh.server.read("1600:00"), fresh.server.read("1600:02")
    source.ok("backup", tmp_path / "can.csv")
    assert "being for CANopen" in fresh.run("restore", tmp_path / "can.csv").stderr
    assert fresh.server.read("H06_05") == 7
    assert (fresh.server.read("1600:00"), fresh.server.read("1600:02")) == mapping


def test_another_model_on_modbus_is_found_out_before_any_write(station):
    drive = station("cs", "modbus-tcp")
    result = drive.run("restore", drive.file("H06_05,7"), "--model", "aimotor")
    assert result.returncode == 1 and "the drive is no aimotor" in result.stderr


def test_a_drive_differs_from_the_factory_only_where_it_was_changed(station):
    drive = station("sv3", "http")
    assert drive.ok("diff") == ""
    drive.server.write(**{"P13.09": 77})
    result = drive.run("diff")
    assert result.returncode == 1
    assert [line.split()[:2] for line in result.stdout.splitlines()[1:]] == [["P13.09", "77"]]


def test_a_backup_that_fails_leaves_the_old_file(station, tmp_path):
    drive = station("aimotor", "modbus-tcp")
    path = drive.file("H06_05,7")
    assert drive.run("backup", path, "--station", 9).returncode == 1
    assert rows_of(path.read_text()) == {"H06_05": "7"}
    assert drive.run("backup", tmp_path / "absent" / "backup.csv").returncode == 2


def test_a_backup_keeps_the_permissions_of_the_file_that_it_replaces(station):
    drive = station("aimotor", "modbus-tcp")
    path = drive.file("H06_05,7")
    path.chmod(0o640)
    drive.ok("backup", path)
    assert path.stat().st_mode & 0o777 == 0o640 and rows_of(path.read_text())["H06_05"] == "0"


def test_progress_shows_on_a_terminal_only(station):
    drive = station("cs", "modbus-tcp")
    assert drive.run("backup").stderr == ""
    master, slave = pty.openpty()
    subprocess.run([PROGRAM, "params", "backup", "--model=cs", "--via", drive.via,
                    *map(str, PATIENT)], stdout=subprocess.DEVNULL, stderr=slave, check=True)
    assert b"reading 1 of " in os.read(master, 4096)
    os.close(master)
    os.close(slave)
