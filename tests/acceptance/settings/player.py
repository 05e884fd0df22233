"""Plays exercises, all in one process, and dialogues."""

import csv
import json
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

from tests.acceptance.settings.inventory import assignments
from tests.support.library import Simulation
from tests.support.server import PATIENCE_S, PROGRAM


def scenario_of(exercise, folder, rigs):
    """JSON is YAML too. `rigs` has the files that are written already."""
    model, rig = exercise.model, exercise.rig
    if isinstance(rig, dict):
        path = rigs.setdefault(json.dumps(rig), folder / f"rig{len(rigs)}.yaml")
        path.write_text(json.dumps(rig))
        rig = str(path)
    drive = {"model": model, "rig": rig, "set": assignments(model, exercise.presets)}
    return {"drives": [{name: value for name, value in drive.items() if value}],
            "steps": [step | {"write": assignments(model, step["write"])} if "write" in step
                      else step for step in exercise.steps]}


def read_traces(path, signals_of):
    traces = defaultdict(list)
    with open(path, newline="") as file:
        rows = csv.reader(file)
        column = {name: number for number, name in enumerate(next(rows))}
        for row in rows:
            name = row[-1] if "scenario" in column else next(iter(signals_of))
            for signal in signals_of[name]:
                traces[name, signal].append((float(row[0]), float(row[column[signal]])))
    return traces


def play(watches, folder):
    """The samples for each pair of an exercise and a signal. Equal exercises are played once."""
    files, rigs, signals_of, names = {}, {}, defaultdict(set), []
    for exercise, signal in watches:
        text = json.dumps([scenario_of(exercise, folder, rigs), exercise.period_s])
        names.append(files.setdefault(text, f"{len(files)}.yaml"))
        signals_of[names[-1]].add(signal)
    for text, name in files.items():
        scenario, period_s = json.loads(text)
        trace = {"signals": sorted(signals_of[name]), "period": period_s}
        (folder / name).write_text(json.dumps(scenario | {"trace": trace}))
    result = subprocess.run([PROGRAM, "run", *files.values(), "--trace", "trace.csv"], cwd=folder,
                            capture_output=True, text=True, timeout=4 * PATIENCE_S)
    assert result.returncode == 0, "\n".join(
        [f"in {folder}:", *(line for line in result.stderr.splitlines() if ".yaml:" in line)])
    traces = read_traces(folder / "trace.csv", signals_of)
    return [[(time_s - exercise.watched_from_s, value) for time_s, value in traces[name, signal]
             if time_s >= exercise.watched_from_s - 1e-9]
            for (exercise, signal), name in zip(watches, names)]


def state_folder(dialogue, parent):
    drive = Path(tempfile.mkdtemp(dir=parent)) / "drive-0"
    drive.mkdir()
    (drive / "drive.txt").write_text(f"servoloom-drive 1\nmodel {dialogue.model}\n")
    dialogue.past(drive)
    return drive.parent


def converse(dialogue, folder, fixture_named):
    presets = assignments(dialogue.model, dialogue.presets)
    model = dialogue.model if isinstance(dialogue.model, str) else str(dialogue.model(folder))
    if dialogue.fixture:
        start = fixture_named(dialogue.fixture)
        state = dialogue.past and state_folder(dialogue, folder)
        return dialogue.talk(start(model=model, set=presets, state=state))
    drive = Simulation(PROGRAM.with_name("libservoloom.so.0"), model=model,
                       canopen=dialogue.canopen,
                       set=[f"{key}={raw}" for key, raw in presets.items()])
    try:
        return dialogue.talk(drive)
    finally:
        drive.call("destroy", None)
