"""Chapter 9: the CS series on CANopen."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import START_FROM_INDEX_TURNS, place, speed
from tests.acceptance.cs.bench import ATTAINED, LAGGING, LIMIT, NODE, REACHED, TURN
from tests.support.canopen import RESET_COMMUNICATION, RESET_NODE, START, STOP, SdoAbort


def move(node, target, velocity):
    node[0x607A], node[0x6081] = target & 0xFFFFFFFF, velocity
    node[0x6040] = 0x1F
    node[0x6040] = 0x0F


def abort_of(request):
    with pytest.raises(SdoAbort) as refusal:
        request()
    return refusal.value.code


def test_the_printed_identity_and_defaults(bus):
    _, node, _ = bus()
    assert node.upload(0x1008) == b"SUPD"
    printed = {0x1000: 0x20192, (0x1018, 2): 0x322, 0x6502: 0x65, 0x6061: 1, (0x608F, 1): TURN,
               (0x1800, 1): 0x40000180 + NODE, (0x1402, 1): 0x80000400 + NODE, (0x1017, 0): 1,
               (0x1A00, 2): 0x60640020, 0x6065: 30000, 0x6075: 2250, 0x6080: 5000}
    assert {address: node[address] for address in printed} == printed


def test_it_is_silent_unless_pn004_chooses_the_bus(bus):
    master, _, _ = bus(Pn004=0)
    master.send(0x600 + NODE, bytes.fromhex("4000100000000000"))
    assert master.take(0x580 + NODE) == []


def test_the_services_that_it_lacks_are_refused(bus):
    master, node, _ = bus()
    assert [abort_of(lambda: node[index]) for index in (0x100C, 0x1010)] == [0x06020000] * 2
    assert [abort_of(lambda: node[address]) for address in (
        (0x1800, 3), (0x1800, 5), (0x1A00, 5))] == [0x06090011] * 3
    assert abort_of(lambda: node.ask([0x21, 0x7A, 0x60, 0, 4])) == 0x05040001  # segmented
    assert abort_of(lambda: node.write(0x6060, 0, 8)) >> 16 == 0x0609
    master.take(0x700 + NODE)
    master.request(0x700 + NODE, 1)
    assert master.take(0x700 + NODE) == []


@pytest.mark.parametrize("reset, acceleration", [(RESET_COMMUNICATION, 5), (RESET_NODE, 1000000)])
def test_a_reset_brings_back_the_factorys_pdos(bus, reset, acceleration):
    master, node, _ = bus()
    node.map(0x1602, [0x60FF0020], kind=1)
    node[0x6083] = 5
    master.nmt(reset)
    master.step(0.2)
    assert (node[0x1402, 1], node[0x1402, 2], node[0x1602, 0], node[0x1602, 1], node[0x6083]) == (
        0x80000400 + NODE, 255, 2, 0x607A0020, acceleration)


def test_an_overvoltage_sends_3211h_and_fills_the_histories(bus):
    master, node, drive = bus()
    for on in (True, False):
        drive.fault("mains-surge", on)
        master.step(0.6)
    assert node.take_emergencies() == [(0x3211, 0x05, bytes([0x10, 13, 0, 0, 0]))]
    assert (node[0x1003, 0], node[0x1003, 1]) == (1, 13 << 16 | 0x3211)
    assert (node[0x603F], node[0x2000], node[0x2001, 0], node[0x2001, 1]) == (0x3211, 13, 1, 13)
    node[0x6040] = 0x80
    node[0x2001, 0] = 0
    master.step(0.01)
    assert (node.take_emergencies(), node[0x2001, 0]) == ([(0, 0, bytes(5))], 0)


def test_a_change_of_mode_during_a_move_is_ignored_and_logged(bus):
    master, node, _ = bus()
    node.enable(1)
    move(node, TURN, 5 * TURN)
    node[0x6060] = 3
    master.step(0.6)
    assert (node[0x6061], node[0x6064], node[0x6041] & 0x680) == (1, TURN, REACHED)
    assert "from mode 1 to mode 3 is ignored" in master.log
    node[0x6060] = 3
    assert node[0x6061] == 3


def test_the_worked_example_of_the_factor_group(bus):
    master, node, drive = bus(Pn001=0x2111)
    node[0x6091, 1], node[0x6092, 1], node[0x6083], node[0x6084] = 2, 10, 1000, 1000
    node.enable(1)
    move(node, 100, 100)
    master.step(0.5)
    assert speed(drive) == approx(1200, abs=10)
    master.step(0.8)
    assert (node[0x608F, 1], node[0x6064], node[0x6063]) == (10000, 100, approx(200000, abs=1))


def test_polarity_turns_the_motor_round_and_not_the_readings(bus):
    master, node, drive = bus()
    node[0x607E] = 0x40
    node.enable(3)
    node[0x60FF] = TURN
    master.step(0.1)
    assert speed(drive) == approx(-60, abs=1)
    assert node.read(0x606C, signed=True) == approx(-TURN, rel=0.03)


def test_the_end_velocity_joins_two_set_points_and_targets_wrap(bus):
    master, node, drive = bus()
    node[0x6082], node[0x607B] = 2 * TURN, 10 * TURN
    node.enable(1)
    move(node, TURN, 4 * TURN)
    move(node, 13 * TURN, 4 * TURN)
    master.step(0.2)
    slowest = min(master.step(0.005) or speed(drive) for _ in range(50))
    master.step(0.7)
    assert (slowest, node[0x6064]) == (approx(120, abs=15), 3 * TURN)


def test_homing_ends_on_the_offset(bus):
    master, node, drive = bus()
    node[0x6098], node[0x607C], node[0x6099, 2] = 34, 500, 2 * TURN
    node.enable(6)
    node[0x6040] = 0x1F
    master.step(0.7)
    assert (node[0x6041] & ATTAINED, node[0x6064]) == (ATTAINED, 500)
    assert place(drive) == approx(1 - START_FROM_INDEX_TURNS, abs=1e-3)


def test_interpolation_follows_a_pdo_at_each_sync(bus):
    master, node, drive = bus()
    node.map(0x1601, [0x60C10120], kind=1)
    node.enable(7)
    node[0x6040] = 0x1F
    master.nmt(START)
    for cycle in range(100):
        master.send(0x300 + NODE, (cycle * TURN // 200).to_bytes(4, "little"))
        master.sync()
    assert speed(drive) == approx(300, abs=10)


def test_a_limit_sets_bit_11_and_a_lag_bit_13_with_no_alarm(bus):
    master, node, drive = bus()
    node[0x6065], node[0x2003] = 100, 2
    node.enable(1)
    drive.input("DI4", False)
    drive.fault("jam")
    move(node, 1000, TURN)
    master.step(0.3)
    assert (node[0x6041] & (LIMIT | LAGGING), node[0x60FD] & 3) == (LIMIT | LAGGING, 1)
    assert drive.alarm() is None


def test_heartbeats_both_ways(bus):
    master, node, drive = bus()
    node[0x1017, 1], node[0x1016, 1] = 10, 9 << 16 | 50
    master.send(0x709, [5])
    master.step(0.1)
    assert (drive.alarm(), node[0x603F]) == ("A.69", 0x8130)
    master.nmt(STOP)
    master.step(0.1)
    assert master.take(0x700 + NODE).count(b"\x04") == 1


def test_a_missing_sync_is_an_alarm(bus):
    master, node, drive = bus()
    node[0x1006] = 10_000
    master.nmt(START)
    master.sync(3)
    master.step(0.05)
    assert (drive.alarm(), node[0x603F]) == ("A.67", 0x8030)
