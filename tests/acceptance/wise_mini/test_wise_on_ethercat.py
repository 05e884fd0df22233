"""The WISE Mini as an EtherCAT master meets it."""

import math
from xml.etree import ElementTree

import pytest

from tests.acceptance.wise_mini.bench import (
    CSP, LOAD, PV, SAVE, TURN, abort_of, in_every_mode, units_s)
from tests.support.ethercat import INPUTS, OUTPUTS, Register, State, StateRefused


@pytest.fixture
def line(ethercat):
    return ethercat(model="wise-mini")


def refusal(call, *arguments):
    with pytest.raises(StateRefused) as refused:
        call(*arguments)
    return refused.value.code


def alarms(line):
    line.server.step(0.005)
    return {line.server.read(f"P10.14@{axis}") for axis in range(4)}


def test_identity_and_the_objects_of_each_axis(line):
    slave = line.slaves[0]
    assert slave.read_list(0x1018)[:2] == [2643, 1]
    assert slave.coe.upload(0x1008) == b"WSD_M4_EC"
    assert slave.read(0x6502) == slave.read(0x6D02) == 941
    assert slave.read(0x3001, 1) == slave.read(0x4801, 1) == 480
    assert abort_of(slave.write, 0x3001, 1, 30001) == 0x06090030
    assert abort_of(slave.write, 0x3001, 1, 1, 2) == 0x06070010
    assert abort_of(slave.write, 0x6060, 0, 7) == 0x06090030
    slave.write(0x4801, 1, 30000)
    assert [slave.read(0x3001 + 0x800 * axis, 1) for axis in range(4)] == [480, 480, 480, 30000]


@pytest.mark.parametrize("count", [2, 3])
def test_a_variant_has_only_its_axes(ethercat, count):
    line = ethercat(model=f"wise-mini-{count}")
    slave = line.slaves[0]
    assert slave.coe.upload(0x1008) == f"WSD_M{count}_EC".encode()
    assert slave.read(0x1010) == slave.read(0x1C12) == count
    assert abort_of(slave.read, 0x6041 + 0x800 * count) == 0x06020000
    line.to_op()
    assert (slave.outputs.size, slave.inputs.size) == (13 * count, 31 * count)


def test_an_alias_and_a_setting_of_the_drive_have_one_value(line):
    slave = line.slaves[0]
    slave.write(0x685A, 0, 6)
    assert (line.server.read("P30.17@1"), line.server.read("P30.17")) == (6, 2)
    slave.write(0x2102, 2, 77)
    assert slave.read(0x300B, 33) == slave.read(0x480B, 33) == 77
    assert slave.controller.read(Register.STATION_ALIAS) == 77


def test_the_stiffness_table_sets_the_gains_of_one_axis(line):
    slave = line.slaves[0]
    slave.write(0x3000, 4, 19)
    slave.write(0x3001, 11, 900)
    assert slave.read(0x3001, 1) == 480
    slave.write(0x3000, 3, 1)
    slave.write(0x3000, 4, 20)
    assert [slave.read(0x3001, sub) for sub in (1, 2, 11)] == [2060, 1150, 300]
    assert slave.read(0x3801, 1) == 480


def test_a_preset_level_acts_and_stored_tuning_outlasts_it(serve):
    drive = serve(model="wise-mini", modbus_rtu=None, modbus_tcp=None,
                  set={"P00.02": 1, "P00.03": 20})
    assert drive.read("P01.00") == 2060
    drive.write(**{"P01.00": 2000, "1010:01": SAVE})
    drive.power_cycle()
    assert drive.read("P01.00") == 2000


@pytest.mark.parametrize("cycle_us, taken", [
    (1000, True), (1250, True), (4000, True), (500, False), (1125, False), (4250, False)])
def test_the_cycle_is_1_to_4_ms_in_steps_of_250_us(ethercat, cycle_us, taken):
    line = ethercat(model="wise-mini", cycle_ns=1000 * cycle_us)
    if taken:
        line.to_op()
        value, exponent = (line.slaves[0].read(0x78C2, sub, signed=sub == 2) for sub in (1, 2))
        assert value * 10 ** (exponent + 6) == cycle_us
    else:
        assert refusal(line.to_op) == 0x35
    assert alarms(line) == {0 if taken else 810}


