"""Writes the copyright file: our licence, and that of each npm package within the binaries."""

import argparse
import json
import re
from collections.abc import Iterator
from pathlib import Path

OPENING = """\
servoloom is licensed under the Apache License, Version 2.0. Its text is in the
file LICENSE beside this one, and on Debian in /usr/share/common-licenses/Apache-2.0.

The program and the library hold a web page, into which these packages are bundled.
"""
BUNDLER = re.compile(r"node_modules/@?esbuild\b")
README_SECTION = re.compile(r"^#+ licen[cs]e\s*\n(.+?)(?=^#|\Z)", re.I | re.M | re.S)


def licence_text(package: Path) -> str:
    for file in sorted(package.glob("[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*")):
        return file.read_text(encoding="utf-8")
    for file in package.glob("README.md"):
        if section := README_SECTION.search(file.read_text(encoding="utf-8")):
            return section[1]
    raise SystemExit(f"{package}: found no licence to pass on, in a file or in README.md")


def notices(studio: Path) -> Iterator[str]:
    lock = json.loads((studio / "package-lock.json").read_text(encoding="utf-8"))
    for folder, package in lock["packages"].items():
        if folder and not package.get("dev") and not BUNDLER.match(folder):
            title = f"{folder.rpartition('node_modules/')[2]} {package['version']}"
            yield f"{title}\n{'=' * len(title)}\n\n{licence_text(studio / folder).strip()}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studio", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    arguments.output.write_text("\n".join([OPENING, *notices(arguments.studio)]), encoding="utf-8")


if __name__ == "__main__":
    main()
