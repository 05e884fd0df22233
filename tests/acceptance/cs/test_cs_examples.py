"""The manual's procedures and figures, by its sections."""

import struct

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import START_TURNS, place, record, speed
from tests.acceptance.cs.bench import (
    ATTAINED, IN_POSITION, LIMIT, NODE, ON_CANOPEN, PLACE, POSITIONING, RATED_NM,
    REACHED, S_ON, SPEED, TORQUE, TURN, Z_CLAMP, alarm, bits, control, enable, fault, has, load,
    near, put, train, wait)
from tests.support.canopen import PRE_OPERATIONAL, START, STOP, SdoAbort
from tests.support.modbus import frame

LINES_2500 = {"Pn001": 0x2111}


def test_2_3_the_speed_holds_to_a_ten_thousandth_under_the_rated_load(cs):
    drive = cs(Pn004=2, Pn087=3000)
    control(drive, S_ON, 0.4)
    drive.load(RATED_NM)
    drive.step(0.2)
    before = place(drive)
    drive.step(0.2)
    assert (place(drive) - before) / 0.2 * 60 == approx(3000, rel=1e-4)


def test_2_3_the_speed_goes_down_to_a_five_thousandth_of_the_highest(play):
    play({"Pn004": 2, "Pn087": 1}, bits(S_ON, 1.2), near(PLACE, START_TURNS + 1.2 / 60, 0.001))


def test_4_1_1_with_cn1_unplugged_the_display_shows_both_limits_in_turn(serve):
    drive = serve(model="cs")
    for terminal in ("DI3", "DI4"):
        drive.input(terminal, False)
    shown = record(drive, lambda _: drive.call("GET", "/api/drives/0/panel")["text"], 2, 0.25)
    assert {text.strip() for text in shown} == {"Pot", "not"}


def test_4_1_2_the_trial_run_by_pulses(play):
    rate_hz = round(100 / 60 * 10000)
    play(LINES_2500, bits(S_ON, 0.01), train(10000, rate_hz, 0.3),
         near("Un008", rate_hz / 1000, 1), near("Un000", 100, 2), wait(0.4),
         near("Un009", 0), near("Un010", 1), near("Un013", 0, 1),
         near(PLACE, START_TURNS + 1, 2e-4))


@pytest.mark.parametrize("digit, rpm", [(0, 100), (1, -100)])
def test_4_3_2_p_ot_stops_what_pn002_calls_forward(play, digit, rpm):
    play({"Pn004": 2, "Pn002": digit << 12, "Pn006": 0x0030}, {"input": {"DI4": False}},
         bits(S_ON, 0.05), near(SPEED, rpm, 2), {"input": {"DI3": False}}, wait(0.05),
         near(SPEED, 0, 2))


@pytest.mark.parametrize("numerator, denominator, count, turns", [
    (10000, 6000, 6000, 1), (30000, 3600, 3600, 3), (20000, 31400, 31400, 2),
    (100, 1, 100, 1), (1, 100, 20000, 0.02)])
def test_4_4_2_gears_need_no_reducing_and_go_from_a_hundredth_to_a_hundred(
        play, numerator, denominator, count, turns):
    play(LINES_2500 | {"Pn022": numerator, "Pn023": denominator}, bits(S_ON, 0.01),
         train(count, 5 * count, 0.3), near(PLACE, START_TURNS + turns, 2e-4), alarm(None))


def test_4_5_1_a_speed_above_the_motors_highest_is_cut_to_that(play):
    play({"Pn004": 1, "Pn080": 6000}, bits(S_ON | 0x80, 0.7), near(SPEED, 5000, 5), alarm(None))


def test_4_5_6_the_zero_clamp_waits_for_a_slow_shaft_and_then_ignores_the_command(play):
    play({"Pn004": 2}, bits(S_ON | Z_CLAMP, 0.05), near(PLACE, START_TURNS, 1 / TURN),
         load(1), wait(0.25), near(PLACE, START_TURNS, 1 / TURN), load(0),
         bits(S_ON, 0.1), bits(S_ON | Z_CLAMP, 0.05), near(SPEED, 100, 2),
         put({"Pn087": -100}, 0.1), near(SPEED, 0, 2))


def test_4_6_1_a_limit_above_the_motors_peak_is_cut_to_that(play):
    play({"Pn004": 2, "Pn026": 350}, fault("jam"), bits(S_ON, 0.1),
         near(TORQUE, 3 * RATED_NM, 0.05))


def test_4_7_1_the_reset_terminal_works_once_the_cause_has_gone(play):
    press = [({"input": {"DI5": on}}, wait(0.005)) for on in (True, False)]
    play({"Pn092": 0, "Pn065": 0x7654}, fault("mains-surge"), wait(0.1), press, near("DO4", 0),
         fault("mains-surge", False), wait(0.5), near("DO4", 0), press, near("DO4", 1))


@pytest.mark.parametrize("switches, terminal, conducts", [
    (0x0000, "DI3", 0), (0x0000, "DI4", 0), (0x0110, "DI3", 1), (0x0110, "DI4", 1)])
