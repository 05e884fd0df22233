"""Lists of choices, and the bindings that tie parameters to the core's members."""

import re
from dataclasses import dataclass, field

from .sheet import Place, Row, TableError, suggestion

CHOICE_COLUMNS = ("list", "value", "core", "name")
INT32 = (-(2**31), 2**31 - 1)

# A path's first word picks the area; any other path is one of the axis's settings.
AREAS = {
    "drive": ("SVL_AREA_DRIVE", "struct svl_drive_settings"),
    "command": ("SVL_AREA_COMMAND", "struct svl_commands"),
    "signal": ("SVL_AREA_SIGNAL", "struct svl_signals"),
}
AXIS_AREA = ("SVL_AREA_AXIS", "struct svl_axis_settings")
ACTION_AREA = ("SVL_AREA_ACTION", "")
SETTING_AREAS = ("SVL_AREA_AXIS", "SVL_AREA_DRIVE")

MEMBER = r"[a-z]\w*(\[(0|[1-9]\d*|SVL_\w+)\])?"
PATH = re.compile(rf"{MEMBER}(\.{MEMBER})*", re.ASCII)
NUMBER = re.compile(r"-?\d+|0x[0-9A-Fa-f]+", re.ASCII)
NAMES = re.compile(r"SVL_\w+( *\| *SVL_\w+)*", re.ASCII)


@dataclass(frozen=True)
class Choice:
    place: Place
    raw: int
    core: str
    name: str


@dataclass
class Choices:
    name: str
    listed: list[Choice] = field(default_factory=list)
    otherwise: Choice | None = None


@dataclass(frozen=True)
class Binding:
    place: Place
    area: str
    struct: str
    path: str
    scale: float = 1.0
    choices: Choices | None = None
    shift: int = 0
    width: int = 0
    high_word: bool = False
    name: str = ""  # of its bits

    def takes(self, bits: int) -> bool:
        """Whether the choices, if there are any, allow the raw value with these bits."""
        if not self.choices or self.choices.otherwise:
            return True
        value = bits >> self.shift & (1 << (self.width or 32)) - 1
        return any(choice.raw & 0xFFFFFFFF == value for choice in self.choices.listed)


def constant(row: Row, column: str) -> str:
    """A whole number, or names from the core's headers joined with |. The compiler checks those."""
    if NUMBER.fullmatch(row.required(column)):
        return str(row.integer(column, *INT32))
    if not NAMES.fullmatch(row[column]):
        raise row.error(f'{column} is "{row[column]}", not a whole number or an SVL_ name')
    return row[column]


def read_choices(rows: list[Row], shared: dict[str, Choices] | None = None) -> dict[str, Choices]:
    """A list replaces the shared one of its name; if it has only a `*` line, it opens that one."""
    lists: dict[str, Choices] = {}
    for row in rows:
        name = row.name("list")
        choices = lists.setdefault(name, Choices(name))
        if row["value"] == "*":
            if choices.otherwise:
                raise row.error(f"{name} has the value * twice")
            choices.otherwise = Choice(row.place, 0, constant(row, "core"), row["name"])
            continue
        raw = row.integer("value", *INT32)
        # A monitor may show several states of the core as one value, but then under one name.
        if any(choice.raw == raw and choice.name != row["name"] for choice in choices.listed):
            raise row.error(f"{name} has the value {raw} twice")
        choices.listed.append(Choice(row.place, raw, constant(row, "core"), row.required("name")))
    for choices in lists.values():
        if shared and choices.name in shared and not choices.listed:
            choices.listed = shared[choices.name].listed
        if choices.otherwise and not choices.listed:
            raise TableError(f"{choices.otherwise.place}: {choices.name} has no value but *")
    return lists


def read_bits(row: Row) -> tuple[int, int]:
    if not row["bits"]:
        return 0, 0
    match = re.fullmatch(r"(\d+)(?:-(\d+))?", row["bits"])
    low, high = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
    if not low <= high <= 31 or high - low == 31:
        raise row.error(f'bits is "{row["bits"]}", not a bit or a range such as 4-7')
    return low, high - low + 1


def words_of(path: str) -> str:
    """terminals.input[0].inverted is "Input 1 inverted"; own[SVL_CS_MAKER] is "Maker"."""
    named = re.search(r"\[SVL_[A-Z0-9]+_(\w+)\]", path)
    counted = re.sub(r"\[(\d+)\]", lambda index: f" {int(index[1]) + 1}", path)
    words = named[1] if named else " ".join(counted.split(".")[-2:])
    return words.replace("_", " ").capitalize()


def read_binding(row: Row, lists: dict[str, Choices]) -> Binding:
    path = row.required("setting")
    high_word = path.endswith(":high")
    path = path.removesuffix(":high")
    if not PATH.fullmatch(path):
        raise row.error(f'setting is "{path}", not a path such as speed.jog_rad_s')
    if row["choices"] and row["choices"] not in lists:
        raise row.error(f'no list "{row["choices"]}"{suggestion(row["choices"], lists)}')
    if path == "action" and not row["choices"]:
        raise row.error("an action needs a list of choices")
    scale = row.factor("scale", 1.0)
    if scale == 0:
        raise row.error("scale is zero")

    first, _, rest = path.partition(".")
    area, struct = ACTION_AREA if path == "action" else AREAS.get(first, AXIS_AREA)
    member = rest if first in AREAS else path
    choices = lists.get(row["choices"])
    if not member:
        raise row.error(f'setting is "{path}", with no member after it')
    own_name = "" if row["type"] else row["name"]
    name = own_name or words_of(row["choices"] if path == "action" else member)
    shift, width = read_bits(row)
    return Binding(row.place, area, struct, member, scale, choices, shift, width, high_word, name)
