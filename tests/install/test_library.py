"""What include/servoloom/servoloom.h promises, of the installed library."""

import locale
import math
import os
import subprocess

import pytest
from pytest import approx

from examples.ecmaster import Axis, Master
from tests.support.installed import EXAMPLES
from tests.support.library import Failure, LibraryWire, Simulation
from tests.support.modbus import read_reply, read_request, write_request

RESET_ALL = bytes([0x82, 0])  # NMT: reset communication
AT_600_RPM = {"model": "aimotor", "set": ["H02_00=0", "H06_03=600", "H06_05=200"]}


@pytest.fixture
def create(prefix, capfd):
    made = []

    def make(**setup):
        made.append(Simulation(prefix / "lib/libservoloom.so.0", **setup))
        return made[-1]

    yield make
    for simulation in made:
        simulation.call("destroy", None)
    assert capfd.readouterr() == ("", "")


def test_an_ethercat_master_moves_a_shaft_by_a_turn(create):
    simulation = create(model="sv3", count=2)
    master = Master(LibraryWire(simulation))
    master.to_preop()
    master.to_op()
    axis = Axis(master, master.slaves[1])
    axis.enable()
    start_rev, start_s = simulation.read("shaft.position_rev", 1), simulation.time_s
    counts, origin = 2**20, axis[0x6064]
    for cycle in range(1, 801):
        axis[0x607A] = origin + round(counts * (1 - math.cos(math.pi * min(cycle / 400, 1))) / 2)
        master.cycle()
    assert simulation.time_s - start_s == approx(0.8, abs=0.001)
    assert simulation.read("shaft.position_rev", 1) - start_rev == approx(1, abs=0.001)
    assert simulation.text("1008:00") == "SV3S-ECAT"

    simulation.do("set_fault", 0, "frame-loss", 2)
    for _ in range(2):
        with pytest.raises(Failure, match="lost"):
            master.cycle()
    master.cycle()


def test_each_modbus_request_moves_one_cycle(create):
    simulation = create(model="aimotor", count=2, cycle_s=0.004)
    assert simulation.modbus(write_request(0x0603, 123, 2)) == write_request(0x0603, 123, 2)
    assert simulation.modbus(read_request(0x0603, station=2)) == read_reply(123, station=2)
    assert simulation.read("H06_03", 1) == 123
    assert simulation.time_s == 0.008


def test_a_can_node_boots_answers_and_beats(create):
    simulation = create(canopen=True)
    simulation.can_send(0x000, RESET_ALL)
    assert list(simulation.can_frames()) == [(0x701, b"\0")]
    simulation.can_send(0x601, bytes.fromhex("40 0010 00 00000000"))
    assert list(simulation.can_frames()) == [(0x581, bytes.fromhex("43 0010 00 92010200"))]
    simulation.do("write", 0, "1017:00", 100.0)
    simulation.do("step", 1.05)
    assert list(simulation.can_frames()).count((0x701, b"\x7f")) in (10, 11)


def test_frames_that_nobody_takes_are_lost_with_one_line(create):
    simulation = create(canopen=True, set=["1017:00=1"])
    simulation.do("step", 5.0)
    assert len(list(simulation.can_frames())) == 4096
    assert sum("further ones are lost" in line for line in simulation.log) == 1


def test_a_fault_trips_the_drive_and_a_power_cycle_clears_it(create):
    simulation = create(**AT_600_RPM)
    assert simulation.text("why_not_moving") != ""
    simulation.do("set_input", 0, "DI1", True)
    simulation.do("step", 0.5)
    assert simulation.text("why_not_moving") == simulation.text("alarm") == ""
    with pytest.raises(Failure, match="H05_07 = 65536 is refused"):
        simulation.do("write", 0, "H05_07", 65536.0)
    simulation.do("set_fault", 0, "jam", 1)
    simulation.do("step", 5.0)
    assert (simulation.text("alarm"), simulation.text("state")) == ("ER.630", "fault")
    assert any("ER.630" in line for line in simulation.log)
    simulation.do("set_fault", 0, "jam", 0)
    simulation.do("power_cycle", 0)
    assert simulation.text("alarm") == ""


def test_the_same_time_in_any_steps_gives_the_same_bits_on_no_thread(create):
    threads = len(os.listdir("/proc/self/task"))
    whole, pieces = create(**AT_600_RPM), create(**AT_600_RPM)
    for simulation, steps in (whole, [0.1]), (pieces, [0.00001] * 1000 + [0.09]):
        simulation.do("set_input", 0, "DI1", True)
        for seconds in steps:
            simulation.do("step", seconds)
    assert whole.read("shaft.speed_rpm") == pieces.read("shaft.speed_rpm") > 100
    assert len(os.listdir("/proc/self/task")) == threads


