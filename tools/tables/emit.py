"""Writing a model as C.

Only the compiler knows the core's names. Whatever uses one is marked with its place in the tables,
so that the compiler's error, and the name that it suggests, point there.
"""

import re
from collections.abc import Iterator

from .bindings import Binding, Choices
from .c_text import array, braces, located, quoted, table
from .emit_panel import emit_panel
from .levels import Levels
from .model import Alarm, Model
from .parameters import Parameter
from .views import view_of

BANNER = "/* Generated from the tables in models/. Edit those, not this file. */"
FLAGS = {
    "station": "SVL_STATION",
    "mirrored": "SVL_MIRRORED",
    "edge": "SVL_ON_EDGE",
    "rx": "SVL_RX_PDO",
    "tx": "SVL_TX_PDO",
    "array": "SVL_ARRAY",
    "bool": "SVL_ONE_BIT",
    "node": "SVL_PLUS_NODE_ID",
    "canopen": "SVL_CANOPEN_ONLY",
}


def symbol(name: str) -> str:
    return "svl_model_" + name.replace("-", "_")


def emit_choices(choices: Choices) -> Iterator[str]:
    items = [
        located(item.place, braces({"raw": item.raw, "core": item.core}, name=item.name))
        for item in choices.listed
    ]
    yield from array("struct svl_choice", f"list_{choices.name}", items)
    members: dict[str, str | int] = {"list": f"list_{choices.name}", "count": len(items)}
    if choices.otherwise:
        quiet = int(bool(choices.otherwise.name))
        members |= {"open": 1, "quiet": quiet, "otherwise": choices.otherwise.core}
    yield located(
        (choices.otherwise or choices.listed[0]).place,
        f"static const struct svl_choices choices_{choices.name} = {braces(members)};",
    )


def binding_checks(binding: Binding) -> Iterator[str]:
    """What offsetof() lets pass: an index past its array, and the high word of a short member."""
    area = f"(({binding.struct} *)0)"
    checks = {}
    for index in re.finditer(r"\[(\d+)\]", binding.path):
        name = binding.path[: index.start()]
        checks[f"{name} has no element {index[1]}"] = (
            f"{index[1]} < sizeof {area}->{name} / sizeof *{area}->{name}"
        )
    if binding.high_word:
        checks[f"{binding.path} has no high word"] = f"sizeof {area}->{binding.path} == 8"
    for message, condition in checks.items():
        yield located(binding.place, f"_Static_assert({condition}, {quoted(message)});")


def binding_text(binding: Binding) -> str:
    parts = [f".area = {binding.area}", f".scale = {binding.scale!r}f"]
    if binding.high_word:
        parts += [f".offset = offsetof({binding.struct}, {binding.path})"]
        parts += [".kind = SVL_KIND_LONG_HIGH"]
    elif binding.struct:
        parts += [f"SVL_MEMBER({binding.struct}, {binding.path})"]
    if binding.choices:
        parts += [f".choices = &choices_{binding.choices.name}"]
    if binding.width:
        parts += [f".shift = {binding.shift}", f".width = {binding.width}"]
        parts += [f".name = {quoted(binding.name)}"]
    return "{" + ", ".join(parts) + "}"


def flags_text(parameter: Parameter) -> str:
    flags = {
        "SVL_HAS_OBJECT": parameter.index is not None,
        "SVL_HAS_REGISTER": parameter.modbus is not None,
        "SVL_PER_AXIS": not parameter.shared,
        "SVL_STORED": parameter.stored,
        "SVL_FITTED": parameter.fitted,
        **{name: flag in parameter.flags for flag, name in FLAGS.items()},
    }
    return " | ".join(name for name, is_set in flags.items() if is_set) or "0"


def view_text(parameter: Parameter) -> str:
    view = view_of(parameter)
    return f"{{{view.index:#x}, {view.sub}, {int(view.of_chosen_pdo)}}}" if view else "{0}"


def parameter_text(parameter: Parameter, first_binding: int, original: str) -> str:
    row = parameter.row
    conditions = " | ".join(f"SVL_WHEN_{word.upper()}" for word in parameter.conditions)
    for_host = {"key": parameter.key, "name": row["name"], "unit": row["unit"], "note": row["note"]}
    first = {"minimum": f"{parameter.minimum:#x}u"}
    if parameter.type == "str":
        first = {"note": quoted(parameter.text)}
        del for_host["note"]
    return braces(
        {
            **first,
            "bindings": f"&bindings[{first_binding}]" if parameter.bindings else "NULL",
            "binding_count": len(parameter.bindings),
            "original": original,
            "view": view_text(parameter),
            "only_axis": parameter.only_axis,
            "maximum": f"{parameter.maximum:#x}u",
            "factory": f"{parameter.factory:#x}u",
            "index": f"{parameter.index or 0:#x}",
            "sub": parameter.sub,
            "modbus": f"{parameter.modbus or 0:#x}",
            "flags": flags_text(parameter),
            "type": f"SVL_TYPE_{parameter.type.upper()}",
            "access": f"SVL_ACCESS_{parameter.access.upper()}",
            "conditions": conditions or 0,
            "applies": f"SVL_APPLIES_{parameter.applies}",
            "effect": f"SVL_EFFECT_{parameter.effect.upper()}",
        },
        **for_host,
    )


