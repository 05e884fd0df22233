/** The curves of a result: Bode plots, the step response and the standard move. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import uPlot from "uplot";

import { Card, CheckField, Empty, fixed, Plot, type PlotOptions, Segments } from "../../ui";
import type { Curve, Portrait, Result } from "./result";

interface Line {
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

const CLOSE_UP_BANDS = 10;
const LOOPS = [
  { value: "open_loop", label: "Open loop" },
  { value: "closed_loop", label: "Closed loop" },
  { value: "mechanics", label: "Mechanics" },
] as const;

function optionsOf({
  lines,
  units: [xUnit, yUnit],
  xRange,
  yRange,
  levels,
}: ChartProps): PlotOptions {
  const isBode = xUnit === "Hz";
  const reading = (unit: string) => (_: uPlot, value: number | null) =>
    value === null || value === undefined
      ? "–"
      : `${fixed(value, Math.abs(value) < 10 ? 2 : 1)} ${unit}`;
  const ticks = (unit: string) => (_: uPlot, values: (number | null)[]) =>
    values.map((value) => (value === null ? "" : `${Number(value.toPrecision(6))} ${unit}`));
  const isNamed = (hz: number): boolean => /^10*$/.test(String(hz));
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

function Chart(props: ChartProps): JSX.Element {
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

/** What each portrait of the result has of one kind, with its name and colour. */
function linesOf<T>(
  { plots }: Result,
  pick: (portrait: Portrait) => T | undefined,
): (T & Pick<Line, "label" | "stroke">)[] {
  const { before, after } = plots;
  const portraits: [Portrait, string, string][] = after
    ? [
        [before, "Before", "series-2"],
        [after, "After", "series-1"],
      ]
    : [[before, before.measured ? "Present gains" : "Present gains, computed", "series-1"]];
  return portraits.flatMap(([portrait, label, stroke]) => {
    const picked = pick(portrait);
    return picked ? [{ ...picked, label, stroke }] : [];
  });
}

/** Within one turn from the lowest angle, and broken where it wraps. */
function phasesOf({ phase_deg }: Curve, lowest: number): (number | null)[] {
  const phases = phase_deg.map((phase) => lowest + ((phase - lowest + 360) % 360));
  return phases.map((phase, at) =>
    Math.abs(phase - (phases[at - 1] ?? phase)) > 180 ? null : phase,
  );
}

const UNSTABLE = (
  <Empty title="The speed loop is unstable">It was not run. Tune finds stable gains.</Empty>
);

export function Bode({ result }: { result: Result }): JSX.Element {
  const [loop, setLoop] = useState<(typeof LOOPS)[number]["value"]>("open_loop");
  const lowest = loop === "mechanics" ? -180 : -270;
  const [gains, phases] = useMemo(() => {
    const curves =
      loop === "mechanics"
        ? [{ ...result.plots.mechanics, label: "From 1 Nm to 1 rad/s", stroke: "series-3" }]
        : linesOf(result, (portrait) => portrait[loop]);
    return [
      curves.map((curve) => ({ ...curve, x: curve.hz, y: curve.gain_db })),
      curves.map((curve) => ({ ...curve, x: curve.hz, y: phasesOf(curve, lowest) })),
    ];
  }, [result, loop]);
  const gainLevels = { open_loop: [0], closed_loop: [-3], mechanics: [] }[loop];
  const actions = <Segments small label="Curve" choices={LOOPS} value={loop} onChange={setLoop} />;
  return (
    <Card title="Bode plot" class="tuning-bode" actions={actions}>
      {gains.length === 0 ? (
        UNSTABLE
      ) : (
        <>
          <Chart label="Gain" lines={gains} units={["Hz", "dB"]} levels={gainLevels} />
          <Chart
            label="Phase"
            lines={phases}
            units={["Hz", "°"]}
            yRange={[lowest, lowest + 360]}
            levels={loop === "open_loop" ? [-180] : []}
          />
        </>
      )}
    </Card>
  );
}

export function Step({ result }: { result: Result }): JSX.Element {
  const lines = useMemo(
    () => linesOf(result, ({ step }) => step && { x: step.time_ms, y: step.speed_pct }),
    [result],
  );
  return (
    <Card title="Speed step" actions={<span class="muted">computed from the closed loop</span>}>
      {lines.length === 0 ? (
        UNSTABLE
      ) : (
        <Chart label="Step response" lines={lines} units={["ms", "%"]} levels={[100]} />
      )}
    </Card>
  );
}

export function Move({ result }: { result: Result }): JSX.Element {
  const [isClose, setIsClose] = useState(false);
  const { settling_ms_before: before = 0, settling_ms_after: after = 0 } = result;
  const band = result.plots.band_deg ?? 0;
  const lines = useMemo(
    () => linesOf(result, ({ move }) => move && { x: move.time_ms, y: move.error_deg }),
    [result, isClose],
  );
  // A slow old move is cut off, rather than squeeze the new one out of sight.
  const start = lines[0]?.x[0] ?? 0;
  const end = Math.max(after, Math.min(before, 500 + 5 * after)) - start;
  return (
    <Card
      title="Standard move: position error"
      actions={<CheckField label="Close up" value={isClose} onChange={setIsClose} />}
    >
      <Chart
        label="Standard move"
        lines={lines}
        units={["ms", "°"]}
        xRange={[start, end]}
        yRange={isClose ? [-CLOSE_UP_BANDS * band, CLOSE_UP_BANDS * band] : undefined}
        levels={[band, -band]}
      />
    </Card>
  );
}
