import json

import pytest

from tests.acceptance.cs.bench import BY_BUS, NODE, ON_CANOPEN, flat


@pytest.fixture
def cs(serve):
    """A drive with these values stored, whose inputs come from register 305."""
    return lambda rig=None, **values: serve(model="cs", rig=rig, set=BY_BUS | values)


@pytest.fixture
def bus(canopen):
    """A master, the node, and the server around it. Positions start from zero."""
    def start(rig=None, **values):
        master = canopen(model="cs", rig=rig, set=ON_CANOPEN | values)
        return master, master.node(values.get("Pn074", NODE)), master.server
    return start


@pytest.fixture
def play(servoloom, tmp_path):
    """Plays steps that must pass on such a drive, and returns its log. `rig` is a file's text."""
    def run(values, *steps, rig=None):
        drive = {"model": "cs", "set": BY_BUS | values}
        if rig:
            (tmp_path / "rig.yaml").write_text(rig)
            drive["rig"] = "rig.yaml"
        lines = "".join(f"  - {json.dumps(step)}\n" for step in flat(steps))
        (tmp_path / "steps.yaml").write_text(f"drives: [{json.dumps(drive)}]\nsteps:\n{lines}")
        result = servoloom("run", "steps.yaml")
        assert result.returncode == 0, result.stderr
        return result.stderr
    return run
