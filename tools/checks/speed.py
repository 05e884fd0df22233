"""Holds the cost of a simulated tick to a budget, in instructions, which no load changes."""

import json
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# Of GCC 12 on x86-64, and about 8% above what is measured. One drive takes the scalar path, and
# eight the vector one.
MOST_INSTRUCTIONS = {1: 2250, 8: 1600}
MOST_BYTES_PER_AXIS = 64 * 1024
FEW_CYCLES, MORE_CYCLES = 50, 350
TICKS_PER_CYCLE = 32


def bench(program: str, drives: int, cycles: int) -> list[str]:
    return [program, "bench", "line", "--clock=inner", "--json", f"--count={drives}",
            f"--cycles={cycles}"]


def instructions(command: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder) / "profile"
        subprocess.run(["valgrind", "--quiet", "--tool=callgrind",
                        f"--callgrind-out-file={profile}", *command],
                       check=True, stdout=subprocess.DEVNULL)
        return int(re.findall(r"^summary: (\d+)", profile.read_text(), re.MULTILINE)[0])


def tick_instructions(program: str, drives: int) -> int:
    """The difference of two runs leaves the start-up out."""
    few, more = (instructions(bench(program, drives, n)) for n in (FEW_CYCLES, MORE_CYCLES))
    return round((more - few) / ((MORE_CYCLES - FEW_CYCLES) * TICKS_PER_CYCLE * drives))


def holds(name: str, value: int, most: int) -> bool:
    print(f"{name}: {value}, {'within' if value <= most else 'OVER'} the budget of {most}")
    return value <= most


def main() -> int:
    program = sys.argv[1]
    figures = json.loads(subprocess.check_output(bench(program, 32, 1)))
    results = [holds("bytes an axis", figures["bytes_per_axis"], MOST_BYTES_PER_AXIS)]
    if platform.machine() == "x86_64" and " avx2" in Path("/proc/cpuinfo").read_text():
        results += [holds(f"instructions a tick, in a line of {drives}",
                          tick_instructions(program, drives), most)
                    for drives, most in MOST_INSTRUCTIONS.items()]
    else:
        print("instructions a tick: not checked, since the budgets are for x86-64 with AVX2")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
