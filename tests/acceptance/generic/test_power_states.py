"""CiA 402's power state machine, and the ways to stop."""

import pytest
from pytest import approx

from tests.acceptance.generic.axis402 import (
    DISABLE_VOLTAGE, ENABLE, FAULT_RESET, HALT, PV, QUICK_STOP, REACHED, SHUTDOWN, SWITCH_ON, TURN)

WAY_TO = {
    "disabled": [], "ready": [SHUTDOWN], "switched on": [SHUTDOWN, SWITCH_ON],
    "enabled": [SHUTDOWN, SWITCH_ON, ENABLE]}
COMMANDS = [DISABLE_VOLTAGE, QUICK_STOP, SHUTDOWN, SWITCH_ON, ENABLE]
LEADS_TO = {
    "disabled": ["disabled", "disabled", "ready", "disabled", "disabled"],
    "ready": ["disabled", "disabled", "ready", "switched on", "enabled"],
    "switched on": ["disabled", "disabled", "ready", "switched on", "enabled"],
    "enabled": ["disabled", "disabled", "ready", "switched on", "enabled"]}

# From 10 turns a second, the first takes 0.2 s and the second 0.05 s.
RAMPS = {0x6084: 50 * TURN, 0x6085: 200 * TURN}


def turning(generic, values):
    axis = generic()
    axis.enable(PV, {0x60FF: 10 * TURN, **RAMPS, **values})
    axis.step(0.3)
    return axis


@pytest.mark.parametrize("start", WAY_TO)
def test_every_command_leads_where_the_standard_says(generic, start):
    axis = generic()
    for command, expected in zip(COMMANDS, LEADS_TO[start]):
        for word in [DISABLE_VOLTAGE, *WAY_TO[start]]:
            axis.control(word, 0.05)
        assert axis.state == start
        axis.control(command, 0.05)
        assert axis.state == expected


def test_a_skipped_state_is_explained(generic):
    axis = generic()
    axis.control(ENABLE, 0.01)
    assert 'controlword 000Fh has no effect in "switch on disabled"' in axis.server.log
    assert "write 6, then 7, then 15" in axis.server.axis()["why_not_moving"][0]


def test_operation_shows_only_once_the_brake_is_open(generic):
    axis = generic(rig="vertical")
    axis.control(SHUTDOWN)
    axis.control(ENABLE, 0)
    delay_s = axis["operation.energise_s"] + axis["brake.release_s"]
    assert axis.until(lambda: axis.state == "enabled") == approx(delay_s, abs=0.004)


@pytest.mark.parametrize("option, ramp_s, end", [
    (1, 0.2, "disabled"), (2, 0.05, "disabled"), (5, 0.2, "quick stop"), (6, 0.05, "quick stop")])
def test_a_quick_stop_takes_its_ramp_in_its_own_state(generic, option, ramp_s, end):
    axis = turning(generic, {0x605A: option})
    before = axis.turns
    axis.control(QUICK_STOP, ramp_s / 2)
    assert (axis.state, axis.rpm) == ("quick stop", approx(300, abs=15))
    axis.step(0.3)
    assert (axis.state, axis.rpm) == (end, approx(0, abs=1))
    assert axis.turns - before == approx(10 * ramp_s / 2, abs=0.02)


def test_a_quick_stop_at_rest_still_passes_through_its_state(generic):
    axis = generic()
    axis.enable(PV, {0x605A: 0})
    axis.control(QUICK_STOP, 0)
    assert axis.states_during(0.03) == ["quick stop", "disabled"]


def test_a_held_quick_stop_can_be_left_for_operation(generic):
    axis = turning(generic, {0x605A: 6})
    axis.control(QUICK_STOP, 0.2)
    assert axis.has(REACHED)
    axis.control(ENABLE, 0.3)
    assert (axis.state, axis.rpm) == ("enabled", approx(600, abs=3))


@pytest.mark.parametrize("command, option", [(SWITCH_ON, 0x605C), (SHUTDOWN, 0x605B)])
def test_leaving_operation_ramps_or_lets_go_as_its_option_says(generic, command, option):
    ramping = turning(generic, {option: 1, 0x6084: 100 * TURN})
    ramping.control(command, 0.05)
    assert (ramping.state, ramping.rpm) == ("enabled", approx(300, abs=15))
    coasting = turning(generic, {option: 0})
    coasting.control(command, 0.01)
    assert coasting.state != "enabled"
    assert coasting.server.shaft()["torque_nm"] == 0 and coasting.rpm > 550


@pytest.mark.parametrize("option, ramp_s", [(1, 0.2), (2, 0.05)])
def test_halt_stops_and_its_release_goes_on(generic, option, ramp_s):
    axis = turning(generic, {0x605D: option})
    axis.control(ENABLE | HALT)
    assert axis.until(lambda: axis.has(REACHED)) == approx(ramp_s, abs=0.012)
    axis.control(ENABLE, 0.3)
    assert axis.rpm == approx(600, abs=3)


def test_a_fault_goes_through_its_reaction_and_needs_an_edge_to_reset(generic):
    axis = turning(generic, {0x605E: 2})
    axis.server.fault("alarm:F17", True)
    assert axis.states_during(0.1) == ["fault reaction", "fault"]
    assert (axis[0x603F], axis.rpm) == (0x4310, approx(0, abs=1))
    axis.control(FAULT_RESET)
    axis.server.fault("alarm:F17", False)
    axis.step(0.01)
    assert axis.state == "fault"
    axis.control(DISABLE_VOLTAGE)
    axis.control(FAULT_RESET)
    assert (axis.state, axis[0x603F]) == ("disabled", 0)


def test_a_reset_during_the_reaction_is_lost(generic):
    axis = turning(generic, {0x605E: 1})
    axis.server.fault("alarm:F17", True)
    axis.step(0.01)
    axis.server.fault("alarm:F17", False)
    axis.step(0.01)
    axis.control(FAULT_RESET)
    assert axis.states_during(0.3) == ["fault reaction", "fault"]
    assert 'no effect in "fault reaction active"; let the stop end' in axis.server.log


def test_sto_takes_the_torque_away_at_once(generic):
    axis = turning(generic, {})
    axis.server.fault("sto", True)
    axis.step(0.02)
    assert (axis.state, axis.server.shaft()["torque_nm"]) == ("fault", 0)
