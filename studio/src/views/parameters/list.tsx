/** The parameters under their groups. Only the lines in sight are drawn. */
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import { Badge } from "../../ui";
import { isIdle, meaning, type Parameter, spell } from "./table";

const LINE_PX = 26;
const SPARE_LINES = 8;
const WIDEST_KEY = 28;
const TITLES = ["Key", "Name", "Value", "Meaning", "Range", "Factory", "State"];

/** A group's name, or a parameter. */
type Line = string | Parameter;

function linesOf(parameters: Parameter[]): Line[] {
  return parameters.flatMap((parameter, at): Line[] =>
    parameters[at - 1]?.row.group === parameter.row.group
      ? [parameter]
      : [parameter.row.group, parameter]);
}

function Cells({ parameter }: { parameter: Parameter }): JSX.Element {
  const { row, value, factory, isChanged, isWaiting } = parameter;
  const meant = meaning(row, value);
  const range = row.access === "ro" ? "" : `${spell(row, row.min)} … ${spell(row, row.max)}`;
  return (
    <>
      <span role="gridcell" class="mono clip" title={row.key}>{row.key}</span>
      <span role="gridcell" class="clip" title={row.name ?? ""}>{row.name}</span>
      <span role="gridcell" class="number clip parameters-value">{spell(row, value)}</span>
      <span role="gridcell" class="muted clip" title={meant}>{meant}</span>
      <span role="gridcell" class="muted clip">{range}</span>
      <span role="gridcell" class="muted number clip">{spell(row, factory)}</span>
      <span role="gridcell" class="clip">
        {isWaiting ? <Badge tone="warning">needs {row.applies}</Badge>
          : isChanged ? <Badge tone="accent">changed</Badge>
          : isIdle(row) ? <Badge title={row.note ?? ""}>{row.effect}</Badge>
          : row.access === "ro" && <span class="muted">read-only</span>}
      </span>
    </>
  );
}

export interface ListProps {
  parameters: Parameter[];
  selected: Parameter | undefined;
  onSelect: (parameter: Parameter) => void;
  onEdit: () => void;
  listRef: RefObject<HTMLDivElement>;
}

function linesToDraw(scrollPx: number, lineCount: number): [first: number, end: number] {
  const inSight = Math.ceil(Math.max(innerHeight, screen.height) / LINE_PX);
  const wanted = Math.min(Math.floor(scrollPx / LINE_PX), lineCount - inSight);
  const first = Math.max(0, wanted - SPARE_LINES);
  return [first, first + inSight + 2 * SPARE_LINES];
}

/** By how many parameters the key moves the selection. */
function stepOf(key: string, heightPx: number): number | undefined {
  const page = Math.floor(heightPx / LINE_PX) - 3;
  const steps: Record<string, number> = {
    ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity,
  };
  return steps[key];
}

function drawLine(line: Line, at: number, { selected, onSelect, onEdit }: ListProps): JSX.Element {
  const place = { role: "row", "aria-rowindex": at + 2, style: { top: at * LINE_PX } } as const;
  if (typeof line === "string") {
    return (
      <div key={`group ${line}`} class="parameters-line parameters-group" {...place}>
        <span role="rowheader">{line}</span>
      </div>
    );
  }
  const marks = `${line.isChanged ? "changed" : ""} ${isIdle(line.row) ? "muted" : ""}`;
  return (
    <div
      key={line.key}
      id={`parameters-line-${at}`}
      class={`parameters-line ${marks}`}
      aria-selected={line === selected}
      onClick={() => onSelect(line)}
      onDblClick={onEdit}
      {...place}
    >
      <Cells parameter={line} />
    </div>
  );
}

export function List(props: ListProps): JSX.Element {
  const { parameters, selected, onSelect, onEdit, listRef } = props;
  const [scrollPx, setScrollPx] = useState(0);
  const lines = linesOf(parameters);
  const keyLength = Math.max(...parameters.map(({ row }) => row.key.length));
  const current = selected === undefined ? -1 : lines.indexOf(selected);
  const [first, end] = linesToDraw(scrollPx, lines.length);

  useLayoutEffect(() => {
    const list = listRef.current;
    if (list === null || current < 0) return;
    const leastPx = (current + 2) * LINE_PX - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, leastPx), (current - 1) * LINE_PX);
  }, [current, selected?.key]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = stepOf(event.key, listRef.current?.clientHeight ?? 0);
    if (step === undefined && event.key !== "Enter") return;
    event.preventDefault();
    if (step === undefined) return onEdit();
    const at = (selected === undefined ? -1 : parameters.indexOf(selected)) + step;
    const target = parameters[Math.max(0, Math.min(at, parameters.length - 1))];
    if (target !== undefined) onSelect(target);
  };

  return (
    <div
      class="parameters-list"
      ref={listRef}
      role="grid"
      tabIndex={0}
      aria-label="Parameter list"
      aria-rowcount={lines.length + 1}
      aria-activedescendant={current < 0 ? undefined : `parameters-line-${current}`}
      style={{ "--line": `${LINE_PX}px`, "--key": `${Math.min(keyLength, WIDEST_KEY)}ch` }}
      onScroll={(event) => setScrollPx(event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div class="parameters-line parameters-titles" role="row" aria-rowindex={1}>
        {TITLES.map((title) => <span key={title} role="columnheader">{title}</span>)}
      </div>
      <div class="parameters-lines" role="rowgroup" style={{ height: lines.length * LINE_PX }}>
        {lines.slice(first, end).map((line, at) => drawLine(line, first + at, props))}
      </div>
    </div>
  );
}
