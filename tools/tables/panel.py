"""panel.csv, panel_keys.csv and panel_menu.csv: a model's display, its key rules and its menu."""

import re
from dataclasses import dataclass, field

from .family import TRAIT_COLUMNS, Family
from .panel_menu import MENU_COLUMNS, Mode, check_text, read_menu
from .parameters import Parameter
from .sheet import Row, TableError, refuse_repeats, suggestion

KEYS = ("axis", "mode", "up", "down", "shift", "set")
SWITCHES = (
    "shows_axis alarms_pop_up pads_with_zeros points_for_minus jog_passes_limits"
).split()
TEXTS = {
    "status": "%s",
    "not_ready": "nrd",
    "ready": "rdy",
    "running": "run",
    "positive_limit": "",
    "negative_limit": "",
    "starting": "---",
    "done": "donE",
    "refused": "Error",
    "pages": "_-^",
}
LAMPS = (
    "power main_power standby reached turning pulses clear_input bus_run bus_error link_in link_out"
).split()
MOST_LAMPS = 8
KEYPAD_WIDTH = 5
PAIRS = ("open edit", "save view", "save back")

# The commands that make sense on each screen.
STEPS = "next previous"
SCREENS = {
    screen: commands.split()
    for screen, commands in {
        "status": "next_mode next_axis reset_alarm",
        "alarm": "next_mode next_axis reset_alarm acknowledge",
        "group": f"next_mode next_axis back {STEPS} shift open",
        "item": f"next_mode next_axis back {STEPS} shift open edit",
        "value": f"next_mode next_axis back {STEPS} edit",
        "edit": "next_mode back shift increase decrease save view",
        "history": f"next_mode next_axis back {STEPS} clear_history",
        "confirm": "next_mode next_axis back confirm",
        "jog": "next_mode back switch_servo jog_forward jog_reverse",
        "inertia": "next_mode back measure measure_reverse keep",
    }.items()
}


@dataclass(frozen=True)
class Rule:
    screen: str
    key: str
    press: str
    commands: list[str]


@dataclass
class Panel:
    digits: int = KEYPAD_WIDTH
    monitor_rule: str = "always"
    switches: dict[str, int] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=lambda: dict(TEXTS))
    legends: dict[str, str] = field(default_factory=dict)
    lamps: dict[str, str] = field(default_factory=dict)  # the name of each source's
    rules: list[Rule] = field(default_factory=list)
    modes: list[Mode] = field(default_factory=list)

    @property
    def width(self) -> int:
        return self.digits - self.switches.get("shows_axis", 0)


def read_trait(panel: Panel, row: Row) -> None:
    name = row.required("trait")
    kind, _, which = name.partition(".")
    if name == "digits":
        panel.digits = row.integer("value", 2, 6)
    elif name == "monitor":
        panel.monitor_rule = row.word("value", ("always", "turning", "first"))
    elif name in SWITCHES:
        panel.switches[name] = row.integer("value", 0, 1)
    elif kind == "text" and which in TEXTS:
        panel.texts[which] = row.required("value")
    elif kind == "key" and which in KEYS:
        panel.legends[which] = row.required("value")
    elif kind == "lamp" and which in LAMPS and len(panel.lamps) == MOST_LAMPS:
        raise row.error(f"a panel may have {MOST_LAMPS} lamps")
    elif kind == "lamp" and which in LAMPS:
        panel.lamps[which] = row.required("value")
    else:
        groups = {"text": list(TEXTS), "key": list(KEYS), "lamp": LAMPS}
        known = ["digits", "monitor", *SWITCHES]
        known += [f"{group}.{word}" for group, words in groups.items() for word in words]
        raise row.error(f'unknown trait "{name}"{suggestion(name, known)}')


def read_rules(row: Row, panel: Panel) -> list[Rule]:
    key = row.word("key", panel.legends)
    press = row.word("press", ("short", "long", "repeat", "hold"), "short")
    rules = []
    for screen in row.words("screens", SCREENS) or [row.required("screens")]:
        commands = row.words("commands", SCREENS[screen])
        if not 1 <= len(commands) <= 2:
            raise row.error("a rule needs one or two commands")
        if len(commands) == 2 and " ".join(commands) not in PAIRS:
            raise row.error(f"the commands that go together are: {', '.join(PAIRS)}")
        rules.append(Rule(screen, key, press, commands))
    return rules


def read_panel(family: Family, parameters: list[Parameter]) -> Panel | None:
    traits = family.sheet("panel.csv", TRAIT_COLUMNS)
    key_rows = family.sheet("panel_keys.csv", ("screens", "key", "press", "commands", "note"))
    menu_rows = family.sheet("panel_menu.csv", MENU_COLUMNS)
    if not traits:
        if key_rows or menu_rows:
            raise TableError(f"{family.folder}: keys and a menu need a panel.csv")
        return None
    refuse_repeats((f"the trait {row['trait']}", row) for row in traits)
    panel = Panel()
    for row in traits:
        read_trait(panel, row)
    for row in traits:
        if row["trait"].startswith("text."):
            check_text(row, row["value"], panel.width)
        if row["trait"] == "text.pages" and not re.fullmatch(r"[^.%]{3}", row["value"]):
            raise row.error("it needs three marks")

    claims = [(rule, row) for row in key_rows for rule in read_rules(row, panel)]
    refuse_repeats(
        (f"a {'long' if rule.press == 'long' else 'short'} {rule.key} on {rule.screen}", row)
        for rule, row in claims
    )
    panel.rules = [rule for rule, _ in claims]
    panel.modes = read_menu(menu_rows, parameters, panel.width)
    if panel.rules and (not panel.modes or panel.width != KEYPAD_WIDTH):
        raise key_rows[0].error(f"keys need a menu, and {KEYPAD_WIDTH} digits beside the axis's")
    return panel
