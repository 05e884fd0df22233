"""`write` brings the generated parts up to date. `check` fails on what a reader would trip over."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from tools.docs.commands import failure_of
from tools.docs.models import model_pages
from tools.docs.pages import all_pages, dead_links


def findings(pages: list[Path], program: Path) -> Iterator[str]:
    for page, text in model_pages():
        if not page.exists() or (page in pages and page.read_text() != text):
            yield f"{page}: it is behind the model's tables; run `make docs`"
    for page in pages:
        yield from (f"{page}: {link}" for link in dead_links(page))
        if failure := failure_of(page, program):
            yield f"{page}: a command has failed:\n{failure}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools.docs", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("write")
    check = commands.add_parser("check")
    check.add_argument("program", type=Path)
    check.add_argument("pages", type=Path, nargs="*", help="default: all")
    arguments = parser.parse_args()
    if arguments.command == "write":
        for page, text in model_pages():
            page.write_text(text)
        return 0
    pages = [page.resolve() for page in arguments.pages] or all_pages()
    found = list(findings(pages, arguments.program.resolve()))
    print(*found, f"{len(pages)} pages, {len(found)} findings", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