def test_4_7_5_ot_goes_off_at_a_limit_that_counts(play, switches, terminal, conducts):
    play({"Pn002": switches, "Pn062": 0x0314}, wait(0.005), near("DO1", 1),
         {"input": {terminal: False}}, wait(0.005), near("DO1", conducts))


def test_5_2_6_lost_turns_are_cleared_and_the_drive_restarted(play):
    play({}, fault("encoder-battery"), {"power-cycle": None}, fault("encoder-battery", False),
         {"power-cycle": None}, wait(0.01), alarm("A.57"), put({"Ope": 0x10}, 0.01),
         {"power-cycle": None}, wait(0.01), alarm(None))


def test_6_1_three_drives_share_a_line(serve):
    line = serve("--count", 3, model="cs")
    with line.port() as port:
        for station in (1, 2, 3):
            request = frame(f"{station:02X} 06 00 25 00 {station:02X}")
            assert port.ask(request) == request
    assert [line.read("Pn037", drive) for drive in range(3)] == [1, 2, 3]


def test_7_1_ten_turns_a_hundred_times_a_minute(play):
    def move(target):
        return put({"Pn290": target & 0xFFFF, "Pn291": target >> 16}, 0.3), \
            has("Pn309", IN_POSITION, 0), wait(0.298), has("Pn309", IN_POSITION, IN_POSITION), \
            near(PLACE, START_TURNS + target / 10000, 2e-4)
    play(LINES_2500 | POSITIONING | {"Pn293": 50, "Pn294": 50},
         put({"Pn292": 2000, "Pn305": S_ON}, 0.01), move(100_000), move(200_000))


def test_8_12_pn239_is_the_inductance_that_the_current_loop_reckons_with(play):
    # At 100 Hz the current has made 1 - 1/e of its step in 1.6 ms; with half the gain, 1 - 1/√e.
    slow = {"Pn004": 6, "Pn250": 200, "Pn251": 0, "Pn018": 0}
    for raw, share in ((900, 0.63), (450, 0.39)):
        play(slow | {"Pn239": raw}, fault("jam"), bits(S_ON, 0.02), put({"Pn069": 1000}, 0.001),
             near(TORQUE, share * RATED_NM, 0.1 * RATED_NM))


def test_8_12_one_inductance_serves_a_salient_motor(play):
    play({"Pn004": 2, "Pn087": 3000}, near("Pn239", 327), bits(S_ON, 0.35),
         {"load": {"torque_nm": 2.39}}, wait(0.15), near(SPEED, 3000, 2),
         near("motor.current_d_a", 0, 0.1), rig="base: bench-750w")


@pytest.mark.parametrize("command, takes_sdo, takes_pdo", [
    (PRE_OPERATIONAL, True, False), (START, True, True), (STOP, False, False)])
def test_9_3_2_what_each_nmt_state_lets_through(bus, command, takes_sdo, takes_pdo):
    master, _, drive = bus()
    master.nmt(command)
    master.send(0x200 + NODE, struct.pack("<Hb", 6, 1))
    master.send(0x600 + NODE, bytes.fromhex("4000100000000000"))
    assert (bool(master.take(0x580 + NODE)), drive.read("6040") == 6) == (takes_sdo, takes_pdo)


def test_9_3_4_the_five_steps_of_a_mapping_and_its_two_rules(bus):
    master, node, _ = bus()
    node[0x1A00, 0] = 0
    node[0x1800, 2] = 1
    for sub, entry in enumerate((0x60410010, 0x60610008, 0x60640020, 0x60640020), 1):
        node[0x1A00, sub] = entry
    with pytest.raises(SdoAbort, match="06040042"):
        node[0x1A00, 0] = 4
    node[0x1A00, 4], node[0x1A00, 0] = 0x60600008, 4
    master.nmt(START)
    master.sync()
    assert [struct.unpack("<Hbib", data) for data in master.take(0x180 + NODE)] == [
        (0x50, 1, 0, 1)]


def test_9_4_2_the_transitions_of_a_motor_at_rest(play):
    disabled, ready, switched_on, enabled = (0x4F, 0x40), (0x6F, 0x21), (0x6F, 0x23), (0x6F, 0x27)
    way = [(0x0F, disabled), (6, ready), (2, disabled), (6, ready), (7, switched_on), (6, ready),
           (7, switched_on), (0, disabled), (6, ready), (7, switched_on), (15, enabled),
           (7, switched_on), (15, enabled), (6, ready), (7, switched_on), (15, enabled),
           (0, disabled), (6, ready), (7, switched_on), (15, enabled), (11, disabled)]
    play(ON_CANOPEN, [(put({"6040": word}, 0.03), has("6041", 0xC380 | mask, state))
                      for word, (mask, state) in way],
         fault("alarm:A.04"), wait(0.01), fault("alarm:A.04", False), has("6041", 0x4F, 0x08),
         wait(0.01), put({"6040": 0x80}, 0.01), has("6041", *disabled))


