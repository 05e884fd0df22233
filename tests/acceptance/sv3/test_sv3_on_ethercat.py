"""The SV3 as a master meets it: the dictionary, the PDOs, cyclic motion and emergencies."""

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    ATTAINED, CSP, CST, CSV, HM, HOMED, RATED_NM, TURN, units_s)
from tests.support.ethercat import INPUTS, OUTPUTS, SdoAbort, State, StateRefused

QUICK = {"P05.12": 0}
SIZES = {0x1600: 8, 0x1701: 12, 0x1702: 19, 0x1703: 17, 0x1704: 23, 0x1705: 19,
         0x1A00: 22, 0x1B01: 28, 0x1B02: 25, 0x1B03: 29, 0x1B04: 29}


def abort_of(slave, index, sub, value, size=None):
    with pytest.raises(SdoAbort) as abort:
        slave.write(index, sub, value, size)
    return abort.value.code


def running(ethercat, mode=CSP, outputs=0x1701, inputs=0x1B01, **options):
    line = ethercat(model="sv3", **{"set": QUICK} | options)
    line.slaves[0].assign(OUTPUTS, outputs)
    line.slaves[0].assign(INPUTS, inputs)
    line.to_op()
    axis = line.axis()
    axis[0x607F], axis[0x60E0], axis[0x60E1] = units_s(6000), 3000, 3000
    axis.enable(mode)
    return line, axis


def ramp(line, axis, counts_per_s, cycles):
    start = axis[0x607A]
    for cycle in range(1, cycles + 1):
        axis[0x607A] = start + counts_per_s * cycle // 1000
        line.cycle()


def test_the_dictionary_refuses_with_the_manuals_abort_codes(ethercat):
    slave = ethercat(model="sv3").slaves[0]
    assert slave.coe.upload(0x1008) == b"SV3S-ECAT"
    assert abort_of(slave, 0x6041, 0, 0) == 0x06010002
    assert slave.read(0x2005, 0x0E) == 250
    assert abort_of(slave, 0x2005, 0x0E, 501) == 0x06090031
    assert abort_of(slave, 0x2005, 0x0F, 0) == 0x06090032
    assert abort_of(slave, 0x2005, 0x03, 0, 2) == 0x06090011
    assert abort_of(slave, 0x1010, 1, 0x65766173, 4) == 0x06020000
    assert abort_of(slave, 0x1701, 0, 0) == 0x06010002
    assert abort_of(slave, 0x1C12, 0, 2) == 0x06090031
    assert slave.read(0x2005, 0x0E) == 250


def test_it_does_not_run_without_distributed_clocks(ethercat):
    line = ethercat(model="sv3")
    with pytest.raises(StateRefused):
        line.to_op(dc=False)


@pytest.mark.parametrize("outputs, inputs", [
    (0x1701, 0x1B01), (0x1702, 0x1B02), (0x1703, 0x1B03), (0x1704, 0x1B04), (0x1705, 0x1B01),
    (0x1600, 0x1A00)])
def test_each_pdo_has_its_size_and_moves_the_motor(ethercat, outputs, inputs):
    line, axis = running(ethercat, CSP, outputs, inputs)
    slave = line.slaves[0]
    assert (slave.outputs.size, slave.inputs.size) == (SIZES[outputs], SIZES[inputs])
    before = line.server.shaft()["position_rev"]
    ramp(line, axis, 2 * TURN, 50)
    line.cycle(200)
    assert line.server.shaft()["position_rev"] - before == approx(0.1, abs=0.001)
    assert axis[0x6064] == approx(TURN / 10, abs=734)


def test_the_following_error_is_the_speed_over_the_position_gain(ethercat):
    line, axis = running(ethercat, set={"P1A.00": 0, "2006:03": 400})
    line.cycle(260)
    ramp(line, axis, 1_048_576, 400)
    assert axis[0x60F4] == approx(26_214, rel=0.03)


@pytest.mark.parametrize("source, offset, share", [(0, 0, 1), (1, 0, 0.5), (1, TURN, 0.5),
                                                   (2, 0, 1), (2, TURN, 0.5)])
def test_half_a_feed_forward_from_the_chosen_source_halves_it(ethercat, source, offset, share):
    line, axis = running(ethercat, set=QUICK | {"P06.08": 500, "P13.12": source})
    axis[0x60B1] = offset
    ramp(line, axis, TURN, 300)
    assert axis[0x60F4] == approx(share * TURN / 40, rel=0.03)
    assert ("60B1h has no effect" in line.log) == (offset != 0 and source != 2)


@pytest.mark.parametrize("settings, late_ms", [
    ({"P07.00": 200}, 20), ({"P07.01": 400}, 20), ({"P0A.25": 1}, 1)])
def test_filters_and_the_buffer_delay_a_ramp_and_lose_nothing(ethercat, settings, late_ms):
    def lag_ms(extra):
        line, axis = running(ethercat, set=QUICK | extra)
        ramp(line, axis, TURN, 250)
        lag = axis[0x607A] - axis[0x6064]
        line.cycle(300)
        assert axis[0x6062] == axis[0x607A]
        return lag * 1000 / TURN

    assert lag_ms(settings) - lag_ms({}) == approx(late_ms, abs=0.2)


def test_cyclic_velocity_and_torque_follow_their_targets(ethercat):
    line, axis = running(ethercat, CSV, 0x1704, 0x1B04)
    axis[0x60FF] = units_s(300)
    line.cycle(250)
    assert line.server.shaft()["speed_rpm"] == approx(300, abs=3)
    axis[0x60FF] = 0
    line.cycle(100)
    line.server.fault("jam")
    axis[0x6060], axis[0x6071] = CST, 500
    line.cycle(50)
    assert (axis[0x6061], axis[0x6077]) == (CST, approx(500, abs=10))
    assert line.server.shaft()["torque_nm"] == approx(RATED_NM / 2, rel=0.02)


