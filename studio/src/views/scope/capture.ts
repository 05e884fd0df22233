/** A set of traces over one axis, which is time for a capture and frequency for its spectrum. */
export type Values = (number | null)[];

export interface Trace {
  /** As in the routes and in CSV: "speed_rpm", or "speed_rpm@1" for another axis than the first. */
  name: string;
  unit: string;
  values: Values;
}

export interface Capture {
  title: string;
  /** Rising. Time is in seconds, and zero at the trigger if there was one. */
  x: number[];
  traces: Trace[];
  hasTrigger: boolean;
  /** Of a rolling capture: the time that it is to fill, up to zero. */
  rollS?: number;
}

/** Samples as the server gives them. */
export interface Recording {
  period_s: number;
  start_s: number;
  first_sample: number;
  trigger_index: number | null;
  channels: Trace[];
}

export type Span = [from: number, to: number];

export function lengthOf(recording: Recording): number {
  return recording.channels[0]?.values.length ?? 0;
}

export function captureOf(recording: Recording, title: string, rollS?: number): Capture {
  const length = lengthOf(recording);
  const zero = rollS === undefined ? (recording.trigger_index ?? 0) : length - 1;
  // Every time is a whole number of 10 ns, and is to be written as such.
  const x = Array.from(
    { length },
    (_, at) => Math.round((at - zero) * recording.period_s * 1e8) / 1e8,
  );
  const hasTrigger = recording.trigger_index !== null;
  return { title, x, traces: recording.channels, hasTrigger, rollS };
}

/** The newest `most` samples of the two, or only the later ones if there is a gap between. */
export function appended(earlier: Recording, later: Recording, most: number): Recording {
  if (later.first_sample !== earlier.first_sample + lengthOf(earlier)) return later;
  const dropped = Math.max(0, lengthOf(earlier) + lengthOf(later) - most);
  return {
    ...later,
    start_s: earlier.start_s + dropped * earlier.period_s,
    first_sample: earlier.first_sample + dropped,
    channels: later.channels.map((trace, index) => ({
      ...trace,
      values: (earlier.channels[index]?.values ?? []).concat(trace.values).slice(dropped),
    })),
  };
}

export function spanOf(captures: Capture[]): Span {
  const from = Math.min(...captures.map(({ x, rollS }) => (rollS ? -rollS : (x[0] ?? 0))));
  const to = Math.max(...captures.map(({ x }) => x.at(-1) ?? 0));
  return [from, to > from ? to : from + 1e-3];
}

/** How many of the rising values lie below this one. */
function countBelow(x: number[], wanted: number): number {
  let low = 0;
  for (let high = x.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((x[middle] ?? wanted) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function nearestIndex(x: number[], wanted: number): number {
  const above = Math.min(countBelow(x, wanted), x.length - 1);
  return wanted - (x[above - 1] ?? -Infinity) < (x[above] ?? 0) - wanted ? above - 1 : above;
}

/** The samples within the span, as arguments for `slice`. */
export function indicesWithin(x: number[], [from, to]: Span): [start: number, end: number] {
  const end = countBelow(x, to);
  return [countBelow(x, from), x[end] === to ? end + 1 : end];
}

export interface Statistics {
  least: number;
  most: number;
  mostIndex: number;
  mean: number;
  rms: number;
}

export function statisticsOf(values: Values, start: number, end: number): Statistics | undefined {
  let [least, most, mostIndex, count, sum, squares] = [Infinity, -Infinity, start, 0, 0, 0];
  for (let index = start; index < end; index++) {
    const value = values[index];
    if (value === null || value === undefined) continue;
    if (value > most) [most, mostIndex] = [value, index];
    least = Math.min(least, value);
    count++;
    sum += value;
    squares += value * value;
  }
  if (count === 0) return undefined;
  return { least, most, mostIndex, mean: sum / count, rms: Math.sqrt(squares / count) };
}
