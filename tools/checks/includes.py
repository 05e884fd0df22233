"""Checks that includes run one way between the rooms, and that the firmware names no model."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# What each room may include beyond itself. A folder stands for every room within it, so the top
# of firmware/ reaches all of its rooms, while they do not reach it. Other folders are free.
MAY_INCLUDE: dict[str, list[str]] = {
    "firmware": [],
    "firmware/base": [],
    "firmware/control": ["firmware/base"],
    "firmware/motion": ["firmware/base"],
    "firmware/io": ["firmware/base"],
    "firmware/dictionary": ["firmware/base"],
    "firmware/scope": ["firmware/base"],
    "firmware/axis": ["firmware/base", "firmware/motion", "firmware/control"],
    "firmware/tuning": ["firmware/base", "firmware/control"],
    "firmware/cia402": ["firmware/base", "firmware/axis", "firmware/motion"],
    "firmware/bus": ["firmware/base", "firmware/dictionary"],
    "firmware/panel": ["firmware/base", "firmware/dictionary"],
    "models": ["firmware"],
    "sim": ["firmware"],
    "host": ["sim", "firmware", "models", "include"],
    "boards": ["firmware", "models", "sim"],
    "include": [],
}

# These folders run on bare metal: they have C11's freestanding headers, and three more.
BARE_METAL_FOLDERS = {"firmware", "models", "boards"}
BARE_METAL_HEADERS = {
    "float.h", "iso646.h", "limits.h", "stdalign.h", "stdarg.h", "stdbool.h", "stddef.h",
    "stdint.h", "stdnoreturn.h", "math.h", "string.h", "stdatomic.h",
}

# Model names that are also words of the bus standards ("generic error", command specifier "cs").
# They name a model only as a whole string or as its descriptor.
ORDINARY_WORDS = {"generic", "cs"}

INCLUDE = re.compile(r'\s*#\s*include\b\s*(?:"(?P<quoted>[^"]+)"|<(?P<angled>[^>]+)>)?')


def room_of(path: PurePosixPath) -> str:
    top, *below = path.parts
    return f"{top}/{below[0]}" if top == "firmware" and len(below) > 1 else top


def project_header_fault(root: Path, room: str, header: str) -> str | None:
    path = PurePosixPath(header)
    if path.is_absolute() or ".." in path.parts or not (root / path).is_file():
        return f'"{header}" is not a file spelled from the root of the repository'
    allowed = [room, *MAY_INCLUDE[room]]
    if any(path.is_relative_to(folder) for folder in allowed):
        return None
    return f'"{header}" is out of reach: {room} may include only {", ".join(allowed)}'


def system_header_fault(root: Path, room: str, header: str) -> str | None:
    if (root / header).is_file():
        return f"<{header}> is a header of the project: write it in quotes"
    if room.split("/")[0] in BARE_METAL_FOLDERS and header not in BARE_METAL_HEADERS:
        return f"<{header}> is not among the headers that bare metal has"
    return None


def include_fault(root: Path, room: str, line: str) -> str | None:
    include = INCLUDE.match(line)
    if include is None:
        return None
    if include["quoted"]:
        return project_header_fault(root, room, include["quoted"])
    if include["angled"]:
        return system_header_fault(root, room, include["angled"])
    return "an include must spell out its header"


def mention_pattern(model: str) -> re.Pattern[str]:
    name = "[-_ ]?".join(re.escape(word) for word in model.split("-"))
    if model in ORDINARY_WORDS:
        return re.compile(rf'"{name}"|\bsvl_model_{name}\b')
    return re.compile(rf"(?<![a-z0-9]){name}(?![a-z0-9])", re.IGNORECASE)


def file_faults(root: Path, path: PurePosixPath, models: list[str]) -> Iterator[str]:
    room = room_of(path)
    if room not in MAY_INCLUDE:
        yield f"{path}:1: the room {room} is not in the table of tools/checks/includes.py"
        return
    forbidden = models if path.is_relative_to("firmware") else []
    mentions = {model: mention_pattern(model) for model in forbidden}
    text = (root / path).read_text(encoding="utf-8-sig", errors="replace")
    for number, line in enumerate(text.split("\n"), start=1):
        if fault := include_fault(root, room, line):
            yield f"{path}:{number}: {fault}"
        for model, mention in mentions.items():
            if mention.search(line):
                yield f"{path}:{number}: the firmware names the model {model}"


def tree_faults(root: Path) -> Iterator[str]:
    """Each broken rule, as `file:line: cause`."""
    models = sorted(table.parent.name for table in root.glob("models/*/model.csv"))
    for folder in sorted({room.split("/")[0] for room in MAY_INCLUDE}):
        for file in sorted((root / folder).rglob("*")):
            if file.suffix in {".c", ".h", ".def", ".inc"}:
                yield from file_faults(root, PurePosixPath(file.relative_to(root)), models)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, nargs="?", default=Path(__file__).parents[2])
    faults = list(tree_faults(parser.parse_args().root))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
