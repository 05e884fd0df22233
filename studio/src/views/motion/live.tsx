/** What the drive measures: the present values, and the last seconds of its own time. */
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type uPlot from "uplot";

import { Card, fixed, Plot, type PlotOptions } from "../../ui";
import type { Manual } from "./operator";

const WINDOW_S = 10;

/** The least span keeps the noise of a standing axis from filling its plot. */
const TRACES = [
  { member: "position_rev", label: "Position", unit: "rev", decimals: 4, leastSpan: 0.1 },
  { member: "speed_rpm", label: "Speed", unit: "rpm", decimals: 1, leastSpan: 40 },
  { member: "torque_pct", label: "Torque", unit: "%", decimals: 1, leastSpan: 10 },
] as const;

type Trace = (typeof TRACES)[number];

function optionsOf({ label, leastSpan }: Trace, index: number): PlotOptions {
  const range = (_: uPlot, least: number, most: number): uPlot.Range.MinMax => {
    const reach = 0.55 * Math.max(most - least, leastSpan);
    return [(least + most) / 2 - reach, (least + most) / 2 + reach];
  };
  const isLast = index === TRACES.length - 1;
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [6, 12, isLast ? 0 : 6, 0],
    scales: { x: { range: [-WINDOW_S, 0] }, y: { range } },
    axes: [
      {
        size: isLast ? 26 : 0,
        ticks: { show: false },
        values: (_, times) => times.map((time) => (isLast ? `${time} s` : "")),
      },
      { size: 56, space: 24 },
    ],
    series: [{}, { label, stroke: `series-${index + 1}`, points: { show: false } }],
  };
}

/** A restart of the drive, whose time then starts again, starts the trail again too. */
function useTrail(manual: Manual): Manual[] {
  const trail = useRef<Manual[]>([]);
  return useMemo(() => {
    const now = manual.uptime_s;
    const restarted = (trail.current.at(-1)?.uptime_s ?? 0) > now;
    const isRecent = ({ uptime_s: time }: Manual): boolean => time < now && time >= now - WINDOW_S;
    trail.current = [...(restarted ? [] : trail.current.filter(isRecent)), manual];
    return trail.current;
  }, [manual]);
}

function Strip({
  trace,
  trail,
  manual,
}: {
  trace: Trace;
  trail: Manual[];
  manual: Manual;
}): JSX.Element {
  const index = TRACES.indexOf(trace);
  const options = useMemo(() => optionsOf(trace, index), [trace]);
  const data: uPlot.AlignedData = [
    trail.map((sample) => sample.uptime_s - manual.uptime_s),
    trail.map((sample) => sample[trace.member]),
  ];
  return (
    <div class="motion-strip">
      <div class="motion-reading" role="group" aria-label={trace.label}>
        <span class="muted">
          {trace.label}, {trace.unit}
        </span>
        <strong class="number">{fixed(manual[trace.member], trace.decimals)}</strong>
        {index === 0 && <span class="muted number">{manual.position_units} units</span>}
      </div>
      <Plot label={`${trace.label} over the last ${WINDOW_S} s`} options={options} data={data} />
    </div>
  );
}

export function LiveCard({ manual }: { manual: Manual }): JSX.Element {
  const trail = useTrail(manual);
  return (
    <Card title="As the drive measures it" class="motion-live">
      {TRACES.map((trace) => (
        <Strip key={trace.member} trace={trace} trail={trail} manual={manual} />
      ))}
    </Card>
  );
}
