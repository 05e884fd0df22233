"""What a CANopen master sees of the communication objects, and the outputs when it is lost."""

import ctypes

from tests.acceptance.settings.case import REPLY, STATUS, Case, goes
from tests.acceptance.settings.exercise import Dialogue
from tests.acceptance.settings.exercises import wired
from tests.support.canopen import NOT_VALID, PRE_OPERATIONAL, RESET_COMMUNICATION, START
from tests.support.imported import EDS
from tests.support.library import CanFrame

SYNC, EMCY, HEARTBEAT = 0x80, 0x81, 0x701
STOPPED, OPERATIONAL, WAITING = b"\x04", b"\x05", b"\x7f"
PRODUCER = 1 << 30


def nmt(command):
    return lambda drive: drive.can_send(0, bytes([command, 0]))


def send(can_id, data=b""):
    return lambda drive: drive.can_send(can_id, data)


def guard(drive):
    drive.do("can_send", ctypes.byref(CanFrame(HEARTBEAT, 1, remote=True)))


def put(key, value):
    return lambda drive: drive.do("write", 0, key, float(value))


def force(code):
    return lambda drive: drive.do("set_fault", 0, f"alarm:{code}", 1)


def after(*deeds, look, presets={}, model="generic"):
    """Starts the node. A number among the deeds is a wait."""
    def talk(drive):
        for deed in (nmt(START), *deeds):
            deed(drive) if callable(deed) else drive.do("step", deed)
        return look(drive)
    return Dialogue(talk, canopen=True, presets=presets, model=model)


def frames(can_id):
    return lambda drive: [data for found, data in drive.can_frames() if found == can_id]


def count(can_id):
    return lambda drive: len(frames(can_id)(drive))


def alarm(drive):
    return drive.text("alarm")


def device_state(drive):
    return int(drive.read(STATUS)) & 0x6F


def nmt_state(drive):
    guard(drive)
    return bytes([frames(HEARTBEAT)(drive)[-1][0] & 0x7F])


def answers_at_250_kbit(master):
    master.command("C", "S5", "O")
    master.nmt(RESET_COMMUNICATION)
    return master.take(HEARTBEAT)


def with_twelve_pdos(folder):
    """The example's EDS, since only an imported drive has more than four each way."""
    path, text = folder / "twelve.eds", EDS.read_text()
    text += "\n[1019]\nParameterName=Counter\nDataType=5\nAccessType=rw\nDefaultValue=0\n"
    for n in range(1, 12):
        for index, entries in {0x1400: {1: (7, NOT_VALID), 2: (5, 255), 5: (6, 0)},
                               0x1800: {1: (7, NOT_VALID), 2: (5, 255), 3: (6, 0), 5: (6, 0),
                                        6: (5, 0)},
                               0x1600: {1: (7, 0x60400010)}, 0x1A00: {1: (7, 0x60410010)}}.items():
            text += f"\n[{index + n:X}]\nParameterName=PDO\nObjectType=0x9\n"
            for sub, (kind, value) in ({0: (5, max(entries))} | entries).items():
                text += (f"[{index + n:X}sub{sub}]\nParameterName=Entry\nDataType={kind}\n"
                         f"AccessType=rw\nDefaultValue={value}\nPDOMapping=0\n")
    path.write_text(text)
    return path


def rpdo_cases(n):
    """Each begins with the controlword. "Shutdown" leads from state 40h to 21h."""
    index, can_id = f"{0x1400 + n:X}", 0x440 + n

    def case(member, sub, value, wait_s, look, old, new):
        shutdown = after(send(can_id, bytes([6, 0, 0, 0, 0, 0])), wait_s, look=look,
                         presets={f"{index}:01": can_id}, model=model_with(n))
        return Case(f"canopen.rpdo[{n}].{member}", value, shutdown, goes(REPLY, old, new),
                    key=f"{index}:{sub:02}")

    return [case("cob_id", 1, can_id + 0x10, 0.002, device_state, 0x21, 0x40),
            case("type", 2, 1, 0.002, device_state, 0x21, 0x40),
            case("event_ms", 5, 10, 0.02, alarm, "", "F54")]


