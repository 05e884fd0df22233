"""panel_menu.csv: each line makes one item, or one for each parameter that its pattern matches."""

import re
from dataclasses import dataclass, field

from .parameters import Parameter
from .sheet import Row

MENU_COLUMNS = (
    "mode label group keys kind format count monitor action result needs text then name note"
).split()
KINDS = "parameter text history jog inertia action teach reveal unlock".split()
FORMATS = ("decimal", "scaled", "hex", "bits", "total_inertia")
NEEDS = ("disabled", "absolute", "unlocked", "revealed")
MOST_MODES = 4
LONGEST_LABEL = 7


@dataclass(frozen=True)
class Line:
    row: Row
    kind: str
    format: str
    count: int
    action: str
    result: Parameter | None
    needs: list[str]


@dataclass(frozen=True)
class Item:
    label: str
    line: Line
    parameter: Parameter | None
    decimals: int
    monitor: int | None


@dataclass
class Mode:
    name: str
    group_length: int
    items: list[Item] = field(default_factory=list)


def check_text(row: Row, text: str, width: int) -> None:
    """A point goes with the character before it, and the state counts as one."""
    plain = re.sub(r"%[pbms]", "0", text)
    if not re.fullmatch(r"[\w .^+=-]*", plain, re.ASCII):
        raise row.error(f'seven segments cannot show "{text}"')
    if len(re.sub(r"(?<=[^.])\.", "", plain)) > width:
        raise row.error(f'"{text}" needs more than {width} digits')


def read_line(row: Row, parameters: list[Parameter]) -> Line:
    kind = row.word("kind", KINDS, "parameter")
    if kind in ("parameter", "unlock"):
        row.required("keys")
    elif row["keys"] and kind not in ("jog", "inertia"):
        raise row.error(f"a {kind} takes no keys")
    result = next((p for p in parameters if p.key == row["result"]), None)
    if kind == "inertia" and result is None:
        raise row.error("result must be the key of the inertia ratio")
    style = row.word("format", FORMATS, "decimal")
    counts = kind == "history" or style in ("hex", "bits")
    return Line(
        row,
        kind,
        style,
        row.integer("count", 1, 16 if kind == "history" else 8) if counts else 0,
        row.name("action") if kind == "action" else "none",
        result,
        row.words("needs", NEEDS),
    )


def decimals_of(parameter: Parameter) -> int:
    step = re.match(r"0\.(0*1)(?![\d])", parameter.row["unit"])
    return len(step[1]) if step else 0


def whole_number(text: str) -> int:
    return int(text, 16 if text.startswith("0x") else 10)


def matching_items(line: Line, parameters: list[Parameter]) -> list[Item]:
    row = line.row
    items = []
    for parameter in parameters:
        names = [parameter.key, f"{parameter.index or 0:04X}:{parameter.sub:02X}"]
        match = next(filter(None, (re.fullmatch(row["keys"], name) for name in names)), None)
        if match and parameter.type != "str":
            monitor = match.expand(row["monitor"])
            items.append(
                Item(
                    match.expand(row.required("label")),
                    line,
                    parameter,
                    decimals_of(parameter) if line.format == "scaled" else 0,
                    sum(map(whole_number, monitor.split("+"))) if monitor else None,
                )
            )
    return sorted(items, key=lambda item: item.label)


def read_items(line: Line, parameters: list[Parameter]) -> list[Item]:
    row = line.row
    if not row["keys"]:
        monitor = row.integer("monitor", 0, 0xFE) if row["monitor"] else None
        return [Item(row.required("label"), line, None, 0, monitor)]
    try:
        items = matching_items(line, parameters)
    except (re.error, ValueError) as error:
        raise row.error(f"keys, label and monitor do not go together: {error}") from None
    if not items:
        raise row.error(f'no parameter matches "{row["keys"]}"')
    if any(item.monitor is not None and not 0 <= item.monitor < 0xFF for item in items):
        raise row.error("a monitor's number is outside 0 to 254")
    return items


def read_menu(rows: list[Row], parameters: list[Parameter], width: int) -> list[Mode]:
    """A later item takes the place of an earlier one that has its label and its parameter."""
    modes: dict[str, Mode] = {}
    for row in rows:
        name = row.required("mode")
        mode = modes.setdefault(name, Mode(name, row.integer("group", 0, LONGEST_LABEL - 1, 0)))
        if len(modes) > MOST_MODES:
            raise row.error(f"a menu may have {MOST_MODES} modes")
        check_text(row, row["text"], width)
        check_text(row, row["then"], width)
        places = {(i.label, i.parameter.key): n for n, i in enumerate(mode.items) if i.parameter}
        for item in read_items(read_line(row, parameters), parameters):
            check_text(row, item.label, width)
            if not mode.group_length < len(item.label) <= LONGEST_LABEL:
                least = mode.group_length + 1
                raise row.error(f"a label needs {least} to {LONGEST_LABEL} characters")
            if item.parameter and (item.label, item.parameter.key) in places:
                mode.items[places[item.label, item.parameter.key]] = item
            else:
                mode.items.append(item)
    return list(modes.values())