@pytest.mark.parametrize("wanted, code, number", [(8, 0x11, 800), (5, 0x12, 801), (3, 0x13, 802)])
def test_a_wrong_request_from_init_has_its_code_and_alarm(line, wanted, code, number):
    slave = line.slaves[0]
    slave.request(State.INIT)
    slave.controller.write(Register.AL_CONTROL, wanted)
    assert slave.status() == (State.INIT, code)
    assert alarms(line) == {number}


@pytest.mark.parametrize("manager, longer, moved, code, number", [
    (OUTPUTS, 2, 0, 0x25, 851), (INPUTS, 2, 0, 0x24, 850),
    (OUTPUTS, 0, 2, 0x1D, 817), (INPUTS, 0, 2, 0x1E, 817)])
def test_a_wrong_sync_manager_has_its_code_and_alarm(line, manager, longer, moved, code, number):
    slave = line.slaves[0]
    line.map()
    line.start_clocks()
    size = (slave.outputs if manager == OUTPUTS else slave.inputs).size
    default = slave.sii.sync_managers[manager]
    start = default.start + moved
    slave.controller.set_sync_manager(manager, start, size + longer, default.control)
    assert refusal(line.request, State.SAFEOP) == code
    assert alarms(line) == {number}


def before_safeop(line):
    line.map()
    line.start_clocks()
    return line.slaves[0]


@pytest.mark.parametrize("manager, control, code, number", [
    (OUTPUTS, 0x24, 0x1F, 814), (OUTPUTS, 0x44, 0x1D, 817), (INPUTS, 0x00, 0x1E, 817)])
def test_a_control_byte_must_be_the_printed_one(line, manager, control, code, number):
    slave = before_safeop(line)
    size = (slave.outputs if manager == OUTPUTS else slave.inputs).size
    start = slave.sii.sync_managers[manager].start
    slave.controller.set_sync_manager(manager, start, size, control)
    assert refusal(line.request, State.SAFEOP) == code
    assert alarms(line) == {number}


def test_the_watchdog_needs_two_cycles(line):
    slave = before_safeop(line)
    for tenths_ms in (0, 19):
        slave.controller.write(Register.PROCESS_DATA_WATCHDOG, tenths_ms)
        assert refusal(line.request, State.SAFEOP) == 0x1F
    assert alarms(line) == {814}
    slave.controller.write(Register.PROCESS_DATA_WATCHDOG, 20)
    line.request(State.SAFEOP)


def test_both_types_of_synchronisation_must_be_2(line):
    slave = before_safeop(line)
    for index in (0x1C32, 0x1C33):
        slave.write(index, 1, 1)
        assert refusal(line.request, State.SAFEOP) == 0x28
        slave.write(index, 1, 2)
    assert alarms(line) == {816}
    line.request(State.SAFEOP)


def test_a_mailbox_has_34_to_128_bytes(line):
    slave, coe = line.slaves[0], line.slaves[0].coe

    def reopen(length):
        slave.request(State.INIT)
        coe.outbox, coe.inbox = (box._replace(length=length) for box in (coe.outbox, coe.inbox))
        coe.open()
        slave.request(State.PREOP)

    reopen(34)
    assert coe.upload(0x2101, 1) == b"WSD-M4-0808B-F"
    assert refusal(reopen, 33) == refusal(reopen, 129) == 0x16
    assert alarms(line) == {811}


def test_more_missed_cycles_than_p11_40_give_er80_7_and_preop(line):
    line.to_op()
    line.cycle(10)
    line.server.step(0.004)
    assert line.slaves[0].status() == (State.OP, 0)
    line.server.step(0.03)
    assert line.slaves[0].status() == (State.PREOP, 0x2C)
    assert alarms(line) == {807}


@pytest.mark.parametrize("cut_before", [0, 1])
def test_a_link_that_is_down_for_p11_41_gives_er85_2_and_init(ethercat, cut_before):
    server = ethercat(model="wise-mini-2", count=2, set={"P11.41": 20}).server
    server.step(0.002)
    server.fault("link-down", drive=cut_before)
    shown = []
    for seconds in (0.018, 0.005):
        server.step(seconds)
        shown.append([server.read(key) for key in ("P10.14", "P11.33", "P11.34")])
    assert shown == [[0, State.PREOP, 0], [852, State.INIT, 0x06]]


