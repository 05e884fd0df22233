"""What moves time. Checks against the wall clock are bounds that a slow host cannot break."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.modbus import over_tcp, read_request, receive
from tests.support.server import wait_until

RUN_AT_600 = {"H02_00": 0, "H06_03": 600, "H03_03": 1}


def test_in_lockstep_only_modbus_requests_and_steps_move_time(serve):
    server = serve(cycle=2.5)
    server.write(H06_05=1)
    server.input("DI2")
    server.power_cycle()
    assert server.drive()["time_s"] == 0
    server.mbpoll(0x0B00)
    server.mbpoll(0x0B00, tcp=True)
    assert server.drive()["time_s"] == 0.005
    server.step(0.5)
    assert server.drive()["time_s"] == 0.505


def test_steps_shorter_than_a_tick_add_up(serve):
    server = serve()
    for _ in range(25):
        server.step(0.00001)
    assert server.drive()["time_s"] == 0.00025


def test_the_result_does_not_depend_on_how_time_is_cut(serve):
    whole, cut = serve(set=RUN_AT_600), serve(set=RUN_AT_600)
    whole.step(0.3)
    for seconds in 0.0007, 0.1993, 0.1:
        cut.step(seconds)
    assert whole.shaft()["speed_rpm"] > 100
    assert whole.drive() == cut.drive()


def test_a_long_step_can_be_watched_and_interrupted(serve):
    server = serve()
    with ThreadPoolExecutor() as pool:
        step = pool.submit(server.request, "POST", "/api/step", {"seconds": 86400})
        wait_until(lambda: server.drive()["time_s"] > 0)
        assert server.stop(signal.SIGINT) == 0
        assert step.result() == (503, {"error": "the server is stopping"})


def test_real_time_never_runs_ahead_and_takes_no_step(serve):
    start = time.monotonic()
    server = serve(clock="realtime")
    wait_until(lambda: server.drive()["time_s"] > 0.3)
    assert time.monotonic() - start > 0.3
    assert server.request("POST", "/api/step", {"seconds": 1})[0] == 409


def test_in_real_time_a_write_is_answered_once_the_drive_has_seen_it(serve):
    server = serve(clock="realtime")
    server.fault("alarm:ER.630")
    assert server.alarm() == "ER.630"


@pytest.mark.parametrize("tcp", [False, True])
def test_in_real_time_a_reply_waits_for_the_wire(serve, tcp):
    server = serve(clock="realtime", set={"H0C_02": 0})  # 2400 baud
    with server.port() as port, server.connect() as client:
        start = time.monotonic()
        if tcp:
            client.sendall(over_tcp(read_request(0x0B00)))
            receive(client, 11)
        else:
            port.ask(read_request(0x0B00))
        assert time.monotonic() - start >= (8 + 7) * 10 / 2400


@pytest.mark.parametrize("allowance_ms, logged", [(20, True), (60000, False)])
def test_a_stall_of_the_host_is_made_up_for_and_trips_no_timeout(serve, allowance_ms, logged):
    server = serve(clock="realtime", jitter_allowance=allowance_ms, set={"H0C_30": 2000})
    server.mbpoll(0x0B00)
    before_s = server.drive()["time_s"]
    server.process.send_signal(signal.SIGSTOP)
    time.sleep(2.1)
    server.process.send_signal(signal.SIGCONT)
    wait_until(lambda: server.drive()["time_s"] > before_s + 2.1)
    assert server.alarm() is None
    assert ("behind real time" in server.log) == logged


def test_a_silent_master_trips_the_timeout_in_real_time(serve):
    server = serve(clock="realtime", set={"H0C_30": 50})
    server.mbpoll(0x0B00)
    wait_until(lambda: server.alarm() == "ER.D03")
