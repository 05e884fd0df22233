"""The ways to the line: a TAP device, a veth pair, and the private network of `-- COMMAND`.

Every interface is made in a namespace of the test's own.
"""

import json
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support.ethercat import need_namespaces
from tests.support.server import PATIENCE_S, PROGRAM

ROOT = Path(__file__).parents[3]
NOBODY = 65534
SERVE = f"{shlex.quote(str(PROGRAM))} serve --count 2 --clock lockstep"
REACH_OP = f"{sys.executable} -B -m tests.support.ethercat.reach_op"
TWO_IN_OP = "in OP: 2 working counter: 6\n"
BOTH_UP = "until [ $(ip link | grep -c 'state UP') = 2 ]; do sleep 0.01; done"
VETH = f"ip link add near up type veth peer name far; ip link set far up; {BOTH_UP}"

needs_tun = pytest.mark.skipif(
    not os.access("/dev/net/tun", os.R_OK | os.W_OK), reason="/dev/net/tun is closed to this user")


def run(words, **options):
    return subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE_S, **options)


def in_namespace(script):
    need_namespaces()
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    return run(["unshare", "-Urn", "sh", "-ec", script], cwd=ROOT, env=os.environ | {"PATH": path})


def beside_server(tmp_path, interface, script, before=":"):
    """The server finds or makes the interface, the script runs, and the server is stopped."""
    ready = shlex.quote(str(tmp_path / "ready"))
    log = shlex.quote(str(tmp_path / "log"))
    result = in_namespace(f"""
        logged() {{ until grep -q "$1" {log}; do sleep 0.01; done; }}
        {before}
        mkfifo {ready}
        {SERVE} --ethercat {interface} > {ready} 2> {log} &
        trap 'kill $! 2> /dev/null || :' EXIT
        read line < {ready}
        {script}""")
    result.stderr += (tmp_path / "log").read_text()
    assert result.returncode == 0, result.stderr
    return result


@needs_tun
def test_a_new_name_becomes_a_tap_device(tmp_path):
    assert beside_server(tmp_path, "ec0", f"{REACH_OP} ec0").stdout == TWO_IN_OP


@needs_tun
@pytest.mark.parametrize("name", ["INT", "TERM"])
def test_the_tap_device_is_up_has_no_address_and_goes_with_the_server(tmp_path, name):
    script = f"ip -j address show ec0; kill -{name} $!; wait; ip -j link"
    result = beside_server(tmp_path, "ec0", script)
    (during,), after = map(json.loads, result.stdout.splitlines())
    assert "UP" in during["flags"] and during["addr_info"] == []
    assert "ec0" not in [link["ifname"] for link in after]


@needs_tun
def test_a_tap_device_that_was_made_beforehand_is_taken(tmp_path):
    script = f"until ip link show ec0 | grep -q 'state UP'; do sleep 0.01; done; {REACH_OP} ec0"
    before = "ip tuntap add ec0 mode tap; ip link set ec0 up"
    assert beside_server(tmp_path, "ec0", script, before).stdout == TWO_IN_OP


def test_the_server_attaches_to_one_end_of_a_veth_pair(tmp_path):
    assert beside_server(tmp_path, "far", f"{REACH_OP} near", VETH).stdout == TWO_IN_OP


@pytest.mark.parametrize("cut, mend", [
    pytest.param("ip link set far down", f"ip link set far up; {BOTH_UP}", id="down"),
    pytest.param("ip link delete far", VETH, id="removed"),
])
def test_an_interface_that_goes_away_is_served_again_when_it_returns(tmp_path, cut, mend):
    script = f"{cut}; logged 'down or gone'; {mend}; logged 'far is up'; {REACH_OP} near"
    assert beside_server(tmp_path, "far", script, VETH).stdout == TWO_IN_OP


@needs_tun
def test_a_tap_device_that_is_removed_and_made_again_is_taken(tmp_path):
    script = f"""ip link delete ec0; logged 'down or gone'
        ip tuntap add ec0 mode tap; ip link set ec0 up; logged 'ec0 is up'
        until ip link show ec0 | grep -q 'state UP'; do sleep 0.01; done; {REACH_OP} ec0"""
    assert beside_server(tmp_path, "ec0", script).stdout == TWO_IN_OP


@needs_tun
def test_a_second_server_on_one_interface_is_refused(tmp_path):
    result = beside_server(tmp_path, "ec0", f"{SERVE} --ethercat ec0 || echo $?; {REACH_OP} ec0")
    assert result.stdout == "2\n" + TWO_IN_OP
    assert "ec0 belongs to another server" in result.stderr