def alarm_text(alarm: Alarm) -> str:
    return braces(
        {
            "code": quoted(alarm.code),
            "number": f"{alarm.number:#x}",
            "error_code": f"{alarm.error_code:#x}",
            "al_codes": "{" + ", ".join(map(hex, alarm.al_codes or [0])) + "}",
            "error_register": f"{alarm.error_register:#x}",
            "cause": f"SVL_CAUSE_{alarm.cause.upper()}",
            "reaction": f"SVL_REACTION_{alarm.reaction.upper()}",
            "unrecorded": int(not alarm.recorded),
            "needs_restart": int(alarm.reset == "no"),
            "clears_itself": int(alarm.reset == "itself"),
        },
        text=alarm.text,
        cure=alarm.cure,
    )


def emit_levels(levels: Levels, numbers: dict[str, int]) -> Iterator[str]:
    yield from array("uint16_t", "level_rows", [str(numbers[p.key]) for p in levels.columns])
    yield from array("uint8_t", "level_groups", [str(group) for group in levels.groups])
    lines = [", ".join(f"{bits:#x}u" for bits in line) for line in levels.values]
    yield from array("uint32_t", "level_values", lines)


def levels_members(levels: Levels) -> dict[str, str | int]:
    sizes = f"{len(levels.columns)}, {levels.first}, {len(levels.values)}"
    arrays = "level_rows, level_groups, level_values"
    return {"levels": f"{{{arrays}, {sizes}}}"} if levels.values else {}


def emit_parameters(parameters: list[Parameter], exported: str = "") -> Iterator[str]:
    name = exported or "parameters"
    places = {parameter.key: f"&{name}[{number}]" for number, parameter in enumerate(parameters)}
    bindings: list[Binding] = []
    rows = []
    for parameter in parameters:
        original = places[parameter.original.key] if parameter.original else "NULL"
        rows.append(parameter_text(parameter, len(bindings), original))
        bindings += parameter.bindings
    for choices in {b.choices.name: b.choices for b in bindings if b.choices}.values():
        yield from emit_choices(choices)
    for binding in bindings:
        yield from binding_checks(binding)
    items = [located(binding.place, binding_text(binding)) for binding in bindings]
    yield from array("struct svl_binding", "bindings", items)
    yield from array("struct svl_parameter", name, rows, static=not exported)


def emit_head(model: Model) -> Iterator[str]:
    yield BANNER
    yield '#include "firmware/base/model.h"'
    if model.hooks:
        yield f"#include {quoted(model.hooks.as_posix())}"


def emit_model(model: Model) -> Iterator[str]:
    yield from emit_head(model)
    yield from emit_parameters(model.parameters)
    yield from emit_descriptor(model, "parameters")


def emit_descriptor(model: Model, first_row: str) -> Iterator[str]:
    numbered = list(enumerate(model.parameters))
    objects = sorted((p.index, p.sub, n) for n, p in numbered if p.index is not None)
    registers = sorted((p.modbus, n) for n, p in numbered if p.modbus is not None)
    constants = [
        located(c.binding.place, f"{{{binding_text(c.binding)}, .raw = {c.raw}}}")
        for c in model.constants
    ]
    alarms = [located(alarm.place, alarm_text(alarm)) for alarm in model.alarms]

    numbers = {parameter.key: number for number, parameter in numbered}
    yield from emit_levels(model.levels, numbers)
    yield from emit_panel(model.panel, numbers) if model.panel else ()
    yield from array("uint16_t", "by_object", [str(entry[-1]) for entry in objects])
    yield from array("uint16_t", "by_register", [str(entry[-1]) for entry in registers])
    for constant in model.constants:
        yield from binding_checks(constant.binding)
    yield from array("struct svl_constant", "constants", constants)
    yield from array("struct svl_alarm", "alarms", alarms)
    exclusions = [f"{{{index:#x}, {other:#x}}}" for index, other in model.exclusions]
    yield from array("struct svl_pdo_exclusion", "exclusions", exclusions)
    members: dict[str, str | int] = {
        "name": quoted(model.name),
        **{name: quoted(v) if isinstance(v, str) else v for name, v in model.traits.items()},
        "parameters": first_row if model.parameters else "NULL",
        "parameter_count": len(model.parameters),
        **table("by_object", "object_count", len(objects)),
        **table("by_register", "register_count", len(registers)),
        **table("constants", "constant_count", len(constants)),
        **table("alarms", "alarm_count", len(model.alarms)),
        **table("exclusions", "exclusion_count", len(exclusions)),
        **levels_members(model.levels),
        "hooks": f"&{symbol(model.hooks.parent.name)}_hooks" if model.hooks else "NULL",
        "panel": "&panel" if model.panel else "NULL",
    }
    own, sibling = symbol(model.name), symbol(model.name) + "_on_canopen"
    if len(model.buses) > 1 and "canopen.present" in model.traits:
        own = sibling
    elif len(model.buses) > 1:
        yield f"extern const struct svl_model {sibling};"
        members["on_canopen"] = f"&{sibling}"
    yield f"const struct svl_model {own} = {braces(members)};"


def emit_catalogue(names: list[str]) -> Iterator[str]:
    yield BANNER
    yield '#include "models/catalogue.h"'
    yield from (f"extern const struct svl_model {symbol(name)};" for name in names)
    listed = "".join(f"&{symbol(name)}, " for name in names)
    yield f"const struct svl_model *const svl_models[] = {{{listed}NULL}};"
