/** The list of every drive's axes, with their state and alarm. */
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";

import { axisName, type AxisState, type DriveSummary, select } from "../api";
import { Badge, fixed, StateBadge, useShortcuts } from "../ui";

interface Entry {
  drive: number;
  axis: number;
  name: string;
  model: string;
  state: AxisState;
  speed: string;
  alarmCode?: string;
  alarmText?: string;
}

function entriesOf(drives: DriveSummary[]): Entry[] {
  return drives.flatMap(({ model, alarm, axes }, drive) =>
    axes.map(({ state, shaft }, axis) => {
      const isAnothers = state !== "fault" && axes.some((other) => other.state === "fault");
      return {
        drive,
        axis,
        name: axisName(drive, axis, axes.length),
        model,
        state,
        speed: `${fixed(shaft.speed_rpm, 0)} rpm`,
        alarmCode: isAnothers ? undefined : alarm?.code,
        alarmText: isAnothers ? undefined : alarm?.text,
      };
    }),
  );
}

function Item(props: Entry & { isSelected: boolean }): JSX.Element {
  const { drive, axis, name, state, alarmCode, isSelected } = props;
  const alarm = (
    <Badge tone={state === "fault" ? "danger" : "warning"} title={props.alarmText}>
      {alarmCode}
    </Badge>
  );
  return useMemo(
    () => (
      <li
        id={`axis-${drive}-${axis}`}
        role="option"
        aria-selected={isSelected}
        onClick={() => select({ drive, axis })}
      >
        <strong class="clip" title={name}>{name}</strong>
        {alarmCode === undefined ? <StateBadge state={state} /> : alarm}
        <span class="muted clip">{props.model}</span>
        <span class="muted number">{props.speed}</span>
      </li>
    ),
    Object.values(props),
  );
}

export function AxisList(props: {
  drives: DriveSummary[];
  drive: number;
  axis: number;
}): JSX.Element {
  const list = useRef<HTMLUListElement>(null);
  const entries = entriesOf(props.drives);
  const at = entries.findIndex(({ drive, axis }) => drive === props.drive && axis === props.axis);
  const go = (index: number): void => {
    const entry = entries.at(index % entries.length);
    if (entry) select({ drive: entry.drive, axis: entry.axis });
  };
  useShortcuts([
    { key: "[", does: "Select the axis before", run: () => go(at - 1) },
    { key: "]", does: "Select the next axis", run: () => go(at + 1) },
  ]);
  useEffect(() => list.current?.children[at]?.scrollIntoView({ block: "nearest" }), [at]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    go(to);
  };
  return (
    <nav class="frame-axes">
      <ul
        ref={list}
        role="listbox"
        aria-label="Axes"
        aria-activedescendant={`axis-${props.drive}-${props.axis}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {entries.map((entry, index) => <Item key={index} {...entry} isSelected={index === at} />)}
      </ul>
    </nav>
  );
}
