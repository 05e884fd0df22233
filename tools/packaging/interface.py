"""The commands and options of a built program, from the `--help` that its own tables print."""

import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

COMMAND_ROW = re.compile(r"^  (\S+) +(.+)$", re.MULTILINE)
OPTION_ROW = re.compile(r"^  (--\S+) (\S*) +(.+)$", re.MULTILINE)
CHOICES = re.compile(r"[a-z0-9]+(\|[a-z0-9]+)+")
PATHS = re.compile(r"FILE|PATH|DIR")


@dataclass(frozen=True)
class Option:
    name: str
    value_name: str  # empty for a flag
    help: str
    choices: list[str]
    takes_path: bool


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]  # after the program's name
    synopsis: str
    summary: str
    options: list[Option]
    subcommands: list["Command"]

    def walk(self) -> Iterator["Command"]:
        yield self
        for subcommand in self.subcommands:
            yield from subcommand.walk()


class Program:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.version = self.ask("--version").strip()
        # Each paragraph of `models` lists the values of the option that its heading names.
        self.names = {
            option: [name for name, _ in COMMAND_ROW.findall(rows)]
            for option, rows in re.findall(r"\((--\w+)\):\n((?:  .*\n)+)", self.ask("models"))}
        self.root = self.command((), "")

    def ask(self, *words: str) -> str:
        return subprocess.check_output([self.path, *words], encoding="utf-8")

    def option(self, name: str, value_name: str, text: str) -> Option:
        choices = value_name.split("|") if CHOICES.fullmatch(value_name) else []
        takes_path = name in self.names or PATHS.search(value_name) is not None
        return Option(name, value_name, text, self.names.get(name, choices), takes_path)

    def command(self, words: tuple[str, ...], summary: str) -> Command:
        usage, rest = self.ask(*words, "--help").split("\n\n", 1)
        synopsis = " ".join(usage.split()[2 + len(words):])
        if not rest.startswith("Commands:"):
            summary, rows = rest.split("\n\nOptions:\n")
            options = [self.option(*row) for row in OPTION_ROW.findall(rows)]
            return Command(words, synopsis, " ".join(summary.split()), options, [])
        entries = [*COMMAND_ROW.findall(rest), ("--help", "Show this")]
        flags = [self.option(name, "", text) for name, text in entries if name.startswith("-")]
        subcommands = [self.command((*words, name), text)
                       for name, text in entries if not name.startswith("-")]
        return Command(words, synopsis, summary, flags, subcommands)
