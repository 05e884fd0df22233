/** A restore: first its dry run, and on the user's word the real one, with its report. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import { type Answer, answerOf, driveName, drivePath, post, useAnswer } from "../../api";
import { Badge, Button, CheckField, Dialog, Notice, Pending } from "../../ui";
import { type Backup, type Pair, Pairs, Remarks } from "./pairs";
import type { Row } from "./table";

interface Change extends Pair {
  fate: "written" | "held" | "failed";
  cause?: string;
  acts?: string;
}

interface Report {
  changes: Change[];
  unchanged: number;
  save_failure?: string;
  remarks: string[];
}

function outcomeOf({ fate, cause, acts }: Change): ComponentChildren {
  if (fate === "written") return acts && <Badge tone="warning">acts {acts}</Badge>;
  const badge = <Badge tone="danger">{fate === "held" ? "held back" : "failed"}</Badge>;
  return <>{badge}<p class="muted">{cause}</p></>;
}

function Summary({ report, isDone }: { report: Report; isDone: boolean }): JSX.Element {
  const written = report.changes.filter(({ fate }) => fate === "written").length;
  const unwritten = report.changes.length - written;
  const isWhole = unwritten === 0 && report.save_failure === undefined;
  return (
    <div role="status">
      <Notice tone={!isWhole ? "warning" : isDone ? "good" : "accent"}>
        {written} {isDone ? "written and read back" : "would be written"}, {report.unchanged} equal
        already, {unwritten} not restored;{" "}
        {isDone ? (report.save_failure ?? "saved") : "nothing is written yet"}.
      </Notice>
    </div>
  );
}

function Outcome(props: { report: Report; isDone: boolean; rows: Row[] }): JSX.Element {
  const { report, isDone } = props;
  const troublesFirst = [...report.changes].sort(
    (one, other) => Number(one.fate === "written") - Number(other.fate === "written"));
  return (
    <>
      <Summary report={report} isDone={isDone} />
      <Remarks remarks={report.remarks} />
      {troublesFirst.length > 0 && (
        <Pairs
          label="Changes"
          titles={["From", "To"]}
          pairs={troublesFirst}
          rows={props.rows}
          more={{ title: "Outcome", width: "32%", cell: outcomeOf }}
        />
      )}
    </>
  );
}

export function RestoreDialog(props: {
  drive: number;
  file: Backup;
  rows: Row[];
  onClose: () => void;
}): JSX.Element {
  const [keepsLink, setKeepsLink] = useState(false);
  const [allowsMotion, setAllowsMotion] = useState(false);
  const [outcome, setOutcome] = useState<Answer<Report>>();
  const path = drivePath(props.drive, "restore");
  const body = { file: props.file, keep_link: keepsLink, allow_motion: allowsMotion };
  const dryRun = (): Promise<Report> => post(path, { ...body, dry_run: true });
  const preview = useAnswer(dryRun, [path, keepsLink, allowsMotion]);
  const restore = (): void => {
    setOutcome({});
    void answerOf(post<Report>(path, body)).then(setOutcome);
  };

  const report = outcome?.data ?? preview.data;
  const hasBegun = outcome !== undefined && outcome.error === undefined;
  const title = `Restore ${driveName(props.drive)} from ${props.file.name}`;
  return (
    <Dialog title={title} onClose={props.onClose}>
      <div class="stack parameters-dialog">
        <div class="row">
          <CheckField
            label="Keep the station and rates"
            value={keepsLink}
            disabled={hasBegun}
            onChange={setKeepsLink}
          />
          <CheckField
            label="Allow motion: the servo may be on, or come on"
            value={allowsMotion}
            disabled={hasBegun}
            onChange={setAllowsMotion}
          />
          <span class="grow" />
          <Button kind="primary" disabled={hasBegun || report === undefined} onClick={restore}>
            Restore and save
          </Button>
        </div>
        {outcome?.error !== undefined && <Notice tone="danger">{outcome.error}</Notice>}
        {report === undefined ? <Pending answer={preview} /> : (
          <Outcome report={report} isDone={outcome?.data !== undefined} rows={props.rows} />
        )}
      </div>
    </Dialog>
  );
}