def test_6092_is_read_only_until_p04_49_frees_it(line):
    slave = line.slaves[0]
    slave.write(0x3804, 50, 1)
    slave.write(0x6892, 1, 10000)
    assert abort_of(slave.write, 0x6092, 1, 10000) == 0x06010002
    assert slave.read(0x6092, 1) == slave.read(0x608F, 1) == TURN


def test_it_needs_distributed_clocks(line):
    assert refusal(line.to_safeop, False) == 0x30
    assert alarms(line) == {815}


def test_the_rules_of_mapping(line):
    slave = line.slaves[0]
    assert slave.read_list(0x1C13) == [0x1A00, 0x1A10, 0x1A20, 0x1A30]
    assert slave.read_list(0x1630) == [0x78400010, 0x78600008, 0x787A0020, 0x78B80010, 0x78FF0020]
    assert slave.sii_mapping(INPUTS) == slave.live_mapping(INPUTS)
    assert abort_of(slave.write, 0x1C12, 1, 0x1610) == 0x06010003
    slave.write(0x1C12, 0, 0)
    assert abort_of(slave.write, 0x1610, 1, 0x68400010) == 0x06010003
    slave.write(0x1610, 0, 0)
    assert abort_of(slave.write, 0x1610, 1, 0x38010120) == 0x06040041
    assert abort_of(slave.write, 0x1610, 1, 0x68410010) == 0x06040041
    assert abort_of(slave.write, 0x1610, 11, 0x68400010, 4) == 0x06090011
    words = [0x687A, 0x687C, 0x687F, 0x6881, 0x6883, 0x6884, 0x6885, 0x68B0, 0x68B1, 0x68FF]
    slave.remap(OUTPUTS, 0x1610, [index << 16 | 32 for index in words])
    line.to_op()
    assert slave.outputs.size == 40
    assert abort_of(slave.write, 0x1C12, 0, 0) == 0x08000022
    assert abort_of(slave.write, 0x687A, 0, 0) == 0x06010006


def enabled_axes(line, mode):
    line.to_op()
    axes = [line.axis(0, number) for number in range(4)]
    for axis in axes:
        axis.enable(mode)
    return axes


def test_the_mapping_procedure_of_7_3_1(line):
    slave = line.slaves[0]
    outputs = [0x60400010, 0x60600008, 0x607A0020, 0x60B80010, 0x60FF0020]
    inputs = [0x603F0010, 0x60410010, 0x60610008, 0x60640020, 0x606C0020, 0x60B90010, 0x60BA0020,
              0x60BC0020, 0x60F40020, 0x60FD0020]
    for assignment, first, entries in ((0x1C12, 0x1600, outputs), (0x1C13, 0x1A00, inputs)):
        slave.write(assignment, 0, 0)
        pdos = [first + 0x10 * axis for axis in range(4)]
        for axis, pdo in enumerate(pdos):
            printed = [entry + (0x800 * axis << 16) for entry in entries]
            assert slave.read_list(pdo) == printed
            slave.write_list(pdo, printed, 4)
        slave.write_list(assignment, pdos, 2)
    assert [axis.state for axis in enabled_axes(line, CSP)] == ["operation enabled"] * 4


def test_four_axes_follow_four_paths_at_once(line):
    axes = enabled_axes(line, CSP)
    starts = [axis[0x6064] for axis in axes]
    shafts = [line.server.shaft(0, number)["position_rev"] for number in range(4)]
    paths = [(1.0, 1), (-0.5, 1), (0.2, 3), (-0.1, 5)]  # turns, and half waves
    for ms in range(1, 401):
        for axis, start, (turns, halves) in zip(axes, starts, paths):
            share = (1 - math.cos(halves * math.pi * ms / 400)) / 2
            axis[0x607A] = start + round(TURN * turns * share)
            assert abs(axis[0x607A] - axis[0x6064]) < 0.08 * TURN
        line.cycle()
    line.cycle(200)
    for number, (turns, _) in enumerate(paths):
        moved = line.server.shaft(0, number)["position_rev"] - shafts[number]
        assert moved == pytest.approx(turns, abs=0.001)


