"""`servoloom run`: steps, expectations, and what a failure or a bad file says."""

import pytest

from tests.support.scenarios import AT_600_RPM, EXAMPLES, save


@pytest.fixture
def play(servoloom, tmp_path):
    def run_steps(*steps, **machine):
        return servoloom("run", save(tmp_path / "s.yaml", *steps, **machine).name)

    return run_steps


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_each_example_passes(example, servoloom):
    result = servoloom("run", example)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("PASS")


def test_a_failed_expectation_names_its_line_and_what_holds_the_axis(play):
    result = play("write: {H02_00: 0, H06_03: 600}", "wait: 0.1",
                  "expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3}")
    assert result.returncode == 1
    assert "s.yaml:6: expected shaft.speed_rpm near 600 ± 3, got 0 at 0.102 s" in result.stderr
    assert "DI1, servo enable, is off" in result.stderr
    assert result.stdout.startswith("FAIL")


@pytest.mark.parametrize("expectation, holds", [
    ("signal: H06_03, near: 597, tolerance: 3", True),
    ("signal: H06_03, near: 596, tolerance: 3", False),
    ("signal: H06_03, equals: 258h", True),
    ("signal: H06_03, equals: 601", False),
    ("signal: H06_03, above: 599, below: 601", True),
    ("signal: H06_03, above: 600", False),
    ("signal: H06_03, below: 600", False),
    ("signal: H06_03, mask: 0x00F0, equals: 0x0050", True),
    ("signal: H06_03, mask: 0x00F0, equals: 0x0040", False),
    ("signal: DI1, equals: off", True),
    ("signal: di1, equals: true", False),
    ("alarm: none, state: running", True),
    ("alarm: er.630", False),
    ("signal: H06_03, equals: 600, state: ready", False),
])
def test_each_comparison_holds_only_when_it_is_true(expectation, holds, play):
    result = play(*AT_600_RPM, f"expect: {{{expectation}}}")
    assert result.returncode == (0 if holds else 1), result.stderr


# A ramp of 1000 ms for each 1000 rpm takes 0.1 s from 600 to 700 rpm, and 0.2 s to 800.
@pytest.mark.parametrize("expectation, holds", [
    ("above: 700, within: 0.12", True),
    ("above: 700, within: 0.08", False),
    ("below: 700, for: 0.08", True),
    ("below: 700, for: 0.12", False),
    ("near: 750, tolerance: 50, within: 0.12, for: 0.08", True),
    ("near: 750, tolerance: 50, within: 0.12, for: 0.12", False),
])
def test_within_waits_and_for_keeps_watch(expectation, holds, play):
    result = play(*AT_600_RPM, "write: {H06_05: 1000, H06_03: 1000}",
                  f"expect: {{signal: shaft.speed_rpm, {expectation}}}")
    assert result.returncode == (0 if holds else 1), result.stderr


@pytest.mark.parametrize("write, status, cause", [
    ("write: {H06_03: 18001}", 1, "18000"),
    ("write: {H05_00: 2}", 1, "servo"),
    ("write: {H0B_00: 1}", 1, "read"),
    ("write: {H06_03: 18001, refused: true}", 0, "H06_03"),
    ("{write: {H06_03: 18000}, refused: true}", 1, "but it took the value"),
])
def test_a_refusal_fails_the_scenario_unless_it_is_expected(write, status, cause, play):
    result = play(*AT_600_RPM, write)
    assert result.returncode == status
    assert cause in result.stderr.splitlines()[-1].removeprefix("servoloom")


def test_a_power_cycle_keeps_only_what_was_stored(play):
    result = play("write: {H06_03: 111, H0C_13: 1}", "write: {H06_03: 222}", "power-cycle",
                  "expect: {signal: H06_03, equals: 111, alarm: none}")
    assert result.returncode == 0, result.stderr


def test_a_forced_alarm_shows_until_it_is_taken_back_and_reset(play):
    result = play("fault: {alarm:ER.630: true}", "expect: {alarm: ER.630, within: 0.01}",
                  "fault: {alarm:ER.630: false}", "wait: 0.01", "write: {H0D_01: 1}",
                  "expect: {alarm: none, within: 0.01}")
    assert result.returncode == 0, result.stderr


def test_a_step_reaches_only_its_own_drive(play):
    result = play("{write: {H06_03: 77}, drive: 1}", "input: {DI2: on, drive: y}",
                  "expect: {signal: y/H06_03, equals: 77}",
                  "expect: {signal: H06_03, equals: 99}",
                  "expect: {signal: DI2, equals: on, drive: 1}",
                  "expect: {signal: DI2, equals: off}",
                  drives="[{model: aimotor, set: {H06_03: 99}}, {model: aimotor, alias: y}]")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("signal", ["DO1", "DO1.edges", "1001:00"])
