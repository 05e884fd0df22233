"""No command writes a report or a capture over a file that it has read."""

import shutil

import pytest

from tests.support.installed import EXAMPLES
from tests.support.scenarios import save

MACHINE = ("--model", "drive.xml", "--overlay", "overlay", "--rig", "rig")


@pytest.mark.parametrize("command, victim", [
    (("run", "scenario", "--junit"), "drive.xml"),
    (("run", "scenario", "--trace"), "overlay"),
    (("run", "scenario", "--plot"), "rig"),
    (("bode", *MACHINE, "--plot"), "drive.xml"),
    (("serve", *MACHINE, "--pcap"), "drive.xml"),
    (("serve", "machine", "--pcap"), "machine"),
])
def test_an_output_that_names_an_input_is_refused(command, victim, servoloom, tmp_path):
    shutil.copy(EXAMPLES / "import/drive.xml", tmp_path)
    shutil.copy(EXAMPLES / "import/overlay.yaml", tmp_path / "overlay")
    (tmp_path / "rig").write_text("base: ballscrew\n")
    (tmp_path / "machine").write_text("drives: [{model: aimotor}]\n")
    save(tmp_path / "scenario", "wait: 0.001",
         drives="[{model: drive.xml, overlay: overlay, rig: ./rig}]")
    before = (tmp_path / victim).read_bytes()
    result = servoloom(*command, victim, *(("--", "true") if command[0] == "serve" else ()))
    assert (tmp_path / victim).read_bytes() == before
    assert result.returncode == 2 and "also an input" in result.stderr
