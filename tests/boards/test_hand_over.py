"""Ticks cut into the background's work at every instruction: hand_over/ has the image."""

from tools.board.emulator import run_to_reset

BREAKING_STRAP = 1 << 8
SWEEPS = {
    "gains_by_modbus", "commands_by_modbus", "commands_by_rpdo", "commands_at_sync",
    "settings_by_ethercat", "snapshot", "monitors_by_modbus", "tpdo",
}


def test_no_tick_tears_a_value_or_finds_half_a_set():
    sweeps = run_to_reset("hand_over")
    assert {name: torn for name, (_, torn) in sweeps.items()} == dict.fromkeys(SWEEPS, 0)
    assert all(points > 300 for points, _ in sweeps.values())


def test_each_sweep_finds_a_hand_over_that_is_broken():
    sweeps = run_to_reset("hand_over", BREAKING_STRAP)
    assert {name for name, (_, torn) in sweeps.items() if torn} == SWEEPS
