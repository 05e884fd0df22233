"""Links object files against newlib and libgcc, and fails on what a drive's firmware cannot have.

That is the heap, calls to an operating system, double precision, and mutable globals. Only a link
shows them all: converting a float to int64_t, for one, calls a helper that works in doubles.
"""

import argparse
import re
import shlex
import subprocess
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

FORBIDDEN = {
    "the heap": re.compile(r"_?(malloc|calloc|realloc|free|memalign|sbrk)(_r)?|aligned_alloc"),
    "double precision": re.compile(r"__aeabi_(c?d[a-z0-9]+|[a-z]+2d)|__[a-z]+d[fc][a-z]*[0-9]?"),
}
# newlib leaves its system calls undefined, for an operating system to supply.
UNDEFINED = "an operating system call or a missing definition"

WRITABLE_SYMBOL_TYPES = set("bBCdDgGsS")
SYMBOL_LINE = re.compile(r"(?P<file>.+): (?P<name>\S+) (?P<type>\S)( .*)?")
TRACED_MEMBER = re.compile(r"\((?P<archive>.+\.a)\)(?P<member>.+)")
CMAKE_OBJECT = re.compile(r".*\.dir/(\./)?(?P<source>.+\.c)\.o(bj)?")


class ToolError(Exception):
    """The linker or nm failed; the text is what it said."""


@dataclass
class Unit:
    """The symbols of one object file, or of one member of a library."""

    defines: set[str] = field(default_factory=set)
    wants: list[str] = field(default_factory=list)
    writable: list[str] = field(default_factory=list)


def output_of(command: list[str]) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise ToolError(result.stderr)
    return result.stdout


def read_units(nm: str, files: list[str]) -> dict[str, Unit]:
    """The units in the files, by path; a library's member is `archive[member]`."""
    units: dict[str, Unit] = defaultdict(Unit)
    listing = output_of([nm, "--print-file-name", "--portability", *files]) if files else ""
    for symbol in filter(None, map(SYMBOL_LINE.fullmatch, listing.splitlines())):
        unit = units[symbol["file"]]
        if symbol["type"] == "U":
            unit.wants.append(symbol["name"])
        elif symbol["type"].isupper():
            unit.defines.add(symbol["name"])
        if symbol["type"] in WRITABLE_SYMBOL_TYPES:
            unit.writable.append(symbol["name"])
    return units


def link(compiler: list[str], nm: str, objects: list[str], image: Path) -> dict[str, Unit]:
    """Links every function, used or not. Returns the library members drawn in, by symbol."""
    trace = output_of([
        *compiler, "-nostartfiles", "-Wl,--entry=0,--trace,--trace",
        "-Wl,--unresolved-symbols=ignore-all", "-o", str(image), *objects, "-lm",
    ])
    traced = list(filter(None, map(TRACED_MEMBER.fullmatch, trace.splitlines())))
    units = read_units(nm, sorted({line["archive"] for line in traced}))
    members = [units[f"{line['archive']}[{line['member']}]"] for line in traced]
    return {symbol: member for member in members for symbol in member.defines}


def offence_of(symbol: str, library: dict[str, Unit]) -> str | None:
    for offence, pattern in FORBIDDEN.items():
        if pattern.fullmatch(symbol):
            return offence
    return None if symbol in library else UNDEFINED


def offences_behind(symbol: str, library: dict[str, Unit], ours: set[str]) -> dict[str, list[str]]:
    """Each offence that wanting the symbol leads to, with the shortest chain of symbols to it."""
    found: dict[str, list[str]] = {}
    seen = set(ours)
    chains = deque([[symbol]])
    while chains:
        chain = chains.popleft()
        if chain[-1] in seen:
            continue
        seen.add(chain[-1])
        if offence := offence_of(chain[-1], library):
            found.setdefault(offence, chain)
        else:
            chains.extend([*chain, wanted] for wanted in library[chain[-1]].wants)
    return found


def faults(units: dict[str, Unit], library: dict[str, Unit]) -> Iterator[str]:
    ours = {symbol for unit in units.values() for symbol in unit.defines}
    for path, unit in units.items():
        source = CMAKE_OBJECT.sub(r"\g<source>", path)
        for symbol in unit.writable:
            yield f"{source}: a mutable global: {symbol}"
        for symbol in unit.wants:
            for offence, chain in offences_behind(symbol, library, ours).items():
                yield f"{source}: {offence}: {' -> '.join(chain)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", required=True)
    parser.add_argument("--flags", required=True, help="the flags that select the processor")
    parser.add_argument("--nm", required=True)
    parser.add_argument("--image", required=True, type=Path, help="the file to link into")
    parser.add_argument("objects", nargs="+")
    arguments = parser.parse_args()
    compiler = [arguments.compiler, *shlex.split(arguments.flags)]
    try:
        library = link(compiler, arguments.nm, arguments.objects, arguments.image)
        found = list(faults(read_units(arguments.nm, arguments.objects), library))
    except ToolError as error:
        found = [str(error)]
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
