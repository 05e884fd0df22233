"""The part of a model's page that comes from its tables."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from tools.docs.pages import ROOT
from tools.tables.model import Model, read_model
from tools.tables.parameters import EFFECTS, Parameter

MARK = "<!-- `make docs` writes the rest of this page from the model's tables. -->"
BUS_NAMES = {"ethercat": "On EtherCAT", "canopen": "On CANopen"}
REACTIONS = {"warn": "Warns", "stop": "Stops", "cut": "Cuts the power"}
RESETS = {"yes": "A reset", "no": "A restart", "itself": "Itself"}
SHORTEST_RANGE = 3


def cell(text: object) -> str:
    return str(text).replace("|", r"\|").replace("<", "&lt;").replace("*", r"\*")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def table(heads: list[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield f"| {' | '.join(heads)} |"
    yield "|" + "---|" * len(heads)
    for row in rows:
        yield f"| {' | '.join(map(cell, row))} |"
    yield ""


def counts(variants: dict[str, Model]) -> Iterator[str]:
    effects = [Counter(row.effect for row in model.parameters) for model in variants.values()]
    heads = [BUS_NAMES[bus] for bus in variants] if len(variants) > 1 else ["Rows"]
    return table(["Effect", *heads],
                 ([f"`{effect}`", *(count[effect] for count in effects)] for effect in EFFECTS))


def spans(keys: list[str], all_keys: list[str]) -> str:
    """Keys that follow each other are named by the first and the last."""
    runs: list[list[str]] = []
    for key in keys:
        if runs and all_keys.index(key) == all_keys.index(runs[-1][-1]) + 1:
            runs[-1].append(key)
        else:
            runs.append([key])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) >= SHORTEST_RANGE else ", ".join(run)
                     for run in runs)


def in_order(key: str) -> str:
    """P10.11 comes before P10.107."""
    return re.sub(r"(?<=\.)\d+$", lambda number: number[0].zfill(4), key)


def reasons(rows: list[Parameter]) -> Iterator[str]:
    rows = sorted(rows, key=lambda row: in_order(row.key))
    all_keys = list(dict.fromkeys(row.key for row in rows))
    by_reason: dict[str, dict[str, None]] = {}
    for row in rows:
        if row.effect == "inert":
            by_reason.setdefault(row.row["note"], {})[row.key] = None
    return table(["Inert", "Because"], ([spans(list(keys), all_keys), sentence(reason)]
                                        for reason, keys in by_reason.items()))


def alarms(variants: dict[str, Model]) -> Iterator[str]:
    by_code = {alarm.code: alarm for model in variants.values() for alarm in model.alarms}
    return table(["Alarm", "603Fh", "Means that", "The drive", "Cleared by"], (
        [code, f"{alarm.error_code:04X}h" if alarm.error_code else "", alarm.text,
         REACTIONS[alarm.reaction], RESETS["itself" if alarm.reaction == "warn" else alarm.reset]]
        for code, alarm in by_code.items()))


def generated_part(folder: Path) -> Iterator[str]:
    buses = read_model(folder).buses or [""]
    variants = {bus: read_model(folder, bus) for bus in buses}
    yield from (MARK, "", "## Counts", "")
    yield (f"`servoloom params list --model {folder.name}` prints these rows, and the studio "
           "searches them.")
    yield ""
    yield from counts(variants)
    yield from reasons([row for model in variants.values() for row in model.parameters])
    yield from ("## Alarm codes", "")
    yield from alarms(variants)


def model_pages() -> Iterator[tuple[Path, str]]:
    """Each page as it should be. A variant is on the page of the model that it is based on."""
    for folder in sorted(path.parent for path in ROOT.glob("models/*/model.csv")):
        if "based_on" not in read_model(folder).traits:
            page = ROOT / "docs" / "models" / f"{folder.name}.md"
            written = page.read_text().split(MARK)[0] if page.exists() else f"# {folder.name}"
            yield page, "\n".join([written.rstrip(), "", *generated_part(folder)])
