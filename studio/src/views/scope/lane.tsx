/** One plot of the stack. All have the same gutters, so what lies over them has one scale. */
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import uPlot from "uplot";

import { Plot, type PlotOptions } from "../../ui";
import type { Span } from "./capture";
import { formatNumber, formatValue, type Line } from "./lines";

export const LEFT_GUTTER_PX = 76;
export const RIGHT_GUTTER_PX = 24;
const LEGEND_PX = 16;
const X_AXIS_PX = 26;
const LOWEST_DB = -160;

export interface LaneProps {
  lines: Line[];
  span: Span;
  inDecibels: boolean;
  /** Only the last lane has the numbers of the x axis. */
  formatX?: (x: number) => string;
}

export function Swatch({ line }: { line: Line }): JSX.Element {
  const style = { borderColor: `var(--${line.colour})` };
  return <span class={line.isOverlay ? "scope-swatch dashed" : "scope-swatch"} style={style} />;
}

function rangeOf(least: number | null, most: number | null, isWhole: boolean): uPlot.Range.MinMax {
  if (least === null || most === null) return [0, 1];
  const margin = most > least ? 0.12 * (most - least) : isWhole ? 1 : Math.abs(most) / 100 || 1;
  return [least - margin, most + margin];
}

/** A value between two codes means nothing, so their axis names the least and the most on show. */
function extremesOf({ series }: uPlot): number[] {
  const values = series
    .slice(1)
    .flatMap(({ min, max }) => [min ?? NaN, max ?? NaN])
    .filter(Number.isFinite);
  return values.length > 0 ? [...new Set([Math.min(...values), Math.max(...values)])] : [];
}

function optionsOf({ lines, formatX }: LaneProps, span: { current: Span }): PlotOptions {
  const [first] = lines;
  const isWhole = lines.every(({ kind }) => kind !== "number");
  const formatY = (y: number): string => {
    if (isWhole && first) return formatValue(first, y);
    return Math.abs(y) < 1e-4 ? formatNumber(y) : String(Number(y.toPrecision(10)));
  };
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [LEGEND_PX, RIGHT_GUTTER_PX, formatX ? 0 : 4, 0],
    scales: {
      x: { range: () => span.current },
      y: { range: (_, least, most) => rangeOf(least, most, isWhole) },
    },
    axes: [
      {
        size: formatX ? X_AXIS_PX : 0,
        space: 90,
        ticks: { show: false },
        values: (_, ticks) => ticks.map((x) => formatX?.(x) ?? ""),
      },
      {
        size: LEFT_GUTTER_PX,
        space: (_plot, _axis, _from, _to, height) => Math.min(Math.max(height / 4, 11), 30),
        ticks: { show: false },
        values: (_, ticks) => ticks.map(formatY),
        ...(isWhole && { splits: extremesOf }),
      },
    ],
    series: [
      {},
      ...lines.map((line) => ({
        stroke: line.colour,
        width: line.isOverlay ? 1 : 1.25,
        ...(line.isOverlay && { dash: [4, 3], alpha: 0.75 }),
        ...(line.kind !== "number" && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
      })),
    ],
  };
}

function dataOf(lines: Line[], inDecibels: boolean): uPlot.AlignedData {
  const decibels = (size: number | null): number | null =>
    size === null ? null : Math.max(20 * Math.log10(size), LOWEST_DB);
  const tables = [...new Set(lines.map(({ x }) => x))].map((x): uPlot.AlignedData => [
    x,
    ...lines
      .filter((line) => line.x === x)
      .map(({ values }) => (inDecibels ? values.map(decibels) : values)),
  ]);
  return tables.length === 1 && tables[0] ? tables[0] : uPlot.join(tables);
}

export function Lane(props: LaneProps): JSX.Element {
  const { lines, span, inDecibels, formatX } = props;
  const shownSpan = useRef(span);
  shownSpan.current = span;
  const shape = lines.map(({ key, colour, kind }) => `${key}/${colour}/${kind}`).join();
  const options = useMemo(() => optionsOf(props, shownSpan), [shape, formatX]);
  const samples = useMemo(() => dataOf(lines, inDecibels), [lines, inDecibels]);
  // As new data, a new span also fits the y axis to what is then on show.
  const data = useMemo(() => [...samples] as uPlot.AlignedData, [samples, ...span]);

  const named = lines.filter(
    (line, at) => lines.findIndex(({ name }) => name === line.name) === at,
  );
  const unit = lines[0]?.unit ?? "";
  return (
    <div class="scope-lane" style={{ flexBasis: formatX ? X_AXIS_PX : 0 }}>
      <Plot label={named.map(({ label }) => label).join(", ")} options={options} data={data} />
      <div class="scope-legend" style={{ left: LEFT_GUTTER_PX + 4 }} aria-hidden>
        {named.map((line) => (
          <span key={line.key}>
            <Swatch line={line} />
            {line.label}
          </span>
        ))}
        <span class="muted">{inDecibels ? `dB of 1 ${unit}` : unit}</span>
      </div>
    </div>
  );
}
