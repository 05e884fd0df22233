/** The traces of a capture and of its overlay, with their labels and colours. */
import { hex, seriesToken } from "../../ui";
import type { Capture, Trace } from "./capture";
import { type Catalogue, labelOf, type Quantity, quantityOf, splitName } from "./setup";

export interface Line extends Trace {
  key: string;
  label: string;
  kind: Quantity["kind"];
  colour: string;
  isOverlay: boolean;
  x: number[];
}

/** The values of the channel "state", as docs/scope.md lists them. */
const STATES = [
  "starting",
  "off",
  "energising",
  "releasing",
  "running",
  "stopping",
  "engaging",
  "coasting",
];

/** An overlaid trace has the colour of its namesake. */
export function linesOf(catalogue: Catalogue, captures: Capture[]): Line[] {
  const names = [...new Set(captures.flatMap(({ traces }) => traces.map(({ name }) => name)))];
  return captures.flatMap(({ x, traces }, layer) =>
    traces.map((trace) => ({
      ...trace,
      key: `${layer}/${trace.name}`,
      label: labelOf(catalogue, trace.name),
      kind: quantityOf(catalogue, trace.name)?.kind ?? "number",
      colour: seriesToken(names.indexOf(trace.name)),
      isOverlay: layer > 0,
      x,
    })),
  );
}

/** Lines of one unit share a lane. One with no unit has its own. */
export function lanesOf(lines: Line[]): Map<string, Line[]> {
  const lanes = new Map<string, Line[]>();
  for (const line of lines) {
    const isError = line.name.includes("_error_"); // which its neighbours would dwarf
    const key = line.unit === "" || isError ? splitName(line.name)[0] : ` ${line.unit}`;
    lanes.set(key, [...(lanes.get(key) ?? []), line]);
  }
  return lanes;
}

/** Five digits, but every digit before the point: a position in counts is shown whole. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e4) return value.toFixed(0);
  return size > 0 && size < 1e-4 ? value.toExponential(2) : String(Number(value.toPrecision(5)));
}

export function formatValue(line: Line, value: number): string {
  if (line.kind === "bits") return hex(value, 4);
  const isState = line.kind === "code" && splitName(line.name)[0] === "state";
  return (isState && STATES[value]) || formatNumber(value);
}

export function formatSeconds(seconds: number): string {
  const inMs = Math.abs(seconds) < 1;
  return `${Number((inMs ? 1000 * seconds : seconds).toPrecision(7))} ${inMs ? "ms" : "s"}`;
}

export function formatHertz(hz: number): string {
  return `${formatNumber(hz)} Hz`;
}
