"""The AIMotor's CANopen and EtherCAT variants. Figures are the manual's, or the maker's EDS's."""

import configparser
import struct
import xml.etree.ElementTree as ElementTree

import pytest

from tests.acceptance.aimotor.bench import HOME_SWITCH, place, speed, tuned
from tests.support import canopen as can
from tests.support.ethercat import State

VENDOR, PRODUCT = 0x20130703, 0x20231001
CANOPEN, ETHERCAT = 8, 9
PP, PV, PT, HM, IP = 1, 3, 4, 6, 7
REACHED, HOMED = 1 << 10, 1 << 12
SAVE, LOAD = (int.from_bytes(word, "little") for word in (b"save", b"load"))
UNITS_PER_TURN = 1000
PROBE_1 = 38
ON_BALLSCREW = tuned(5) | {"H03_08": HOME_SWITCH}  # which begins at 3 turns


@pytest.fixture
def on_can(canopen):
    def start(settings=None, **options):
        master = canopen(model="aimotor", set={"H02_00": CANOPEN} | (settings or {}), **options)
        return master, master.node()

    return start


@pytest.fixture
def on_ethercat(ethercat):
    def start(settings=None, **options):
        line = ethercat(model="aimotor", set={"H02_00": ETHERCAT} | (settings or {}), **options)
        return line, line.slaves[0]

    return start


def views(server, first, last):
    return [server.read(f"H17_{number}") for number in range(first, last + 1)]


def test_canopen_has_the_makers_identity_and_defaults(on_can):
    _, node = on_can()
    assert [node[0x1018, sub] for sub in range(4)] == [3, VENDOR, PRODUCT, 0]
    assert (node[0x1000], node.upload(0x1008), node[0x6502]) == (0x20192, b"CANopen", 941)
    defaults = {0x605A: 0, 0x6060: 8, 0x607F: 6000, 0x6081: 0, 0x6083: 10000, 0x6084: 10000,
                0x6085: 50000, 0x6098: 35, 0x609A: 10000, (0x6099, 1): 10000, (0x6099, 2): 1000}
    assert {address: node[address] for address in defaults} == defaults
    assert [node[0x1800 + pdo, 1] for pdo in range(4)] == [0x181, 0x281, 0x381, 0x481]
    with pytest.raises(can.SdoAbort):
        node[0x6060] = IP


def test_a_vendor_parameter_is_one_value_on_canopen_and_modbus(on_can):
    master, node = on_can(modbus_tcp=0)
    assert (node[0x2002, 1], node[0x2005, 8], node[0x2030, 2]) == (CANOPEN, 131072, 127)
    node[0x2006, 4] = 321
    with master.server.pymodbus(tcp=True) as client:
        assert client.read_holding_registers(0x0603, 1, slave=1).registers == [321]
        assert client.read_holding_registers(0x1700 + 44, 1, slave=1).registers == [node[0x6041]]


def test_h0c_00_is_the_node_id_and_h0c_08_the_bit_rate(on_can):
    master, _ = on_can({"H0C_00": 5, "H0C_08": 4})
    master.command("C", "S5", "O")  # 250 kbit/s
    assert master.node(5)[0x1400, 1] == 0x205
    master.command("C", "S6", "O")
    master.send(0x605, struct.pack("<BHB4x", 0x40, 0x1000, 0))
    assert master.take(0x585) == [] and "250000" in master.log


def test_a_second_node_with_the_same_id_raises_er_994(on_can):
    master, _ = on_can()
    master.send(0x701, [0])
    master.step(0.01)
    assert master.server.read("H0B_34") == 0x994


@pytest.mark.parametrize("mode", [1, ETHERCAT])
def test_with_another_control_mode_the_log_says_why_the_controlword_does_nothing(on_can, mode):
    master, node = on_can({"H02_00": mode})
    for controlword in (6, 7, 15):
        node[0x6040] = controlword
    master.step(0.4)
    assert master.server.read("H32_02") == 2  # disabled
    assert "controlword 000Fh has no effect" in master.log and "H02_00 = 8" in master.log


def test_canopen_homes_and_moves_by_the_factorys_pdos(on_can):
    master, node = on_can(ON_BALLSCREW, rig="ballscrew")
    node[0x6098], node[0x6081], node[0x6099, 1] = 20, 10 * UNITS_PER_TURN, 4 * UNITS_PER_TURN
    node.enable(HM)
    node[0x6040] = 0x1F
    master.step(4)
    assert node[0x6041] & (HOMED | REACHED) == HOMED | REACHED
    assert place(master.server) == pytest.approx(3, abs=0.01)

    master.nmt(can.START)
    for controlword in (0x0F, 0x1F):
        master.send(0x201, struct.pack("<Hbi", controlword, PP, -2 * UNITS_PER_TURN))
        master.sync(2)
    master.step(1.5)
    master.sync()
    status, mode, position = struct.unpack("<Hbi", master.take(0x181)[-1])
    assert (status & REACHED, mode, position) == (REACHED, PP, pytest.approx(-2000, abs=1))
    assert place(master.server) == pytest.approx(1, abs=0.01)
    assert [master.server.read(key) for key in ("H30_01", "H30_02", "H17_52")] == [5, 4, -2000]


