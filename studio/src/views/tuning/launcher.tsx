/** Starts and cancels a job, and shows how far it has come. */
import type { JSX } from "preact";

import { drivePath, post, Store, useStore } from "../../api";
import { attempt, Button, Card, Notice, NumberField, sentence } from "../../ui";
import type { Job } from "./result";

const goals = new Store({ phase_margin_deg: 45, gain_margin_db: 6, travel_turns: 2 });

const FIELDS = [
  { member: "phase_margin_deg", label: "Phase margin", unit: "° at least", min: 20, max: 75 },
  { member: "gain_margin_db", label: "Gain margin", unit: "dB at least", min: 2, max: 40 },
  { member: "travel_turns", label: "Travel", unit: "turns each way", min: 0.25, max: 1e6 },
] as const;

function Stages({ job: { stages = [], state } }: { job: Job }): JSX.Element {
  return (
    <dl class="tuning-list" aria-label="Stages">
      {stages.map(({ name, result, done, total }, at) => {
        const isUnderWay = state === "running" && at === stages.length - 1 && result === "";
        const bar = (
          <progress
            key={total > 0}
            aria-label={name}
            {...(total > 0 && { value: done, max: total })}
          />
        );
        return (
          <div key={at}>
            <dt>{sentence(name)}</dt>
            <dd class="muted">
              {isUnderWay ? bar : result || (at < stages.length - 1 ? "done" : "not finished")}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

export function Launcher({
  drive,
  axis,
  job,
}: {
  drive: number;
  axis: number;
  job: Job;
}): JSX.Element {
  const goal = useStore(goals);
  const runs = job.state === "running";
  const start = (kind: string) => () =>
    attempt(post(drivePath(drive, "tuning"), { job: kind, axis, ...goals.value }));
  return (
    <Card title="Bode plot and tuning">
      <div class="form">
        <Notice>
          These run on a <strong>copy</strong> of the drive and its machine, with the present
          parameters, loads and faults, faster than real time. The live axis does not move, and
          nothing changes until you apply it.
        </Notice>
        {FIELDS.map(({ member, ...field }) => (
          <NumberField
            key={member}
            {...field}
            value={goal[member]}
            onChange={(to) => goals.set({ ...goal, [member]: to })}
          />
        ))}
        <div class="row">
          <Button kind="primary" disabled={runs} onClick={start("tune")}>
            Tune
          </Button>
          <Button disabled={runs} onClick={start("bode")}>
            Measure Bode
          </Button>
          <Button
            disabled={!runs}
            onClick={() => attempt(post(drivePath(drive, "tuning", "cancel")))}
          >
            Cancel
          </Button>
        </div>
        <Stages job={job} />
      </div>
    </Card>
  );
}
