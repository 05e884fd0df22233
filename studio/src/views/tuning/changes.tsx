/** The parameters that tuning would change, against what the live drive has now. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { attempt, Badge, Button, Card, type Column, Empty, Table } from "../../ui";
import type { Change } from "./result";
import { readValues, type ValueSet, writeValues } from "./writes";

type Side = "before" | "after";

export function Changes({ drive, changes }: { drive: number; changes: Change[] }): JSX.Element {
  const [live, setLive] = useState<ValueSet>();
  const [isBusy, setIsBusy] = useState(false);
  const refresh = async (): Promise<void> =>
    setLive(
      await attempt(
        readValues(
          drive,
          changes.map(({ key }) => key),
        ),
      ),
    );
  useEffect(() => void refresh(), [changes]);

  const holds = (side: Side): boolean =>
    changes.every((change) => live?.get(change.key) === change[side]);
  const write = async (side: Side, success: string): Promise<void> => {
    setIsBusy(true);
    await attempt(
      writeValues(drive, new Map(changes.map((change) => [change.key, change[side]]))),
      success,
    );
    await refresh();
    setIsBusy(false);
  };
  const columns: Column<Change>[] = [
    { title: "Key", class: "mono", cell: ({ key }) => key },
    {
      title: "Parameter",
      cell: ({ name, unit }) => (
        <>
          {name} <span class="muted number">{unit}</span>
        </>
      ),
    },
    { title: "Before", class: "number", cell: ({ before }) => before },
    { title: "After", class: "number", cell: ({ after }) => after },
    { title: "Drive", class: "number muted", cell: ({ key }) => live?.get(key) },
  ];
  const state = holds("after") ? "Applied" : holds("before") ? "Not applied" : "Changed since";
  const actions = changes.length > 0 && live && (
    <>
      <span role="status">
        <Badge tone={holds("after") ? "good" : "neutral"}>{state}</Badge>
      </span>
      <Button
        small
        kind="primary"
        disabled={isBusy || holds("after")}
        onClick={() =>
          write("after", "The drive has the new values. Save its parameters to keep them.")
        }
      >
        Apply
      </Button>
      <Button
        small
        disabled={isBusy || holds("before")}
        onClick={() => write("before", "The drive has its old values again.")}
      >
        Undo
      </Button>
    </>
  );
  return (
    <Card title="Changes" flush actions={actions}>
      {changes.length > 0 ? (
        <Table
          label="Changed parameters"
          columns={columns}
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
