"""A scenario that is written as calls, and played when its `with` block ends."""

import contextlib
import json

import pytest


class Script:
    def __init__(self):
        self.steps = []

    def do(self, name, argument):
        self.steps.append({name: argument})

    def write(self, values=None, **more):
        """Each value takes 1 ms."""
        self.do("write", (values or {}) | more)

    def wait(self, seconds):
        self.do("wait", seconds)

    def input(self, name, on=True):
        self.do("input", {name: on})

    def fault(self, name, on=True):
        self.do("fault", {name: on})

    def power_cycle(self):
        self.steps.append("power-cycle")

    def check(self, within=None, lasting=None, **members):
        members |= {"within": within, "for": lasting}
        self.do("expect", {name: value for name, value in members.items() if value is not None})

    def expect(self, signal, value, tolerance=None, **members):
        test = {"equals": value} if tolerance is None else {"near": value, "tolerance": tolerance}
        self.check(signal=signal, **test, **members)

    def changes(self, signal, before, after, seconds, give=0.003, **members):
        """From one value to the other, that long from now, give or take."""
        self.expect(signal, before, lasting=seconds - give, **members)
        self.expect(signal, after, within=2 * give, **members)


def script_fixture(model, factory_changes=None):
    """A fixture for `with script(settings, rig=...) as drive:`. A rig may be given as a dict."""

    @pytest.fixture
    def script(servoloom, tmp_path):
        @contextlib.contextmanager
        def play(settings=None, rig=None):
            drive = {"model": model, "set": (factory_changes or {}) | (settings or {})}
            if isinstance(rig, dict):
                (tmp_path / "rig.yaml").write_text(json.dumps(rig))
                rig = "rig.yaml"
            written = Script()
            yield written
            lines = [f"drives: [{json.dumps(drive | ({'rig': rig} if rig else {}))}]", "steps:",
                     *(f"  - {json.dumps(step)}" for step in written.steps)]
            (tmp_path / "script.yaml").write_text("\n".join(lines))
            result = servoloom("run", "script.yaml")
            assert result.returncode == 0, result.stderr

        return play

    return script
