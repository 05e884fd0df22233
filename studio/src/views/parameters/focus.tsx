/** Which parameters are on show: the search, the group and the kind, and the bar that sets them. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { Store, useStore } from "../../api";
import { Segments, SelectField, TextField, useShortcuts } from "../../ui";
import { isIdle, type Parameter } from "./table";

export const FILTERS = {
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
export const focus = new Store<Focus>({ search: "", group: "", filter: "All" });
export const refocus = (change: Partial<Focus>): void => focus.set({ ...focus.value, ...change });

export function edit(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

export function FocusBar(props: {
  groups: string[];
  group: string;
  /** Those that the search and the group leave. */
  found: Parameter[];
  onToList: () => void;
  onToEditor: () => void;
}): JSX.Element {
  const { groups, group, found } = props;
  const wanted = useStore(focus);
  const searchRef = useRef<HTMLInputElement>(null);
  useShortcuts([{ key: "/", does: "Search the parameters", run: () => edit(searchRef.current) }]);
  const filters = (Object.keys(FILTERS) as Focus["filter"][]).map((value) => (
    { value, label: `${value} ${found.filter(FILTERS[value]).length}` }));
  const leaveSearch = (event: KeyboardEvent): void => {
    if (event.key === "ArrowDown") props.onToList();
    if (event.key === "Enter") props.onToEditor();
    if (event.key === "Escape") refocus({ search: "" });
    if (event.key === "ArrowDown" || event.key === "Enter") event.preventDefault();
  };
  return (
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
  );
}
