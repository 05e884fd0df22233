"""Changing any setting of the core changes the motion, an output or a bus reply, as it should.

Each case of cases/ is played twice, without its change and with it.
"""

import importlib
import re
from pathlib import Path

import pytest

from tests.acceptance.settings.case import POSITION, STATUS, TORQUE
from tests.acceptance.settings.exercise import Dialogue
from tests.acceptance.settings.exercises import LOAD_STEP
from tests.acceptance.settings.inventory import ROOT, all_settings, handles, parameters
from tests.acceptance.settings.player import converse, play

SUBJECTS = {path.stem: importlib.import_module(f"tests.acceptance.settings.cases.{path.stem}").CASES
            for path in sorted(Path(__file__).with_name("cases").glob("*.py"))}
CASES = [case for cases in SUBJECTS.values() for case in cases]

# No parameter of any model reaches these, which a test below checks.
WITHOUT_PARAMETER = {
    r"stage\.(rated_current_a|link_nominal_v|\w+_per_count)": "the board reports them",
    r"canopen\.rpdo\[\d+\]\.(inhibit_100us|sync_start)": "only a TPDO has them",
    r"terminals\.(fallback_)?input\[1[2-5]\].*|inputs\.filter_s\[15\]"
    r"|terminals\.output\[(8|9|10)\].*|terminals\.output\[11\]\.function"
    r"|outputs\.(holds\[11\]|error_value\[(8|9|10|11)\])": "terminals that are fixed, or absent",
}
WITHOUT_CASE = {
    "motor.rated_voltage_v": "it only describes the motor, and its parameters are inert",
    "canopen.window_us": "lock-step has no window; see test_beyond_the_rig.c",
    "supply.sto_mismatch_s": "the plant opens both STO channels at once; see test_beyond_the_rig.c",
}


def both_ways(case):
    return case.exercise, case.exercise.changed(case.key or case.setting, case.value)


def observe(cases, folder, fixture_named):
    """Yields each case, and its measure without the change and with it."""
    played = [case for case in cases if not isinstance(case.exercise, Dialogue)]
    watches = [(way, case.effect.measure.signal) for case in played for way in both_ways(case)]
    traces = iter(play(watches, folder) if watches else ())
    for case in cases:
        seen = [converse(way, folder, fixture_named) if isinstance(way, Dialogue) else next(traces)
                for way in both_ways(case)]
        yield case, *map(case.effect.measure.of, seen)


@pytest.mark.parametrize("subject", SUBJECTS)
def test_each_change_has_its_effect(subject, tmp_path, request):
    failures = []
    for case, before, after in observe(SUBJECTS[subject], tmp_path, request.getfixturevalue):
        effect = case.effect
        if not effect.holds(before, after):
            failures.append(f"{case.setting} = {case.value}: {effect.measure.signal or 'the reply'}"
                            f" should {effect.words}, but goes from {before} to {after}")
        elif effect.holds(before, before) or effect.holds(after, after):
            failures.append(f"{case.setting}: the case would pass with no change")
    assert not failures, "\n".join(failures)


def matching(pattern):
    return {setting for setting in all_settings() if re.fullmatch(pattern, setting)}


def test_every_setting_has_a_case():
    exempt = set(WITHOUT_CASE).union(*map(matching, WITHOUT_PARAMETER))
    covered = {case.setting for case in CASES}
    assert sorted(all_settings() - exempt - covered) == []
    assert sorted(covered - (all_settings() - exempt)) == []


def test_no_model_has_a_parameter_for_the_settings_that_are_said_to_have_none():
    models = [path.parent.name for path in (ROOT / "models").glob("*/model.csv")]
    reached = {setting for model in models for setting in handles(model)}
    assert "gain.speed_rad_s" in reached
    for pattern in WITHOUT_PARAMETER:
        assert matching(pattern) and not matching(pattern) & reached, pattern


def test_a_run_repeats_and_an_inert_parameter_changes_nothing(tmp_path):
    changes = [{}, {"gain.speed_rad_s": 628}, {"motor.rated_voltage_v": 48},
               {"gain.speed_rad_s": 629}]
    for signal in POSITION, TORQUE:
        plain, again, inert, other = play(
            [(LOAD_STEP.given(change), signal) for change in changes], tmp_path)
        assert plain == again == inert != other


def test_the_cases_watch_only_what_a_user_can_see():
    """The plant, the terminals and the monitors: no setting, and no value inside the loops."""
    outside = re.compile(r"(shaft|load|tip|motor|link|brake)\.|DO\d|SO[\dH]|pulses\.output_edges")
    watched = {(case.exercise.model, case.effect.measure.signal.partition("@")[0])
               for case in CASES if not isinstance(case.exercise, Dialogue)}
    assert ("generic", STATUS) in watched
    for model, signal in sorted(watched):
        rows = [row for row in parameters(model) if row.key == signal]
        assert rows or outside.match(signal), signal
        assert all(binding.area == "SVL_AREA_SIGNAL" for row in rows for binding in row.bindings)
