"""The demo runs in real time, but waits for what it shows, so a slow machine only delays it."""

import os
import re
import subprocess
from pathlib import Path

from pytest import approx

from tests.support.server import PROGRAM

DEMO = Path(__file__).parents[2] / "examples" / "demo.sh"


def test_the_demo_turns_the_shaft_and_leaves_a_plot(tmp_path):
    plot = tmp_path / "a plot.html"
    result = subprocess.run([DEMO, plot], env=os.environ | {"SERVOLOOM": str(PROGRAM)},
                            capture_output=True, text=True, timeout=200)
    assert result.returncode == 0, result.stderr
    assert float(re.search(r"shaft turns at (\S+) rpm", result.stdout)[1]) == approx(600, abs=3)
    assert float(re.search(r"shaft has made (\S+) turns", result.stdout)[1]) == approx(5, abs=0.002)
    assert str(plot) in result.stdout
    assert "shaft.speed_rpm" in plot.read_text()