def test_a_signal_of_the_whole_drive_leaves_the_step_on_its_axis(signal, play):
    result = play("fault: {alarm:Er12.0@1: true}", "expect: {state: fault, axis: 1, within: 0.1}",
                  f"expect: {{signal: {signal}, above: -1, state: fault, axis: 1}}",
                  f"expect: {{signal: {signal}, above: -1, state: ready}}",
                  drives="[{model: wise-mini-2}]")
    assert result.returncode == 0, result.stderr


def test_a_rig_path_starts_from_the_scenario(servoloom, tmp_path):
    (tmp_path / "cell").mkdir()
    (tmp_path / "cell" / "lift.yaml").write_text("base: vertical\n")
    save(tmp_path / "cell" / "s.yaml", "expect: {signal: brake.holds, equals: true}",
         drives="[{model: aimotor, rig: lift.yaml}]")
    assert servoloom("run", "cell/s.yaml").returncode == 0


@pytest.mark.parametrize("step, cause", [
    ("wiat: 1", 'unknown step "wiat"; did you mean "wait"?'),
    ("wait: 1,5", '"1,5" is ambiguous'),
    ("wait: 100 ms", "times are in seconds"),
    ("wait: -1", "out of range"),
    ("wait: 1e-6", "less than one tick"),
    ("{wait: 1, write: {H06_03: 1}}", "two steps"),
    ("{wait: 1, driv: 0}", 'did you mean "drive"?'),
    ("{write: {H06_03: 1, drive: 0}, drive: 0}", "both inside and beside"),
    ("write: {H6_03: 1}", 'did you mean "H06_03"?'),
    ("write: {H06_03: 1.5}", "not a whole number"),
    ("write: {H06_03: 70000}", "does not fit"),
    ("write: {H06_03: 1, drive: 1}", "no drive 1"),
    ("write: {H06_03: 1, drvie: 0}", 'did you mean "drive"?'),
    ("write: {H06_03@1: 1}", "no axis 1"),
    ("write: {}", "as in {"),
    ("input: {D1: true}", 'did you mean "DI1"?'),
    ("input: {DI1: maybe}", "neither true nor false"),
    ("fault: {jamm: true}", 'did you mean "jam"?'),
    ("load: {torque: 1}", 'did you mean "torque_nm"?'),
    ("power-cycle: false", "takes no value"),
    ("expect: {signal: shaft.speed, above: 1}", 'did you mean "shaft.speed_rpm"?'),
    ("expect: {signal: H0B_00, near: 1, tolerence: 1}", 'did you mean "tolerance"?'),
    ("expect: {signal: H0B_00, near: 1}", '"tolerance" is missing'),
    ("expect: {signal: H0B_00}", "say what H0B_00 should be"),
    ("expect: {signal: H0B_00, above: 2, below: 1}", "could never hold"),
    ("expect: {signal: shaft.torque_nm, mask: 1, equals: 1}", "no bits"),
    ("expect: {signal: H0B_00, mask: 0x20, equals: 1}", "bits outside the mask"),
    ("expect: {alarm: ER630}", 'did you mean "ER.630"?'),
    ("expect: {alarm: noen}", 'did you mean "none"?'),
    ("expect: {state: runing}", 'did you mean "running"?'),
    ("expect: {within: 1}", "needs a signal"),
])
def test_a_bad_step_names_its_line_and_its_cause(step, cause, play):
    result = play("wait: 1", step)
    assert result.returncode == 2
    assert "s.yaml:5: " in result.stderr and cause in result.stderr


def test_nothing_runs_until_every_file_is_good(servoloom, tmp_path):
    good = save(tmp_path / "good.yaml", "wait: 0.01")
    bad = save(tmp_path / "bad.yaml", "wiat: 0.01")
    result = servoloom("run", good, bad, "absent.yaml", "--trace", "t.csv")
    assert (result.returncode, result.stdout) == (2, "")
    assert "bad.yaml:4" in result.stderr and "absent.yaml" in result.stderr
    assert not (tmp_path / "t.csv").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "gbk"])
def test_a_file_gives_the_same_run_however_it_was_saved(encoding, servoloom, tmp_path):
    clean = save(tmp_path / "clean.yaml", *AT_600_RPM)
    untidy = "# 速度模式\r\n" + clean.read_text().upper().replace("\n", "\r\n")
    (tmp_path / "untidy.yaml").write_bytes(untidy.replace("600", "258h").encode(encoding))
    assert servoloom("run", clean, "--trace", "clean.csv").returncode == 0
    assert servoloom("run", "untidy.yaml", "--trace", "untidy.csv").returncode == 0
    assert (tmp_path / "untidy.csv").read_bytes() == (tmp_path / "clean.csv").read_bytes()
