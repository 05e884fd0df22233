/** Two sets side by side: any drive of this model, a backup, or the factory's values. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { driveName, drivePath, overview, post, useAnswer } from "../../api";
import { attempt, Button, Dialog, Notice, Pending, SelectField } from "../../ui";
import { type Backup, openBackup, type Pair, Pairs, Remarks } from "./pairs";
import type { Row } from "./table";

type Source = number | "factory" | Backup;

interface Comparison {
  differences: Pair[];
  compared: number;
  remarks: string[];
}

function nameOf(source: Source): string {
  if (typeof source === "number") return driveName(source);
  return source === "factory" ? "Factory values" : source.name;
}

function SourcePicker(props: {
  side: string;
  model: string;
  source: Source;
  onChange: (source: Source) => void;
}): JSX.Element {
  const { side, source, onChange } = props;
  const drives = (overview.value?.drives ?? []).flatMap(({ model }, at) =>
    model === props.model ? [at] : []);
  const sources = [...new Set<Source>([...drives, "factory", source])];
  const choices = sources.map((value) => ({ value, label: nameOf(value) }));
  const pickFile = async (): Promise<void> => onChange((await attempt(openBackup())) ?? source);
  return (
    <div class="row grow">
      <SelectField label={`${side} set`} choices={choices} value={source} onChange={onChange} />
      <Button aria-label={`${side} file`} onClick={() => void pickFile()}>File…</Button>
    </div>
  );
}

export function CompareDialog(props: {
  drive: number;
  model: string;
  rows: Row[];
  onClose: () => void;
}): JSX.Element {
  const [left, setLeft] = useState<Source>(props.drive);
  const [right, setRight] = useState<Source>("factory");
  const path = drivePath(props.drive, "compare");
  const answer = useAnswer(() => post<Comparison>(path, { left, right }), [path, left, right]);
  const { differences = [], compared, remarks = [] } = answer.data ?? {};
  return (
    <Dialog title="Compare two sets" onClose={props.onClose}>
      <div class="stack parameters-dialog">
        <div class="row">
          <SourcePicker side="Left" model={props.model} source={left} onChange={setLeft} />
          <SourcePicker side="Right" model={props.model} source={right} onChange={setRight} />
        </div>
        {compared === undefined ? <Pending answer={answer} /> : (
          <div role="status">
            <Notice tone={differences.length === 0 ? "good" : "accent"}>
              {differences.length} of {compared} parameters differ.
            </Notice>
          </div>
        )}
        <Remarks remarks={remarks} />
        {differences.length > 0 && (
          <Pairs
            label="Differences"
            titles={[nameOf(left), nameOf(right)]}
            pairs={differences}
            rows={props.rows}
          />
        )}
      </div>
    </Dialog>
  );
}
