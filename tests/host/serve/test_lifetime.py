"""How a server starts and ends: machine files, `-- COMMAND`, and a log nobody reads."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.modbus import RawPort, read_reply, read_request
from tests.support.server import PATIENCE_S, PROGRAM, wait_until

SERVE = ["serve", "--model=aimotor", "--modbus-rtu=drive"]


def test_the_command_finds_the_drive_ready(servoloom, tmp_path):
    result = servoloom(*SERVE, "--", *"mbpoll -m rtu -b 57600 -P none -0 -1 -r 3072 drive".split())
    assert result.returncode == 0
    assert result.stdout.startswith("servoloom: ready\n")
    assert "[3072]: \t1" in result.stdout
    assert not (tmp_path / "drive").is_symlink()


@pytest.mark.parametrize("command, status", [
    (["sh", "-c", "exit 7"], 7),
    (["sh", "-c", "kill -PIPE $$"], 128 + signal.SIGPIPE),
    (["./absent"], 127),
])
def test_the_server_ends_with_the_commands_status(servoloom, command, status):
    assert servoloom(*SERVE, "--", *command).returncode == status


@pytest.mark.parametrize("prelude, end", [("", signal.SIGTERM), ("trap '' TERM;", signal.SIGKILL)])
def test_a_signal_ends_the_command_and_what_it_started(serve, prelude, end):
    server = serve("--", "sh", "-c", f"{prelude} sleep 60 & echo $$ $!; wait")
    pids = server.read_line().split()
    assert server.stop() == 128 + end
    assert [Path("/proc", pid).exists() for pid in pids] == [False, False]


def test_a_machine_file_gives_drives_and_links_and_the_command_line_wins(serve, tmp_path):
    (tmp_path / "cell").mkdir()
    (tmp_path / "cell" / "machine.yaml").write_text(
        "drives:\n"
        "  - {model: aimotor, set: {H06_05: 11}}\n"
        "  - {model: aimotor, alias: lift, set: {H06_05: 22}}\n"
        "links: {modbus-rtu: line}\n"
        "clock: realtime\n"
        "cycle: 4\n")
    server = serve("cell/machine.yaml", model=None, modbus_rtu=None)
    with RawPort(tmp_path / "cell" / "line") as port:
        assert port.ask(read_request(0x0605, station=2)) == read_reply(22, station=2)
    assert server.drive("lift")["time_s"] == 0.004


@pytest.mark.parametrize("reader_is_gone", [False, True])
def test_the_drive_runs_on_when_nobody_reads_the_log(tmp_path, reader_is_gone):
    reader, writer = os.pipe()
    with subprocess.Popen([PROGRAM, *SERVE, "--clock=lockstep"], cwd=tmp_path,
                          stdout=subprocess.DEVNULL, stderr=writer) as process:
        os.close(writer)
        try:
            wait_until((tmp_path / "drive").exists)
            if reader_is_gone:
                os.close(reader)
            with RawPort(tmp_path / "drive") as port:
                # Each refusal logs a line of its own; together they are more than a pipe holds.
                codes = {port.ask(read_request(0xE000 + n))[2] for n in range(3000)}
            assert codes == {0x02}
        finally:
            process.terminate()
        assert process.wait(PATIENCE_S) == 0
    if not reader_is_gone:
        os.close(reader)
