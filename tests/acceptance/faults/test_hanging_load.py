"""On `vertical`, no fault lets the load drop further than the brake's delay explains."""

import math

import pytest

from tests.acceptance.aimotor.bench import rig
from tests.acceptance.faults.manuals import BRAKES
from tests.acceptance.faults.stand import FAMILIES, Stand

VERTICAL = rig("vertical")
FAULTS = ["encoder-cable", "mains-loss", "mains-surge", "phase-short",
          "phase-open", "phase-swap", "overheat", "sto", "eeprom-fail", "power-cycle"]
NOTICE_S = 0.002  # a step of the sequences to see it, and one to work the terminal


def largest_drop_turns(model, delay_s, start_rad_s):
    """A free fall for the delay, and then the brake against gravity. Friction is left out."""
    motor = rig(f"../models/{model}/rig")["motor"]
    inertia_kg_m2 = 1e-4 * motor["inertia_kg_cm2"] * (1 + VERTICAL["load"]["inertia_ratio"])
    per_percent = 0.01 * motor["rated_torque_nm"] / inertia_kg_m2
    falling = per_percent * VERTICAL["load"]["gravity_pct"]
    braking = per_percent * VERTICAL["brake"]["torque_pct"] - falling
    top_rad_s = start_rad_s + falling * delay_s
    return ((start_rad_s + top_rad_s) / 2 * delay_s + top_rad_s**2 / (2 * braking)) / math.tau


@pytest.mark.parametrize("fault, rpm", [
    *((fault, 0) for fault in FAULTS), ("sto", -300), ("overheat", -300), ("phase-swap", -300)])
@pytest.mark.parametrize("model", FAMILIES)
def test_the_load_drops_no_further_than_the_brakes_delay_explains(request, model, fault, rpm):
    stand = Stand(request, FAMILIES[model], BRAKES[model].settings, 2, False, rig="vertical")
    stand.run(rpm)
    before = stand.drive()
    if fault == "power-cycle":
        stand.power_cycle()
    else:
        stand.fault(fault)
    if fault == "eeprom-fail":
        stand.write(**stand.family.save)
    stand.step(1.5)

    unnoticed_s = min(stand.raised("fault").values(), default=before["time_s"]) - before["time_s"]
    delay_s = NOTICE_S + VERTICAL["brake"]["engage_ms"] / 1000 + (rpm != 0) * BRAKES[model].wait_s
    if fault == "phase-swap":  # the motor has let go of the load before anything can tell
        assert unnoticed_s < 0.2
        delay_s, unnoticed_s = delay_s + unnoticed_s, 0
    drop = before["axes"][0]["shaft"]["position_rev"] - stand.shaft()["position_rev"]
    assert drop + rpm / 60 * unnoticed_s < largest_drop_turns(model, delay_s, -rpm * math.pi / 30)
    assert rpm == 0 or stand.shaft()["speed_rpm"] == 0
