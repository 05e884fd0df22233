"""Reading one CSV table, with errors that name the file, the line and the nearest valid name."""

import ast
import csv
import difflib
import io
import math
import operator
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

LARGEST_FLOAT = 3.4e38
SMALLEST_FLOAT = 1.2e-38
COMMENT = re.compile(r'^ *"?#.*', re.MULTILINE)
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
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        return float(node.value)
    if isinstance(node, ast.Name) and node.id in UNITS:
        return UNITS[node.id]
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -evaluate(node.operand)
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        return OPERATORS[type(node.op)](evaluate(node.left), evaluate(node.right))
    raise ValueError(ast.dump(node))


@dataclass(frozen=True)
class Place:
    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"


@dataclass(frozen=True)
class Row:
    """One line of a table. A column that the file lacks reads as empty."""

    place: Place
    cells: dict[str, str]
    header: tuple[str, ...] = ()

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
            value = evaluate(ast.parse(text.lower(), mode="eval").body)
        except (SyntaxError, ValueError, ArithmeticError):
            raise self.error(
                f'{column} is "{text}", not a product of numbers and {", ".join(UNITS)}'
            ) from None
        if value != 0 and not SMALLEST_FLOAT <= abs(value) <= LARGEST_FLOAT:
            raise self.error(f"{column} is {text}, which a float cannot hold")
        return value

    def name(self, column: str) -> str:
        """A word that can be part of a name in C."""
        if not re.fullmatch(r"\w+", self.required(column), re.ASCII):
            raise self.error(f'{column} is "{self[column]}"; use only letters, digits and _')
        return self[column]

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


def read_lines(path: Path) -> Iterator[tuple[Place, list[str]]]:
    """The cells of each line that has any, whichever separator the spreadsheet chose."""
    text = COMMENT.sub("", decode(path).replace("\r\n", "\n").replace("\r", "\n"))
    separator = re.search(r"[,;\t]", text)
    reader = csv.reader(
        io.StringIO(text),
        delimiter=separator[0] if separator else ",",
        skipinitialspace=True,
        strict=True,
    )
    place = Place(path, 1)
    try:
        for line in reader:
            cells = [cell.strip() for cell in line]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield place, cells
            place = Place(path, reader.line_num + 1)
    except csv.Error:
        raise TableError(f"{place}: a quote is not closed at the end of its cell") from None


def read_header(place: Place, cells: list[str], columns: Collection[str]) -> list[str]:
    header = [cell.lower() for cell in cells]
    for column in header:
        if column not in columns:
            raise TableError(f'{place}: unknown column "{column}"{suggestion(column, columns)}')
        if header.count(column) > 1:
            raise TableError(f'{place}: the column "{column}" is there twice')
    return header


def read_sheet(path: Path, columns: Collection[str]) -> list[Row]:
    """The rows of a table; none if there is no such file. Lines that start with # are comments."""
    header: list[str] = []
    rows = []
    for place, cells in read_lines(path) if path.exists() else ():
        if not header:
            header = read_header(place, cells, columns)
        elif len(cells) > len(header):
            raise TableError(f"{place}: more cells than columns; quote a text that has a comma")
        else:
            rows.append(Row(place, dict(zip(header, cells)), tuple(header)))
    return rows


def refuse_repeats(claims: Iterable[tuple[str, Row]]) -> None:
    """Each claim is a thing, in words, and the row that wants it for itself."""
    owners: dict[str, Row] = {}
    for thing, row in claims:
        if thing in owners:
            raise row.error(f"{thing} is also at {owners[thing].place}")
        owners[thing] = row
