"""Writing small scenarios."""

from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "scenarios"

AT_600_RPM = ("write: {H02_00: 0, H06_03: 600, H03_03: 1}", "wait: 0.5")


def save(path, *steps, drives="[{model: aimotor}]", top=""):
    """The first step is on line 4."""
    lines = [top, f"drives: {drives}", "steps:", *(f"  - {step}" for step in steps)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
