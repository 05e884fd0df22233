"""Each alarm from its cause in the plant or the parameters; the history; the encoder's memory."""

import csv

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import (
    COUNTS_PER_TURN, PASSWORD, RATED_NM, ROOT, SEGMENTS, SPEED_MODE, TORQUE_MODE, enable, flywheel,
    mean, output, place, reasons, reset, run_segments, speed, state, time_until_alarm, torque,
    write)

TURNING = SPEED_MODE | {"H06_03": 600, "H0A_02": 1}


def jammed(serve, share, **settings):
    drive = serve(set=TORQUE_MODE | settings | {"H07_03": round(1000 * share), "H07_19": 6000})
    drive.fault("jam")
    enable(drive)
    return drive


@pytest.mark.parametrize("fault, code", [
    ("jam", "ER.630"), ("encoder-cable", "ER.A33"), ("mains-loss", "ER.410"),
    ("mains-surge", "ER.400"), ("phase-short", "ER.201"), ("overheat", "ER.650"), ("sto", "ER.300"),
])
def test_a_fault_of_the_plant_trips_and_a_reset_runs_again(serve, fault, code):
    drive = serve(set=TURNING)
    enable(drive, 0.3)
    drive.fault(fault)
    drive.step(2)
    assert (drive.alarm(), state(drive), output(drive, 2)) == (code, "fault", True)
    assert (speed(drive), torque(drive)) == (approx(0, abs=1), approx(0, abs=0.001))
    assert code in reasons(drive)

    drive.fault(fault, False)
    drive.step(2)
    assert drive.alarm() == code
    reset(drive)
    enable(drive, 0.5)
    assert (state(drive), speed(drive)) == ("running", approx(600, abs=3))


@pytest.mark.parametrize("fault", ["encoder-cable", "mains-loss", "mains-surge", "overheat", "sto"])
def test_a_reset_does_nothing_while_the_cause_is_there(serve, fault):
    drive = serve(set=TURNING)
    drive.fault(fault)
    drive.step(2)
    reset(drive)
    assert state(drive) == "fault"


def test_without_h0a_02_sto_takes_the_torque_and_raises_nothing(serve):
    drive = serve(set=TURNING | {"H0A_02": 0})
    enable(drive, 0.3)
    drive.fault("sto")
    drive.step(1)
    assert (drive.alarm(), speed(drive)) == (None, approx(0, abs=1))
    assert "safe torque off" in reasons(drive)


def test_an_open_phase_is_a_warning(serve):
    drive = serve(set=TORQUE_MODE | {"H07_03": 500})
    drive.fault("jam")
    drive.fault("phase-open")
    enable(drive, 0.2)
    assert drive.alarm() == "ER.939"


def test_an_open_phase_shows_on_an_unloaded_motor_too(serve):
    drive = serve(set=TURNING)
    enable(drive, 1)
    drive.fault("phase-open")
    time_until_alarm(drive, "ER.939", 1)


def test_swapped_phases_lock_the_motor(serve):
    drive = serve(set=TURNING)
    drive.fault("phase-swap")
    enable(drive, 2)
    # The field turns against the rotor, so there are angles at which the torque holds it.
    assert drive.alarm() == "ER.630"


def test_an_encoder_offset_of_half_a_pole_pair_runs_away(serve):
    drive = serve(rig="belt", set=TURNING)
    write(drive, H02_30=PASSWORD, H00_28=drive.read("H00_28") + COUNTS_PER_TURN // 10)
    enable(drive, 1)
    assert drive.alarm() == "ER.234"


def test_a_load_that_overpowers_the_motor_is_a_runaway(serve):
    drive = serve(set=SPEED_MODE | {"H07_09": 2100})
    enable(drive)
    drive.load(2.2 * RATED_NM)
    drive.step(0.1)
    assert drive.alarm() == "ER.234"


def test_overspeed_is_120_percent_of_the_maximum(serve):
    drive = serve(set={"H00_15": 1000})
    drive.load(-0.02 * RATED_NM)
    time_until_alarm(drive, "ER.500", 2, 0.01)
    assert speed(drive) == approx(1200, abs=20)


def test_enabling_above_the_rated_speed_is_a_fault(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 4000})
    enable(drive, 0.5)
    write(drive, H03_03=0)
    enable(drive)
    assert drive.alarm() == "ER.605"


