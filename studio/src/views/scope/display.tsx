/** A capture on show, over time or as its spectrum, with the tools to read it. */
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { messageOf } from "../../api";
import { Empty } from "../../ui";
import { type Capture, nearestIndex, type Span, spanOf } from "./capture";
import { Glass } from "./glass";
import { Lane } from "./lane";
import { formatHertz, formatSeconds, lanesOf, type Line, linesOf } from "./lines";
import { Readings } from "./readings";
import type { Catalogue } from "./setup";
import { spectrumOf, type WindowName } from "./spectrum";
import { type Analysis, Tools } from "./tools";

const FIRST_ANALYSIS: Analysis = { isSpectrum: false, window: "Hann", inDecibels: false };

/** Each domain has its own. */
interface Frame {
  zoom?: Span;
  cursors?: Span;
}

export interface DisplayProps {
  catalogue: Catalogue;
  capture: Capture;
  overlay?: Capture;
  /** When this changes, the zoom and the cursors start afresh. */
  showing: number;
}

function spectraOf(captures: Capture[], span: Span, window: WindowName): Capture[] | string {
  try {
    return captures.map((capture) => spectrumOf(capture, span, window));
  } catch (error) {
    return messageOf(error);
  }
}

/** The lines of the capture and its overlay, or of the spectra of what the time view shows. */
function drawingOf(
  { catalogue, capture, overlay }: DisplayProps,
  { isSpectrum, window }: Analysis,
  timeZoom?: Span,
): { lines: Line[]; whole: Span; failure?: string } {
  const captures = overlay && overlay !== capture ? [capture, overlay] : [capture];
  const shown = isSpectrum ? spectraOf(captures, timeZoom ?? spanOf(captures), window) : captures;
  if (typeof shown === "string") return { lines: [], whole: spanOf(captures), failure: shown };
  const lines = linesOf(catalogue, shown).filter(({ kind }) => !isSpectrum || kind === "number");
  return { lines, whole: spanOf(shown) };
}

/** A place beyond the samples stays where it is. */
function onSample(x: number[], at: number): number {
  return at < (x[0] ?? 0) || at > (x.at(-1) ?? 0) ? at : (x[nearestIndex(x, at)] ?? at);
}

export function Display(props: DisplayProps): JSX.Element {
  const { capture, overlay, showing } = props;
  const [analysis, setAnalysis] = useState(FIRST_ANALYSIS);
  const [hidden, setHidden] = useState<string[]>([]);
  const time = useState<Frame>({});
  const spectrum = useState<Frame>({});
  useEffect(() => [time, spectrum].forEach(([, set]) => set({})), [showing]);

  const { isSpectrum, window } = analysis;
  const [{ zoom: timeZoom }] = time;
  const { lines, whole, failure } = useMemo(
    () => drawingOf(props, analysis, timeZoom),
    [capture, overlay, isSpectrum, isSpectrum && timeZoom, window],
  );
  const lanes = useMemo(
    () => [...lanesOf(lines.filter(({ key }) => !hidden.includes(key)))],
    [lines, hidden],
  );

  const [{ zoom, cursors }, setFrame] = isSpectrum ? spectrum : time;
  const span = zoom ?? whole;
  const x = lines[0]?.x ?? [];
  const formatX = isSpectrum ? formatHertz : formatSeconds;
  const onAnalysis = (change: Partial<Analysis>): void => setAnalysis({ ...analysis, ...change });
  const onZoom = (to?: Span): void => setFrame((last) => ({ ...last, zoom: to }));
  const onCursors = (to?: Span): void =>
    setFrame((last) => ({ ...last, cursors: to && [onSample(x, to[0]), onSample(x, to[1])] }));

  return (
    <div class="scope-display">
      <Tools {...{ analysis, onAnalysis, whole, zoom, onZoom, cursors, onCursors }} />
      <div class="scope-lanes">
        {lanes.map(([key, own], at) => (
          <Lane
            key={key}
            lines={own}
            span={span}
            inDecibels={isSpectrum && analysis.inDecibels}
            formatX={at === lanes.length - 1 ? formatX : undefined}
          />
        ))}
        {lanes.length === 0 ? (
          <Empty title="Nothing to draw">
            {failure ?? "Tick a channel in the table below. Codes and bits have no spectrum."}
          </Empty>
        ) : (
          <Glass
            {...{ whole, span, onZoom, cursors, onCursors, formatX }}
            step={(x[1] ?? 0) - (x[0] ?? 0)}
            hasTrigger={capture.hasTrigger && !isSpectrum}
          />
        )}
      </div>
      <Readings {...{ lines, span, cursors, isSpectrum, hidden }} onHidden={setHidden} />
    </div>
  );
}
