"""The worked examples and procedures of the SV3's manual, but for those of its tuning chapter."""

import pytest
from pytest import approx

from tests.acceptance.faults.deeds import stored
from tests.acceptance.sv3.bench import (
    ATTAINED, CSP, CST, CSV, HM, HOMED, INTERNAL_LIMIT, NO_BRAKE, PP, PT, PV, RAMPS, RATED_NM,
    START_TURNS, TARGET_REACHED, TURN, Drive, spelled, units_s)
from tests.acceptance.sv3.script import ANGLE, SPEED, TORQUE, function
from tests.support.ethercat import INPUTS, OUTPUTS

LINK = "link.voltage_v"

# Figure 2-6: 1.01 kg cm2 and a load of nine times that go to 3000 rpm and back once a second.
FLYWHEEL = {"motor": {"inertia_kg_cm2": 1.01}, "load": {"inertia_ratio": 9}}
SHUTTLE = NO_BRAKE | {"P06.10": 900, "6083": 400 * TURN, "6084": 400 * TURN}


@pytest.mark.parametrize("joules, needs_resistor", [(26, False), (32, True)])
def test_table_2_3_the_capacitor_takes_26_joules(script, joules, needs_resistor):
    lossless = {"resistance_ohm": 0.05, "friction_pct": 0, "viscous_pct_per_krpm": 0}
    drive = script(SHUTTLE | {"6084": 1000 * TURN},
                   FLYWHEEL | {"motor": FLYWHEEL["motor"] | lossless})
    drive.run(PV, 3000 * (joules / 50) ** 0.5, 0.3)
    drive.write({"60FF": 0}, 0.15)
    drive.expect("P02.19", 380)
    peak_v = max(drive.play(LINK).between(LINK))
    assert peak_v > 365 and (peak_v > 379) == needs_resistor


@pytest.mark.parametrize("resistor, alarm", [
    ({}, "A.224.0"), ({"P02.34": 1, "P02.39": 70, "P02.35": 70}, "none")])
def test_figure_2_6_the_cycle_needs_an_external_resistor_of_70_watts(script, resistor, alarm):
    drive = script(SHUTTLE | resistor, FLYWHEEL)
    drive.enable(PV)
    for rpm in (3000, 0, -3000, 0) * 24:
        drive.write({"60FF": units_s(rpm)}, 0.249)
    drive.expect_alarm(alarm)
    drive.play()


def test_table_3_1_the_motor_data(script):
    drive = script()
    for number, value in {10: 0, 11: 470, 12: 75, 13: 239, 15: 716, 17: 3000, 18: 6000, 19: 130,
                          21: 4, 22: 500, 23: 327, 24: 387, 31: 600, 32: 1000, 33: 0, 34: 2000,
                          35: 200, 36: 2000, 37: 100}.items():
        drive.expect(f"P00.{number}", value)
    drive.play()


@pytest.mark.parametrize("written, peak", [(1, 100), (0, 716)])
def test_figure_3_1_p20_06_stores_the_motor_data_and_nothing_else(script, written, peak):
    drive = script(NO_BRAKE | {"P05.10": 0})
    drive.write({"P05.00": 1234, "P00.15": 100, "P05.13": 99, "P20.06": written}, 0.005)
    drive.expect("P20.06", 0)
    drive.power_cycle()
    drive.expect("P05.13", 250)
    drive.fault("jam")
    drive.enable(PT)
    drive.write({"6071": 3000}, 0.02)
    drive.expect(TORQUE, peak / 100, peak / 5000)
    drive.play()


@pytest.mark.parametrize("jammed", [False, True])
def test_figure_3_2_output_19_tells_that_the_angle_was_identified(script, jammed):
    drive = script({"P03.22": 19})
    drive.fault("jam", jammed, 0.005)
    drive.write({"P05.00": 1234, "P20.11": 1}, 6)
    trace = drive.play("P20.11", "DO2", function(19), period_s=0.02)
    ended = trace.fall("P20.11", 0.02)
    for signal in ("DO2", function(19)):
        assert not any(trace.between(signal, 0, ended - 0.04))
        assert set(trace.between(signal, ended + 0.02)) == {not jammed}


