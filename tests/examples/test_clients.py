"""The examples of docs/testing-your-master.md, with the program on the PATH."""

import os
import re
import shutil
import sys
from xml.etree import ElementTree

import pytest
import yaml

from tests.support.installed import EXAMPLES, run
from tests.support.server import PROGRAM

PATH = f"{PROGRAM.parent}:{os.environ['PATH']}"


def test_the_fixture_tests_a_pymodbus_master(tmp_path):
    folder = shutil.copytree(EXAMPLES / "pytest", tmp_path / "copy")
    output = run(sys.executable, "-m", "pytest", "-q", cwd=folder, PATH=PATH,
                 PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    assert "3 passed" in output


def test_python_can_moves_an_axis(tmp_path):
    output = run(PROGRAM, "serve", "--clock=lockstep", "--slcan=./can", "--",
                 sys.executable, EXAMPLES / "can_move.py", "./can", cwd=tmp_path)
    assert int(re.search(r"Moved (\d+) counts", output)[1]) == pytest.approx(100_000, rel=0.01)


def test_the_workflows_shards_play_each_scenario_once(tmp_path):
    job = yaml.safe_load((EXAMPLES / "github-actions.yml").read_text())["jobs"]["scenarios"]
    script, = (step["run"] for step in job["steps"] if "servoloom run" in step.get("run", ""))
    shards = job["strategy"]["matrix"]["shard"]
    (tmp_path / "scenarios").mkdir()
    for name in "abc":
        (tmp_path / f"scenarios/{name}.yaml").write_text(
            f"name: {name}\ndrives: [{{model: cs}}]\nsteps: [{{expect: {{alarm: none}}}}]\n")
    played = []
    for shard in shards:
        command = script.replace("${{ matrix.shard }}", str(shard))
        run("sh", "-c", command.replace("${{ strategy.job-total }}", str(len(shards))),
            cwd=tmp_path, PATH=PATH)
        played += [case.get("name")
                   for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")]
    assert sorted(played) == ["a", "b", "c"]
