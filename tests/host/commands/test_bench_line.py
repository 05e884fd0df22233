"""A long line of drives in csp, and the options that spread or hasten its work."""

import json
import os
import subprocess

import pytest

from tests.support.server import PROGRAM, wait_until

NO_NETWORK = "cannot make a private network"


def line(servoloom, *options):
    result = servoloom("bench", "line", "--clock", "lockstep", "--json", *options)
    if NO_NETWORK in result.stderr:
        pytest.skip(NO_NETWORK)
    assert result.returncode == 0, result.stderr[-1000:]
    return json.loads(result.stdout)


def test_a_hundred_drives_follow_csp_over_several_frames(servoloom):
    figures = line(servoloom, "--count", 100, "--cycles", 600)
    # 100 drives of 12 + 28 bytes need three frames of 1486.
    assert (figures["drives"], figures["frames_per_cycle"]) == (100, 3)
    # A stroke is two turns, so an axis that stood still would be that far behind.
    assert 0 < figures["worst_lag_turns"] < 0.5


def test_any_number_of_threads_gives_the_same_motion(servoloom):
    sums = {line(servoloom, "--count", 19, "--cycles", 300, "--threads", threads)["final_sum"]
            for threads in (1, 2, 3, 32)}
    assert len(sums) == 1
    assert line(servoloom, "--count", 19, "--cycles", 301)["final_sum"] not in sums


def test_an_option_of_serve_is_refused_where_no_server_runs(servoloom):
    result = servoloom("bench", "line", "--clock", "inner", "--threads", 2)
    assert result.returncode == 2 and "starts no server" in result.stderr


def test_busy_polling_never_sleeps(serve):
    def state(server):
        with open(f"/proc/{server.process.pid}/stat") as file:
            return file.read().rpartition(")")[2].split()[0]

    sleeper, poller = serve(), serve("--busy-poll")
    wait_until(lambda: state(sleeper) == "S")
    assert poller.drive()["time_s"] == 0
    wait_until(lambda: all(state(poller) == "R" for _ in range(200)))


def test_busy_polling_is_refused_at_a_real_time_priority():
    def become_urgent():
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))

    try:
        # The unknown model would end the server anyway, before it could poll.
        result = subprocess.run([PROGRAM, "serve", "--busy-poll", "--model", "none"], text=True,
                                capture_output=True, preexec_fn=become_urgent)
    except subprocess.SubprocessError:
        pytest.skip("no right to a real-time priority")
    assert result.returncode == 2
    assert "starve the kernel" in result.stderr
