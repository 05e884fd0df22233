"""The settings of the core, from its headers, and the parameters that models tie to them."""

import functools
import re
from pathlib import Path

from tools.tables.model import read_model

ROOT = Path(__file__).parents[3]
AREAS = {"svl_axis_settings": "SVL_AREA_AXIS", "svl_drive_settings": "SVL_AREA_DRIVE"}


@functools.cache
def headers():
    text = "".join(path.read_text() for path in sorted((ROOT / "firmware" / "base").glob("*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def length(size):
    """Of an array, as the host builds it: a sum of numbers and names, or a place in an enum."""
    if size.isdigit():
        return int(size)
    if given := re.search(rf"\b{size} = ([^,}}]+)", headers()):
        return sum(map(length, re.findall(r"\w+", given[1].replace("SVL_FOR_HOST", ""))))
    return re.search(rf"\{{([\w\s,]*)\b{size}\b", headers())[1].count(",")


@functools.cache
def structs():
    return {name: re.findall(r"(\w+)\s+(\w+)(?:\[(\w+)\])?;", body)
            for name, body in re.findall(r"struct (\w+) \{(.*?)\n\};", headers(), flags=re.S)}


def members(struct):
    for kind, name, size in structs()[struct]:
        for item in [f"{name}[{n}]" for n in range(length(size))] if size else [name]:
            yield from (f"{item}.{rest}" for rest in members(kind)) if kind in structs() else [item]


@functools.cache
def all_settings():
    """Each element of each array, but for those that only a model's hooks read."""
    return {path for struct in AREAS for path in members(struct) if not path.startswith("own[")}


@functools.cache
def parameters(model):
    """Those of all its buses."""
    first = read_model(ROOT / "models" / model)
    others = [read_model(ROOT / "models" / model, bus) for bus in first.buses[1:]]
    return [parameter for each in (first, *others) for parameter in each.parameters]


@functools.cache
def handles(model):
    """For each setting that a user of the model can change: the parameter, and its binding."""
    return {binding.path: (parameter, binding)
            for parameter in reversed(parameters(model)) if parameter.access != "ro"
            for binding in parameter.bindings if binding.area in AREAS.values()}


def assignment(model, name, value):
    """The key and the raw value, from a setting or a key, and a raw value or a choice's name."""
    path, at, axis = name.partition("@")
    if isinstance(model, str) and path in handles(model):
        parameter, binding = handles(model)[path]
        if isinstance(value, str):
            value = {choice.name: choice.raw for choice in binding.choices.listed}[value]
        return parameter.key + at + axis, value
    return name, value


def assignments(model, values):
    return dict(assignment(model, name, value) for name, value in values.items())
