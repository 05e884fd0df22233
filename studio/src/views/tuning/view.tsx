import "./tuning.css";

import type { JSX } from "preact";

import { drivePath, select, useGet, useLive, type ViewProps } from "../../api";
import { Button, Card, type Column, Empty, Notice, Pending, sentence, Table, unbroken } from "../../ui";
import { Changes } from "./changes";
import { Identification } from "./identification";
import { Launcher } from "./launcher";
import { Bode, Move, Step } from "./plots";
import type { Job, Result } from "./result";

const PERIOD_MS = 100;

type Row = Result["rows"][number];

function Figures({ result: { rows, plots } }: { result: Result }): JSX.Element {
  const isOfLoops = (row: Row): boolean => plots.after === undefined || row[2] !== "";
  const titles = plots.after ? ["Figure", "Before", "After"] : ["Figure", "Value"];
  const columns = titles.map((title, at): Column<Row> => ({
    title,
    cell: (row) => unbroken(row[at] ?? ""),
  }));
  const ofMachine = rows.filter((row) => !isOfLoops(row));
  return (
    <Card title="Figures" flush>
      <Table
        label="Figures"
        columns={columns}
        rows={rows.filter(isOfLoops)}
        rowKey={([label]) => label}
      />
      {ofMachine.length > 0 && (
        <dl class="tuning-list tuning-machine">
          {ofMachine.map(([label, value]) => (
            <div key={label}>
              <dt class="muted">{label}</dt>
              <dd>{unbroken(value)}</dd>
            </div>
          ))}
        </dl>
      )}
    </Card>
  );
}

function Report({ drive }: { drive: number }): JSX.Element {
  const answer = useGet<Result>(drivePath(drive, "tuning", "result"));
  const result = answer.data;
  if (result === undefined) return <Pending answer={answer} />;
  const isTuned = result.plots.after !== undefined;
  return (
    <div class="tuning-report">
      {isTuned && <Figures result={result} />}
      {isTuned && <Changes drive={drive} changes={result.parameters} />}
      <Bode result={result} />
      {!isTuned && <Figures result={result} />}
      <Step result={result} />
      {isTuned && <Move result={result} />}
    </div>
  );
}

function Outcome({ drive, axis, job }: { drive: number; axis: number; job: Job }): JSX.Element {
  if (job.state !== "none" && job.axis !== axis) {
    return (
      <Empty title={`The drive's last job is for axis ${job.axis}`}>
        <Button onClick={() => select({ axis: job.axis })}>Show that axis</Button>
      </Empty>
    );
  }
  switch (job.state) {
    case "done":
      return <Report key={job.number} drive={drive} />;
    case "failed":
      return <Notice tone="danger">The job failed on the copy: {job.failure}.</Notice>;
    case "running":
      return (
        <Empty title="Working on the copy…">
          {sentence(job.stages?.at(-1)?.name ?? "starting")}
        </Empty>
      );
    default:
      return (
        <Empty title={job.state === "none" ? "No result yet" : "The job was cancelled"}>
          Measure Bode shows the loops as they are. Tune finds the notches and gains that settle
          soonest within the margins, and shows before and after.
        </Empty>
      );
  }
}

export function TuningView(props: ViewProps): JSX.Element {
  const { drive, axis } = props;
  const answer = useLive<Job>(drivePath(drive, "tuning"), PERIOD_MS);
  const job = answer.data;
  if (job === undefined) return <Pending answer={answer} />;
  return (
    <div class="tuning">
      <div class="stack tuning-side">
        <Launcher drive={drive} axis={axis} job={job} />
        <Identification {...props} />
      </div>
      <div class="stack tuning-outcome">
        <Outcome drive={drive} axis={axis} job={job} />
      </div>
    </div>
  );
}
