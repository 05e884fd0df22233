import csv
import json

import pytest

from tests.acceptance.tuning.steps import Trace


@pytest.fixture
def play(servoloom, tmp_path):
    """Runs a scenario on one drive, and returns the trace of those signals."""

    def run(steps, signals, settings=None, model="generic", rig=None, period_s=0.001):
        drive = {"model": model} | ({"set": settings} if settings else {})
        if isinstance(rig, dict):
            (tmp_path / "rig.yaml").write_text(json.dumps(rig))
        drive |= {"rig": "rig.yaml" if isinstance(rig, dict) else rig} if rig else {}
        (tmp_path / "scenario.yaml").write_text(json.dumps(
            {"drives": [drive], "trace": {"signals": signals, "period": period_s}, "steps": steps}))
        result = servoloom("run", "scenario.yaml", "--trace", "trace.csv")
        assert result.returncode == 0, result.stderr
        with open(tmp_path / "trace.csv", newline="") as file:
            return Trace(list(csv.DictReader(file)), result.stderr)

    return run
