"""Records and arrays: the objects of a CANopen dictionary that have sub-indices."""

from collections import defaultdict
from dataclasses import replace

from .parameters import Parameter, read_parameter
from .sheet import Place, Row

Objects = dict[int, dict[int, Parameter]]


def made_parameter(place: Place, index: int, sub: int, **cells: str) -> Parameter:
    """A row that nobody has to write down."""
    address = {"key": f"{index:04X}:{sub:02X}", "index": str(index), "sub": str(sub)}
    effect = "acts" if cells.get("access") == "rw" else "monitor"
    return read_parameter(Row(place, {**address, "access": "ro", "effect": effect, **cells}))


def by_object(parameters: list[Parameter]) -> Objects:
    objects: Objects = defaultdict(dict)
    for parameter in parameters:
        if parameter.index is not None:
            objects[parameter.index][parameter.sub] = parameter
    return dict(objects)


def completed_head(head: Parameter, members: list[Parameter]) -> Parameter:
    highest = max((member.sub for member in members), default=0)
    if not members:
        raise head.row.error("a record or an array needs a sub-index above 0")
    if head.type != "u8":
        raise head.row.error("sub-index 0 counts the others: give it the type record or array")
    if "array" in head.flags and len({member.type for member in members}) > 1:
        raise head.row.error("the members of an array must have one type; make it a record")
    if head.access != "ro" or head.bindings:
        return head
    if head.row["default"] and head.factory != highest:
        raise head.row.error(f"default is {head.factory}, but the highest sub-index is {highest}")
    flags = head.flags + ["shared"] * all(member.shared for member in members)
    return replace(head, factory=highest, flags=flags)


def with_heads(parameters: list[Parameter]) -> list[Parameter]:
    """Checks each sub-index 0, and makes those that are lacking."""
    heads: dict[int | None, Parameter] = {}
    for index, subs in by_object(parameters).items():
        members = [parameter for sub, parameter in subs.items() if sub > 0]
        if 0 not in subs:
            place = members[0].row.place
            subs[0] = made_parameter(place, index, 0, type="record", name=f"Object {index:04X}h")
        if members or {"record", "array"} & set(subs[0].flags):
            heads[index] = completed_head(subs[0], members)

    completed = []
    pending = dict(heads)
    for parameter in parameters:
        if parameter.index in pending:
            completed.append(pending.pop(parameter.index))
        if parameter.index not in heads or parameter.sub > 0:
            completed.append(parameter)
    return completed