def test_9_5_3_the_worked_acceleration_and_position(play):
    factor = {"6091:01": 2, "6092:01": 10, "6083": 100, "6084": 1000, "6081": 100, "607A": 50}
    play(ON_CANOPEN | LINES_2500, put(factor), enable(1), put({"6040": 0x1F}, 0.508),
         near(SPEED, 1200 * 0.5, 5), wait(0.7), near("6063", 100_000, 1), near("6064", 50))


def test_9_5_4_polarity_turns_a_move_round_and_not_its_reading(play):
    play(ON_CANOPEN, put({"607E": 0x80, "607A": 8192, "6081": TURN}), enable(1),
         put({"6040": 0x1F}, 0.4), near(PLACE, START_TURNS - 0.25, 1e-4), near("6064", -8192, 1))


def test_9_6_1_a_pdo_with_a_mode_that_the_drive_lacks_changes_nothing(bus):
    master, node, _ = bus()
    master.nmt(START)
    master.send(0x200 + NODE, struct.pack("<Hb", 6, 8))
    assert (node[0x6061], node[0x6041] & 0x6F, node.take_emergencies()) == (1, 0x21, [])


def test_9_6_2_the_steps_of_profile_velocity(play):
    play(ON_CANOPEN, enable(3), put({"6083": 10 * TURN, "6084": 20 * TURN, "60FF": 2 * TURN}, 0.1),
         near("606B", TURN, 500), has("6041", REACHED, 0), wait(0.15), near("606C", 2 * TURN, 600),
         near("6069", 120, 2), has("6041", REACHED, REACHED), put({"60FF": 0}, 0.05),
         near(SPEED, 60, 3))


def test_9_6_3_the_steps_of_profile_position(play):
    play(ON_CANOPEN, put({"607A": TURN, "6081": 4 * TURN, "6083": 10**7, "6084": 10**7}),
         enable(1), put({"6040": 0x1F}, 0.1), has("6041", REACHED | ATTAINED, ATTAINED),
         near("60F4", 4 * TURN / 260, 10), near("60FA", 240, 3), wait(0.25),
         [near(key, TURN, 1) for key in ("6062", "6063", "6064", "60FC")],
         has("6041", REACHED, REACHED))


def test_9_6_4_the_steps_of_homing(play):
    play(ON_CANOPEN, put({"607C": 500, "6098": 17, "6099:02": 5000, "609A": 10**6}), enable(6),
         put({"6040": 0x1F}, 0.1), near(SPEED, -50000 / TURN * 60, 2),
         has("6041", 0x3400, REACHED | ATTAINED, within=2), near("6064", 500, 10),
         near(PLACE, START_TURNS - 0.3, 0.002), put({"6060": 1}, 0.002), near("6061", 1),
         rig="switches: {negative_limit: {at_turns: -0.3}}")


def test_9_6_5_a_set_point_is_spread_over_60c2h(bus):
    master, node, drive = bus(Pn024=0)
    node[0x60C0], node[0x60C2, 1] = 0, 100
    node.enable(7)
    node[0x6040] = 0x1F
    node[0x60C1, 1] = TURN // 2
    master.sync()
    master.step(0.05)
    assert speed(drive) == approx(300, abs=5)


@pytest.mark.parametrize("option", range(4))
def test_9_6_6_the_way_out_of_a_limit(play, option):
    play(ON_CANOPEN, put({"2003": option}), enable(3), put({"60FF": 2 * TURN}),
         has("6041", LIMIT, LIMIT, within=0.3), wait(0.15), near(SPEED, 0, 10), has("60FD", 3, 2),
         alarm(None), put({"60FF": -2 * TURN}), has("6041", LIMIT, 0, within=0.3),
         rig="switches: {positive_limit: {at_turns: 0.25}}")


def test_9_7_2_the_factorys_607dh_lets_an_axis_turn_for_ever(play):
    play(ON_CANOPEN, put({"6092:01": 2**30, "6083": 2**32 - 1}), enable(3),
         put({"60FF": 2**31 - 1}, 1.5), near(SPEED, 120, 2), has("6041", LIMIT, 0))


def test_9_7_2_603fh_keeps_the_latest_error_after_a_reset(bus):
    master, node, drive = bus()
    for on in (True, False):
        drive.fault("alarm:A.04", on)
        master.step(0.01)
    node[0x6040] = 0x80
    master.step(0.01)
    assert (node[0x2000], node[0x603F], node[0x1003, 1]) == (0, 0x3210, 4 << 16 | 0x3210)


def test_9_9_node_1_is_set_up_by_sdo_and_then_run_by_its_factory_pdos(bus):
    master, node, _ = bus(Pn074=1, Pn075=5)
    node[0x6083] = node[0x6084] = 10**7
    master.nmt(START)
    master.send(0x301, struct.pack("<iI", TURN, 10 * TURN))
    for controlword in (0x06, 0x07, 0x0F, 0x1F):
        master.send(0x201, struct.pack("<Hb", controlword, 1))
        master.step(0.01)
    master.step(0.25)
    statusword, position = struct.unpack("<Hi", master.take(0x181)[-1])
    assert (statusword & (REACHED | 0x6F), position) == (REACHED | 0x27, approx(TURN, abs=1))
