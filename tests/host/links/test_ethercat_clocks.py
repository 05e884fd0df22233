"""How frames move time in lock-step, and what real time holds against a master."""

import signal
import time

import pytest

from tests.support.ethercat import State

SYNC_MANAGER_WATCHDOG = 0x001B


def ramp(line, cycles=200):
    """The inputs of every cycle of a move."""
    line.to_op()
    axes = [line.axis(drive) for drive in range(len(line.slaves))]
    for axis in axes:
        axis.enable()
    inputs = []
    for cycle in range(cycles):
        for axis in axes:
            axis[0x607A] += 10 * cycle
        line.cycle()
        inputs.append([slave.inputs.data for slave in line.slaves])
    return inputs


def time_s(line):
    return line.server.drive()["time_s"]


def test_two_runs_of_one_sequence_give_identical_bits(ethercat, tmp_path):
    lines = [ethercat(model="sv3", count=2, rig="ballscrew", pcap=f"{n}.pcap") for n in (0, 1)]
    first, second = map(ramp, lines)
    assert first == second and first[0] != first[-1]
    assert lines[0].server.shaft(1) == lines[1].server.shaft(1)
    assert (tmp_path / "0.pcap").read_bytes() == (tmp_path / "1.pcap").read_bytes()


@pytest.mark.parametrize("cycle_ns", [250_000, 1_000_000, 4_000_000])
def test_an_exchange_moves_one_period_of_sync0(ethercat, cycle_ns):
    line = ethercat(cycle_ns=cycle_ns)
    line.to_op()
    before_s = time_s(line)
    line.cycle(100)
    assert time_s(line) - before_s == pytest.approx(100 * cycle_ns / 1e9, abs=50e-6)


def test_without_sync0_an_exchange_moves_the_cycle_of_the_option(ethercat):
    line = ethercat(cycle=2)
    line.to_op(dc=False)
    before_s = time_s(line)
    line.cycle(50)
    assert time_s(line) - before_s == pytest.approx(0.1)


def test_nothing_else_moves_time_while_process_data_flows(ethercat):
    line = ethercat(modbus_tcp=0)
    line.to_op()
    before_s = time_s(line)
    line.slaves[0].read(0x1018, 1)
    line.slaves[0].status()
    with line.server.connect() as gateway:
        gateway.sendall(bytes.fromhex("0001 0000 0006 01 03 0000 0001"))
        assert gateway.recv(100)
    assert time_s(line) == before_s


def test_a_step_request_counts_from_where_the_frames_have_led(ethercat):
    line = ethercat()
    line.to_op(dc=False)
    line.cycle(100)
    before_s = time_s(line)
    line.server.step(0.002)
    assert time_s(line) - before_s == pytest.approx(0.002)


def test_a_master_that_pauses_in_lock_step_trips_nothing(ethercat):
    line = ethercat(model="sv3")
    ramp(line, 10)
    time.sleep(2)
    line.cycle(10)
    assert line.slaves[0].status() == (State.OP, 0)
    assert line.axis().state == "operation enabled" and line.server.alarm() is None


@pytest.mark.parametrize("model, dc", [("generic", False), ("generic", True), ("sv3", True)])
def test_a_master_that_sends_one_frame_and_then_polls_gets_to_op(ethercat, model, dc):
    line = ethercat(model=model, count=2)
    line.to_safeop(dc)
    line.exchange()
    for slave in line.slaves:
        slave.request(State.OP)
    assert line.exchange() == 6


def test_a_master_that_splits_lrd_and_lwr_moves_one_cycle_a_pair(ethercat):
    line = ethercat(model="sv3", count=2)
    line.splits_lrw = True
    ramp(line, 10)
    before_s = time_s(line)
    line.cycle(400)
    assert time_s(line) - before_s == pytest.approx(0.4, abs=50e-6)
    assert line.axis(1)[0x6064] == pytest.approx(line.axis(1)[0x607A], abs=100)


def test_process_data_over_several_frames_is_one_cycle(ethercat):
    line = ethercat(model="sv3", count=48)
    line.to_op()
    assert len(line.process_datagrams()) > 1
    before_s = time_s(line)
    line.cycle(20)
    assert time_s(line) - before_s == pytest.approx(0.02, abs=50e-6)


# In real time the allowance is wide, so that a busy machine cannot trip these before they mean to.

def test_a_master_that_pauses_in_real_time_trips_the_watchdog(ethercat):
    line = ethercat(clock="realtime", jitter_allowance=1000)
    line.to_op(dc=False)
    line.cycle(10)
    assert line.slaves[0].status() == (State.OP, 0)
    deadline = time.monotonic() + 30  # a stall of the server counts against no watchdog
    while line.slaves[0].status() == (State.OP, 0) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert line.slaves[0].status() == (State.SAFEOP, SYNC_MANAGER_WATCHDOG)
    assert "watchdog" in line.log


def test_a_gap_within_the_allowance_trips_nothing(ethercat):
    line = ethercat(model="sv3", clock="realtime", jitter_allowance=5000)
    ramp(line, 10)
    time.sleep(0.3)  # three times the chip's watchdog
    line.cycle(20)
    assert line.slaves[0].status() == (State.OP, 0) and line.server.alarm() is None


def test_a_stall_of_the_server_is_not_held_against_the_master(ethercat):
    line = ethercat(model="sv3", clock="realtime", jitter_allowance=1000)
    ramp(line, 10)
    line.server.process.send_signal(signal.SIGSTOP)
    line.wire.send(line.process_datagrams())
    time.sleep(2)
    line.server.process.send_signal(signal.SIGCONT)
    line.wire.receive()
    line.axis().run_until(lambda: time_s(line) > 2.3)
    assert line.slaves[0].status() == (State.OP, 0) and line.server.alarm() is None
    assert "behind real time" in line.log
