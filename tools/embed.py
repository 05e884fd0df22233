"""Writes the C table behind host/base/embedded.h: python3 -m tools.embed OUT.c FILE..."""

import argparse
from pathlib import Path

BYTES_PER_LINE = 24


def string_literal(data: bytes) -> str:
    """Spells any bytes in C. Octal escapes end after three digits, which hex ones do not."""
    lines = [data[at:at + BYTES_PER_LINE] for at in range(0, len(data), BYTES_PER_LINE)] or [b""]
    return "\n     ".join('"' + "".join(f"\\{byte:03o}" for byte in line) + '"' for line in lines)


def table_source(files: dict[str, bytes]) -> str:
    """The source of a table of the files, ordered by path and ended by a null path."""
    rows = [
        f"    {{{string_literal(path.encode())},\n     {string_literal(data)},\n     {len(data)}}},"
        for path, data in sorted(files.items())
    ]
    return "\n".join([
        "/* Written by tools/embed.py. */",
        '#include "host/base/embedded.h"',
        "",
        "const struct svl_embedded_file svl_embedded_files[] = {",
        *rows,
        "    {NULL, NULL, 0},",
        "};",
        "",
    ])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("files", nargs="*", help="paths from the root of the repository")
    parser.add_argument("--built", nargs=2, action="append", default=[], metavar=("PATH", "FILE"),
                        help="a file that the build made, and the path to know it by")
    arguments = parser.parse_args()
    files = {path: Path(path).read_bytes() for path in arguments.files}
    files |= {path: Path(file).read_bytes() for path, file in arguments.built}
    arguments.output.write_text(table_source(files), encoding="ascii")


if __name__ == "__main__":
    main()