@pytest.mark.parametrize("mode, index, value, rpm",
                         [(PV, 0x60FF, 10000, 600), (PT, 0x6071, 50, 360)])
def test_607f_limits_only_the_torque_mode(on_can, mode, index, value, rpm):
    master, node = on_can()
    node.enable(mode)
    node[index] = value
    master.step(1.5)
    assert speed(master.server) == pytest.approx(rpm, rel=0.03)


def test_607d_limits_a_move_and_leaves_h0a_41_alone(on_can):
    master, node = on_can()
    limit = node.read(0x6064, signed=True) + 500
    node[0x607D, 2], node[0x6081], node[0x607A] = limit, 5000, limit + 1000
    node.enable(PP)
    node[0x6040] = 0x1F
    master.step(1)
    assert (node[0x6064], master.server.read("H0A_41")) == (pytest.approx(limit, abs=1), 0)


def test_an_overvoltage_sends_an_emergency_on_canopen(on_can):
    master, node = on_can()
    master.server.fault("mains-surge")
    master.step(0.2)
    assert node.take_emergencies()[0].code == node[0x603F] == 0x3210
    assert node[0x1003, node[0x1003, 0]] == 0x0400_3210  # the oldest
    assert (node[0x200B, 35], master.server.read("H30_02")) == (0x400, 7)


@pytest.mark.parametrize("choice, levels", [(0, 0b01), (1, 0b00), (2, 0b11)])
def test_a_lost_heartbeat_is_a_fault_and_sets_the_outputs_as_h0c_11_says(on_can, choice, levels):
    master, node = on_can({"H0C_11": choice})
    node[0x60FE, 2], node[0x60FE, 1], node[0x1016, 1] = 0b11 << 16, 0b01 << 16, 0x7F0064
    node.enable(PV)
    master.send(0x77F, [5])
    master.step(0.05)
    assert master.server.read("H0B_05") & 0b11 == 0b01
    master.step(0.2)
    assert master.server.read("H0B_05") & 0b11 == levels
    assert (node[0x603F], node[0x6041] & 0x4F) == (0x8130, 0x08)


def test_the_views_show_the_communication_objects_and_the_chosen_pdo(on_can):
    master, node = on_can()
    server = master.server
    node[0x1006], node[0x100C], node[0x100D] = 2000, 30, 4
    node[0x1016, 1], node[0x1017] = 0x7F0100, 50
    assert views(server, 13, 21) == [0x80, 2000, 30, 4, 0x81, 0x7F0100, 50, 0x601, 0x581]
    assert views(server, 23, 28) == [0x201, 1, 0x60400010, 0x60600008, 0x607A0020, 0]
    server.write(H17_22=2)
    assert views(server, 23, 27) == [0x301, 1, 0x60FF0020, 0x60710010, 0]
    assert views(server, 33, 37) == [0x281, 1, 0x606C0020, 0x60770010, 0]


def test_the_views_show_the_profiles_objects(on_can):
    master, node = on_can()
    written = {43: (0x6040, 6), 45: (0x605A, 2), 46: (0x6060, 3), 50: (0x6071, -7),
               52: (0x607A, -8), 53: (0x607C, 9), 54: (0x607E, 64), 55: (0x607F, 11),
               56: (0x6081, 12), 57: (0x6083, 13), 58: (0x6084, 14), 59: (0x6085, 15),
               60: (0x6098, -1), 61: ((0x6099, 1), 17), 62: ((0x6099, 2), 18), 63: (0x609A, 19),
               64: (0x60FF, -20)}
    for address, value in written.values():
        node[address] = value
    assert {number: (address, master.server.read(f"H17_{number}"))
            for number, (address, _) in written.items()} == written
    assert views(master.server, 47, 48) == [3, node[0x6064]]


@pytest.mark.parametrize("sub, kept", [(1, (70, 80, 90)), (2, (70, 0, 0)), (3, (0, 80, 0))])
def test_1010_stores_the_part_that_its_sub_index_names(on_can, sub, kept):
    master, node = on_can()
    node[0x100C], node[0x6081], node[0x2007, 4] = 70, 80, 90
    node[0x1010, sub] = SAVE
    master.nmt(can.RESET_NODE)
    master.step(0.1)
    assert (node[0x100C], node[0x6081], node[0x2007, 4]) == kept


@pytest.mark.parametrize("sub, kept", [(1, (0, 0, 0)), (2, (0, 80, 90)), (3, (70, 0, 90))])
def test_1011_restores_the_part_that_its_sub_index_names(on_can, sub, kept):
    master, node = on_can()
    node[0x100C], node[0x6081], node[0x2007, 4] = 70, 80, 90
    node[0x1010, 1] = SAVE
    node[0x1011, sub] = LOAD
    master.nmt(can.RESET_NODE)
    master.step(0.1)
    assert (node[0x100C], node[0x6081], node[0x2007, 4]) == kept