def test_section_3_1_3_the_direction_turns_the_shaft_and_not_the_readings(script):
    drive = script(NO_BRAKE)
    drive.write({"P04.01": 1}, 0.005)
    drive.expect_alarm("A.426.0")
    drive.power_cycle()
    drive.run(PV, 300, 0.25)
    for key, value in ((SPEED, -300), ("P09.04", 300), ("606C", units_s(300))):
        drive.expect(key, value, abs(value) * 0.03)
    drive.switch("DI1", True, 0.1)
    drive.expect(SPEED, 0, 5)
    trace = drive.play("6064", "pulses.output_edges", period_s=0.01)
    for key, a_turn in (("6064", TURN), ("pulses.output_edges", 10_000)):
        assert trace.at(key, 0.25) - trace.at(key, 0.15) == approx(a_turn / 2, rel=0.02)


@pytest.mark.parametrize("turns", [2.5, -2.5])
def test_section_3_1_4_the_absolute_position_from_its_parts(serve, turns):
    drive = Drive(serve, NO_BRAKE | {"P04.02": 1})
    drive.enable(PP, 0.02)
    drive.move(round(turns * TURN), 0.6)
    count, within = drive["P09.42"], drive["P09.43"]
    position = (count - 65536 * (count >= 32768)) * TURN + within
    assert (count >= 32768) == (turns < 0)
    assert drive["P09.47"] * 2**32 + drive["P09.45"] % 2**32 == position
    assert position / TURN == approx(turns, abs=0.001)


def test_section_3_1_4_a_battery_that_fails_warns_and_then_loses_the_turns(script):
    drive = script({"P04.02": 1})
    drive.fault("encoder-battery", then_s=0.01)
    drive.expect_alarm("A.921.0")
    drive.power_cycle()
    drive.fault("encoder-battery", False, 0.01)
    drive.write({"P20.03": 1}, 0.01)
    drive.expect_alarm("E.917.0")
    drive.write({"P20.05": 1}, 0.01)
    drive.expect_alarm("none")
    drive.play()


@pytest.mark.parametrize("system, alarm", [(0, "none"), (1, "E.019.0"), (2, "E.019.0")])
def test_section_3_1_4_an_absolute_system_needs_an_absolute_encoder(script, system, alarm):
    drive = script({"P04.02": system}, {"encoder": {"kind": "single-turn"}})
    drive.wait(0.005)
    drive.expect_alarm(alarm)
    drive.play()


def test_figure_3_5_counts_are_units_times_the_gear(script):
    drive = script(NO_BRAKE | {"6091:01": 7, "6091:02": 3})
    drive.enable(PP)
    drive.move(300_000, then_s=0.5)
    for key, value, tolerance in (("6062", 300_000, 0), ("60FC", 700_000, 0), ("6064", 300_000, 10),
                                  ("6063", 700_000, 20), ("P09.34", 300_000, 10),
                                  ("P09.36", 700_000, 20), ("P09.32", 300_000, 0),
                                  (ANGLE, START_TURNS + 700_000 / TURN, 1e-4)):
        drive.expect(key, value, tolerance)
    drive.play()


def test_section_3_4_4_csp_ends_on_the_software_limit_and_comes_back(script):
    drive = script(NO_BRAKE | {"P05.43": 1, "607D:02": 20_000, "6091:01": 2})
    drive.enable(CSP)
    for target, position, limited in ((40_000, 20_000, INTERNAL_LIMIT), (5000, 5000, 0)):
        drive.write({"607A": target}, 0.25)
        drive.expect("6064", position, 100)
        drive.expect("6041", limited, mask=INTERNAL_LIMIT)
    drive.play()


def test_e_018_names_the_stored_parameter_that_is_out_of_range(serve, tmp_path):
    folder = tmp_path / "state" / "drive-0"
    folder.mkdir(parents=True)
    (folder / "drive.txt").write_text("servoloom-drive 1\nmodel sv3\n")
    stored(0x0220050E, 501)(folder, None)  # P05.13 goes up to 500
    drive = serve(model="sv3", modbus_rtu=None, modbus_tcp=None, state=tmp_path / "state")
    drive.step(0.005)
    assert (drive.alarm(), drive.read("P21.00"), drive.read("P21.01")) == ("E.018.0", 5, 13)


