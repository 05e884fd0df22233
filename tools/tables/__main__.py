"""The command line, as the build calls it."""

import argparse
import sys
from pathlib import Path

from .board import emit_board
from .buses import BUSES
from .emit import emit_catalogue, emit_model
from .model import read_descriptor
from .sheet import TableError


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools.tables")
    commands = parser.add_subparsers(dest="command", required=True)
    model = commands.add_parser("model", help="write the descriptor of the model in a folder")
    model.add_argument("folder", type=Path)
    model.add_argument("output", type=Path)
    model.add_argument("--bus", choices=BUSES, default="", help="for a model that has both")
    model.add_argument("--board", action="store_true", help="for a board's image")
    catalogue = commands.add_parser("catalogue", help="write the list of the named models")
    catalogue.add_argument("output", type=Path)
    catalogue.add_argument("names", nargs="+")
    arguments = parser.parse_args()
    try:
        if arguments.command == "model" and arguments.board:
            lines = list(emit_board(arguments.folder, arguments.bus))
        elif arguments.command == "model":
            lines = list(emit_model(read_descriptor(arguments.folder, arguments.bus)))
        else:
            lines = list(emit_catalogue(arguments.names))
    except TableError as error:
        print(error, file=sys.stderr)
        return 2
    arguments.output.write_text("\n".join(lines) + "\n", encoding="ascii")
    return 0


if __name__ == "__main__":
    sys.exit(main())
