/** The firmware's own procedures, run on the live axis. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { drivePath, messageOf, post, useLive, type ViewProps } from "../../api";
import { attempt, Button, Card, Notice, SelectField, sentence } from "../../ui";
import type { Change } from "./result";

interface Finding {
  label: string;
  value: number;
  unit: string;
  parameter: Change | null;
}

interface Run {
  procedure: string;
  state: "running" | "done" | "failed";
  text?: string;
  results?: Finding[];
}

const PERIOD_MS = 200;
const PROCEDURES = [
  { value: "inertia", label: "Inertia and friction", moves: "goes to and fro twice" },
  { value: "cogging", label: "Cogging", moves: "makes a slow turn each way" },
  { value: "angle", label: "Encoder angle", moves: "is pulled round by the field" },
  { value: "motor", label: "Motor winding", moves: "hums, and then turns" },
];

function Findings({ findings }: { findings: Finding[] }): JSX.Element {
  return (
    <dl class="tuning-list" aria-label="Findings">
      {findings.map(({ label, value, unit, parameter }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            {Number(value.toFixed(Math.abs(value) < 1 ? 3 : 2))} {unit}
            {parameter && (
              <div class="muted">
                {parameter.key}: {parameter.before} → {parameter.after}
              </div>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Identification({ drive, axis, lockstep }: ViewProps): JSX.Element {
  const path = drivePath(drive, "identification");
  const run = useLive<(Run | null)[]>(path, PERIOD_MS).data?.[axis];
  const [procedure, setProcedure] = useState("inertia");
  const [refusal, setRefusal] = useState<string>();
  const runs = run?.state === "running";
  const start = (): Promise<void> =>
    post(path, { procedure, axis }).then(
      () => setRefusal(undefined),
      (error) => setRefusal(messageOf(error)),
    );
  const failure = refusal ?? (run?.state === "failed" ? run.text : undefined);
  const action = runs ? (
    <Button small kind="danger" onClick={() => attempt(post(`${path}/cancel`, { axis }))}>
      Stop
    </Button>
  ) : (
    <Button small onClick={start}>
      Identify
    </Button>
  );
  return (
    <Card title="Identification" actions={action}>
      <div class="form">
        <SelectField
          label="Find"
          choices={PROCEDURES}
          value={procedure}
          disabled={runs}
          onChange={setProcedure}
        />
        <p class="muted">
          This moves the live axis, which must be disabled: the shaft{" "}
          {PROCEDURES.find(({ value }) => value === procedure)?.moves}. The drive takes the result
          into its parameters, where it has some for it.
        </p>
        {runs && <progress aria-label="Identification under way" />}
        {runs && lockstep && <p class="muted">It goes on only while time is stepped.</p>}
        {failure && <Notice tone="danger">{sentence(failure)}.</Notice>}
        {!failure && run?.state === "done" && (
          <>
            <Notice tone="good">{sentence(run.text ?? "")}.</Notice>
            <Findings findings={run.results ?? []} />
          </>
        )}
      </div>
    </Card>
  );
}
