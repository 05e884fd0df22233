"""The traits of model.csv that concern EtherCAT, CANopen, SDOs and PDOs."""

from pathlib import Path

from .sheet import Row, TableError

Traits = dict[str, str | int]

FLAG = (0, 1)
WORD = (0, 0xFFFF)
ADDRESS = (0x1000, 0x2FFF)
MAILBOX_BYTES = (32, 1024)
POSITION_PERIOD_NS = 125_000
CYCLE = (POSITION_PERIOD_NS, 1_000_000_000)
MOST_LISTED_CYCLES = 8
AL_CODES = (
    "output_length input_length needs_dc bad_cycle no_outputs no_sync0 sync0_stopped frames_missed"
    " to_preop"
).split()

CANOPEN_SERVICES = (
    "segmented_sdo block_sdo remote_frames pdo_timers sync_start stores_pdos"
).split()
CANOPEN_QUIRKS = (
    "remaps_while_valid silent_when_stopped reports_missed_window tells_error_class"
).split()

# These shape the objects that are made from PDO tables, and are no members of the descriptor.
GENERATOR_TRAITS = {
    "pdo.axis_stride": (0, 0x1FF),
    "pdo.max_assigned": (1, 0xFE),
    "pdo.stored": FLAG,
    "canopen.pdo_timers": FLAG,
    "canopen.sync_start": FLAG,
    "canopen.stores_pdos": FLAG,
}
CYCLE_LIST = "ethercat.cycles_ns"
BUS_TRAITS = {
    "ethercat.present": FLAG,
    "ethercat.mailbox_out_address": ADDRESS,
    "ethercat.mailbox_out_bytes": MAILBOX_BYTES,
    "ethercat.mailbox_in_address": ADDRESS,
    "ethercat.mailbox_in_bytes": MAILBOX_BYTES,
    "ethercat.least_mailbox_bytes": (34, MAILBOX_BYTES[1]),
    "ethercat.outputs_address": ADDRESS,
    "ethercat.inputs_address": ADDRESS,
    "ethercat.free_run": FLAG,
    "ethercat.sm_sync": FLAG,
    "ethercat.dc_sync": FLAG,
    "ethercat.dc_bits": (32, 64),
    "ethercat.min_cycle_ns": CYCLE,
    "ethercat.max_cycle_ns": CYCLE,
    "ethercat.cycle_step_ns": CYCLE,
    "ethercat.strict_sync": FLAG,
    "ethercat.exact_setup": FLAG,
    "ethercat.shows_period": FLAG,
    "ethercat.complete_access": FLAG,
    "ethercat.sdo_information": FLAG,
    **{f"ethercat.al.{name}": WORD for name in AL_CODES},
    **{f"canopen.{name}": FLAG for name in ("present", *CANOPEN_SERVICES, *CANOPEN_QUIRKS)},
    "sdo.one_range_abort": FLAG,
    "sdo.one_length_abort": FLAG,
    "sdo.guards_outputs": FLAG,
    "sdo.restore_not_stored": FLAG,
    "sdo.wrong_state_abort": (0, 0xFFFFFFFF),
    "pdo.max_bytes": WORD,
    "pdo.max_total_bytes": WORD,
    "pdo.even_bytes": FLAG,
    "pdo.short_entries": FLAG,
    "pdo.bits_together": FLAG,
    **GENERATOR_TRAITS,
}
ETHERCAT_DEFAULTS: Traits = {
    "ethercat.mailbox_out_address": 0x1000,
    "ethercat.mailbox_out_bytes": 128,
    "ethercat.mailbox_in_address": 0x1080,
    "ethercat.mailbox_in_bytes": 128,
    "ethercat.outputs_address": 0x1100,
    "ethercat.inputs_address": 0x1400,
    "ethercat.free_run": 1,
    "ethercat.sm_sync": 1,
    "ethercat.dc_sync": 1,
    "ethercat.dc_bits": 64,
    "ethercat.min_cycle_ns": POSITION_PERIOD_NS,
    "ethercat.max_cycle_ns": 100_000_000,
    "ethercat.cycle_step_ns": POSITION_PERIOD_NS,
    "ethercat.complete_access": 1,
    "ethercat.sdo_information": 1,
}


def number(traits: Traits, name: str) -> int:
    return int(traits.get(name, 0))


def read_cycle_list(row: Row) -> Traits:
    words = row.required("value").split()
    if len(words) > MOST_LISTED_CYCLES:
        raise row.error(f"{len(words)} cycles are more than {MOST_LISTED_CYCLES}")
    cycles = sorted(Row(row.place, {"cycle": word}).integer("cycle", *CYCLE) for word in words)
    return {
        "ethercat.min_cycle_ns": cycles[0],
        "ethercat.max_cycle_ns": cycles[-1],
        **{f"{CYCLE_LIST}[{place}]": cycle for place, cycle in enumerate(cycles)},
    }


def ethercat_fault(traits: Traits) -> str | None:
    def of(name: str) -> int:
        return number(traits, f"ethercat.{name}")

    areas = sorted(
        (of(f"{name}_address"), of(f"{name}_bytes") or 1)
        for name in ("mailbox_out", "mailbox_in", "outputs", "inputs")
    )
    if any(start + length > after for (start, length), (after, _) in zip(areas, areas[1:])):
        return "the mailboxes and the process data overlap"
    if not (of("free_run") or of("sm_sync") or of("dc_sync")):
        return "one of ethercat.free_run, sm_sync and dc_sync must be 1"
    if of("dc_bits") not in (32, 64):
        return "ethercat.dc_bits must be 32 or 64"
    if of("min_cycle_ns") > of("max_cycle_ns"):
        return "ethercat.min_cycle_ns is above max_cycle_ns"
    if any(int(v) % POSITION_PERIOD_NS for name, v in traits.items() if "_ns" in name):
        return f"a cycle must be a multiple of the position loop's {POSITION_PERIOD_NS} ns"
    return None


def with_bus_defaults(traits: Traits, path: Path) -> Traits:
    if number(traits, "canopen.present"):
        services: Traits = {f"canopen.{name}": 1 for name in CANOPEN_SERVICES}
        traits = services | traits
    if not number(traits, "ethercat.present"):
        return traits
    traits = ETHERCAT_DEFAULTS | traits
    if fault := ethercat_fault(traits):
        raise TableError(f"{path}: {fault}")
    return traits
