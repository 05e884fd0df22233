"""--state against kills, full disks and the passing of releases."""

import random
import resource
import shutil
import signal
import socket
import struct
import subprocess
import time
from pathlib import Path

import pytest
import yaml

from tests.acceptance.aimotor.bench import ROOT
from tests.support.ethercat.line import need_namespaces
from tests.support.server import PATIENCE_S, PROGRAM

FIXTURES = Path(__file__).parent / "state_folders"
SAVE_REGISTER = 0x0C0D
KEYS = ("H06_05", "H06_06", "H11_15", "H12_21")  # from both ends of a bank
REGISTERS = (0x0605, 0x0606, 0x110F, 0x1215)


def write_request(register, value):
    return struct.pack(">HHHBBHH", 0, 0, 6, 1, 6, register, value)


def save_request(mark):
    return [*(write_request(register, mark) for register in REGISTERS),
            write_request(SAVE_REGISTER, 1)]


def ask(link, request):
    link.sendall(request)
    assert link.recv(len(request), socket.MSG_WAITALL) == request


def test_a_kill_at_any_moment_of_a_save_leaves_the_old_set_or_the_new(serve, tmp_path, request):
    """The wall clock only spreads the kills over the save; every outcome but a mixture passes."""
    chance, outcomes = random.Random(1), {"old": 0, "new": 0}
    options = {"state": tmp_path / "state", "modbus_rtu": None}
    server = serve(set=dict.fromkeys(KEYS, 1), **options)
    for old in range(1, 2 * request.config.getoption("--kills"), 2):
        with server.connect() as link:
            *writes, save = save_request(old)
            for write in writes:
                ask(link, write)
            began_s = time.monotonic()
            ask(link, save)
            server.read(KEYS[0])
            save_s = time.monotonic() - began_s
            *writes, save = save_request(old + 1)
            for write in writes:
                ask(link, write)
            link.sendall(save)
            time.sleep(chance.uniform(0, min(save_s, 0.05)))
            server.stop(signal.SIGKILL)
        server = serve(**options)
        values = {server.read(key) for key in KEYS}
        assert values in ({old}, {old + 1}) and server.alarm() is None
        outcomes["old" if values == {old} else "new"] += 1
    print(outcomes)


def test_a_save_that_has_no_room_is_a_fault_and_loses_nothing(serve, tmp_path):
    server = serve(state=tmp_path / "state", set={"H06_05": 111})
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1200, limits[1]))
    server.write(H06_05=222, H0C_13=1)
    server.step(0.01)
    assert server.alarm() == "ER.108" and "cannot write" in server.log
    server.stop(signal.SIGKILL)
    assert not list((tmp_path / "state").rglob("bank-*.new"))
    again = serve(state=tmp_path / "state")
    assert (again.read("H06_05"), again.read("H0B_34")) == (111, 0)


@pytest.mark.parametrize("when, status", [("before", 2), ("during", 0)])
def test_a_full_disk_refuses_the_start_or_the_save(tmp_path, when, status):
    need_namespaces()
    mount = "mount -t tmpfs -o size=64k none disk"
    fill = "cat /dev/zero > disk/filler 2> /dev/null; true"
    serve = f'"{PROGRAM}" serve --model aimotor --state disk/state --clock lockstep'
    save = f"mbpoll -m rtu -b 57600 -P none -0 -1 -o 10 -r {SAVE_REGISTER} port 1"
    # A thread writes the first one. If that found the disk full, the server would end with 1.
    later = "until test -e disk/state/drive-0/plant.txt; do sleep 0.01; done"
    script = {"before": f"{fill}; {serve} -- true",
              "during": f"{serve} --modbus-rtu port -- "
                        f"sh -c '{later}; {fill}; {save} && {save}'"}[when]
    (tmp_path / "disk").mkdir()
    result = subprocess.run(
        ["unshare", "-Urm", "sh", "-c", f"{mount} || exit 77; {script}"],
        cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE_S)
    if result.returncode == 77:
        pytest.skip(f"no tmpfs can be mounted here: {result.stderr.strip()}")
    assert (result.returncode, "No space left on device" in result.stderr) == (status, True)
    assert ("ER.108" in result.stderr) == (when == "during")


@pytest.mark.parametrize("folder", sorted(FIXTURES.glob("*/*/")),
                         ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def test_what_an_earlier_release_stored_is_opened(serve, tmp_path, folder):
    expected = yaml.safe_load((folder.parent / "contents.yaml").read_text())[folder.name]
    shutil.copytree(folder, tmp_path / "state")
    server = serve(model=folder.name, state=tmp_path / "state", modbus_rtu=None, modbus_tcp=None)
    server.write(**expected.get("choose", {}))
    assert {key: server.read(key) for key in expected["values"]} == expected["values"]
    assert server.shaft()["position_rev"] == pytest.approx(expected["position_rev"], abs=0.001)
    assert server.alarm() is None and "stored" not in server.log


def test_every_model_has_a_folder_of_the_present_format():
    models = {path.parent.name for path in (ROOT / "models").glob("*/model.csv")}
    assert {folder.name for folder in FIXTURES.glob("format-1/*/")} == models
