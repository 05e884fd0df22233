"""The manual's procedures and formulas, by section. Its gear is in test_b1e_motion.py."""

import pytest
from pytest import approx

from tests.acceptance.b1e.bench import (
    ATTAINED, CSP, CST, CSV, HM, LIMIT, RPM, TURN, abort_of, alarm_of, enable, follow, preop,
    reconnect, running, spin)
from tests.support.ethercat import INPUTS, State

SAVE = 0x65766173
ERROR_CODE = 0x603F0010
LAST = 2**31 - 1


def test_4_4_4_603fh_is_added_to_a_mapping_and_a_save_keeps_it(ethercat):
    line, slave = preop(ethercat)
    slave.write(0x1600, 0, 0)
    assert abort_of(slave.write, 0x1600, 3, ERROR_CODE) == 0x06040041  # as printed: it is an input
    slave.write(0x1600, 0, 12)

    slave.assign(INPUTS, 0x1A01)
    slave.write(0x1A01, 0, 0)
    slave.write(0x1A01, 3, ERROR_CODE)
    slave.write(0x1A01, 0, 3)
    slave.write(0x1010, 1, SAVE)
    line.server.power_cycle()
    line.to_preop()
    line.to_safeop()
    line.server.fault("alarm:Err12.0")
    line.server.step(0.003)
    line.exchange()
    assert line.slaves[0].inputs.data[6:] == bytes([0x0C, 0xFF])


@pytest.mark.parametrize("outputs, inputs", [(0, 0), (1, 0x22)])
def test_4_4_5_an_activated_sync0_makes_any_sync_mode_2(ethercat, outputs, inputs):
    line, slave = preop(ethercat)
    slave.write(0x1C32, 1, outputs)
    slave.write(0x1C33, 1, inputs)
    line.to_safeop()
    for index, supported, copy_ns in [(0x1C32, 0x04, 500_000), (0x1C33, 0x24, 400_000)]:
        assert [slave.read(index, sub) for sub in (0, 1, 2, 4, 5, 6, 9, 10)] == [
            0x20, 2, 10**6, supported, 17000, copy_ns, 0, 10**6]


def test_4_4_7_only_save_stores_and_attribute_c_waits_for_the_restart(ethercat):
    line, slave = preop(ethercat)
    assert abort_of(slave.write, 0x1010, 0, 1) == 0x06010002
    assert abort_of(slave.write, 0x1010, 1, SAVE + 1) == 0x08000020
    slave.write(0x3713, 0, 130)
    slave.write(0x1010, 1, SAVE)
    slave.write(0x3100, 0, 555)
    assert line.server.drive()["outputs"]["SO2"]
    line.server.power_cycle()
    line.server.step(0.003)
    assert (line.server.drive()["outputs"]["SO2"], line.server.read("Pr1.00")) == (False, 480)


def test_6_6_2_the_target_is_607ah_and_60b0h(script):
    with script() as drive:
        enable(drive, CSP)
        drive.write({"607A": 3000, "60B0": -1000})
        drive.expect("6062", 2000, within=0.002)
        drive.expect("6064", 2000, 3, within=0.3)


def test_6_6_1_60b1h_feeds_the_position_loop_forward(script):
    with script({"Pr1.00": 500}) as drive:
        enable(drive, CSP)
        drive.write({"60B1": 50_000})
        drive.wait(0.25)
        drive.expect("60F4", -50_000 / 50, 5)


def test_6_7_2_the_speed_is_60ffh_and_60b1h_up_to_the_6080h_of_the_last_rest(script):
    with script({"6080:00": 700}) as drive:
        spin(drive, CSV)
        for values, rpm in [({"60B1": -3 * TURN}, 420), ({"60B1": 3 * TURN}, 700),
                            ({"6080": 300}, 700), ({"60FF": -3 * TURN}, 0),
                            ({"60FF": 9 * TURN}, 300)]:
            drive.write(values)
            drive.wait(0.08)
            drive.expect(RPM, rpm, 5)


