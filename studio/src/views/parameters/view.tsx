/** Every parameter of the selected axis: find it, see what it means, and change it. */
import "./parameters.css";

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import {
  type Answer,
  drivePath,
  get,
  put,
  useGet,
  useStore,
  type ViewProps,
  watch,
} from "../../api";
import { Card, Empty, Pending } from "../../ui";
import { Actions } from "./actions";
import { Editor } from "./editor";
import { edit, FILTERS, focus, FocusBar, refocus } from "./focus";
import { List } from "./list";
import { type Parameter, parametersOf, type Row, searchFor, type Values } from "./table";

const PERIOD_MS = 500;

/** The table may come back to a group, and the list shows each once. */
function inGroups(rows: Row[]): Row[] {
  const groups = [...new Set(rows.map(({ group }) => group))];
  return groups.flatMap((name) => rows.filter(({ group }) => group === name));
}

function Browser(
  props: ViewProps & { rows: Row[]; values: Values; onWritten: () => Promise<void> },
): JSX.Element {
  const { drive, model, rows } = props;
  const wanted = useStore(focus);
  const listRef = useRef<HTMLDivElement>(null);
  const inputRef = useRef<HTMLInputElement>(null);

  const groups = [...new Set(rows.map(({ group }) => group))];
  const group = groups.includes(wanted.group) ? wanted.group : "";
  const isSought = searchFor(wanted.search);
  const found = parametersOf(rows, props.values, props.axis).filter(
    ({ row }) => (group === "" || row.group === group) && isSought(row));
  const shown = found.filter(FILTERS[wanted.filter]);
  const selected = shown.find(({ row }) => row.key === wanted.key) ?? shown[0];

  const write = async (parameter: Parameter, value: string): Promise<void> => {
    refocus({ key: parameter.row.key });
    await put(drivePath(drive, "params", parameter.key), { value });
    await props.onWritten();
  };

  return (
    <div class="parameters">
      <FocusBar
        groups={groups}
        group={group}
        found={found}
        onToList={() => listRef.current?.focus()}
        onToEditor={() => edit(inputRef.current)}
      />
      <Card title="Parameters" flush actions={<Actions drive={drive} model={model} rows={rows} />}>
        {shown.length === 0 ? (
          <Empty title="No parameter fits">Shorten the search, or show all groups and kinds.</Empty>
        ) : (
          <List
            parameters={shown}
            selected={selected}
            listRef={listRef}
            onSelect={({ row }) => refocus({ key: row.key })}
            onEdit={() => edit(inputRef.current)}
          />
        )}
      </Card>
      <Card title={selected?.key ?? "No parameter"}>
        {selected && (
          <Editor
            key={selected.key}
            parameter={selected}
            inputRef={inputRef}
            onWrite={(value) => write(selected, value)}
            onLeave={() => listRef.current?.focus()}
          />
        )}
      </Card>
    </div>
  );
}

export function ParametersView(props: ViewProps): JSX.Element {
  const path = drivePath(props.drive, "params");
  const table = useGet<{ rows: Row[] }>(drivePath(props.drive, "table"));
  const rows = useMemo(() => inGroups(table.data?.rows ?? []), [table.data]);
  const [live, setLive] = useState<Answer<Values>>({});
  useEffect(() => watch<Values>(path, PERIOD_MS, setLive), [path]);
  if (table.data === undefined) return <Pending answer={table} />;
  if (live.data === undefined) return <Pending answer={live} />;
  const refresh = async (): Promise<void> => setLive({ data: await get<Values>(path) });
  return <Browser {...props} rows={rows} values={live.data} onWritten={refresh} />;
}
