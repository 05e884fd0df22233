"""The generic drive moves on CANopen in every mode, and stops as 6007h says."""

import struct

import pytest

from tests.support.canopen import PRE_OPERATIONAL, RESET_COMMUNICATION, START, STOP

STATE, ENABLED, FAULT, DISABLED, QUICK_STOP = 0x6F, 0x27, 0x08, 0x40, 0x07
REACHED, ATTAINED = 0x0400, 0x1000
MASTER_ID = 0x7F


def units_per_turn(node):
    return node[0x608F, 1]


def spin(master, node):
    """At 600 rpm in pv."""
    node.enable(3)
    node[0x60FF] = 10 * units_per_turn(node)
    master.step(0.5)
    assert master.server.shaft()["speed_rpm"] == pytest.approx(600, abs=10)


def test_a_master_that_uses_sdos_alone_can_enable_and_home(canopen):
    node = canopen(rig="ballscrew").node()
    node[0x6098] = 33
    node[0x607C] = 1000
    node.enable(6)
    node[0x6040] = 0x1F
    node.poll(ATTAINED | REACHED, ATTAINED | REACHED)
    assert node.read(0x6064, signed=True) == pytest.approx(1000, abs=units_per_turn(node) / 1000)


def test_controlwords_that_come_together_are_each_seen(canopen):
    master = canopen()
    node = master.node()
    turn = units_per_turn(node)
    start_rev = master.server.shaft()["position_rev"]
    node[0x6060] = 1
    master.nmt(START)
    master.sync()  # from here on, only SYNC moves time
    master.send_together(*((0x201, [word, 0]) for word in (0x06, 0x07, 0x0F)))
    master.step(0.2)
    master.send_together((0x401, struct.pack("<Hi", 0x5F, turn)), (0x201, [0x0F, 0]))
    master.step(2)
    assert master.server.shaft()["position_rev"] - start_rev == pytest.approx(1, abs=0.001)


@pytest.mark.parametrize("mode, target, controlword",
                         [(8, 0x607A0020, 0x0F), (7, 0x60C10120, 0x1F)])
def test_cyclic_positions_are_spread_over_the_period_in_1006h(canopen, mode, target, controlword):
    master = canopen()
    node = master.node()
    step = units_per_turn(node) // 128
    start = node.read(0x6064, signed=True)
    node[0x1006] = 4000
    node.map(0x1602, [0x60400010, target], kind=1)
    node[target >> 16, target >> 8 & 0xFF] = start
    node.enable(mode)
    master.nmt(START)
    for cycle in range(100):
        master.send_together((0x401, struct.pack("<Hi", controlword, start + cycle * step)),
                             (0x80, []))
    assert master.server.shaft()["speed_rpm"] == pytest.approx(60 / 128 / 0.004, rel=0.03)
    assert len(master.take(0x381)) == 100


@pytest.mark.parametrize("mode", [3, 9])
def test_the_velocity_modes_follow_rpdo4(canopen, mode):
    master = canopen()
    node = master.node()
    node.enable(mode)
    master.nmt(START)
    master.send_together((0x501, struct.pack("<Hi", 0x0F, 5 * units_per_turn(node))), (0x80, []))
    master.step(0.5)
    assert master.server.shaft()["speed_rpm"] == pytest.approx(300, abs=10)


@pytest.mark.parametrize("mode", [4, 10])
def test_the_torque_modes_follow_a_mapped_target(canopen, mode):
    master = canopen()
    node = master.node()
    node.map(0x1603, [0x60710010])
    master.server.fault("jam")
    node.enable(mode)
    master.nmt(START)
    master.send_together((0x501, struct.pack("<h", 200)), (0x80, []))
    master.step(0.5)
    assert master.server.shaft()["torque_nm"] == pytest.approx(0.2 * node[0x6076] / 1000, rel=0.1)


def lose_heartbeat(master, node):
    node[0x1016, 1] = MASTER_ID << 16 | 100
    master.send(0x700 + MASTER_ID, [5])


def lose_guard(master, node):
    node[0x100C] = 50
    node[0x100D] = 2
    master.request(0x701, 1)


@pytest.mark.parametrize("lose, alarm", [(lose_heartbeat, "F50"), (lose_guard, "F51")])
@pytest.mark.parametrize("option, state", [(0, ENABLED), (1, FAULT), (2, DISABLED), (3, DISABLED)])
def test_a_lost_master_stops_the_axis_as_6007h_says(canopen, lose, alarm, option, state):
    master = canopen()
    node = master.node()
    node[0x6007] = option
    spin(master, node)
    master.nmt(START)
    lose(master, node)
    master.step(0.098)
    assert node.take_emergencies() == []
    master.step(0.008)
    assert [(e.code, e.register) for e in node.take_emergencies()] == [(0x8130, 0x11)]
    assert (node[0x6041] & STATE == QUICK_STOP) == (option == 3)
    master.step(3)
    assert node[0x6041] & STATE == state
    assert master.server.alarm() == (alarm if option == 1 else None)
    assert master.server.drive()["canopen"]["state"] == "pre-operational"
    assert (master.server.shaft()["speed_rpm"] > 590) == (option == 0)


def test_the_fault_is_reset_once_the_heartbeat_is_back(canopen):
    master = canopen()
    node = master.node()
    node[0x1029, 1] = 2
    lose_heartbeat(master, node)
    master.step(0.2)
    assert master.server.drive()["canopen"]["state"] == "stopped"
    assert [e.code for e in node.take_emergencies()] == [0x8130]
    master.nmt(PRE_OPERATIONAL)
    node[0x6040] = 0x80
    assert master.server.alarm() == "F50"
    master.send(0x700 + MASTER_ID, [5])
    for word in (0, 0, 0x80, 0):
        node[0x6040] = word
    assert node.take_emergencies() == [(0, 0, bytes(5))]
    assert (node[0x1001], node[0x1003, 0], node[0x1003, 1]) == (0, 1, 50 << 16 | 0x8130)


@pytest.mark.parametrize("command", [STOP, PRE_OPERATIONAL, RESET_COMMUNICATION])
def test_leaving_operational_while_enabled_is_a_fault(canopen, command):
    master = canopen()
    master.node().enable(1)
    master.nmt(START)
    master.nmt(command)
    master.step(0.01)
    assert master.server.alarm() == "F52"


def test_sync_is_lost_after_three_periods(canopen):
    master = canopen()
    master.node()[0x1006] = 10_000
    master.nmt(START)
    master.sync()
    master.step(0.019)
    assert master.server.alarm() is None
    master.step(0.004)
    assert master.server.alarm() == "F53"


def test_a_cut_cable_is_noticed_at_the_next_frame_and_told_once_it_is_mended(canopen):
    master = canopen()
    node = master.node()
    node[0x1017] = 10
    master.server.fault("link-down")
    master.take(0x701)
    master.step(0.05)
    assert (master.take(0x701), master.server.alarm()) == ([], "F55")
    master.server.fault("link-down", on=False)
    master.step(0.005)
    assert [e.code for e in node.take_emergencies()] == [0x8120]


def test_frame_loss_drops_so_many_frames(canopen):
    master = canopen()
    master.server.fault("frame-loss", count=2)
    for _ in range(3):
        master.send(0x601, bytes.fromhex("4000100000000000"))
    assert len(master.take(0x581)) == 1
