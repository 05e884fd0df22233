/** The amplitude spectrum: a sine of amplitude A shows as a peak of A, whatever the window. */
import FFT from "fft.js";

import { type Capture, indicesWithin, type Span, type Values } from "./capture";

/** Each is the terms of a sum of cosines. */
export const WINDOWS = {
  Hann: [0.5, -0.5],
  "Flat top": [0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368],
  Rectangular: [1],
};
export type WindowName = keyof typeof WINDOWS;

const LEAST_SAMPLES = 16;
/** Zeros are added to at least this many times the length, so a peak is never far from a line. */
const PADDING = 4;
const MOST_SAMPLES = 1 << 17;

function weightsOf(window: WindowName, count: number): number[] {
  return Array.from({ length: count }, (_, at) =>
    WINDOWS[window].reduce(
      (sum, term, k) => sum + term * Math.cos((2 * Math.PI * k * at) / count),
      0,
    ),
  );
}

/** The mean is taken away first, since its skirt would hide the lowest lines; 0 Hz has no value. */
function amplitudesOf(values: Values, weights: number[], fft: FFT): Values {
  const total = weights.reduce((sum, weight, at) => sum + (values[at] === null ? 0 : weight), 0);
  const mean = weights.reduce((sum, weight, at) => sum + weight * (values[at] ?? 0), 0) / total;
  const input = new Float64Array(fft.size);
  weights.forEach((weight, at) => (input[at] = weight * ((values[at] ?? mean) - mean)));
  const output = new Float64Array(2 * fft.size);
  fft.realTransform(output, input);
  return Array.from({ length: fft.size / 2 }, (_, line) =>
    line === 0
      ? null
      : (2 * Math.hypot(output[2 * line] ?? 0, output[2 * line + 1] ?? 0)) / total || 0,
  );
}

/** Of the samples within the span. Throws the reason if they have none. */
export function spectrumOf(capture: Capture, span: Span, window: WindowName): Capture {
  const [start, end] = indicesWithin(capture.x, span);
  const times = capture.x.slice(start, end);
  const [first = 0] = times;
  if (times.length < LEAST_SAMPLES || times.length > MOST_SAMPLES) {
    throw new Error(
      `A spectrum takes ${LEAST_SAMPLES} to ${MOST_SAMPLES} samples, and ${capture.title} has ` +
        `${times.length} on show. Change the zoom of the time view.`,
    );
  }
  const periodS = ((times.at(-1) ?? 0) - first) / (times.length - 1);
  if (times.some((time, at) => Math.abs(time - first - at * periodS) > periodS / 2)) {
    throw new Error(`A spectrum needs evenly spaced samples, and ${capture.title} has gaps.`);
  }
  const fft = new FFT(2 ** Math.ceil(Math.log2(PADDING * times.length)));
  const weights = weightsOf(window, times.length);
  return {
    title: capture.title,
    hasTrigger: false,
    x: Array.from({ length: fft.size / 2 }, (_, line) => line / (fft.size * periodS)),
    traces: capture.traces.map((trace) => ({
      ...trace,
      values: amplitudesOf(trace.values.slice(start, end), weights, fft),
    })),
  };
}