@pytest.mark.parametrize("controlword", [0x0B, 0x10F], ids=["quick stop", "halt"])
def test_in_csp_a_quick_stop_and_a_halt_use_the_emergency_torque(ethercat, controlword):
    line, axis = running(ethercat, set=QUICK | {"P04.23": 50})
    ramp(line, axis, units_s(600), 100)
    axis[0x6040] = controlword
    line.cycle(15)
    assert line.server.shaft()["torque_nm"] == approx(-0.05 * RATED_NM, rel=0.15)


def test_a_velocity_mode_ramps_down_before_another_mode_takes_over(ethercat):
    line, axis = running(ethercat, CSV, 0x1704, 0x1B04)
    axis[0x6084], axis[0x60FF] = 100 * TURN, units_s(630)
    line.cycle(150)
    axis[0x6060] = CST
    assert axis.run_until(lambda: axis[0x6061] == CST) == approx(100, abs=6)
    assert "from mode 9 to mode 10 waits until the axis has ramped down" in line.log


def test_homing_35_gives_the_position_the_offset(ethercat):
    line, axis = running(ethercat, HM)
    axis[0x607C], axis[0x6098] = 10000, 35
    axis[0x6040] = 0x1F
    axis.run_until(lambda: axis[0x6041] & ATTAINED)
    assert axis[0x6064] == approx(10000, abs=2)
    assert axis[0x6041] & HOMED


def test_leaving_op_while_enabled_is_a_fault_with_an_emergency(ethercat):
    line, axis = running(ethercat)
    slave = line.slaves[0]
    slave.request(State.SAFEOP)
    line.server.step(0.05)
    assert slave.read(0x603F) == 0x0D26
    assert [emergency.code for emergency in slave.coe.take_emergencies()] == [0x0D26]
    axis[0x6040] = 0
    line.request(State.OP)
    axis.command(0x80, "switch on disabled")
    assert axis[0x603F] == 0


@pytest.mark.parametrize("state", [State.SAFEOP, State.PREOP])
def test_the_first_read_after_leaving_op_shows_the_fault(ethercat, state):
    line, _ = running(ethercat)
    line.slaves[0].request(state)
    assert line.slaves[0].read(0x603F) == 0x0D26


def test_a_master_that_falls_silent_trips_the_watchdog_and_leaves_op(ethercat):
    line, _ = running(ethercat)
    line.server.step(2)
    assert line.slaves[0].status() == (State.SAFEOP, 0x001B)
    assert line.slaves[0].read(0x603F) == 0x0D26


def test_leaving_op_while_disabled_is_no_fault(ethercat):
    line = ethercat(model="sv3")
    line.to_op()
    line.slaves[0].request(State.SAFEOP)
    line.server.step(0.05)
    assert line.slaves[0].read(0x603F) == 0


def test_a_cycle_that_is_no_multiple_of_125_us_is_a_fault(ethercat):
    line = ethercat(model="sv3", cycle_ns=1_100_000)
    with pytest.raises(StateRefused):
        line.to_op()
    line.server.step(0.01)
    assert line.slaves[0].read(0x603F) == 0x0D31


@pytest.mark.parametrize("fault, code", [
    ("phase-short", 0x2312), ("encoder-cable", 0x7305), ("sto", 0x0216), ("alarm:A.222.0", 0x3130)])
def test_an_alarm_sends_its_code_as_an_emergency(ethercat, fault, code):
    line, axis = running(ethercat)
    line.server.fault(fault)
    ramp(line, axis, TURN, 30)
    assert axis[0x603F] == code
    assert line.slaves[0].coe.take_emergencies()[0].code == code


def test_targets_that_run_faster_than_the_motor_are_a_fault(ethercat):
    line, axis = running(ethercat)
    ramp(line, axis, units_s(8000), 8)
    assert axis[0x603F] == 0x0424


def test_a_stale_target_makes_the_axis_lunge(ethercat):
    line, axis = running(ethercat)
    axis.command(0x07, "switched on")
    axis[0x607A] = TURN // 4
    axis.command(0x0F, "operation enabled")
    line.cycle(15)
    assert line.server.shaft()["speed_rpm"] > 200


def test_process_data_is_not_stored_and_an_sdo_write_is(ethercat):
    line, axis = running(ethercat, CSP, 0x1703)
    axis[0x6072] = 1234
    line.cycle(5)
    line.server.power_cycle()
    assert (line.server.read("6072:00"), line.server.read("60E0:00")) == (1234, 5000)


def test_the_monitors_show_the_state_of_the_bus(ethercat):
    line = ethercat(model="sv3")
    slave = line.slaves[0]
    line.to_op()
    assert [slave.read(0x200A, sub) for sub in (0x0D, 0x0F, 0x10)] == [0x1001, 8, 0]
    assert [slave.read(0x1C32, sub) for sub in (1, 2, 4, 5)] == [2, 1_000_000, 4, 125_000]


def test_a_stored_alias_is_in_the_slave_controller_from_power_on(ethercat):
    line = ethercat(model="sv3", set={"P0A.13": 77})
    assert line.slaves[0].controller.read(0x0012, 2) == 77


def test_a_link_that_was_lost_is_counted_at_its_port(ethercat):
    line = ethercat(model="sv3", count=2)
    line.server.fault("link-down", drive=1)
    line.server.step(0.01)
    assert line.slaves[0].read(0x200A, 0x15) == 0x0100
