"""Writing a model as C."""

from collections.abc import Iterator

from .bindings import Binding, Choices
from .model import Alarm, Model
from .parameters import Parameter

BANNER = "/* Generated from the tables in models/. Edit those, not this file. */"
FLAGS = {"station": "SVL_STATION", "rx": "SVL_RX_PDO", "tx": "SVL_TX_PDO"}


def symbol(name: str) -> str:
    return "svl_model_" + name.replace("-", "_")


def quoted(text: str) -> str:
    def escaped(byte: int) -> str:
        plain = 0x20 <= byte < 0x7F and chr(byte) not in '"\\?'
        return chr(byte) if plain else f"\\{byte:03o}"

    return '"' + "".join(map(escaped, text.encode())) + '"'


def braces(members: dict[str, str | int]) -> str:
    return "{" + ", ".join(f".{name} = {value}" for name, value in members.items()) + "}"


def array(kind: str, name: str, items: list[str]) -> Iterator[str]:
    if items:
        yield f"static const {kind} {name}[] = {{"
        yield from (f"    {item}," for item in items)
        yield "};"


def table(name: str, count_name: str, count: int) -> dict[str, str | int]:
    return {name: name if count else "NULL", count_name: count}


def emit_choices(choices: Choices) -> Iterator[str]:
    items = [f"{{{item.raw}, {item.core}, {quoted(item.name)}}}" for item in choices.listed]
    yield from array("struct svl_choice", f"list_{choices.name}", items)
    members: dict[str, str | int] = {"list": f"list_{choices.name}", "count": len(items)}
    if choices.otherwise:
        quiet = int(bool(choices.otherwise.name))
        members |= {"open": 1, "quiet": quiet, "otherwise": choices.otherwise.core}
    yield f"static const struct svl_choices choices_{choices.name} = {braces(members)};"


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
    return "{" + ", ".join(parts) + "}"


def flags_text(parameter: Parameter) -> str:
    drives = all(binding.area == "SVL_AREA_DRIVE" for binding in parameter.bindings)
    shared = "shared" in parameter.flags or bool(parameter.bindings and drives)
    flags = {
        "SVL_HAS_OBJECT": parameter.index is not None,
        "SVL_HAS_REGISTER": parameter.modbus is not None,
        "SVL_PER_AXIS": not shared,
        "SVL_STORED": parameter.stored,
        "SVL_FITTED": parameter.fitted,
        **{name: flag in parameter.flags for flag, name in FLAGS.items()},
    }
    return " | ".join(name for name, is_set in flags.items() if is_set)


def parameter_text(parameter: Parameter, first_binding: int) -> str:
    row = parameter.row
    conditions = " | ".join(f"SVL_WHEN_{word.upper()}" for word in parameter.conditions)
    return braces(
        {
            "key": quoted(parameter.key),
            "name": quoted(row["name"]),
            "unit": quoted(row["unit"]),
            "note": quoted(row["default" if parameter.type == "str" else "note"]),
            "bindings": f"&bindings[{first_binding}]" if parameter.bindings else "NULL",
            "binding_count": len(parameter.bindings),
            "minimum": f"{parameter.minimum:#x}u",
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
        }
    )


def alarm_text(alarm: Alarm) -> str:
    return braces(
        {
            "code": quoted(alarm.code),
            "text": quoted(alarm.text),
            "cure": quoted(alarm.cure),
            "number": f"{alarm.number:#x}",
            "error_code": f"{alarm.error_code:#x}",
            "cause": f"SVL_CAUSE_{alarm.cause.upper()}",
            "reaction": f"SVL_REACTION_{alarm.reaction.upper()}",
            "needs_restart": int(alarm.needs_restart),
        }
    )


def emit_parameters(parameters: list[Parameter]) -> Iterator[str]:
    bindings: list[Binding] = []
    rows = []
    for parameter in parameters:
        rows.append(parameter_text(parameter, len(bindings)))
        bindings += parameter.bindings
    for choices in {b.choices.name: b.choices for b in bindings if b.choices}.values():
        yield from emit_choices(choices)
    yield from array("struct svl_binding", "bindings", [binding_text(b) for b in bindings])
    yield from array("struct svl_parameter", "parameters", rows)


def emit_model(model: Model) -> Iterator[str]:
    numbered = list(enumerate(model.parameters))
    objects = sorted((p.index, p.sub, n) for n, p in numbered if p.index is not None)
    registers = sorted((p.modbus, n) for n, p in numbered if p.modbus is not None)
    constants = [f"{{{binding_text(c.binding)}, {c.raw}}}" for c in model.constants]

    yield BANNER
    yield '#include "firmware/base/model.h"'
    yield from emit_parameters(model.parameters)
    yield from array("uint16_t", "by_object", [str(entry[-1]) for entry in objects])
    yield from array("uint16_t", "by_register", [str(entry[-1]) for entry in registers])
    yield from array("struct svl_constant", "constants", constants)
    yield from array("struct svl_alarm", "alarms", [alarm_text(a) for a in model.alarms])
    members: dict[str, str | int] = {
        "name": quoted(model.name),
        **{name: quoted(v) if isinstance(v, str) else v for name, v in model.traits.items()},
        **table("parameters", "parameter_count", len(model.parameters)),
        **table("by_object", "object_count", len(objects)),
        **table("by_register", "register_count", len(registers)),
        **table("constants", "constant_count", len(constants)),
        **table("alarms", "alarm_count", len(model.alarms)),
    }
    yield f"const struct svl_model {symbol(model.name)} = {braces(members)};"


def emit_catalogue(names: list[str]) -> Iterator[str]:
    yield BANNER
    yield '#include "models/catalogue.h"'
    yield from (f"extern const struct svl_model {symbol(name)};" for name in names)
    listed = "".join(f"&{symbol(name)}, " for name in names)
    yield f"const struct svl_model *const svl_models[] = {{{listed}NULL}};"
