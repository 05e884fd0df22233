"""The column `shows`: a read-only row that reads as an object of the bus."""

import re
from dataclasses import dataclass

from .parameters import Parameter

ADDRESS = re.compile(r"([0-9A-F]{4}):([0-9A-F]{2})(\+PDO)?")


@dataclass(frozen=True)
class View:
    index: int
    sub: int
    of_chosen_pdo: bool


def view_of(parameter: Parameter) -> View | None:
    row = parameter.row
    if not row["shows"]:
        return None
    found = ADDRESS.fullmatch(row["shows"].upper())
    if not found:
        raise row.error(f'shows is "{row["shows"]}", and not like 6041:00 or 1600:01+pdo')
    if parameter.effect != "monitor" or parameter.bindings:
        raise row.error("a row that shows an object must be a monitor with no setting")
    return View(int(found[1], 16), int(found[2], 16), bool(found[3]))


def check_views(parameters: list[Parameter]) -> None:
    """`parameters` are those of all the model's buses: one of them must have each object."""
    objects = {(p.index, p.sub) for p in parameters if not p.row["shows"] and p.type != "str"}
    for parameter in parameters:
        view = view_of(parameter)
        if view and (view.index, view.sub) not in objects:
            raise parameter.row.error(f"no number has the address {parameter.row['shows']}")
