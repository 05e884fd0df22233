"""--state: what outlasts the program, and what is refused."""

import signal
import zlib

import pytest

from tests.support.server import wait_until


def save(server, **values):
    server.write(**values, H0C_13=1)
    server.step(0.1)


def turn_and_stop(server):
    server.write(H02_00=0, H06_03=600, H03_03=1)
    server.step(1)
    server.write(H06_03=0)
    server.step(0.5)
    server.write(H03_03=0)
    server.step(0.5)
    return server.shaft()["position_rev"]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def state(tmp_path):
    return tmp_path / "deep" / "state"


def test_saved_values_outlast_a_kill_and_unsaved_ones_do_not(serve, state):
    server = serve(state=state, count=2)
    save(server, H06_05=111)
    save(server, drive=1, H06_05=222)
    server.step(0.1)
    server.write(H06_05=333)
    server.stop(signal.SIGKILL)
    again = serve(state=state, count=2)
    assert [again.read("H06_05", drive) for drive in range(2)] == [111, 222]


def test_the_shaft_is_where_it_was_left(serve, state):
    server = serve(state=state)
    position_rev = turn_and_stop(server)
    assert position_rev > 5
    assert server.stop() == 0
    assert serve(state=state).shaft()["position_rev"] == pytest.approx(position_rev, abs=1e-3)


def test_the_position_is_written_while_the_server_runs(serve, state):
    server = serve(state=state)
    position_rev = turn_and_stop(server)
    plant = state / "drive-0" / "plant.txt"
    wait_until(lambda: plant.exists() and f" {round(position_rev * 2**32)} " in plant.read_text())
    server.stop(signal.SIGKILL)
    assert serve(state=state).shaft()["position_rev"] == pytest.approx(position_rev, abs=1e-3)


def test_a_folder_of_format_1_is_read(serve, state):
    folder = state / "drive-0"
    folder.mkdir(parents=True)
    (folder / "drive.txt").write_text("servoloom-drive 1\nmodel aimotor\n")
    plant = f"servoloom-plant 1\naxis 0 position {-25 * 2**31} zero-turns 0 status 0\n"
    (folder / "plant.txt").write_text(f"{plant}crc32 {zlib.crc32(plant.encode()):08x}\n")
    header = bytes.fromhex("53564C53 0100 0100 01000000")
    record = bytes.fromhex("05060001 4D000000")
    crc = zlib.crc32(record + header).to_bytes(4, "little")
    (folder / "bank-0.bin").write_bytes(header + crc + record)
    server = serve(state=state)
    assert server.read("H06_05") == 77
    assert server.shaft()["position_rev"] == pytest.approx(-12.5, abs=0.01)


def of_version_2(bank):
    header = bank[:4] + b"\x02" + bank[5:12]
    return header + zlib.crc32(bank[16:] + header).to_bytes(4, "little") + bank[16:]


HARMS = [
    ("bank-*.bin", lambda data: data[:-1] + bytes([data[-1] ^ 1]), "damaged"),
    ("bank-*.bin", lambda data: data[:40], "damaged"),
    ("bank-*.bin", lambda data: b"", "damaged"),
    ("bank-*.bin", lambda data: data[:4] + b"\x03" + data[5:], "damaged"),
    ("bank-*.bin", of_version_2, "later release"),
    ("plant.txt", lambda data: data.replace(b"position ", b"position 1"), "damaged"),
    ("plant.txt", lambda data: data.replace(b"plant 1", b"plant 2"), "later release"),
    ("drive.txt", lambda data: data.replace(b"aimotor", b"sv3"), "model sv3"),
    ("drive.txt", lambda data: data[:10], "damaged"),
]


def test_a_harmed_folder_is_reported_and_left_as_it_is(serve, servoloom, state):
    server = serve(state=state)
    save(server, H06_05=111)
    save(server, H06_05=222)
    server.stop()
    for pattern, harm, cause in HARMS:
        path = min((state / "drive-0").glob(pattern))
        sound = path.read_bytes()
        path.write_bytes(harm(sound))
        before = contents(state)
        result = servoloom("serve", "--model=aimotor", "--set=H06_05=1", "--state", state)
        assert result.returncode == 2
        assert str(path) in result.stderr and cause in result.stderr
        assert contents(state) == before
        path.write_bytes(sound)


def test_two_servers_cannot_share_a_folder(serve, servoloom, state):
    serve(state=state)
    result = servoloom("serve", "--model=aimotor", "--state", state)
    assert result.returncode == 2
    assert "another server" in result.stderr


def test_a_failed_write_reaches_the_drive_and_the_log_and_the_old_values_stay(serve, state):
    server = serve(state=state)
    save(server, H06_05=111)
    for bank in 0, 1:
        (state / "drive-0" / f"bank-{bank}.bin.new").mkdir()
    save(server, H06_05=222)
    assert server.alarm() is not None
    assert "cannot write" in server.log
    server.stop()
    assert serve(state=state).read("H06_05") == 111