def test_an_interface_that_is_down_is_pointed_out(tmp_path):
    result = beside_server(tmp_path, "far", ":", "ip link add near type veth peer name far")
    assert "ip link set far up" in result.stderr


def test_the_loopback_is_refused():
    result = in_namespace(f"{SERVE} --ethercat lo")
    assert result.returncode == 2 and "loopback" in result.stderr


def test_without_the_rights_for_a_tap_device_the_error_names_the_way_out():
    result = in_namespace(f"setpriv --bounding-set=-all {SERVE} --ethercat ec0")
    assert result.returncode == 2
    assert "cannot create the TAP device ec0" in result.stderr
    assert "--ethercat ec0 -- ./master ec0" in result.stderr


def test_without_user_namespaces_the_error_names_the_way_out():
    result = in_namespace(f"""
        echo 0 > /proc/sys/user/max_user_namespaces || exit 77
        setpriv --bounding-set=-all {SERVE} --ethercat ec0 -- true""")
    if result.returncode == 77:
        pytest.skip("/proc/sys is read-only here")
    assert result.returncode == 2 and "allow user namespaces" in result.stderr


@pytest.mark.parametrize("name", ["", "sixteen-letters-", "a/b", "ec%d", "ec 0", ".."])
def test_a_name_that_no_interface_can_have_is_refused(servoloom, name):
    result = servoloom("serve", f"--ethercat={name}", "--", "true")
    assert result.returncode == 2 and "--ethercat" in result.stderr


def test_a_model_without_ethercat_is_refused(servoloom):
    result = servoloom("serve", "--model=generic,cs", "--ethercat=ec0", "--", "true")
    assert result.returncode == 2
    assert "drive 1" in result.stderr and "cs has no EtherCAT" in result.stderr


def test_a_user_who_is_not_root_moves_three_axes():
    need_namespaces()
    user = os.getuid() or NOBODY
    become = {} if os.getuid() else {"user": NOBODY, "group": NOBODY, "extra_groups": []}
    if run(["unshare", "-Urn", "true"], **become).returncode != 0:
        pytest.skip("only root can make a user namespace here")
    with tempfile.TemporaryDirectory() as folder:  # pytest's own are closed to other users
        shutil.copy(PROGRAM, f"{folder}/servoloom")
        shutil.copytree(ROOT / "examples", f"{folder}/examples")
        subprocess.run(["chmod", "-R", "a+rX", folder], check=True)
        result = run(
            ["./servoloom", "serve", "--model=sv3", "--count=3", "--clock=lockstep",
             "--ethercat=ec0", "--", "sh", "-c",
             f"id -u; {sys.executable} -B examples/ethercat_move.py ec0"], cwd=folder, **become)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith(f"servoloom: ready\n{user}\n")
    assert result.stdout.endswith("Every axis arrived.\n")


@pytest.mark.parametrize("script, status", [("exit 7", 7), ("kill $$", 128 + signal.SIGTERM)])
def test_the_private_network_passes_the_status_on_and_leaves_nothing(servoloom, script, status):
    need_namespaces()
    before = socket.if_nameindex()
    assert servoloom("serve", "--ethercat=ec0", "--", "sh", "-c", script).returncode == status
    assert socket.if_nameindex() == before


def test_the_ports_answer_inside_and_outside_under_one_number(serve):
    need_namespaces()
    ask = """if True:
        import re, signal, socket, sys, urllib.request
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        modbus, http = map(int, re.findall(r"P on \\S+:(\\d+)", open("drive0.log").read()))
        socket.create_connection(("127.0.0.1", modbus)).close()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        print(direct.open(f"http://127.0.0.1:{http}/api/drives/0").status, flush=True)
        signal.pause()"""
    server = serve("--", sys.executable, "-c", ask, model="generic", ethercat="ec0")
    assert server.read_line() == "200\n"
    assert server.drive()["model"] == "generic"
    with server.connect() as gateway:
        gateway.sendall(bytes.fromhex("0007 0000 0002 01 55"))  # no such function
        assert gateway.recv(100) == bytes.fromhex("0007 0000 0003 01 D5 01")


def test_a_long_answer_reaches_a_client_outside_that_has_closed_its_side(ethercat):
    server = ethercat(count=60, preop=False).server
    with socket.create_connection(("127.0.0.1", server.http_port), PATIENCE_S) as client:
        client.sendall(b"GET /api/drives HTTP/1.0\r\nHost: localhost\r\n\r\n")
        client.shutdown(socket.SHUT_WR)
        answer = client.makefile("rb").read()
    assert len(json.loads(answer.partition(b"\r\n\r\n")[2])) == 60