def test_section_7_4_a_variable_pdo_jogs_at_60_and_600_mm_s_with_60_mm_a_turn(ethercat):
    line = ethercat(model="sv3")
    line.slaves[0].remap(OUTPUTS, 0x1600, [0x60400010, 0x607A0020, 0x60B80010, 0x60600008])
    line.slaves[0].remap(INPUTS, 0x1A00, [0x603F0010, 0x60410010, 0x60610008, 0x60640020,
                                          0x60BC0020, 0x60B90010, 0x60BA0020, 0x60FD0020])
    line.to_op()
    axis = line.axis()
    axis.enable(CSP)
    for mm_s in (60, 600):
        for _ in range(150):
            axis[0x607A] += round(mm_s / 60 * TURN / 1000)
            line.cycle()
        assert line.server.shaft()["speed_rpm"] == approx(mm_s, rel=0.02, abs=3)  # cogging


def follow_recipe(ethercat, mode, settings=()):
    """Section 7.5: a PDO for the mode, 6060h, the motion's objects, and then 6, 7 and 15."""
    presets = {spelled(key): value for key, value in (NO_BRAKE | dict(settings)).items()}
    line = ethercat(model="sv3", set=presets)
    line.slaves[0].assign(OUTPUTS, 0x1702)
    line.to_op()
    axis = line.axis()
    axis[0x607F] = units_s(600)
    axis.enable(mode)
    assert line.server.call("GET", "/api/drives/0/panel")["text"][1:].upper() == f"8{mode:X}RN"
    return line, axis


def finish(line, axis):
    axis.command(6, "ready to switch on")
    assert (axis[0x603F], line.server.shaft()["speed_rpm"]) == (0, approx(0, abs=10))


def test_section_7_5_1_csp_takes_a_tenth_of_a_cycle_at_top_speed(ethercat):
    line, axis = follow_recipe(ethercat, CSP)
    axis[0x607A], axis[0x6040] = round(0.001 * 100 / 10 * TURN), 31
    line.cycle(2)
    axis.run_until(lambda: axis[0x6041] & TARGET_REACHED)
    assert axis[0x6064] == approx(TURN / 100, abs=734)
    finish(line, axis)


@pytest.mark.parametrize("mode", [CSV, PV], ids=["7.5.2", "7.5.5"])
def test_section_7_5_the_velocity_modes(ethercat, mode):
    line, axis = follow_recipe(ethercat, mode, RAMPS if mode == PV else {})
    for rpm in (120, 0):
        axis[0x60FF] = units_s(rpm)
        line.cycle(80)
        assert line.server.shaft()["speed_rpm"] == approx(rpm, abs=3)
    finish(line, axis)


@pytest.mark.parametrize("mode", [CST, PT], ids=["7.5.3", "7.5.6"])
def test_section_7_5_the_torque_modes(ethercat, mode):
    line, axis = follow_recipe(ethercat, mode)
    axis[0x6071] = 100
    line.cycle(10)
    assert line.server.shaft()["torque_nm"] == approx(0.1 * RATED_NM, rel=0.1)
    line.cycle(100)
    assert line.server.shaft()["speed_rpm"] == approx(600, abs=10)  # 607Fh takes over
    axis[0x6071] = 0
    finish(line, axis)


def test_section_7_5_4_pp_moves_on_31_and_on_95(ethercat):
    line, axis = follow_recipe(ethercat, PP, RAMPS)
    for controlword, end in ((31, 20_000), (95, 40_000)):
        axis[0x607A], axis[0x6040] = 20_000, controlword
        axis.run_until(lambda: axis[0x6041] & ATTAINED)
        axis[0x6040] = 15
        axis.run_until(lambda: axis[0x6041] & TARGET_REACHED)
        assert axis[0x6064] == approx(end, abs=734)
    finish(line, axis)


def test_section_7_5_7_homing_waits_for_bit_4(ethercat):
    line, axis = follow_recipe(ethercat, HM, RAMPS | {"6098": 33, "6099:02": 5 * TURN})
    line.cycle(20)
    assert axis[0x6064] == approx(0, abs=20)
    axis[0x6040] = 31
    axis.run_until(lambda: axis[0x6041] & HOMED)
    assert line.server.shaft()["position_rev"] == approx(-89 / 360, abs=0.001)
    finish(line, axis)


@pytest.mark.parametrize("mode, command, zero", [
    (PV, {"60FF": TURN}, "6083"), (PT, {"6071": 100}, "6087"), (PT, {"6071": 100}, "607F")])
def test_section_7_5_a_ramp_or_a_limit_of_zero_keeps_the_motor_still(script, mode, command, zero):
    drive = script(NO_BRAKE | {zero: 0})
    drive.enable(mode)
    drive.write(command, 0.3)
    drive.expect(SPEED, 0, 1)
    drive.play()
