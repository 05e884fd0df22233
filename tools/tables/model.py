"""A whole model, read from its folder and checked."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from .aliases import ALIAS_COLUMNS, give_keys, second_addresses
from .bindings import (
    CHOICE_COLUMNS,
    NAMES,
    NUMBER,
    SETTING_AREAS,
    Binding,
    Choices,
    constant,
    read_binding,
    read_choices,
)
from .buses import alarm_rows_on, buses_of, parameter_rows_on, traits_on
from .can_pdos import CAN_PDO_COLUMNS, can_pdo_parameters
from .family import TRAIT_COLUMNS, family_of
from .levels import Levels, read_levels
from .library import COMMON, with_inherited
from .objects import with_heads
from .panel import Panel, read_panel
from .parameters import COLUMNS, Layout, Parameter, check_unique, read_parameters
from .pdos import PDO_COLUMNS, exclusions, pdo_parameters, read_pdos
from .sheet import Place, Row, TableError, read_sheet, refuse_repeats, suggestion
from .traits import (
    BUS_TRAITS,
    CYCLE_LIST,
    GENERATOR_TRAITS,
    Traits,
    read_cycle_list,
    with_bus_defaults,
)
from .views import check_views

TABLES = (
    "model.csv parameters.csv choices.csv constants.csv alarms.csv pdos.csv can_pdos.csv "
    "aliases.csv levels.csv panel.csv panel_keys.csv panel_menu.csv groups.csv"
).split()
ALARM_COLUMNS = (
    "code number error_code error_register cause al_codes reaction reset recorded text cure bus"
).split()
MOST_ALARMS = 160
MOST_AL_CODES = 2

# The core cuts the gates on these, so a model must be able to say why. Hooks may tell kinds of
# the last apart.
CAUSES_THAT_CUT = ("short_circuit", "overcurrent", "encoder_silent")

# The descriptor's members that model.csv sets, and the range of each number.
TEXT_TRAITS = ("title", "based_on", "input_prefix", "output_prefix", "input_names", "output_names")
NUMBER_TRAITS = {
    "axis_count": (1, 4),
    "input_count": (0, 16),
    "output_count": (0, 12),
    "index_stride": (0, 0xFFFF),
    "enables_at_rest": (0, 1),
    "password": (0, 0x7FFFFFFF),
    "modbus.axis_stride": (0, 0xFFFF),
    "modbus.walks": (0, 1),
    "modbus.bad_crc_exception": (0, 0xFF),
    "modbus.wrong_state_exception": (0, 0xFF),
    **BUS_TRAITS,
}
DEFAULT_TRAITS: dict[str, str | int] = {
    "axis_count": 1,
    "input_prefix": "DI",
    "output_prefix": "DO",
}


@dataclass(frozen=True)
class Alarm:
    place: Place
    code: str
    number: int
    error_code: int
    cause: str
    reaction: str
    reset: str
    recorded: bool
    text: str
    cure: str
    error_register: int
    al_codes: list[int]


@dataclass(frozen=True)
class Constant:
    binding: Binding
    raw: str


@dataclass(frozen=True)
class Model:
    name: str
    traits: dict[str, str | int]
    parameters: list[Parameter]
    constants: list[Constant]
    alarms: list[Alarm]
    exclusions: list[tuple[int, int]]
    buses: list[str]
    levels: Levels
    hooks: Path | None  # their header
    panel: Panel | None


def check_terminal_names(rows: list[Row], traits: dict[str, str | int]) -> None:
    for row in rows:
        if row["trait"] in ("input_names", "output_names"):
            count = row["trait"].replace("names", "count")
            names = row["value"].upper().split(" ")
            if not len(names) == len(set(names)) == traits.get(count, 0):
                raise row.error(f"it needs as many different names as {count} says")


def read_traits(rows: list[Row]) -> dict[str, str | int]:
    refuse_repeats((f"the trait {row['trait']}", row) for row in rows)
    traits = dict(DEFAULT_TRAITS)
    for row in rows:
        name = row.required("trait")
        if name in TEXT_TRAITS:
            traits[name] = row.required("value")
        elif name in NUMBER_TRAITS:
            traits[name] = row.integer("value", *NUMBER_TRAITS[name])
        elif name == CYCLE_LIST:
            traits |= read_cycle_list(row)
        else:
            known = [*TEXT_TRAITS, *NUMBER_TRAITS, CYCLE_LIST]
            raise row.error(f'unknown trait "{name}"{suggestion(name, known)}')
    check_terminal_names(rows, traits)
    return traits


def read_constant(row: Row, lists: dict[str, Choices]) -> Constant:
    binding = read_binding(row, lists)
    if binding.area not in SETTING_AREAS:
        raise row.error("only a setting can be a constant")
    if NUMBER.fullmatch(row.required("value")) or NAMES.fullmatch(row["value"]):
        return Constant(binding, constant(row, "value"))
    return Constant(replace(binding, scale=row.factor("value")), "1")


def read_constants(path: Path, lists: dict[str, Choices]) -> list[Constant]:
    rows = read_sheet(path, ("setting", "value", "note"))
    refuse_repeats((f"the setting {row['setting']}", row) for row in rows)
    return [read_constant(row, lists) for row in rows]


def read_al_codes(row: Row) -> list[int]:
    words = row["al_codes"].split()
    if len(words) > MOST_AL_CODES:
        raise row.error(f"{len(words)} AL status codes are more than {MOST_AL_CODES}")
    return [Row(row.place, {"al_codes": word}).integer("al_codes", 1, 0xFFFF) for word in words]


def read_alarm(row: Row) -> Alarm:
    return Alarm(
        row.place,
        row.required("code"),
        row.integer("number", 1, 0xFFFF),
        row.integer("error_code", 0, 0xFFFF, 0),
        row.name("cause").lower() if row["cause"] else "none",
        row.word("reaction", ("warn", "stop", "cut")),
        row.word("reset", ("yes", "no", "itself"), "yes"),
        row.word("recorded", ("yes", "no"), "yes") == "yes",
        row.required("text"),
        row.required("cure"),
        row.integer("error_register", 0, 0xFF, 0),
        read_al_codes(row),
    )


def read_alarms(path: Path, bus: str) -> list[Alarm]:
    alarms = [read_alarm(row) for row in alarm_rows_on(bus, read_sheet(path, ALARM_COLUMNS))]
    if len(alarms) > MOST_ALARMS:
        raise TableError(f"{path}: {len(alarms)} alarms are more than {MOST_ALARMS}")
    has_hooks = path.with_name("hooks.h").exists()
    for cause in CAUSES_THAT_CUT[:-1] if has_hooks else CAUSES_THAT_CUT:
        if not any(alarm.cause == cause and alarm.reaction == "cut" for alarm in alarms):
            raise TableError(f'{path}: an alarm needs the cause {cause} and the reaction "cut"')
    return alarms


def check_folder(folder: Path) -> None:
    if not (folder / "model.csv").is_file():
        raise TableError(f"{folder}: there is no model.csv")
    if not re.fullmatch(r"[a-z0-9_-]+", folder.name):
        raise TableError(f"{folder}: a model's name may have only a-z, 0-9, - and _")
    for path in sorted(folder.glob("[a-zA-Z]*.csv")):
        if path.name not in TABLES:
            raise TableError(f"{path}: unknown table{suggestion(path.name, TABLES)}")


def layout_of(traits: dict[str, str | int]) -> Layout:
    return Layout(
        int(traits["axis_count"]),
        int(traits.get("index_stride", 0)),
        int(traits.get("modbus.axis_stride", 0)),
        bool(traits.get("modbus.walks")),
    )


def read_can_pdos(folder: Path, parameters: list[Parameter], traits: Traits) -> list[Parameter]:
    rows = read_sheet(folder / "can_pdos.csv", CAN_PDO_COLUMNS)
    if not rows:
        raise TableError(f"{folder}: CANopen needs a can_pdos.csv")
    return can_pdo_parameters(rows, parameters, traits)


def read_model(folder: Path, bus: str = "") -> Model:
    """On this bus, or else on its first."""
    check_folder(folder)
    family = family_of(folder)
    traits = read_traits(family.merged("model.csv", TRAIT_COLUMNS, "trait"))
    if "title" not in traits:
        raise TableError(f"{folder / 'model.csv'}: the trait title is missing")
    traits = with_bus_defaults(traits, folder / "model.csv")
    buses = buses_of(traits)
    if bus and bus not in buses:
        raise TableError(f"{folder / 'model.csv'}: the trait {bus}.present is not 1")
    bus = bus or next(iter(buses), "")
    traits = traits_on(bus, traits) if bus else traits
    lists = read_choices(read_sheet(COMMON / "choices.csv", CHOICE_COLUMNS))
    lists |= read_choices(family.sheet("choices.csv", CHOICE_COLUMNS), lists)
    rows = with_inherited(family.merged("parameters.csv", COLUMNS, "key"))
    rows = parameter_rows_on(bus, rows) if len(buses) > 1 else rows
    parameters = read_parameters(rows, lists, layout_of(traits))
    if not parameters:
        raise TableError(f"{folder / 'parameters.csv'}: there are no parameters")
    aliases = family.sheet("aliases.csv", ALIAS_COLUMNS)
    parameters += second_addresses(aliases, parameters)
    constants = read_constants(family.path("constants.csv"), lists)
    pdo_rows = [] if bus == "canopen" else family.sheet("pdos.csv", PDO_COLUMNS)
    pdos = read_pdos(pdo_rows, parameters, traits)
    if traits.get("ethercat.present") and not pdos:
        raise TableError(f"{folder}: EtherCAT needs a pdos.csv")
    parameters = with_heads(parameters) + pdo_parameters(pdos, traits)
    if bus == "canopen":
        parameters += read_can_pdos(family.path("can_pdos.csv").parent, parameters, traits)
    give_keys(aliases, parameters, lenient=family.base is not None)
    check_unique(parameters, layout_of(traits))
    members = {name: value for name, value in traits.items() if name not in GENERATOR_TRAITS}
    alarms = read_alarms(family.path("alarms.csv"), bus)
    levels = read_levels(family.path("levels.csv"), parameters)
    hooks = family.path("hooks.h") if family.path("hooks.h").exists() else None
    return Model(
        folder.name, members, parameters, constants, alarms, exclusions(pdos), buses, levels, hooks,
        read_panel(family, parameters),
    )


def read_descriptor(folder: Path, bus: str) -> Model:
    """With the room that its storage must leave for the rows of its other bus."""
    model = read_model(folder, bus)
    if len(model.buses) < 2:
        check_views(model.parameters)
        return model
    other = read_model(folder, next(b for b in model.buses if f"{b}.present" not in model.traits))
    check_views(model.parameters + other.parameters)
    own, others = ({(p.key, "canopen" in p.flags) for p in m.parameters} for m in (model, other))
    return replace(model, traits=model.traits | {"other_bus_rows": len(others - own)})
