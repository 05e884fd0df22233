"""Sections 4 and 8 of the manual: identity, PDO rules, clocks, AL errors and emergencies."""

import pytest

from tests.acceptance.b1e.bench import (
    CSP, CSV, TURN, abort_of, al_code_of, alarm_of, follow, preop, running, spinning)
from tests.support.ethercat import INPUTS, OUTPUTS, Register, State

DO_BITS = [0x70000001 | sub << 8 for sub in range(1, 9)]
DI_BITS = [0x60000001 | sub << 8 for sub in range(1, 17)]


def test_it_is_the_drive_of_the_manual_with_pdos_of_12_and_18_bytes(ethercat):
    line, slave = preop(ethercat)
    assert slave.read_list(0x1018)[:3] == [0x5E7, 0x12343052, 0x10101070]
    assert slave.coe.upload(0x1008) == b"LMAM06040AE     "
    assert (slave.read(0x1000), slave.read(0x6502)) == (0x20192, 0x3A0)
    assert slave.read_list(0x60E3) == [*range(1, 15), *range(17, 31), 33, 34, 35, 37]
    assert all(slave.sii_mapping(sm) == slave.live_mapping(sm) for sm in (OUTPUTS, INPUTS))
    line.to_op()
    assert (slave.outputs.size, slave.inputs.size) == (12, 18)


def test_the_modes_objects_and_services_that_it_lacks_are_refused(ethercat):
    _, slave = preop(ethercat)
    assert {abort_of(slave.write, 0x6060, 0, mode) for mode in (-1, 1, 2, 3, 4, 7)} == {0x06090030}
    for index in (0x1011, 0x10F1, 0x1603, 0x3003, 0x6067, 0x6081, 0x6083, 0x6092, 0x60B8, 0x60FE):
        assert abort_of(slave.read, index) == 0x06020000
    assert abort_of(slave.coe.upload, 0x1C12, 0, complete=True) == 0x06010000
    assert abort_of(slave.write, 0x605A, 0, 4) == 0x06090030


def test_a_mapping_changes_only_in_preop_and_with_a_count_of_zero(ethercat):
    line, slave = preop(ethercat)
    assert abort_of(slave.write, 0x1600, 1, 0x60400010) == 0x06010003
    assert abort_of(slave.write, 0x1C12, 1, 0x1601) == 0x06010003
    slave.write(0x1601, 0, 0)
    line.to_safeop()
    assert abort_of(slave.write, 0x1601, 1, 0x60400010) == 0x06010003


def test_a_saved_mapping_outlasts_a_restart(ethercat):
    line, slave = preop(ethercat)
    slave.remap(OUTPUTS, 0x1601, [0x60400010, 0x60600008, 0x37FE0008])
    slave.write(0x1010, 1, 0x65766173)
    assert slave.read(0x1010, 1) == 0
    line.server.power_cycle()
    line.to_preop()
    line.to_op()
    assert line.slaves[0].outputs.size == 4


@pytest.mark.parametrize("sm, pdo, entries, code, alarm", [
    (OUTPUTS, 0x1600, [0x60400010, 0x60600008], 0x25, "Err85.1"),
    (INPUTS, 0x1A00, [0x60410010, 0x60610008], 0x24, "Err85.0"),
    (OUTPUTS, 0x1600, [0x607A0020] * 8 + [0x60400010], 0x25, "Err85.1"),
    (INPUTS, 0x1A00, [0x60640020] * 8 + [0x60410010], 0x24, "Err85.0"),
    (INPUTS, 0x1A00, DI_BITS[:8] + [0x37FF0008], 0x24, "Err85.0"),
    (OUTPUTS, 0x1600, DO_BITS[::-1] + [0x37FE0008], 0x25, "Err85.1"),
], ids=["odd out", "odd in", "34 out", "34 in", "too few bits", "bits out of order"])
def test_a_bad_mapping_is_refused_on_the_way_to_safeop(ethercat, sm, pdo, entries, code, alarm):
    line, slave = preop(ethercat)
    slave.remap(sm, pdo, entries)
    assert al_code_of(line.to_safeop) == code
    assert (alarm_of(line), slave.read(0x603F)) == (alarm, 0xFF55)


def test_32_bytes_are_taken(ethercat):
    line, slave = preop(ethercat)
    slave.assign(INPUTS, 0x1A01, 0x1A02)
    slave.write_list(0x1A01, [0x60640020] * 5, 4)
    line.to_op()
    assert slave.inputs.size == 32


@pytest.mark.parametrize("cycle_us, period", [
    (500, [5, -4]), (1000, [1, -3]), (2000, [2, -3]), (4000, [4, -3])])
def test_a_listed_cycle_shows_in_1c32h_and_60c2h(ethercat, cycle_us, period):
    line, slave = preop(ethercat, cycle_ns=cycle_us * 1000)
    line.to_op()
    assert [slave.read(0x1C32, sub) for sub in (1, 2, 10)] == [2, cycle_us * 1000, cycle_us * 1000]
    assert [slave.read(0x60C2, sub, signed=True) for sub in (1, 2)] == period