def test_a_wrong_inductance_makes_the_current_loop_trip(serve):
    drive = serve(set=TURNING | {"H00_19": 4000, "H01_03": 100})
    enable(drive, 0.2)
    assert drive.alarm() == "ER.207"


def test_following_error_trips_at_h0a_10(serve):
    drive = serve(set=SEGMENTS | {"H0A_10": COUNTS_PER_TURN, "H11_12": 9000})
    drive.fault("jam")
    enable(drive)
    drive.write(H03_05=1)
    assert time_until_alarm(drive, "ER.B00", 1, 0.005) == approx(60 / 200, abs=0.01)


@pytest.mark.parametrize("gain_percent, trip_s", [(100, 10), (20, 2)])
def test_overload_at_300_percent_warns_and_then_trips_after_h0a_04(serve, gain_percent, trip_s):
    drive = jammed(serve, 3, H0A_04=gain_percent)
    warning_s = time_until_alarm(drive, "ER.909", trip_s, trip_s / 50)
    assert warning_s + time_until_alarm(drive, "ER.620", trip_s, trip_s / 50) == approx(
        trip_s, rel=0.03)


def test_rated_torque_never_overloads(serve):
    drive = jammed(serve, 1, H0A_04=10)  # a time constant of 6 s
    drive.step(30)
    assert drive.alarm() is None


def test_with_h0a_26_overload_lowers_the_torque_and_does_not_trip(serve):
    drive = jammed(serve, 3, H0A_04=10, H0A_26=1)
    drive.step(0.9)
    assert torque(drive) == approx(3, rel=0.02)
    drive.step(0.2)
    assert (mean(drive, torque), drive.alarm()) == (approx(1, rel=0.02), None)


def test_the_drive_has_an_overload_of_its_own(serve):
    drive = jammed(serve, 3, H0A_04=3000)
    time_until_alarm(drive, "ER.610", 60, 1)
    assert state(drive) == "fault"


def test_hot_transistors_trip_ahead_of_the_heatsink(serve):
    drive = jammed(serve, 3, H01_08=100, H01_03=900)
    drive.fault("overheat")
    drive.step(1)
    assert drive.alarm() == "ER.640"


@pytest.mark.parametrize("settings, fault, code", [
    ({}, None, None), ({"H02_25": 3}, None, "ER.400"), ({}, "regen-open", "ER.400")])
def test_braking_a_flywheel_needs_the_regen_resistor(serve, tmp_path, settings, fault, code):
    drive = serve(rig=flywheel(tmp_path, 30), set=SPEED_MODE | settings | {"H08_15": 3000})
    if fault:
        drive.fault(fault)
    enable(drive, 0.5, H06_03=3000)
    write(drive, 0.5, H06_03=0)
    assert drive.alarm() == code


def test_an_overhauling_load_overloads_the_resistor(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 2000})
    enable(drive, 0.2)
    drive.load(-0.8 * RATED_NM)
    time_until_alarm(drive, "ER.920", 10, 0.5)
    assert speed(drive) == approx(2000, abs=3)


@pytest.mark.parametrize("settings, code", [
    ({"H00_11": 500}, "ER.120"), ({"H00_31": 10000}, "ER.122"), ({"H05_07": 0}, "ER.B03"),
    ({"H05_09": 0}, "ER.B03"), ({"H02_25": 1, "H02_27": 39}, "ER.922"),
    ({"H0A_44": 300}, "ER.400"), ({"H0A_48": 320}, "ER.410"),
])
def test_a_setting_that_cannot_work_raises_its_alarm(serve, settings, code):
    drive = serve(set=settings)
    drive.step(0.6)
    assert drive.alarm() == code


def test_a_save_that_fails_is_a_fault_and_keeps_the_old_values(serve):
    drive = serve(set={"H06_03": 111})
    drive.fault("eeprom-fail")
    write(drive, H06_03=222, H0C_13=1)
    assert drive.alarm() == "ER.108"
    drive.fault("eeprom-fail", False)
    reset(drive)
    assert drive.alarm() is None
    drive.power_cycle()
    assert drive.read("H06_03") == 111


