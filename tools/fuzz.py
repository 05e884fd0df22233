"""Runs the targets of tests/fuzz/: each for some seconds, or for a fixed number of seeded runs."""

import argparse
import codecs
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SEEDS = "tests/fuzz/seeds/"
SEPARATOR = b"\xA5\x5A"
MODEL_CHOICES = 8
PADDINGS = 4  # readers.c uses a file only if its size is a multiple of this


class Target(NamedTuple):
    seeds: list[str]  # these and the next are patterns of paths
    sources: list[str] = []  # their words join the dictionary
    longest_bytes: int = 1024


TARGETS = {
    "modbus-rtu": Target([SEEDS + "modbus.txt"]),
    "modbus-tcp": Target([SEEDS + "modbus.txt"]),
    "modbus-registers": Target([SEEDS + "modbus.txt"]),
    "slcan": Target([SEEDS + "slcan.txt"], longest_bytes=2048),
    "socketcand": Target([SEEDS + "socketcand.txt"], ["host/links/socketcand*.c"], 2048),
    "canopen": Target([SEEDS + "canopen.txt"]),
    "ethercat-frames": Target([SEEDS + "ethercat*.txt"], longest_bytes=2048),
    "ethercat-mailbox": Target([SEEDS + "ethercat.txt"]),
    "banks": Target([SEEDS + "banks.txt"]),
    "state-files": Target([SEEDS + "state-files.txt"]),
    "scenario": Target([SEEDS + "scenario*.yaml", "examples/scenarios/jam.yaml"],
                       ["host/scenario/*.c", "host/setup/*.c"], 2048),
    "machine": Target([SEEDS + "machine*.yaml"], ["host/serve/options.c", "host/setup/*.c"], 2048),
    "rig": Target([SEEDS + "rig*.yaml", "rigs/*.yaml"], ["host/files/rig_*.c"], 2048),
    "backup": Target(["tests/host/params/fixtures/generic-format-1.csv", SEEDS + "backup*.csv"],
                     ["host/params/backup*", "host/params/c*.c"], 4096),
    "esi": Target(["examples/import/drive.xml", SEEDS + "*.xml"], ["host/import/esi*.c"], 16384),
    "eds": Target(["examples/import/drive.eds", SEEDS + "*.eds"], ["host/import/eds*.c"], 8192),
    "overlay": Target(["examples/import/overlay.yaml", SEEDS + "overlay*.yaml"],
                      ["host/import/overlay*.c"], 2048),
}


def find(patterns: list[str]) -> list[Path]:
    return [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def piece_of(line: str) -> bytes:
    """Hex, and text in quotes with the usual escapes."""
    parts = line.split('"')
    return b"".join(codecs.decode(part, "unicode_escape").encode("latin-1") if number % 2
                    else bytes.fromhex(part) for number, part in enumerate(parts))


def seeds_in(path: Path) -> Iterator[bytes]:
    """In a .txt, a paragraph is a seed and a line is a piece; `**` stands for each model."""
    if path.suffix != ".txt":
        content = path.read_bytes()
        yield content + b"\n" * (-len(content) % PADDINGS)
        return
    for paragraph in path.read_text().split("\n\n"):
        lines = [line for line in re.sub(r" *#.*", "", paragraph).splitlines() if line]
        for model in range(MODEL_CHOICES if "**" in paragraph else 1):
            yield SEPARATOR.join(piece_of(line.replace("**", f"{model:02X}")) for line in lines)


def prepare(target: Target, folder: Path) -> None:
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    for path in find(target.seeds):
        for number, seed in enumerate(seeds_in(path)):
            (folder / "corpus" / f"{path.name}-{number}").write_bytes(seed)
    words = {word for path in find(target.sources)
             for word in re.findall(r'"(?:--)?([A-Za-z][\w.-]{1,40})"', path.read_text())}
    tokens = (ROOT / "tests/fuzz/tokens.dict").read_text()
    (folder / "words.dict").write_text(tokens + "".join(f'"{word}"\n' for word in sorted(words)))


def prepare_timed(target: Target, folder: Path, seconds: int) -> list[str]:
    """Keeps the corpus of the last run. Returns libFuzzer's options."""
    prepare(target, folder)
    return [f"-max_total_time={seconds}", "-entropic_scale_per_exec_time=1"]


def prepare_seeded(target: Target, folder: Path, runs: int) -> list[str]:
    """Starts afresh, so that the run repeats. Returns libFuzzer's options."""
    shutil.rmtree(folder, ignore_errors=True)
    prepare(target, folder)
    seeds = len(os.listdir(folder / "corpus"))
    # Values seen in comparisons include addresses, which differ from run to run.
    return ["-seed=1", f"-runs={seeds + runs}", "-use_cmp=0", "-use_memmem=0"]


def run(program: Path, name: str, seconds: int | None, runs: int) -> bool:
    if seconds is None:
        folder = program.parent / "seeded" / name
        limits = prepare_seeded(TARGETS[name], folder, runs)
    else:
        folder = program.parent / "timed" / name
        limits = prepare_timed(TARGETS[name], folder, seconds)
    command = [str(program), f"--target={name}", "-dict=words.dict", "-reload=0", "-timeout=300",
               f"-max_len={TARGETS[name].longest_bytes}", "-len_control=0", "-print_funcs=0",
               "-print_final_stats=1", "-report_slow_units=300", *limits, "corpus"]
    with open(folder / "log", "w") as log:
        process = subprocess.Popen(command, cwd=folder, stderr=log,
                                   env={"UBSAN_OPTIONS": "print_stacktrace=1", **os.environ})
        _, status, usage = os.wait4(process.pid, 0)
    report = (folder / "log").read_text(errors="replace")
    if status != 0:
        print(f"{name} FAILED; its input is in {folder}\n{report[-6000:]}", file=sys.stderr)
    executions = re.findall(r"number_of_executed_units: (\d+)", report) or ["0"]
    edges = re.findall(r"cov: (\d+)", report) or ["0"]
    print(f"{name}: {executions[-1]} runs, {edges[-1]} edges, "
          f"{usage.ru_utime + usage.ru_stime:.1f} s of processor time", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("targets", nargs="*", help=f"default: all of {', '.join(TARGETS)}")
    parser.add_argument("--seconds", type=int, help="for each target")
    parser.add_argument("--runs", type=int, default=30, help="after the seeds, without --seconds")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()
    for name in set(options.targets) - set(TARGETS):
        parser.error(f"there is no target {name}; the targets are {', '.join(TARGETS)}")
    with ThreadPoolExecutor(options.jobs) as pool:
        passed = list(pool.map(
            lambda name: run(options.program.resolve(), name, options.seconds, options.runs),
            options.targets or TARGETS))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
