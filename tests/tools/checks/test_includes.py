"""The include rules, on small trees that keep or break one rule each."""

import subprocess
import sys

import pytest

from tools.checks import includes


def write(root, path, text=""):
    (root / path).parent.mkdir(parents=True, exist_ok=True)
    (root / path).write_text(text)


def faults_of(root, path, text):
    write(root, path, text)
    return list(includes.tree_faults(root))


@pytest.mark.parametrize("source, header", [
    ("firmware/drive.c", "firmware/bus/modbus/rtu.h"),
    ("firmware/control/loop.c", "firmware/base/maths.h"),
    ("firmware/axis/stop.c", "firmware/motion/ramp.h"),
    ("firmware/bus/modbus/rtu.c", "firmware/dictionary/table.h"),
    ("firmware/bus/canopen/node.c", "firmware/bus/sdo.h"),
    ("models/acme/hooks.c", "firmware/drive.h"),
    ("sim/machine.c", "firmware/drive.h"),
    ("host/main.c", "sim/machine.h"),
    ("tests/firmware/test_drive.c", "host/log.h"),
])
def test_an_include_along_the_arrows_passes(tmp_path, source, header):
    write(tmp_path, header)
    assert faults_of(tmp_path, source, f'#include "{header}"\n') == []


@pytest.mark.parametrize("source, header", [
    ("firmware/drive.c", "sim/machine.h"),
    ("firmware/drive.c", "models/acme/hooks.h"),
    ("firmware/base/maths.h", "firmware/control/loop.h"),
    ("firmware/control/loop.c", "firmware/drive.h"),
    ("firmware/motion/ramp.c", "firmware/axis/stop.h"),
    ("firmware/bus/modbus/rtu.c", "firmware/axis/stop.h"),
    ("firmware/cia402/profile.c", "firmware/control/loop.h"),
    ("firmware/io/pins.c", "firmware/io_map.h"),
    ("models/acme/hooks.c", "sim/machine.h"),
    ("sim/machine.c", "host/log.h"),
    ("host/main.c", "tests/support/bench.h"),
])
def test_an_include_against_the_arrows_is_named_with_its_line(tmp_path, source, header):
    write(tmp_path, header)
    [fault] = faults_of(tmp_path, source, f'\n  #  include "{header}" /* why */\n')
    assert fault.startswith(f'{source}:2: "{header}" is out of reach')


@pytest.mark.parametrize("operand, cause", [
    ('"../host/log.h"', "spelled from the root"),
    ('"sim/../host/log.h"', "spelled from the root"),
    ('"log.h"', "spelled from the root"),
    ("<host/log.h>", "write it in quotes"),
    ("LOG_HEADER", "spell out its header"),
])
def test_another_spelling_does_not_slip_past(tmp_path, operand, cause):
    write(tmp_path, "host/log.h")
    [fault] = faults_of(tmp_path, "sim/machine.c", f"#include {operand}\n")
    assert cause in fault


@pytest.mark.parametrize("source", ["firmware/drive.c", "firmware/io/pins.h", "models/a/hooks.c"])
def test_bare_metal_has_maths_but_no_hosted_header(tmp_path, source):
    faults = faults_of(tmp_path, source, "#include <math.h>\n#include <stdio.h>\n")
    assert faults == [f"{source}:2: <stdio.h> is not among the headers that bare metal has"]


def test_the_host_has_every_system_header(tmp_path):
    assert faults_of(tmp_path, "host/main.c", "#include <sys/socket.h>\n") == []


def test_a_new_room_must_be_given_its_rules(tmp_path):
    [fault] = faults_of(tmp_path, "firmware/attic/box.c", "")
    assert "firmware/attic is not in the table" in fault


@pytest.mark.parametrize("model, line", [
    ("acme", "/* As the ACME does. */"),
    ("acme", "bool is_acme_drive;"),
    ("acme-mini", "if (model == &svl_model_acme_mini)"),
    ("generic", "if (model == &svl_model_generic)"),
    ("cs", 'if (strcmp(model->name, "cs") == 0)'),
])
def test_the_firmware_may_not_name_a_model(tmp_path, model, line):
    write(tmp_path, f"models/{model}/model.csv")
    write(tmp_path, "host/main.c", line)
    faults = faults_of(tmp_path, "firmware/drive.c", line)
    assert faults == [f"firmware/drive.c:1: the firmware names the model {model}"]


@pytest.mark.parametrize("model, line", [
    ("generic", "GENERIC_ERROR = 0x1000,"),
    ("cs", "uint8_t cs = frame[0];"),
    ("b1e", "0xAB1E,"),
])
def test_an_ordinary_word_is_not_a_model(tmp_path, model, line):
    write(tmp_path, f"models/{model}/model.csv")
    assert faults_of(tmp_path, "firmware/drive.c", line) == []


@pytest.mark.parametrize("header, status", [("stdint.h", 0), ("stdlib.h", 1)])
def test_the_exit_status_tells_whether_a_rule_is_broken(tmp_path, header, status):
    write(tmp_path, "firmware/drive.c", f"#include <{header}>\n")
    assert subprocess.run([sys.executable, includes.__file__, tmp_path]).returncode == status
