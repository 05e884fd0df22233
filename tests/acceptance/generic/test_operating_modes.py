"""The modes of operation but homing, with their limits, factors and polarity."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import RATED_NM
from tests.acceptance.generic.axis402 import (
    AT_ONCE, BIT_12, BIT_13, BLEND, CSP, CST, CSV, ENABLE, HALT, IP, LIMIT, PP, PT, PV, REACHED,
    RELATIVE, START, TURN)

GAIN_PER_S = 50


def at_zero(generic, mode, values=None, **options):
    axis = generic(**options)
    axis.enable(PP)
    axis.home(35)
    axis.set({0x6040: ENABLE, 0x607A: 0, **(values or {}), 0x6060: mode})
    return axis


def ramp(axis, key, step, cycles, start=0):
    for cycle in range(1, cycles + 1):
        axis.set({key: (start + step * cycle + 2**31) % 2**32 - 2**31}, 0.001)


def test_a_move_takes_the_time_of_its_trapezoid(generic):
    axis = at_zero(generic, PP, {0x6081: 10 * TURN, 0x6083: 100 * TURN, 0x6084: 50 * TURN})
    axis.set({0x607A: 5 * TURN, 0x6040: ENABLE | START}, 0)
    assert axis.until(lambda: axis[0x6062] == 5 * TURN) == approx(0.5 + 0.05 + 0.1, abs=0.003)
    assert axis.has(BIT_12) and not axis.has(REACHED)
    axis.control(ENABLE, 0.3)
    assert axis.has(REACHED) and not axis.has(BIT_12)
    assert axis.turns == approx(5, abs=0.001)


def test_a_second_set_point_waits_and_a_third_is_refused(generic):
    axis = at_zero(generic, PP)
    axis.set_point(2 * TURN)
    axis.set_point(-TURN)
    axis.set_point(7 * TURN)
    assert axis.has(BIT_12) and f"set-point {7 * TURN} is ignored" in axis.server.log
    axis.until(lambda: not axis.has(BIT_12))
    assert axis[0x6062] == approx(2 * TURN, abs=50)
    axis.step(1)
    assert axis.turns == approx(-1, abs=0.001)


def test_change_at_once_drops_the_move_under_way(generic):
    axis = at_zero(generic, PP)
    axis.set_point(100 * TURN)
    axis.step(0.2)
    axis.move_to(TURN, AT_ONCE)
    assert axis.turns == approx(1, abs=0.002)


def test_blending_passes_a_set_point_at_speed(generic):
    axis = at_zero(generic, PP, {0x6081: 10 * TURN})
    axis.set_point(2 * TURN)
    axis.set_point(6 * TURN, BLEND)
    axis.until(lambda: not axis.has(BIT_12))
    assert (axis[0x6062], axis[0x606B]) == (approx(2 * TURN, rel=0.02), approx(10 * TURN))


def test_relative_moves_lose_no_count_through_an_awkward_gear(generic):
    axis = at_zero(generic, PP, set={"6092:01": 3000})
    axis.set({0x6081: 30000, 0x6083: 3000000, 0x6084: 3000000})
    for _ in range(30):
        axis.set_point(100, RELATIVE)
        axis.step(0.02)
    assert axis[0x60FC] == TURN


def test_a_halted_move_goes_on_to_its_target(generic):
    axis = at_zero(generic, PP)
    axis.set_point(5 * TURN)
    axis.step(0.2)
    axis.control(ENABLE | HALT, 0.4)
    assert axis.has(REACHED) and 1 < axis.turns < 3
    axis.control(ENABLE, 1)
    assert axis.turns == approx(5, abs=0.001)


def test_a_software_limit_ends_a_move_on_the_limit(generic):
    axis = at_zero(generic, PP, {"607D:02": 2 * TURN})
    axis.set_point(5 * TURN)
    axis.step(1)
    assert axis.has(LIMIT) and axis.turns == approx(2, abs=0.001)
    axis.move_to(0)
    assert not axis.has(LIMIT)


def test_a_limit_switch_stops_one_direction_only(generic):
    axis = at_zero(generic, PV, {0x60FF: 20 * TURN}, rig="ballscrew", set={"gain.inertia_ratio": 5})
    axis.step(2)
    assert axis.has(LIMIT) and axis[0x60FD] & 7 == 2 and 20 < axis.turns < 20.5
    axis.set({0x60FF: -20 * TURN}, 0.5)
    assert not axis.has(LIMIT) and axis.rpm == approx(-1200, abs=5)


def test_profile_velocity_ramps_and_reports(generic):
    axis = at_zero(generic, PV, {0x6083: 20 * TURN})
    assert axis.has(BIT_12)
    axis.set({0x60FF: 10 * TURN}, 0.25)
    assert axis.rpm == approx(300, abs=3) and not axis.has(REACHED)
    axis.step(0.4)
    assert axis.has(REACHED) and not axis.has(BIT_12)
    assert axis[0x606C] == approx(10 * TURN, rel=0.005)


def test_profile_torque_follows_its_slope(generic):
    axis = at_zero(generic, PT, {0x6087: 1000})
    axis.server.fault("jam", True)
    axis.set({0x6071: 500}, 0.25)
    assert axis[0x6077] == approx(250, abs=15) and not axis.has(REACHED)
    axis.step(0.3)
    assert axis.has(REACHED)
    assert axis.server.shaft()["torque_nm"] == approx(0.5 * RATED_NM, rel=0.02)


@pytest.mark.parametrize("mode, command", [
    (PV, 0x60FF), (CSV, 0x60FF), (PT, 0x6071), (CST, 0x6071)])
def test_the_maximum_velocity_bounds_every_mode(generic, mode, command):
    axis = at_zero(generic, mode, {0x607F: 5 * TURN})
    axis.set({command: 20 * TURN if command == 0x60FF else 200}, 0.5)
    assert axis.rpm == approx(300, abs=3)


@pytest.mark.parametrize("limit", [0x6072, 0x60E0])
def test_the_torque_limits_bound_the_command(generic, limit):
    axis = at_zero(generic, CST, {limit: 300})
    axis.server.fault("jam", True)
    axis.set({0x6071: 800, 0x60B2: 100}, 0.05)
    assert axis[0x6074] == 300
    axis.set({limit: 3000}, 0.05)
    assert axis[0x6074] == 900


def test_csp_lags_by_speed_over_gain_until_the_speed_is_fed_forward(generic):
    axis = at_zero(generic, CSP)
    ramp(axis, 0x607A, 1000, 200)
    assert axis[0x60F4] == approx(1e6 / GAIN_PER_S, rel=0.01) and axis.has(BIT_12)
    axis[0x60B1] = 1_000_000
    ramp(axis, 0x607A, 1000, 200, 200_000)
    assert axis[0x60F4] == approx(0, abs=200)


def test_csp_passes_the_32_bit_wrap(generic):
    axis = generic()
    axis.enable(PP, {0x607C: 2**31 - 50_000})
    axis.home(35)
    axis.set({0x6040: ENABLE, 0x607A: 2**31 - 50_000, 0x6060: CSP})
    ramp(axis, 0x607A, 1000, 100, 2**31 - 50_000)
    axis.step(0.3)
    assert axis[0x6064] == approx(-2**31 + 50_000, abs=10)
    assert axis.turns == approx(100_000 / TURN, abs=0.001)


@pytest.mark.parametrize("turns, state", [(1, "enabled"), (5, "fault")])
def test_a_stale_target_makes_the_axis_lunge_or_trip(generic, turns, state):
    axis = generic()
    axis.set({0x6060: CSP, 0x607A: axis[0x6064] + turns * TURN, 0x6040: 6})
    axis.control(ENABLE, 0.3)
    assert axis.state == state and "stale target" in axis.server.log
    if state == "fault":
        assert axis[0x603F] == 0x8611 and axis.has(BIT_13)
    else:
        assert axis.turns == approx(turns, abs=0.01)


def test_interpolation_spreads_a_point_over_its_period(generic):
    axis = at_zero(generic, IP, {"60C2:01": 20})
    axis.control(ENABLE | START)
    axis.set({"60C1:01": 8000}, 0.01)
    assert axis[0x6062] == approx(4000, abs=50) and axis.has(BIT_12)


def test_polarity_turns_commands_and_readings_round(generic):
    axis = at_zero(generic, PP, {0x607E: 0xC0})
    axis.move_to(TURN)
    assert (axis.turns, axis[0x6064]) == (approx(-1, abs=0.002), approx(TURN, abs=200))
    axis.set({0x6060: PV, 0x60FF: 5 * TURN}, 0.3)
    assert (axis.rpm, axis[0x606C]) == (approx(-300, abs=3), approx(5 * TURN, rel=0.01))


def test_gear_ratio_and_feed_constant_make_the_unit(generic):
    axis = at_zero(generic, PP, set={"6091:01": 5, "6091:02": 2, "6092:01": 360})
    axis.set({0x6081: 720, 0x6083: 7200, 0x6084: 7200, 0x6067: 0})
    axis.set_point(720)
    axis.step(2)
    assert (axis.turns, axis[0x6064]) == (approx(5, abs=0.001), 720)


def test_a_change_of_mode_at_speed_makes_no_bump(generic):
    axis = at_zero(generic, PV, {0x60FF: 10 * TURN, 0x6084: 10 * TURN})
    axis.step(0.3)
    axis.set({0x6060: PP}, 0)
    for hundredths in range(1, 20):
        axis.step(0.01)
        assert axis.rpm == approx(600 * (1 - hundredths / 100), abs=3)
    assert axis[0x6061] == PP
