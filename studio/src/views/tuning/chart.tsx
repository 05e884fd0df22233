/** Curves over time or, if the unit is Hz, over a logarithmic axis whose cursor all such share. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import uPlot from "uplot";

import { fixed, Plot, type PlotOptions } from "../../ui";

export interface Line {
  label: string;
  stroke: string;
  x: number[];
  y: (number | null)[];
}

interface ChartProps {
  label: string;
  lines: Line[];
  units: [x: string, y: string];
  xRange?: [number, number];
  yRange?: [number, number];
  /** Dashed lines across the chart. */
  levels: number[];
}

const reading = (unit: string) => (_: uPlot, value: number | null) =>
  value === null || value === undefined
    ? "–"
    : `${fixed(value, Math.abs(value) < 10 ? 2 : 1)} ${unit}`;
const ticks = (unit: string) => (_: uPlot, values: (number | null)[]) =>
  values.map((value) => (value === null ? "" : `${Number(value.toPrecision(6))} ${unit}`));
const isNamed = (hz: number): boolean => /^10*$/.test(String(hz));

function optionsOf(props: ChartProps): PlotOptions {
  const { lines, units: [xUnit, yUnit], xRange, yRange, levels } = props;
  const isBode = xUnit === "Hz";
  return {
    cursor: { sync: isBode ? { key: "bode" } : undefined },
    padding: [8, 24, 0, 0],
    scales: {
      x: {
        distr: isBode ? 3 : 1,
        range: (_, from, to) => [from, to],
        ...(xRange && { min: xRange[0], max: xRange[1] }),
      },
      y: yRange ? { range: yRange } : {},
    },
    axes: [
      {
        size: 30,
        space: isBode ? 20 : 80,
        values: ticks(xUnit),
        ...(isBode && { filter: (_, all) => all.map((hz) => (isNamed(hz) ? hz : null)) }),
      },
      {
        size: 64,
        values: ticks(yUnit),
        ...(isBode && yUnit === "°" && { incrs: [90], space: 16 }),
      },
    ],
    series: [
      { label: isBode ? "Frequency" : "Time", value: reading(xUnit) },
      ...lines.map(({ label, stroke }) => ({
        label,
        stroke,
        value: reading(yUnit),
        points: { show: false },
      })),
      ...levels.map(() => ({
        class: "tuning-level",
        stroke: "muted",
        width: 1,
        dash: [4, 4],
        points: { show: false },
      })),
    ],
  };
}

export function Chart(props: ChartProps): JSX.Element {
  const { lines, levels } = props;
  const options = useMemo(() => optionsOf(props), [lines]);
  const data = useMemo(() => {
    const joined = uPlot.join(lines.map(({ x, y }) => [x, y]));
    return [
      ...joined,
      ...levels.map((level) => Array.from(joined[0], () => level)),
    ] as uPlot.AlignedData;
  }, [lines]);
  return <Plot label={props.label} options={options} data={data} />;
}
