/** The curves of a result: Bode plots, the step response and the standard move. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { Card, CheckField, Empty, Segments } from "../../ui";
import { Chart, type Line } from "./chart";
import type { Curve, Portrait, Result } from "./result";

const CLOSE_UP_BANDS = 10;
const LOOPS = [
  { value: "open_loop", label: "Open loop" },
  { value: "closed_loop", label: "Closed loop" },
  { value: "mechanics", label: "Mechanics" },
] as const;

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
