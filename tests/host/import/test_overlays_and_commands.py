"""Overlays, and an imported model in the commands that take a model."""

import json
import shutil

import pytest

from examples.ecmaster import SdoAbort
from tests.support import scenarios
from tests.support.imported import CSP, EDS, ESI, OVERLAY, EthercatDrive, refusal, table


def test_the_example_overlay_ties_objects_and_sets_encoder_and_traits(ethercat):
    line = ethercat(model=ESI, overlay=OVERLAY)
    assert line.slaves[0].read(0x2003) == pytest.approx(3100, rel=0.03)  # the rig's 310 V
    with pytest.raises(SdoAbort, match="06090030"):
        line.slaves[0].write(0x2006, 0, 101)
    line.to_op()
    EthercatDrive(line).turn(CSP, 2**20, None)


def test_a_tied_object_takes_the_place_of_the_setting(servoloom):
    plain, tied = table(servoloom, ESI), table(servoloom, ESI, "--overlay", OVERLAY)
    assert (plain["2001:00"]["effect"], tied["2001:00"]["effect"]) == ("inert", "acts")
    assert "gain.speed_rad_s" in plain and "gain.speed_rad_s" not in tied
    assert tied["gain.speed_feedforward"]["default"] == "0.5"


def test_a_scenario_finds_its_files_beside_itself(servoloom, tmp_path):
    folder = shutil.copytree(ESI.parent, tmp_path / "elsewhere")
    drive = "{model: drive.xml, device: EX-1, overlay: overlay.yaml, set: {'2002:00': 2}}"
    path = scenarios.save(
        folder / "turn.yaml", f"write: {{'6060:00': 3, '60FF:00': {2 * 2**20}, '6040:00': 6}}",
        "wait: 0.05", "write: {'6040:00': 15}",
        "expect: {signal: shaft.speed_rpm, near: -120, tolerance: 2, within: 0.5}",
        drives=f"[{drive}, {drive}]")
    result = servoloom("run", path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stderr.count("drive.xml: EX-1, vendor 0x00000ABC") == 1


@pytest.mark.parametrize("text, words", [
    ("version: 2", "of version 2, and this release reads version 1"),
    ("object: {}", 'did you mean "objects"'),
    ("encoder: {bits: 40}", "use 8 to 26"),
    ("traits: {ethercat.freerun: true}", 'did you mean "ethercat.free_run"'),
    ("traits: {ethercat.min_cycle_ns: 200000}", "multiple of 125000"),
    ("objects: {2100: gain.speed_rad_s}", "2100:00 is not in the device's dictionary"),
    ("objects: {2004: gain.speed_rad_s}", "no number of 32 bits or fewer"),
    ("objects: {2001: gain.sped_rad_s}", 'did you mean "gain.speed_rad_s"'),
    ("objects: {2001: {setting: gain.speed_rad_s, scale: 0}}", "scale: 0 is outside"),
    ("objects: {2002: {setting: operation.mode, choices: {1: 99}}}", "not one of its choices"),
    ("objects: {2001: {setting: gain.speed_rad_s, default: 70000}}", "does not fit"),
    ("settings: {6072: 100}", "an object of the device has 6072:00"),
    ("modules: [1]", "more than the device's 0 slots"),
])
def test_a_bad_overlay_is_refused_with_its_line_and_cause(servoloom, tmp_path, text, words):
    (tmp_path / "bad.yaml").write_text(f"# A fault on line 2.\n{text}\n")
    message = refusal(servoloom, ESI, "--overlay", "bad.yaml")
    assert "bad.yaml:2: " in message and words in message


def test_an_overlay_is_not_for_a_built_in_model(servoloom):
    assert "sv3 is a built-in model" in refusal(servoloom, "sv3", "--overlay", OVERLAY)


def test_a_file_that_is_not_there_is_named(servoloom):
    assert "vendor.xml: cannot read the file" in refusal(servoloom, "vendor.xml")


def test_tune_changes_the_tied_object_and_the_named_gains(servoloom):
    result = servoloom("tune", "--model", ESI, "--overlay", OVERLAY, "--json")
    assert result.returncode == 0, result.stderr
    assert {"2001:00", "gain.position_per_s"} <= json.loads(result.stdout)["changes"].keys()


def test_stored_values_outlast_the_server(canopen, tmp_path):
    first = canopen(model=EDS, state=tmp_path / "state", set={"2006:00": 9, "canopen.node_id": 5})
    assert first.server.stop() == 0
    assert canopen(model=EDS, state=tmp_path / "state").node(5)[0x2006] == 9


def test_params_over_slcan_shows_a_wide_number_and_backs_up_no_order(serve, servoloom, tmp_path):
    eds = tmp_path / "wide.eds"
    eds.write_text(EDS.read_text() + "\n[2F00]\nParameterName=Serial\nObjectType=0x7\n"
                   f"DataType=0x001B\nAccessType=ro\nDefaultValue={2**40 + 5}\n"
                   "[1F51]\nParameterName=Program control\nObjectType=0x7\n"
                   "DataType=0x0005\nAccessType=rw\nDefaultValue=1\n")
    serve(model=eds, slcan=tmp_path / "can", modbus_rtu=None, modbus_tcp=None)
    link = ("--model", eds, "--via", f"slcan:{tmp_path / 'can'}", "--timeout", 30000)
    assert servoloom("params", "set", *link, "2006:00=9").returncode == 0
    assert servoloom("params", "get", *link, "2006:00").stdout == "9\n"
    assert servoloom("params", "get", *link, "2F00:00").stdout == f"{2**40 + 5}\n"
    assert servoloom("params", "get", *link, "1F51:00").stdout == "1\n"
    backup = servoloom("params", "backup", *link).stdout
    assert "2006:00" in backup and "1F51" not in backup
