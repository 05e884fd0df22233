/** Every parameter of the selected axis: find it, see what it means, and change it. */
import "./parameters.css";

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import {
  type Answer,
  drivePath,
  get,
  put,
  Store,
  useGet,
  useStore,
  type ViewProps,
  watch,
} from "../../api";
import { Card, Empty, Pending, Segments, SelectField, TextField, useShortcuts } from "../../ui";
import { Actions } from "./actions";
import { Editor } from "./editor";
import { List } from "./list";
import { isIdle, type Parameter, parametersOf, type Row, searchFor, type Values } from "./table";

const PERIOD_MS = 500;

const FILTERS = {
  All: () => true,
  Changed: (parameter: Parameter) => parameter.isChanged,
  Waiting: (parameter: Parameter) => parameter.isWaiting,
  Monitors: ({ row }: Parameter) => row.effect === "monitor",
  Inert: ({ row }: Parameter) => isIdle(row),
};

interface Focus {
  search: string;
  group: string;
  filter: keyof typeof FILTERS;
  key?: string;
}

/** It outlives the view, so that the same parameter stays in sight from axis to axis. */
const focus = new Store<Focus>({ search: "", group: "", filter: "All" });
const refocus = (change: Partial<Focus>): void => focus.set({ ...focus.value, ...change });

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
  const searchRef = useRef<HTMLInputElement>(null);
  const listRef = useRef<HTMLDivElement>(null);
  const inputRef = useRef<HTMLInputElement>(null);
  useShortcuts([{ key: "/", does: "Searches the parameters", run: () => edit(searchRef.current) }]);

  const groups = [...new Set(rows.map(({ group }) => group))];
  const group = groups.includes(wanted.group) ? wanted.group : "";
  const isSought = searchFor(wanted.search);
  const found = parametersOf(rows, props.values, props.axis).filter(
    ({ row }) => (group === "" || row.group === group) && isSought(row));
  const shown = found.filter(FILTERS[wanted.filter]);
  const selected = shown.find(({ row }) => row.key === wanted.key) ?? shown[0];
  const filters = (Object.keys(FILTERS) as Focus["filter"][]).map((value) => (
    { value, label: `${value} ${found.filter(FILTERS[value]).length}` }));

  const write = async (parameter: Parameter, value: string): Promise<void> => {
    refocus({ key: parameter.row.key });
    await put(drivePath(drive, "params", parameter.key), { value });
    await props.onWritten();
  };
  const leaveSearch = (event: KeyboardEvent): void => {
    if (event.key === "ArrowDown") listRef.current?.focus();
    if (event.key === "Enter") edit(inputRef.current);
    if (event.key === "Escape") refocus({ search: "" });
    if (event.key === "ArrowDown" || event.key === "Enter") event.preventDefault();
  };

  return (
    <div class="parameters">
      <div class="row parameters-bar">
        <span class="grow parameters-search" onKeyDown={leaveSearch}>
          <TextField
            label="Search"
            hideLabel
            placeholder="Search by key, name or address  ( / )"
            inputRef={searchRef}
            value={wanted.search}
            onChange={(search) => refocus({ search, key: undefined })}
          />
        </span>
        <SelectField
          label="Group"
          choices={["", ...groups].map((value) => ({ value, label: value || "All groups" }))}
          value={group}
          onChange={(name) => refocus({ group: name })}
        />
        <Segments
          label="Show"
          choices={filters}
          value={wanted.filter}
          onChange={(filter) => refocus({ filter })}
        />
      </div>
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

function edit(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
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
