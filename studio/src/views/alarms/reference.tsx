/** Every alarm of the model, to search. */
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { drivePath, useGet } from "../../api";
import {
  Card,
  type Column,
  Empty,
  hasWords,
  hex,
  Pending,
  sentence,
  Table,
  TextField,
  useShortcuts,
} from "../../ui";
import { type Alarm, CLEARINGS, REACTIONS } from "./alarm";

function traitsOf(alarm: Alarm): string {
  return `${sentence(REACTIONS[alarm.reaction])}; ${CLEARINGS[alarm.cleared_by]}`;
}

const COLUMNS: Column<Alarm>[] = [
  { title: "Code", class: "mono", cell: ({ code }) => code },
  {
    title: "Cause and cure",
    cell: (alarm) => (
      <>
        <div>{sentence(alarm.text)}</div>
        <div class="muted">
          {sentence(alarm.cure)}. {traitsOf(alarm)}.
        </div>
      </>
    ),
  },
  { title: "603Fh", class: "mono muted", cell: ({ error_code }) => hex(error_code, 4) },
];

function matches(alarm: Alarm, search: string): boolean {
  const { code, text, cure, error_code } = alarm;
  return hasWords(`${code} ${text} ${cure} ${traitsOf(alarm)} 0x${hex(error_code, 4)}`, search);
}

export function Reference({ drive }: { drive: number }): JSX.Element {
  const answer = useGet<Alarm[]>(drivePath(drive, "alarms", "table"));
  const [search, setSearch] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useShortcuts([{ key: "/", does: "Search the alarms", run: () => input.current?.focus() }]);
  const all = answer.data ?? [];
  const rows = all.filter((alarm) => matches(alarm, search));
  const actions = (
    <>
      <span class="muted" role="status">
        {rows.length} of {all.length}
      </span>
      <TextField
        label="Search the alarms"
        hideLabel
        placeholder="Code, words or 603Fh"
        inputRef={input}
        value={search}
        onChange={setSearch}
      />
    </>
  );
  return (
    <Card title="The model's alarms" class="alarms-reference" flush actions={actions}>
      {answer.data === undefined ? (
        <Pending answer={answer} />
      ) : rows.length === 0 ? (
        <Empty title="No alarm fits">Try fewer words.</Empty>
      ) : (
        <Table
          label="Alarms of the model"
          columns={COLUMNS}
          rows={rows}
          rowKey={(row) => all.indexOf(row)}
        />
      )}
    </Card>
  );
}