def test_a_machine_comes_from_a_file_its_text_or_a_vendors_file(create, tmp_path):
    text = "drives:\n  - model: aimotor\n  - {model: aimotor, set: {H06_03: 77}}\nslcan: can\n"
    (tmp_path / "machine.yaml").write_text(text, encoding="utf-16", newline="\r\n")
    for simulation in create(machine_text=text), create(machine_path=f"{tmp_path}/machine.yaml"):
        assert simulation.read("H06_03", 1) == 77
        simulation.can_send(0x000, RESET_ALL)
        assert {0x701, 0x702} <= {identifier for identifier, _ in simulation.can_frames()}
    assert os.listdir(tmp_path) == ["machine.yaml"]
    assert create(model=f"{EXAMPLES}/import/drive.xml").read("1000:00") % 2**16 == 402


@pytest.fixture
def decimal_comma(tmp_path, monkeypatch):
    """Gives this process a locale in which a half is 0,5."""
    (tmp_path / "source").write_text(
        'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
    subprocess.run(["localedef", "-c", "-i", tmp_path / "source", tmp_path / "comma"],
                   capture_output=True, check=False)  # it warns of each category that is left out
    if not (tmp_path / "comma/LC_NUMERIC").exists():
        pytest.skip("localedef lacks the character maps of Debian's package `locales`")
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "comma")
    yield
    locale.setlocale(locale.LC_NUMERIC, before)


def test_the_callers_decimal_comma_changes_no_text(create, decimal_comma):
    simulation = create(set=["gain.inertia_ratio=2.5"])
    assert simulation.text("gain.inertia_ratio") == "2.5"
    with pytest.raises(Failure, match="not -0.5"):
        simulation.do("step", -0.5)
    assert locale.localeconv()["decimal_point"] == ","


def test_the_callers_decimal_comma_keeps_no_motor_from_being_picked(create, decimal_comma):
    simulation = create(model="cs")
    simulation.do("write", 0, "Pn001", float(0x3610))
    simulation.do("step", 0.1)
    simulation.do("power_cycle", 0)
    assert simulation.read("Pn001") == 0x3610
    assert not [line for line in simulation.log if "the motor stays" in line]


@pytest.mark.parametrize("setup, cause", [
    ({"model": "sv4"}, 'did you mean "sv3"'),
    ({"rig": "balscrew"}, 'did you mean "ballscrew"'),
    ({"set": ["nonsense"]}, "KEY=VALUE"),
    ({"count": 5000}, "4096"),
    ({"cycle_s": -1.0}, "outside"),
    ({"model": "sv3", "canopen": True}, "CANopen"),
    ({"machine_path": "absent.yaml"}, "absent.yaml"),
    ({"machine_text": "drives:\n  - modle: cs\n"}, 'machine_text:2: .*"model"'),
    ({"machine_text": "", "machine_path": "a"}, "not both"),
])
def test_a_bad_setup_is_explained(create, setup, cause):
    with pytest.raises(Failure, match=cause):
        create(**setup)


@pytest.mark.parametrize("call, cause", [
    (lambda it: it.read("shaft.sped_rpm"), 'did you mean "shaft.speed_rpm"'),
    (lambda it: it.read("shaft.speed_rpm@1"), "axis"),
    (lambda it: it.read("1008:00"), "is a text"),
    (lambda it: it.text("alarm", 1), "no drive 1"),
    (lambda it: it.do("write", 0, "6060:00", math.nan), "6060"),
    (lambda it: it.do("set_input", 0, "DI99", True), "DI99"),
    (lambda it: it.do("set_fault", 0, "jam", 2), "0 to 1"),
    (lambda it: it.do("step", math.nan), "a step"),
    (lambda it: it.do("step", -1.0), "a step"),
    (lambda it: it.ethercat(bytes(60)), "not EtherCAT"),
    (lambda it: it.modbus(bytes(300)), "4 to 256"),
    (lambda it: it.can_send(0x601, b""), "set `canopen`"),
])
def test_a_bad_call_is_explained_and_moves_nothing(create, call, cause):
    simulation = create()
    with pytest.raises(Failure, match=cause):
        call(simulation)
    assert simulation.time_s == 0
