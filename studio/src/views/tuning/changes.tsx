/** The parameters that tuning would change, against what the live drive has now. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import {
  attempt,
  Badge,
  Button,
  type ButtonProps,
  Card,
  type Column,
  Empty,
  Table,
} from "../../ui";
import type { Change } from "./result";
import { readValues, type ValueSet, writeValues } from "./writes";

type Side = "before" | "after";

const SUCCESSES: Record<Side, string> = {
  before: "The drive has its old values again.",
  after: "The drive has the new values. Save its parameters to keep them.",
};

function columnsOf(live?: ValueSet): Column<Change>[] {
  return [
    { title: "Key", class: "mono", cell: ({ key }) => key },
    {
      title: "Parameter",
      cell: ({ name, unit }) => (
        <>
          {name} {unit && <span class="muted number">({unit})</span>}
        </>
      ),
    },
    { title: "Before", class: "number", cell: ({ before }) => before },
    { title: "After", class: "number", cell: ({ after }) => after },
    { title: "Drive", class: "number muted", cell: ({ key }) => live?.get(key) },
  ];
}

export function Changes({ drive, changes }: { drive: number; changes: Change[] }): JSX.Element {
  const [live, setLive] = useState<ValueSet>();
  const [isBusy, setIsBusy] = useState(false);
  const keys = changes.map(({ key }) => key);
  const refresh = async (): Promise<void> => setLive(await attempt(readValues(drive, keys)));
  useEffect(() => void refresh(), [changes]);

  const holds = (side: Side): boolean =>
    changes.every((change) => live?.get(change.key) === change[side]);
  const write = async (side: Side): Promise<void> => {
    const values = new Map(changes.map((change) => [change.key, change[side]]));
    setIsBusy(true);
    await attempt(writeValues(drive, values), SUCCESSES[side]);
    await refresh();
    setIsBusy(false);
  };
  const giving = (side: Side): ButtonProps =>
    ({ small: true, disabled: isBusy || holds(side), onClick: () => write(side) });

  const state = holds("after") ? "Applied" : holds("before") ? "Not applied" : "Changed since";
  const actions = changes.length > 0 && live && (
    <>
      <span role="status">
        <Badge tone={holds("after") ? "good" : "neutral"}>{state}</Badge>
      </span>
      <Button kind="primary" {...giving("after")}>Apply</Button>
      <Button {...giving("before")}>Undo</Button>
    </>
  );
  return (
    <Card title="Changes" flush actions={actions}>
      {changes.length > 0 ? (
        <Table
          label="Changed parameters"
          columns={columnsOf(live)}
          rows={changes}
          rowKey={({ key }) => key}
        />
      ) : (
        <Empty title="Nothing to change">
          No gains were found that settle sooner than the present ones.
        </Empty>
      )}
    </Card>
  );
}
