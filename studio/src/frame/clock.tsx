import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { type Overview, post } from "../api";
import { attempt, Button, fixed, SelectField, useShortcuts } from "../ui";

const STEPS = [
  { value: 0.001, label: "1 ms" },
  { value: 0.01, label: "10 ms" },
  { value: 0.1, label: "100 ms" },
  { value: 1, label: "1 s" },
];
const RUN_STEP_MS = 50;

const step = (seconds: number): Promise<unknown> => attempt(post("/api/step", { seconds }));

/** Steps at about the pace of real time, until the returned function is called or a step fails. */
function keepStepping(onFailure: () => void): () => void {
  let isWanted = true;
  const next = async (): Promise<void> => {
    const pause = new Promise((resolve) => setTimeout(resolve, RUN_STEP_MS));
    const [answer] = await Promise.all([step(RUN_STEP_MS / 1000), pause]);
    if (answer === undefined) onFailure();
    else if (isWanted) void next();
  };
  void next();
  return () => (isWanted = false);
}

function Stepper(): JSX.Element {
  const [stepS, setStepS] = useState(0.1);
  const [runs, setRuns] = useState(false);
  useEffect(() => (runs ? keepStepping(() => setRuns(false)) : undefined), [runs]);
  useShortcuts([
    { key: ".", does: "Step the time", run: () => step(stepS) },
    { key: ",", does: "Let the time run, or stop it", run: () => setRuns(!runs) },
  ]);
  return (
    <div class="row frame-stepper" role="group" aria-label="Lock-step">
      <SelectField label="Step size" hideLabel choices={STEPS} value={stepS} onChange={setStepS} />
      <Button aria-label="Step time" onClick={() => step(stepS)}>Step</Button>
      <Button aria-label="Run time" pressed={runs} onClick={() => setRuns(!runs)}>Run</Button>
    </div>
  );
}

export function Clock({ machine }: { machine: Overview }): JSX.Element {
  const isLockstep = machine.clock === "lockstep";
  return (
    <>
      <span class="number" role="timer" aria-label="Simulated time" title="Simulated time">
        {fixed(machine.time_s, isLockstep ? 3 : 1)} s
      </span>
      {isLockstep && <Stepper />}
    </>
  );
}
