"""Writing a panel's layout as C."""

from collections.abc import Iterator

from .c_text import array, braces, located, quoted, table
from .panel import Panel
from .panel_menu import Item, Line
from .parameters import Parameter


def row_number(parameter: Parameter | None, numbers: dict[str, int]) -> str:
    return str(numbers[parameter.key]) if parameter else "SVL_NO_ROW"


def line_text(line: Line, numbers: dict[str, int]) -> str:
    members: dict[str, str | int] = {
        **{column: quoted(line.row[column]) for column in ("name", "text", "then")},
        "result": row_number(line.result, numbers),
        "kind": f"SVL_ITEM_{line.kind.upper()}",
        "format": "SVL_FORMAT_" + line.format.replace("scaled", "decimal").upper(),
        "count": line.count,
        "action": f"SVL_ACTION_{line.action.upper()}",
        **{f"needs_{need}": 1 for need in line.needs},
    }
    return located(line.row.place, braces(members))


def item_text(item: Item, line_number: int, numbers: dict[str, int]) -> str:
    monitor = "SVL_NO_MONITOR" if item.monitor is None else item.monitor
    row = row_number(item.parameter, numbers)
    return f"{{{quoted(item.label)}, &lines[{line_number}], {row}, {item.decimals}, {monitor}}}"


def by_name(prefix: str, texts: dict[str, str]) -> str:
    cells = [f"[{prefix}{name.upper()}] = {quoted(text)}" for name, text in texts.items()]
    return "{" + (", ".join(cells) or "0") + "}"


def emit_panel(panel: Panel, numbers: dict[str, int]) -> Iterator[str]:
    items = [item for mode in panel.modes for item in mode.items]
    lines = {item.line.row.place: item.line for item in items}
    line_numbers = {place: number for number, place in enumerate(lines)}
    texts = [line_text(line, numbers) for line in lines.values()]
    yield from array("struct svl_menu_line", "lines", texts)
    texts = [item_text(item, line_numbers[item.line.row.place], numbers) for item in items]
    yield from array("struct svl_menu_item", "items", texts)

    modes, first = [], 0
    for mode in panel.modes:
        modes.append(f"{{{quoted(mode.name)}, {first}, {len(mode.items)}, {mode.group_length}}}")
        first += len(mode.items)
    yield from array("struct svl_menu_mode", "modes", modes)

    rules = []
    for rule in panel.rules:
        commands = ", ".join(f"SVL_DO_{command}" for command in rule.commands)
        when = f"SVL_SCREEN_{rule.screen}, SVL_KEY_{rule.key}, SVL_PRESS_{rule.press}"
        rules.append(f"{{{when}, {{{commands}}}}}".upper())
    yield from array("struct svl_key_rule", "rules", rules)
    lamps = [f"{{{quoted(name)}, SVL_LAMP_{kind.upper()}}}" for kind, name in panel.lamps.items()]
    yield from array("struct svl_lamp", "lamps", lamps)

    members: dict[str, str | int] = {
        "digits": panel.digits,
        **panel.switches,
        "monitor_rule": f"SVL_MONITOR_{panel.monitor_rule.upper()}",
        "texts": by_name("SVL_TEXT_", panel.texts),
        "legends": by_name("SVL_KEY_", panel.legends),
        **table("rules", "rule_count", len(rules)),
        **table("modes", "mode_count", len(modes)),
        **table("items", "item_count", len(items)),
        **table("lamps", "lamp_count", len(lamps)),
    }
    yield f"static const struct svl_panel_layout panel = {braces(members)};"
