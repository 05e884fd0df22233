import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { drivePath, useLive } from "../../api";
import { Card, type Column, Empty, fixed, Table } from "../../ui";
import type { LogLine } from "./answers";

const PERIOD_MS = 250;

const ORDER = <span class="muted">the newest first</span>;

const COLUMNS: Column<LogLine>[] = [
  { title: "Time", class: "number muted", cell: (line) => `${fixed(line.time_s, 3)} s` },
  {
    title: "Line",
    cell: ({ text, times }) => (times > 1 ? `${text} (${times} times)` : text),
  },
];

export function Log({ drive }: { drive: number }): JSX.Element {
  const lines = useLive<LogLine[]>(drivePath(drive, "log"), PERIOD_MS).data;
  return useMemo(
    () => (
      <Card title="Log" class="machine-log" actions={ORDER} flush>
        {lines?.length ? (
          <Table label="Log" columns={COLUMNS} rows={lines} rowKey={(line) => lines.indexOf(line)} />
        ) : (
          <Empty title="Nothing yet">The drive tells here what it refuses, and why.</Empty>
        )}
      </Card>
    ),
    [lines],
  );
}
