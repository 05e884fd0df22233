"""Every alarm is raised by a real cause or else forced, and its model's page says which."""

import re

import pytest

from tests.acceptance.aimotor.bench import ROOT
from tests.acceptance.faults.causes import CAUSES
from tests.acceptance.faults.manuals import cases
from tests.acceptance.faults.stand import FAMILIES, ON_CANOPEN, Stand

LONGEST_S = 100  # an overload of the power stage


def codes_without_a_cause(model):
    rows = (ROOT / "models" / model / "alarms.csv").read_text().splitlines()
    codes = [row.split(",")[0] for row in rows if row and not row.startswith(("#", "code,"))]
    caused = {code for name, _, _, code in cases() if name == model} | set(CAUSES[model])
    return [code for code in dict.fromkeys(codes) if code not in caused]


@pytest.mark.parametrize("model, code", [
    (model, code) for model, causes in CAUSES.items() for code in causes])
def test_its_cause_raises_it(request, tmp_path, model, code):
    cause, options = CAUSES[model][code], {"jitter_allowance": 0}
    options["rig"] = cause.rig
    family = FAMILIES[model]
    if cause.bus == "canopen":
        family = ON_CANOPEN.get(model, family)
    if ":" in (cause.rig or ""):
        options["rig"] = tmp_path / "rig.yaml"
        options["rig"].write_text(cause.rig)
    if cause.past:
        options["state"] = tmp_path / "state"
        folder = options["state"] / "drive-0"
        folder.mkdir(parents=True)
        (folder / "drive.txt").write_text(f"servoloom-drive 1\nmodel {family.model}\n")
        cause.past(folder, family)
    ratio = re.search(r"inertia_ratio: (\d+)", cause.rig or "")
    stand = Stand(request, family, cause.settings, int(ratio[1]) if ratio else 0,
                  cause.bus is not None, **options)
    cause.deed(stand)
    assert stand.wait_for(code, 0.2, 0.1) or stand.wait_for(code, LONGEST_S, 1), stand.raised()


@pytest.mark.parametrize("model", FAMILIES)
def test_each_of_the_others_can_be_forced(request, model):
    stand = Stand(request, FAMILIES[model], on_bus=False)
    for code in codes_without_a_cause(model):
        stand.fault(f"alarm:{code}")
        stand.step(0.002)
        assert stand.alarm() == code
        stand.power_cycle()
        assert stand.alarm() is None


@pytest.mark.parametrize("model", FAMILIES)
def test_the_models_page_names_those_that_are_only_forced(model):
    page = (ROOT / "docs" / "models" / f"{model}.md").read_text()
    listed = page.split("**Only forced:**")[1].split("\n\n")[0]
    assert re.findall(r"[\w.]+\w", listed) == codes_without_a_cause(model)