def tpdo_cases(n):
    """It is sent at the start, and then every 10 ms or at each SYNC."""
    index, can_id = f"{0x1800 + n:X}", 0x3C0 + n
    timed = after(0.095, look=count(can_id), model=model_with(n),
                  presets={f"{index}:01": can_id, f"{index}:02": 255, f"{index}:05": 10})
    synced = after(*(send(SYNC, bytes([counter])) for counter in range(1, 6)), look=count(can_id),
                   presets={f"{index}:01": can_id, f"{index}:02": 1, "1019:00": 10},
                   model=model_with(n))
    return [Case(f"canopen.tpdo[{n}].{member}", value, dialogue, goes(REPLY, old, new),
                 key=f"{index}:{sub:02}")
            for member, sub, value, dialogue, old, new in [
                ("cob_id", 1, can_id + 0x10, timed, 10, 0), ("type", 2, 1, timed, 10, 0),
                ("inhibit_100us", 3, 500, timed, 10, 2), ("event_ms", 5, 20, timed, 10, 5),
                ("sync_start", 6, 4, synced, 5, 2)]]


def model_with(pdo):
    return "generic" if pdo < 4 else with_twelve_pdos


def output_cases(n):
    """The master has switched the output on, and then leaves Operational."""
    left = after(put(f"command.general_output[{n}]", 1), nmt(PRE_OPERATIONAL), 0.005,
                 look=lambda drive: drive.read(f"DO{n + 1}"),
                 presets=wired(**{f"DO{n + 1}": "General output"}))
    return [Case(f"outputs.{member}[{n}]", 1, left, goes(REPLY, 0, 1))
            for member in ("holds", "error_value")]


PRODUCING = {"1005:00": PRODUCER | SYNC, "1006:00": 10_000}
SYNC_STOPS = after(send(SYNC), 0.03, look=alarm, presets={"1006:00": 5000})
GUARDED = after(guard, 0.05, look=alarm, presets={"100C:00": 10, "100D:00": 3})
LAST_BEAT = send(0x705, OPERATIONAL), 0.03
WATCHING = {"1016:01": 5 << 16 | 20}
TWO_FAULTS = force("F17"), 0.005, force("F15"), 0.005

CASES = [
    Case("canopen.enabled", 0, after(nmt(RESET_COMMUNICATION), look=count(HEARTBEAT)),
         goes(REPLY, 1, 0)),
    Case("canopen.node_id", 9, after(nmt(RESET_COMMUNICATION), look=count(0x709)),
         goes(REPLY, 0, 1)),
    Case("canopen.bit_rate", 250_000, Dialogue(answers_at_250_kbit, fixture="canopen"),
         goes(REPLY, [], [b"\0"])),
    Case("canopen.sync_cob_id", 0x90, after(send(0x90), look=count(0x381)), goes(REPLY, 0, 1)),
    Case("canopen.cycle_us", 20_000, after(0.105, look=count(SYNC), presets=PRODUCING),
         goes(REPLY, 10, 5)),
    Case("canopen.sync_overflow", 2, after(0.035, look=frames(SYNC), presets=PRODUCING),
         goes(REPLY, [b""] * 3, [b"\1", b"\2", b"\1"])),
    Case("canopen.sync_timeout_cycles", 10, SYNC_STOPS, goes(REPLY, "F53", "")),
    Case("canopen.heartbeat_ms", 10, after(0.055, look=count(HEARTBEAT)), goes(REPLY, 0, 5)),
    *(Case(f"canopen.consumer[{n}]", 5 << 16 | 20, after(*LAST_BEAT, look=alarm),
           goes(REPLY, "", "F50")) for n in range(4)),
    Case("canopen.guard_ms", 30, GUARDED, goes(REPLY, "F51", "")),
    Case("canopen.life_factor", 9, GUARDED, goes(REPLY, "F51", "")),
    Case("canopen.emcy_cob_id", NOT_VALID | EMCY, after(*TWO_FAULTS, look=count(EMCY)),
         goes(REPLY, 2, 0)),
    Case("canopen.emcy_inhibit_100us", 500, after(*TWO_FAULTS, look=count(EMCY)),
         goes(REPLY, 2, 1)),
    Case("canopen.on_communication_error", "Stopped",
         after(*LAST_BEAT, look=nmt_state, presets=WATCHING), goes(REPLY, WAITING, STOPPED)),
    Case("canopen.on_fault", "Stopped", after(*TWO_FAULTS, look=nmt_state),
         goes(REPLY, OPERATIONAL, STOPPED)),
    Case("canopen.abort_option", "No action", after(*LAST_BEAT, look=alarm, presets=WATCHING),
         goes(REPLY, "F50", "")),
    *(case for n in range(12) for case in rpdo_cases(n) + tpdo_cases(n)),
    *(case for n in range(8) for case in output_cases(n)),
    Case("outputs.masked_on_loss", "They go off",
         after(put("60FE:01", 1 << 20), nmt(PRE_OPERATIONAL), 0.005,
               look=lambda drive: drive.read("DO5"), presets={"60FE:02": 1 << 20}),
         goes(REPLY, 1, 0)),
]
