"""Tunes seeded random two-mass machines, and checks each result against its closed form."""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.two_mass import Machine, Margins, loop_margins

PROGRAM = Path(__file__).resolve().parents[1] / "build" / "servoloom"
PHASE_MARGIN_DEG = 45
GAIN_MARGIN_DB = 6


@dataclass(frozen=True)
class Outcome:
    machine: Machine
    report: dict[str, Any]
    speed_loop: Margins
    position_loop: Margins

    @property
    def is_sound(self) -> bool:
        """By the tool's own report and by the closed form alike."""
        return (
            self.speed_loop.stable
            and self.position_loop.stable
            and min(self.speed_loop.phase_deg, self.report["phase_margin_deg"]) >= PHASE_MARGIN_DEG
            and min(self.speed_loop.gain_db, self.report["gain_margin_db"]) >= GAIN_MARGIN_DB
        )


def random_machine(seed: int) -> Machine:
    """Inertia, frequency and damping are even on a logarithmic scale."""
    chance = random.Random(seed)

    def between(low: float, high: float) -> float:
        return round(math.exp(chance.uniform(math.log(low), math.log(high))), 4)

    return Machine(
        between(0.5, 30), between(30, 800), between(0.01, 0.1), round(chance.uniform(0, 10), 2))


def tune(seed: int, program: Path = PROGRAM) -> Outcome | str:
    """The outcome, or else the program's last words."""
    machine = random_machine(seed)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rig.yaml").write_text(machine.rig())
        result = subprocess.run(
            [program, "tune", "--model", "generic", "--rig", "rig.yaml", "--json"],
            cwd=folder, capture_output=True, text=True)
    if result.returncode != 0:
        return f"{machine}: {result.stderr.strip().splitlines()[-1]}"
    report = json.loads(result.stdout)
    return Outcome(machine, report, *loop_margins(machine, report["changes"]))


def median_of(outcomes: list[Outcome], key: str) -> float:
    return float(statistics.median(outcome.report[key] for outcome in outcomes))


def describe(outcome: Outcome) -> str:
    machine, report, loop = outcome.machine, outcome.report, outcome.speed_loop
    return (
        f"ratio {machine.inertia_ratio:5.2f} {machine.antiresonance_hz:3.0f} Hz"
        f" damping {machine.damping_ratio:.3f} friction {machine.friction_pct:3.1f}%"
        f" | {report['phase_margin_deg']:.1f} deg {report['gain_margin_db']:4.1f} dB"
        f" | closed form {loop.phase_deg:.1f} deg {loop.gain_db:4.1f} dB"
        f" | {report['settling_ms_before']:.1f} -> {report['settling_ms_after']:.1f} ms"
        f"{'' if outcome.is_sound else ' FALLS SHORT'}"
    )


def summarise(outcomes: list[Outcome]) -> None:
    def error_pct(found: float, truth: float) -> float:
        return 100 * abs(found / truth - 1)

    inertia = [
        error_pct(1 + o.report["inertia_ratio"], 1 + o.machine.inertia_ratio) for o in outcomes]
    resonance = [
        error_pct(o.report["resonance_hz"], o.machine.resonance_hz)
        for o in outcomes if o.report["resonance_hz"] is not None]
    figures = {
        "least phase margin, reported": min(o.report["phase_margin_deg"] for o in outcomes),
        "least phase margin, closed form": min(o.speed_loop.phase_deg for o in outcomes),
        "least gain margin, reported": min(o.report["gain_margin_db"] for o in outcomes),
        "least gain margin, closed form": min(o.speed_loop.gain_db for o in outcomes),
        "least position phase margin": min(o.position_loop.phase_deg for o in outcomes),
        "median settling before, ms": median_of(outcomes, "settling_ms_before"),
        "median settling after, ms": median_of(outcomes, "settling_ms_after"),
        "longest settling after, ms": max(o.report["settling_ms_after"] for o in outcomes),
        "machines that got slower": sum(
            o.report["settling_ms_after"] > o.report["settling_ms_before"] for o in outcomes),
        "worst inertia error, %": max(inertia),
        "resonances found": len(resonance),
        "median resonance error, %": statistics.median(resonance or [math.nan]),
        "worst resonance error, %": max(resonance, default=math.nan),
        "farthest travel, turns": max(o.report["travel_turns"] for o in outcomes),
    }
    for name, value in figures.items():
        print(f"{name:32} {value:.4g}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="machines (default: 200)")
    parser.add_argument("--first", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument("--program", type=Path, default=PROGRAM, help="default: build/servoloom")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    outcomes = []
    with ProcessPoolExecutor() as pool:
        programs = [arguments.program.resolve()] * len(seeds)
        for seed, outcome in zip(seeds, pool.map(tune, seeds, programs)):
            if isinstance(outcome, Outcome):
                outcomes.append(outcome)
            text = describe(outcome) if isinstance(outcome, Outcome) else f"FAILED {outcome}"
            print(f"{seed:3} {text}", flush=True)
    sound = sum(outcome.is_sound for outcome in outcomes)
    print(f"\n{sound} of {len(seeds)} are stable, and keep both margins")
    if not outcomes:
        return 1
    summarise(outcomes)
    before, after = (median_of(outcomes, f"settling_ms_{when}") for when in ("before", "after"))
    return 0 if sound == len(seeds) and after <= before / 3 else 1


if __name__ == "__main__":
    sys.exit(main())