def test_braking_one_axis_raises_the_link_voltage_of_the_others(ethercat, tmp_path):
    (tmp_path / "wheel.yaml").write_text("load: {inertia_ratio: 2.5}")
    line = ethercat(model="wise-mini", rig=tmp_path / "wheel.yaml",
                    set={"6083:00": units_s(25000), "6084:00": units_s(25000)})
    first, *others = enabled_axes(line, PV)
    first[0x60FF] = units_s(4000)
    line.cycle(300)
    before = line.server.read("6079:00@3") / 1000
    first[0x60FF] = 0
    line.cycle(155)
    # The rotor's energy goes into the capacitor, but for the motor's losses and the link's own,
    # which alone would empty it with a time constant of 1.8 s.
    energy_j = 0.5 * 3.5 * 1.56e-4 * (4000 * math.tau / 60) ** 2
    energy_j -= 2140e-6 * before**2 / 1.8 * 0.155
    most = math.sqrt(before**2 + 2 * energy_j / 2140e-6) - before
    for axis in others:
        assert 0.6 * most < axis[0x6079] / 1000 - before < most


def test_a_fault_on_one_axis_sends_an_emergency_and_leaves_the_others_running(line):
    axes = enabled_axes(line, CSP)
    line.server.fault("encoder-cable", axis=2)
    axes[2].run_until(lambda: axes[2].state == "fault")
    assert [axis[0x603F] for axis in axes] == [0, 0, 0xFF15, 0]
    assert [axis.state for axis in axes].count("operation enabled") == 3
    assert [message.code for message in line.slaves[0].coe.take_emergencies()] == [0xFF15]


def test_leaving_op_faults_only_the_enabled_axes(line):
    line.to_op()
    line.axis(0, 1).enable()
    line.request(State.SAFEOP)
    line.cycle(5)
    assert [line.axis(0, number)[0x603F] for number in range(4)] == [0, 0xFF58, 0, 0]


def test_the_watchdog_gives_er80_4(ethercat):
    line = ethercat(model="wise-mini", set={"P11.40": 0})
    line.to_op()
    line.cycle(200)
    line.server.step(0.3)
    assert line.slaves[0].status() == (State.SAFEOP, 0x1B)
    assert alarms(line) == {804}


def test_a_probe_latches_the_edge_of_its_input(ethercat):
    line = ethercat(model="wise-mini", set={"P04.02@1": in_every_mode(0x20)})
    axes = enabled_axes(line, PV)
    for axis in axes:
        axis[0x60B8], axis[0x60FF] = 0x11, units_s(60)
    line.cycle(150)
    line.server.input("DI3")
    here = line.server.read("6064:00@1")
    line.cycle(5)
    assert [axis[0x60B9] & 3 for axis in axes] == [1, 3, 1, 1]
    assert axes[1][0x60BA] == pytest.approx(here, abs=units_s(60) / 8000)


def test_each_axis_is_stored_and_restored_by_itself(line):
    slave, server = line.slaves[0], line.server
    for axis in range(4):
        slave.write(0x3001 + 0x800 * axis, 1, 100 + axis)
    slave.write(0x1010, 2, SAVE)
    slave.write(0x1010, 3, SAVE)
    slave.write(0x1010, 4, SAVE)
    assert slave.read(0x1010, 2) == 1
    line.to_op()
    line.axis(0, 1).enable()
    assert abort_of(slave.write, 0x1011, 2, LOAD) == 0x08000020
    slave.write(0x1011, 3, LOAD)
    assert [server.read(f"P01.00@{axis}") for axis in range(4)] == [100, 101, 480, 103]
    server.power_cycle()
    assert [server.read(f"P01.00@{axis}") for axis in range(4)] == [480, 101, 480, 103]


def test_the_esi_file_describes_the_pdos_of_the_slave(line, servoloom):
    esi = ElementTree.fromstring(servoloom("describe", "esi", "--model", "wise-mini").stdout)
    for tag, manager in (("RxPdo", OUTPUTS), ("TxPdo", INPUTS)):
        described = [int(index.text[2:], 16) for index in esi.iterfind(f".//{tag}/Entry/Index")]
        assert described == [entry[0] for entry in line.slaves[0].live_mapping(manager)]
