"""The existing build, installed somewhere else."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PREFIX = "opt/servo"
PATIENCE_S = 600


def run(*words, cwd=None, **variables):
    """The output of a command that must succeed. Keywords are added to its environment."""
    result = subprocess.run([str(word) for word in words], cwd=cwd, env=os.environ | variables,
                            capture_output=True, text=True, timeout=PATIENCE_S)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def make(target, destination):
    """`make test` has built what is to be installed; by hand, `make installable` does."""
    run("make", "--assume-old=installable", target, f"PREFIX=/{PREFIX}", f"DESTDIR={destination}",
        cwd=ROOT)
    return destination / PREFIX


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}