def test_6_8_1_the_torque_is_6071h_and_60b2h_up_to_the_lower_limit(script):
    with script() as drive:
        enable(drive, CST)
        drive.fault("jam")
        for values, torque in [({"6071": 500, "60B2": 300}, 800), ({"6072": 700}, 700),
                               ({"Pr5.14": 60}, 600), ({"60B2": -1500}, -600)]:
            drive.write(values)
            drive.wait(0.01)
            drive.expect("6074", torque, 1)
            drive.expect("shaft.torque_nm", 1.27 * torque / 1000, 0.02)


@pytest.mark.parametrize("polarity, sign", [(0, 1), (224, -1)])
def test_6_9_2_the_formula_for_an_absolute_position(ethercat, polarity, sign):
    line, slave = preop(ethercat, {"Pr0.11": 0})
    server, axis = line.server, line.axis()
    start, start_rev = axis[0x6063], server.shaft()["position_rev"]
    assert 0 <= start < TURN  # M is 0
    server.write(**{"6060": CSV, "60FF": 30 * TURN})
    for word, seconds in [(0x06, 0.002), (0x0F, 0.2), (0x00, 0.1)]:
        server.write(**{"6040": word})
        server.step(seconds)
    counts = start + (server.shaft()["position_rev"] - start_rev) * TURN
    assert counts > 2 * TURN
    for place, value in [((0x6091, 1), 8), ((0x607E, 0), polarity), ((0x607C, 0), 5000)]:
        slave.write(*place, value)
    reconnect(line)
    assert axis[0x6063] == approx(sign * counts, abs=2) == axis[0x60FC]
    assert axis[0x6064] == approx(axis[0x6063] / 8 + sign * 5000, abs=1) == axis[0x6062]
    axis[0x6060] = HM
    assert axis[0x6041] & ATTAINED


def test_6_9_2_an_incremental_position_and_its_homing_end_with_the_next_preop(ethercat):
    limits = {"607D:01": -TURN, "607D:02": TURN, "607C:00": 2 * TURN, "6098:00": 37}
    line, _ = preop(ethercat, limits)
    axis = line.axis()

    def shown(mode, bit):
        axis[0x6060] = mode
        line.server.step(0.003)
        return axis[0x6041] & bit

    axis[0x6060], axis[0x6040] = HM, 0x10
    assert (shown(HM, ATTAINED), shown(CSP, LIMIT)) == (ATTAINED, LIMIT)
    reconnect(line)
    assert (shown(HM, ATTAINED), shown(CSP, LIMIT)) == (0, 0)
    assert (axis[0x6063], axis[0x6064]) == (0, 2 * TURN)


def test_6_9_2_with_polarity_224_pot_blocks_clockwise_motion(script):
    with script({"607E:00": 224}) as drive:
        enable(drive, CSV)
        drive.write({"60FF": 5 * TURN})
        drive.wait(0.08)
        drive.expect(RPM, -300, 5)
        drive.expect("606C", 5 * TURN, TURN // 10)
        drive.input("SI1", False)
        drive.expect(RPM, 0, 30, within=0.02)
        drive.expect("60FD", 2, mask=7)


@pytest.mark.parametrize("lowest, highest, alarm", [
    (0, 0, None), (0, LAST, "Err88.3"), (-LAST - 1, LAST, "Err88.3")])
def test_6_6_1_a_position_may_wrap_only_without_software_limits(ethercat, lowest, highest, alarm):
    line, axis = running(ethercat, CSP, {
        "Pr0.11": 0, "607C:00": LAST - TURN // 2, "607D:01": lowest, "607D:02": highest})
    follow(line, axis, 1000, 10)
    assert alarm_of(line) is None
    for _ in range(60):
        axis[0x607A] = (axis[0x607A] + 1000 + 2**31) % 2**32 - 2**31
        line.cycle()
    assert (alarm_of(line), axis.slave.status()) == (alarm, (State.OP, 0))
    assert alarm or axis[0x6064] < -LAST + TURN
