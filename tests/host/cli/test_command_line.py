"""Help, and the refusal of bad usage."""

import pytest


@pytest.mark.parametrize(
    "command", ["", "serve", "run", "models", "params", "params list", "bench sim"])
def test_every_command_has_help(servoloom, command):
    result = servoloom(*command.split(), "--help")
    assert result.returncode == 0
    assert result.stdout.startswith(f"Usage: servoloom {command}")


def test_the_version_is_printed(servoloom):
    assert servoloom("--version").stdout.startswith("servoloom 0.")


@pytest.mark.parametrize("line, cause", [
    ("", "Usage"),
    ("serv", '"servoloom serve"'),
    ("params lst", '"servoloom params list"'),
    ("params list", "--model"),
    ("params list --model aimotor --format jsn", '"json"'),
    ("models extra", "extra"),
    ("bench sim --json=1", "no value"),
    ("serve --modle aimotor", '"--model"'),
    ("serve --model aimotr", "aimotor"),
    ("serve --model --count 2", "--model needs a value"),
    ("serve --model aimotor --model aimotor", "twice"),
    ("serve --model aimotor --clock lock-step", '"lockstep"'),
    ("serve --model aimotor --rig balscrew", "ballscrew"),
    ("serve --model aimotor --set H06_O3=1", "H06_03"),
    ("serve --model aimotor --set H06_03=18001", "18000"),
    ("serve --model aimotor --set H06_03", "KEY=VALUE"),
    ("serve --model aimotor --count 0", "--count"),
    ("serve --model aimotor --count 248 --modbus-tcp 0", "247"),
    ("serve --model aimotor --cycle 0", "--cycle"),
    ("serve --model aimotor --jitter-allowance soon", "--jitter-allowance"),
    ("serve --model aimotor --http 65536", "65535"),
    ("serve --model aimotor --listen here", "IP address"),
    ("serve --model aimotor --listen 0.0.0.0 --http 0", "--token"),
    ("serve --model aimotor --modbus-rtu absent/drive", "absent/drive"),
    ("serve --model aimotor --", "command"),
    ("serve absent.yaml", "absent.yaml"),
    ("serve machine.yaml --model aimotor", "lists the drives"),
])
def test_bad_usage_ends_with_2_and_names_the_cause(servoloom, line, cause):
    result = servoloom(*line.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_bad_option_in_a_machine_file_is_named_with_its_line(servoloom, tmp_path):
    (tmp_path / "machine.yaml").write_text("drives:\n  - model: aimotor\nclock: lokstep\n")
    result = servoloom("serve", "machine.yaml")
    assert result.returncode == 2
    assert "machine.yaml:3" in result.stderr and '"lockstep"' in result.stderr