def test_what_was_stored_over_modbus_is_in_force_on_canopen(serve, canopen, tmp_path):
    plain = serve(state=tmp_path / "state")
    plain.write(H02_00=CANOPEN, H06_03=123, H0C_00=9)
    plain.write(H0C_13=1)
    plain.step(0.01)
    plain.stop()
    node = canopen(model="aimotor", state=tmp_path / "state").node(9)
    node.enable(PV)
    assert node[0x2006, 4] == 123


def test_ethercat_has_the_same_identity_and_parameters(on_ethercat):
    line, slave = on_ethercat(modbus_tcp=0)
    assert [slave.read(0x1018, sub) for sub in (1, 2)] == [VENDOR, PRODUCT]
    assert slave.read(0x2002, 1) == ETHERCAT
    slave.write(0x2006, 4, 321)
    assert line.server.read("H06_03") == 321
    assert line.server.read("H32_03") & 0b10
    assert [line.server.read(key) for key in ("H0D_30", "H30_01")] == [slave.read(0x200D, 31), 2]
    assert slave.read(0x200D, 31) == slave.controller.station
    assert views(line.server, 33, 38) == [0, 0, 0x60410010, 0x60610008, 0x60640020, 0]


def test_on_ethercat_the_log_names_the_control_mode_that_is_needed(on_ethercat):
    line, slave = on_ethercat({"H02_00": CANOPEN})
    slave.write(0x6040, 0, 6)
    line.server.step(0.01)
    assert "controlword 0006h has no effect" in line.log and "H02_00 = 9" in line.log


def test_ethercat_homes_follows_cyclic_targets_and_latches_a_probe(on_ethercat):
    line, _ = on_ethercat(ON_BALLSCREW | {"H03_10": PROBE_1}, rig="ballscrew", cycle_ns=4_000_000)
    line.to_op()
    axis = line.axis()
    axis[0x6098], axis[0x6099, 1] = 20, 4 * UNITS_PER_TURN
    axis.enable(HM)
    axis[0x6040] = 0x1F
    axis.run_until(lambda: axis[0x6041] & (HOMED | REACHED) == HOMED | REACHED)
    axis[0x6040], axis[0x6060], axis[0x607A], axis[0x60B8] = 0x0F, 8, 0, 0x11
    for _ in range(100):
        axis[0x607A] += 5
        line.cycle()
    line.cycle(100)
    assert place(line.server) == pytest.approx(3.5, abs=0.01)
    line.server.input("DI5")
    line.cycle(2)
    assert (axis[0x60B9] & 3, axis[0x60BA]) == (3, pytest.approx(500, abs=1))
    assert line.server.read("H17_48") == pytest.approx(500, abs=1)


def test_an_overvoltage_sends_an_emergency_on_ethercat(on_ethercat):
    line, slave = on_ethercat()
    line.server.fault("mains-surge")
    line.server.step(0.2)
    assert slave.read(0x603F) == slave.coe.take_emergencies()[0].code == 0x3210


@pytest.mark.parametrize("allowed", [3, 10])
def test_more_missed_cycles_than_h0d_43_end_op(on_ethercat, allowed):
    line, slave = on_ethercat({"H0D_43": allowed}, jitter_allowance=0)
    line.to_op()
    line.cycle(100)
    line.server.step(0.001 * allowed)
    assert (slave.status()[0], line.server.read("H0D_44")) == (State.OP, allowed)
    line.server.step(0.005)
    assert slave.status() == (State.SAFEOP, 0x1A)
    assert (line.server.read("H0D_40"), slave.read(0x603F)) == (1, 0x8700)


@pytest.mark.parametrize("timeout_ms", [20, 40])
def test_sync0_may_stop_for_the_time_in_h0d_41(on_ethercat, timeout_ms):
    line, slave = on_ethercat({"H0D_41": timeout_ms}, jitter_allowance=0)
    line.to_op()
    line.cycle(10)
    line.broadcast(0x0981, b"\0")
    line.server.step(0.001 * (timeout_ms - 3))
    assert slave.status()[0] == State.OP
    assert line.server.read("H0D_42") == pytest.approx(timeout_ms - 3, abs=1)
    line.server.step(0.006)
    assert slave.status() == (State.SAFEOP, 0x2C)


def test_the_eds_and_the_esi_describe_it(servoloom):
    eds = configparser.ConfigParser(interpolation=None)
    eds.read_string(servoloom("describe", "eds", "--model", "aimotor").stdout)
    info = eds["DeviceInfo"]
    assert [int(info[key], 0) for key in ("VendorNumber", "ProductNumber", "NrOfRXPDO", "NrOfTXPDO")
            ] == [VENDOR, PRODUCT, 4, 4]
    assert [info[f"BaudRate_{rate}"] for rate in (10, 20, 500, 800, 1000)] == list("01101")
    assert (eds["2002sub1"]["DataType"], eds["2002sub1"]["PDOMapping"]) == ("0x0006", "1")
    esi = ElementTree.fromstring(servoloom("describe", "esi", "--model", "aimotor").stdout)
    assert esi.find(".//Device/Type").get("ProductCode") == f"#x{PRODUCT:08X}"
