"""The generic model has a parameter for every setting and command of the core."""

import re

from tests.acceptance.aimotor.bench import ROOT
from tools.tables.model import read_model

AREAS = {"svl_axis_settings": "SVL_AREA_AXIS", "svl_drive_settings": "SVL_AREA_DRIVE",
         "svl_commands": "SVL_AREA_COMMAND"}

# What the power stage is, and no setting; the password of a model that locks nothing; what takes a
# second axis; what only a TPDO has; and what only a model's hooks read.
FIXED = re.compile(r"stage\.|password|linked_stop\.|own$|canopen\.rpdo\.(inhibit|sync)")


def structs():
    text = "".join(path.read_text() for path in (ROOT / "firmware" / "base").glob("*.h"))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    return {name: re.findall(r"(\w+)\s+(\w+)(?:\[\w+\])*;", body)
            for name, body in re.findall(r"struct (\w+) \{(.*?)\n\};", text, flags=re.S)}


def paths(known, struct):
    for kind, name in known[struct]:
        yield from (f"{name}.{rest}" for rest in paths(known, kind)) if kind in known else [name]


def test_every_member_is_bound():
    models = [read_model(ROOT / "models" / "generic", bus) for bus in ("ethercat", "canopen")]
    bound = {(binding.area, re.sub(r"\[\d+\]", "", binding.path))
             for model in models for parameter in model.parameters
             for binding in parameter.bindings}
    members = {(area, path) for struct, area in AREAS.items() for path in paths(structs(), struct)}
    assert len(members) > 150
    assert sorted(member for member in members - bound if not FIXED.match(member[1])) == []


def test_no_two_alarms_share_a_code():
    for bus in ("ethercat", "canopen"):
        codes = [alarm.code for alarm in read_model(ROOT / "models" / "generic", bus).alarms]
        assert sorted(codes) == sorted(set(codes))
