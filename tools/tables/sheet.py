"""Reading one CSV table, with errors that name the file, the line and the nearest valid name."""

import ast
import csv
import difflib
import io
import math
import operator
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

UNITS = {"rpm": math.tau / 60, "hz": math.tau, "deg": math.tau / 360}
OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class TableError(Exception):
    """A mistake in a table, worded for the person who edits it."""


def suggestion(word: str, names: Collection[str]) -> str:
    nearest = difflib.get_close_matches(word, list(names), n=1, cutoff=0)
    return f'; did you mean "{nearest[0]}"?' if nearest else ""


def evaluate(node: ast.expr) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return float(node.value)
    if isinstance(node, ast.Name) and node.id in UNITS:
        return UNITS[node.id]
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -evaluate(node.operand)
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        return OPERATORS[type(node.op)](evaluate(node.left), evaluate(node.right))
    raise ValueError(ast.dump(node))


@dataclass(frozen=True)
class Row:
    """One line of a table. A column that the file lacks reads as empty."""

    place: str
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, message: str) -> TableError:
        return TableError(f"{self.place}: {message}")

    def required(self, column: str) -> str:
        if not self[column]:
            raise self.error(f"{column} is empty")
        return self[column]

    def integer(self, column: str, low: int, high: int, default: int | None = None) -> int:
        if not self[column] and default is not None:
            return default
        text = self.required(column)
        try:
            value = int(text, 16 if text.lower().startswith("0x") else 10)
        except ValueError:
            raise self.error(f'{column} is "{text}", not a whole number') from None
        if not low <= value <= high:
            raise self.error(f"{column} is {text}, outside {low} to {high}")
        return value

    def factor(self, column: str, default: float | None = None) -> float:
        """A number, or a product of numbers and units such as 0.1*rpm."""
        if not self[column] and default is not None:
            return default
        text = self.required(column)
        try:
            return evaluate(ast.parse(text, mode="eval").body)
        except (SyntaxError, ValueError, ZeroDivisionError):
            raise self.error(
                f'{column} is "{text}", not a product of numbers and {", ".join(UNITS)}'
            ) from None

    def words(self, column: str, allowed: Collection[str]) -> list[str]:
        words = self[column].lower().split()
        for word in words:
            if word not in allowed:
                raise self.error(f'unknown {column} "{word}"{suggestion(word, allowed)}')
        return words

    def word(self, column: str, allowed: Collection[str], default: str | None = None) -> str:
        words = self.words(column, allowed) or ([default] if default else [])
        if len(words) != 1:
            raise self.error(f"{column} needs one of: {', '.join(allowed)}")
        return words[0]


def decode(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise TableError(f"{path}:{line}: this is not UTF-8; save the file as UTF-8") from None


def read_sheet(path: Path, columns: Collection[str]) -> list[Row]:
    """The rows of a table; none if there is no such file. Lines that start with # are comments."""
    if not path.exists():
        return []
    reader = csv.reader(io.StringIO(decode(path), newline=None))
    header: list[str] = []
    rows = []
    for line in reader:
        cells = [cell.strip() for cell in line]
        if not any(cells) or cells[0].startswith("#"):
            continue
        place = f"{path}:{reader.line_num}"
        while not cells[-1]:
            cells.pop()
        if not header:
            header = [cell.lower() for cell in cells]
            for column in header:
                if column not in columns:
                    hint = suggestion(column, columns)
                    raise TableError(f'{place}: unknown column "{column}"{hint}')
        elif len(cells) > len(header):
            raise TableError(f"{place}: more cells than columns; quote a text that has a comma")
        else:
            rows.append(Row(place, dict(zip(header, cells))))
    return rows