def test_every_alarm_can_be_forced(serve):
    drive = serve()
    with open(ROOT / "models" / "aimotor" / "alarms.csv") as file:
        for row in (row for row in csv.DictReader(file) if row["bus"] != "canopen"):
            drive.fault(f"alarm:{row['code']}")
            drive.step(0.005)
            assert (drive.alarm(), drive.read("H0B_34")) == (row["code"], int(row["code"][3:], 16))
            assert output(drive, 2) == (row["reaction"] != "warn")
            drive.fault(f"alarm:{row['code']}", False)
            reset(drive)
            if row["reset"] == "no":
                assert drive.alarm() == row["code"]
                drive.power_cycle()
            assert drive.alarm() is None


def history(drive):
    codes = []
    for index in range(4):
        write(drive, H0B_33=index)
        codes.append(drive.read("H0B_34"))
    return codes


def test_the_history_keeps_faults_over_a_power_cycle_until_it_is_cleared(serve):
    drive = serve()
    write(drive, H05_09=0)
    drive.write(H05_09=1000)
    reset(drive)
    write(drive, H0D_05=1)
    write(drive, H0D_05=0, H03_04=1)
    assert history(drive) == [0x130, 0xB03, 0, 0]
    drive.power_cycle()
    assert history(drive) == [0, 0x130, 0xB03, 0]
    write(drive, H02_31=2)
    drive.power_cycle()
    assert history(drive) == [0, 0, 0, 0]


def moved_from_origin(serve, **settings):
    drive = serve(set=SEGMENTS | settings | {"H11_12": -5250, "H11_14": 1000})
    enable(drive, H05_30=6)
    run_segments(drive, 2)
    write(drive, 0.1, H03_03=0)
    return drive


def test_a_multi_turn_encoder_keeps_the_position_over_a_power_cycle(serve):
    drive = moved_from_origin(serve)
    drive.power_cycle()
    assert drive.read("H0B_07") == approx(1000 * place(drive), abs=1) == approx(-5250, abs=1)
    counts = drive.read("H0B_70") * COUNTS_PER_TURN + drive.read("H0B_71")
    assert (drive.read("H0B_70"), drive.read("H0B_77"), drive.read("H0B_79")) == (-5, counts, -1)


def test_without_h0a_03_the_origin_is_forgotten(serve):
    drive = moved_from_origin(serve, H0A_03=0)
    drive.power_cycle()
    assert drive.read("H0B_07") == approx(drive.read("H0B_77") * 1000 / COUNTS_PER_TURN, abs=1)


def test_a_single_turn_encoder_forgets_the_turns(serve):
    drive = moved_from_origin(serve, H00_30=0)
    drive.power_cycle()
    assert drive.read("H0B_07") == approx(-250, abs=1)
    assert drive.read("H0B_70") == 0


def test_a_battery_changed_under_power_loses_nothing(serve):
    drive = moved_from_origin(serve)
    drive.fault("encoder-battery")
    drive.step(0.01)
    assert (drive.alarm(), state(drive)) == ("ER.730", "ready")
    drive.fault("encoder-battery", False)
    drive.step(0.01)
    assert drive.alarm() is None
    drive.power_cycle()
    assert (drive.alarm(), drive.read("H0B_70")) == (None, -5)


def test_a_flat_battery_loses_the_turns_and_only_h0d_20_clears_that(serve):
    drive = moved_from_origin(serve)
    drive.fault("encoder-battery")
    drive.power_cycle()
    drive.fault("encoder-battery", False)
    reset(drive)
    assert drive.alarm() == "ER.731"
    write(drive, H0D_20=2)
    assert (drive.alarm(), drive.read("H0B_70"), drive.read("H0D_20")) == (None, 0, 0)


@pytest.mark.parametrize("command, turns", [(1, -5), (2, 0)])
def test_h0d_20_clears_the_turns_only_if_it_is_2(serve, command, turns):
    drive = moved_from_origin(serve)
    write(drive, H0D_20=command)
    assert (drive.alarm(), drive.read("H0B_70")) == (None, turns)


def test_h0a_36_masks_the_battery(serve):
    drive = serve(set={"H0A_36": 2})
    drive.fault("encoder-battery")
    drive.power_cycle()
    enable(drive)
    assert (drive.alarm(), state(drive)) == (None, "running")


def test_the_count_of_turns_overflows_after_32767(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 6000, "H06_05": 10})
    enable(drive, 327)
    assert time_until_alarm(drive, "ER.735", 2) == approx(0.7, abs=0.1)
    drive.write(H03_03=0, H0A_36=1)
    reset(drive)
    assert drive.alarm() is None
