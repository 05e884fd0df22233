"""`params get` and `params set`, and what each link does with stations, refusals and silence."""

import socket
import struct
import threading

import pytest

LINKS = ["modbus-rtu", "modbus-tcp", "slcan", "ethercat", "http"]
HASTY = ("--timeout", 50, "--retries", 0)


@pytest.mark.parametrize("link", LINKS)
def test_values_of_each_width_reach_the_chosen_drive_and_come_back(station, link):
    line = station("aimotor", link, count=2)
    line.ok("set", "h06.03=-600", "H11_12=-1234567", "--drive", 1)
    assert (line.server.read("H06_03", 1), line.server.read("H11_12", 1)) == (-600, -1234567)
    assert line.server.read("H06_03", 0) != -600
    assert line.ok("get", "H06_03", "--drive", 1) == "-600\n"
    assert line.ok("get", "H06_03", "h11_12", "--drive", 1) == "H06_03=-600\nH11_12=-1234567\n"


@pytest.mark.parametrize("link", LINKS)
def test_a_refusal_ends_the_writes_and_is_told_in_words(station, link):
    drive = station("aimotor", link)
    result = drive.run("set", "H06_05=7", "H02_00=10", "H06_06=7")
    assert result.returncode == 1
    assert "H02_00 = 10 is refused: its range is 0 to 9" in result.stderr
    assert (drive.server.read("H06_05"), drive.server.read("H06_06")) == (7, 0)

    drive.server.write(H03_03=1)
    result = drive.run("set", "H05_00=2")
    assert result.returncode == 1 and "servo" in result.stderr


@pytest.mark.parametrize("link", ["slcan", "ethercat", "http"])
def test_text_is_read_whole_and_another_model_is_refused(station, link):
    drive = station("generic", link)
    assert drive.ok("get", "1008:00") == "servoloom generic\n"
    result = drive.run("set", "6083:00=5", "--model", "aimotor")
    assert result.returncode == 2 and "check --model" in result.stderr
    assert drive.server.read("6083:00") != 5
    drive.ok("set", "6083:00=5", "--model", "aimotor", "--ignore-identity")
    assert drive.server.read("6083:00") == 5


@pytest.mark.parametrize("link", LINKS)
def test_each_link_works_in_real_time(station, link):
    drive = station("generic", link, clock="realtime")
    drive.ok("set", "speed.jog_rad_s=12.3456789", "--save")
    drive.server.power_cycle()
    nearest_float = struct.pack("f", 12.3456789)
    assert struct.pack("f", float(drive.ok("get", "speed.jog_rad_s"))) == nearest_float


@pytest.mark.parametrize("link, option, words", [
    ("modbus-rtu", "--station=9", "no answer from Modbus station 9"),
    ("modbus-rtu", "--baud=9600", "9600 and 8N1"),
    ("modbus-tcp", "--station=9", "no answer from Modbus station 9"),
    ("slcan", "--node=9", "no answer from CANopen node 9"),
    ("slcan", "--bit-rate=125000", "the bit rate"),
])
def test_silence_names_what_to_check(station, link, option, words):
    result = station("aimotor", link).run("get", "H06_03", option, timeout=HASTY)
    assert result.returncode == 1 and words in result.stderr


def test_the_options_reach_a_drive_that_has_left_the_factory_settings(station):
    drive = station("aimotor", "modbus-rtu", set={"H0C_00": 7, "H0C_02": 2, "H0C_26": 0})
    drive.ok("set", "H11_12=6553700", "--station", 7, "--baud", 9600, "--parity", "even")
    assert drive.server.read("H11_12") == 6553700


def test_an_ethercat_slave_is_put_back_in_init_and_the_others_are_left_alone(station):
    line = station("wise-mini", "ethercat", count=2)
    line.ok("set", "P01.00@3=123", "--position", 1)
    assert line.server.read("P01.00@3", 1) == 123
    assert line.server.drive(1)["ethercat"]["state"] == "INIT"
    assert "drive 0: EtherCAT" not in line.server.log
    result = line.run("get", "P01.00", "--position", 2)
    assert result.returncode == 1 and "no slave at position 2" in result.stderr


def test_canopen_reaches_only_the_objects_at_the_factorys_node_and_rate(station):
    drive = station("cs", "slcan", set={"Pn004": 0xF})
    drive.ok("set", "6083:00=5000")
    assert drive.ok("get", "6083h") == "5000\n"
    assert "cannot reach it" in drive.run("get", "Pn001").stderr
    assert "stores no parameter that this link reaches" in drive.run("backup").stderr


def test_http_takes_a_token(station):
    drive = station("sv3", "http", token="sesame")
    assert drive.run("get", "P06.00").returncode == 2
    assert drive.ok("get", "P04.00", "--token", "sesame") == "10\n"


def test_a_request_is_sent_again_after_a_silence_unless_it_is_a_command(servoloom):
    requests = []

    def gateway(listener):
        while True:
            with listener.accept()[0] as connection:
                request = connection.recv(64)
                if request == b"end":
                    return
                requests.extend([request[7:]] if request else [])
                connection.recv(64)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=gateway, args=[listener])
        thread.start()
        via = f"modbus-tcp:127.0.0.1:{listener.getsockname()[1]}"
        for assignment in ("H06_03=600", "H0D_00=1"):
            result = servoloom("params", "set", assignment, "--model=aimotor", "--via", via,
                               "--timeout=100", "--retries=1")
            assert result.returncode == 1
        with socket.create_connection(listener.getsockname()) as last:
            last.sendall(b"end")
        thread.join()
    assert requests == [bytes.fromhex(pdu) for pdu in ("0606030258", "0606030258", "060D000001")]


@pytest.mark.parametrize("words, cause", [
    ("get H06_03 --model aimotor", "--via needs a link"),
    ("get H06_03 --via modbus-rtu:port", "needs --model"),
    ("get H06_03 --model aimotor --via modbus-rtu:absent", "cannot open absent"),
    ("get H06_03 --model aimotor --via slcan:absent --station 2", "--station is not for this link"),
    ("get H06_03 --model aimotor --via modbus-rtu:absent --station 248", "1 to 247"),
    ("get H06_03 --model aimotor --via modbus-tcp:127.0.0.1:70000", "is not HOST:PORT"),
    ("get P06.00 --model sv3 --via modbus-rtu:absent", "has no Modbus"),
    ("get H06_03 --model aimotor --via ethercat:absent0", "no interface absent0"),
    ("get H06_03 --model aimotor --via socketcan:absent0", "no interface absent0"),
])
def test_bad_usage_is_named(servoloom, words, cause):
    result = servoloom("params", *words.split())
    assert result.returncode == 2 and cause in result.stderr


def test_nothing_is_written_if_any_assignment_is_bad(station):
    drive = station("aimotor", "modbus-tcp")
    for bad, cause in [("H06_0x=1", "did you mean"), ("H06_03=1,5", "ambiguous"),
                       ("H06_03", "KEY=VALUE"), ("6060:00=1", "no Modbus register")]:
        result = drive.run("set", "H06_05=7", bad)
        assert result.returncode == 2 and cause in result.stderr
    assert drive.server.read("H06_05") == 0