@pytest.mark.parametrize("cycle_us", [250, 3000])
def test_another_cycle_gives_0035h_and_ff51h_until_acknowledged_and_reset(ethercat, cycle_us):
    line, slave = preop(ethercat, cycle_ns=cycle_us * 1000)
    assert al_code_of(line.to_safeop) == 0x35
    assert slave.read(0x603F) == 0xFF51
    assert (alarm_of(line), slave.read(0x1001)) == ("Err81.0", 0x10)
    assert [emergency[:2] for emergency in slave.coe.take_emergencies()] == [(0xFF51, 0x10)]
    for acknowledged, code in ((False, 0xFF51), (True, 0)):
        if acknowledged:
            slave.request(State.PREOP)
        for word in (0, 0x80):
            line.server.step(0.002)
            slave.write(0x6040, 0, word)
        assert slave.read(0x603F) == code
    assert [emergency.code for emergency in slave.coe.take_emergencies()] == [0]


def safeop_after(register, value, size):
    def attempt(line, slave):
        line.map()
        line.start_clocks()
        slave.controller.write(register, value, size)
        slave.request(State.SAFEOP)
    return attempt


def other_cycle_in_1c32h(line, slave):
    slave.write(0x1C32, 2, 2_000_000)
    line.to_safeop()


def short_sm2(line, slave):
    line.map()
    line.start_clocks()
    slave.set_length(OUTPUTS, 0)  # an enabled SyncManager takes no new length
    slave.set_length(OUTPUTS, 10)
    slave.request(State.SAFEOP)


def bootstrap(_, slave):
    slave.request(State.INIT)
    slave.request(State.BOOT)


@pytest.mark.parametrize("attempt, code, alarm", [
    (lambda _, slave: slave.request(State.OP), 0x11, "Err80.0"),
    (bootstrap, 0x13, "Err80.2"),
    (other_cycle_in_1c32h, 0x35, "Err81.0"),
    (safeop_after(Register.PROCESS_DATA_WATCHDOG, 19, 2), 0x1F, "Err81.4"),
    (safeop_after(Register.SYNC_ACTIVATION, 7, 1), 0x30, "Err81.5"),
    (lambda line, _: line.to_safeop(dc=False), 0x28, "Err81.6"),
    (short_sm2, 0x1D, "Err81.7"),
])
def test_each_al_error_has_its_own_alarm(ethercat, attempt, code, alarm):
    line, slave = preop(ethercat)
    assert al_code_of(attempt, line, slave) == code
    assert alarm_of(line) == alarm
    assert line.log.count(" Err8") == 1


def test_a_watchdog_trip_gives_001bh_and_ff50h_and_stops_the_motor(ethercat):
    line, axis = spinning(ethercat)
    line.server.step(0.09)
    assert (axis.slave.status(), line.server.alarm()) == ((State.OP, 0), None)
    line.server.step(0.1)
    assert axis.slave.status() == (State.SAFEOP, 0x1B)
    assert (line.server.alarm(), axis.slave.read(0x603F)) == ("Err80.4", 0xFF50)
    assert abs(line.server.shaft()["speed_rpm"]) < 30


def test_leaving_op_while_enabled_gives_err88_2(ethercat):
    line, axis = running(ethercat, CSP)
    axis.slave.request(State.SAFEOP)
    assert (alarm_of(line), axis.slave.read(0x603F), axis.slave.read(0x1001)) == (
        "Err88.2", 0xFF58, 0x80)


def test_mode_0_keeps_the_mode_and_one_that_it_lacks_gives_err88_1(ethercat):
    line, axis = running(ethercat, CSV)
    axis[0x6060] = 0
    line.cycle(5)
    assert (axis[0x6061], axis.state) == (CSV, "operation enabled")
    axis[0x6060] = 1
    line.cycle(5)
    assert (axis[0x603F], line.server.alarm()) == (0xFF58, "Err88.1")


def test_enabling_with_no_mode_gives_err88_1(ethercat):
    line, _ = preop(ethercat)
    line.to_op()
    axis = line.axis()
    axis.command(0x06, "ready to switch on")
    axis.command(0x0F, "fault")
    assert line.server.alarm() == "Err88.1"


@pytest.mark.parametrize("cycles, alarm", [(1, "Err91.1"), (2, None)])
def test_two_changes_of_mode_need_2_ms_between_them(ethercat, cycles, alarm):
    line, axis = running(ethercat, CSV)
    for mode in (10, CSV):
        axis[0x6060] = mode
        line.cycle(cycles)
    assert alarm_of(line) == alarm


def test_the_32_bit_clock_passes_its_wrap_without_a_jolt(ethercat):
    line, axis = running(ethercat, CSP, cycle_ns=4_000_000)
    step, times, positions = TURN // 50, [], []
    for _ in range(1150):
        follow(line, axis, step, 1)
        times.append(axis.slave.controller.read(Register.SYSTEM_TIME, 8))
        positions.append(axis[0x6064])
    assert max(times) < 2**32
    assert sum(after < before for before, after in zip(times, times[1:])) == 1
    steps = [after - before for before, after in zip(positions[100:], positions[101:])]
    assert steps == pytest.approx([step] * len(steps), abs=10)
    assert (axis.slave.status(), line.server.alarm()) == ((State.OP, 0), None)
