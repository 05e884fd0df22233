/** The table under the lanes: each trace at the cursors, and its statistics between them. */
import type { JSX } from "preact";

import { type Column, Table } from "../../ui";
import { indicesWithin, nearestIndex, type Span, type Statistics, statisticsOf } from "./capture";
import { Swatch } from "./lane";
import { formatHertz, formatNumber, formatValue, type Line } from "./lines";

interface Reading {
  line: Line;
  a?: number;
  b?: number;
  statistics?: Statistics;
}

export interface ReadingsProps {
  lines: Line[];
  span: Span;
  cursors?: Span;
  isSpectrum: boolean;
  hidden: string[];
  onHidden: (hidden: string[]) => void;
}

function valueAt({ x, values }: Line, wanted?: number): number | undefined {
  const isInside = wanted !== undefined && wanted >= (x[0] ?? 0) && wanted <= (x.at(-1) ?? 0);
  return isInside ? (values[nearestIndex(x, wanted)] ?? undefined) : undefined;
}

function readingOf(line: Line, span: Span, cursors?: Span): Reading {
  const range: Span = cursors ? [Math.min(...cursors), Math.max(...cursors)] : span;
  const statistics = statisticsOf(line.values, ...indicesWithin(line.x, range));
  return { line, statistics, a: valueAt(line, cursors?.[0]), b: valueAt(line, cursors?.[1]) };
}

function column(
  title: string,
  text: (reading: Reading) => string | false | undefined,
): Column<Reading> {
  return { title, class: "number", width: "9%", cell: (reading) => text(reading) || "" };
}

/** A mean or a difference of codes would mean nothing. */
function figure(title: string, of: (statistics: Statistics) => number): Column<Reading> {
  return column(
    title,
    ({ line, statistics }) => line.kind === "number" && statistics && formatNumber(of(statistics)),
  );
}

const AT_CURSORS = [
  column("At A", ({ line, a }) => a !== undefined && formatValue(line, a)),
  column("At B", ({ line, b }) => b !== undefined && formatValue(line, b)),
  column(
    "B − A",
    ({ line, a, b }) =>
      line.kind === "number" && a !== undefined && b !== undefined && formatNumber(b - a),
  ),
];

const OF_TIME = [
  column("Least", ({ line, statistics }) => statistics && formatValue(line, statistics.least)),
  column("Most", ({ line, statistics }) => statistics && formatValue(line, statistics.most)),
  figure("Range", ({ least, most }) => most - least),
  figure("Mean", ({ mean }) => mean),
  figure("RMS", ({ rms }) => rms),
];

const OF_SPECTRUM = [
  figure("Highest peak", ({ most }) => most),
  column(
    "At",
    ({ line, statistics }) => !!statistics?.most && formatHertz(line.x[statistics.mostIndex] ?? 0),
  ),
];

export function Readings(props: ReadingsProps): JSX.Element {
  const { hidden, onHidden, cursors } = props;
  const toggle = (key: string): void =>
    onHidden(hidden.includes(key) ? hidden.filter((other) => other !== key) : [...hidden, key]);
  const channel: Column<Reading> = {
    title: "Channel",
    cell: ({ line }) => (
      <label class="field">
        <input
          type="checkbox"
          checked={!hidden.includes(line.key)}
          onChange={() => toggle(line.key)}
        />
        <Swatch line={line} />
        <span class="clip">
          {line.label}
          {line.isOverlay && ", overlay"}
        </span>
        <span class="muted">{line.unit}</span>
      </label>
    ),
  };
  return (
    <div class="scope-readings">
      <Table
        label="Readings"
        columns={[
          channel,
          ...(cursors ? AT_CURSORS : []),
          ...(props.isSpectrum ? OF_SPECTRUM : OF_TIME),
        ]}
        rows={props.lines.map((line) => readingOf(line, props.span, cursors))}
        rowKey={({ line }) => line.key}
      />
    </div>
  );
}
