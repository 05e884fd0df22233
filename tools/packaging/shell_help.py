"""Writes a built program's manual page or completion, whichever the output's suffix says."""

import argparse
import gzip
from pathlib import Path

from tools.packaging import completion
from tools.packaging.interface import Program
from tools.packaging.manual import manual_page

WRITERS = {
    ".gz": manual_page, ".bash": completion.bash, ".zsh": completion.zsh, ".fish": completion.fish,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    suffix = arguments.output.suffix
    data = WRITERS[suffix](Program(arguments.program)).encode()
    arguments.output.write_bytes(gzip.compress(data, mtime=0) if suffix == ".gz" else data)


if __name__ == "__main__":
    main()
