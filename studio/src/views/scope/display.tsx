/** A capture on show, over time or as its spectrum, with the tools to read it. */
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { messageOf } from "../../api";
import { Button, CheckField, Empty, Segments, SelectField, useShortcuts } from "../../ui";
import { type Capture, nearestIndex, type Span, spanOf } from "./capture";
import { Glass, zoomed } from "./glass";
import { Lane } from "./lane";
import { formatHertz, formatSeconds, lanesOf, linesOf } from "./lines";
import { Readings } from "./readings";
import type { Catalogue } from "./setup";
import { spectrumOf, type WindowName, WINDOWS } from "./spectrum";

const DOMAINS = [
  { value: false, label: "Time" },
  { value: true, label: "FFT" },
];
const WINDOW_CHOICES = Object.keys(WINDOWS).map((name) => ({
  value: name as WindowName,
  label: name,
}));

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

function CursorText({
  cursors: [a, b],
  isSpectrum,
}: {
  cursors: Span;
  isSpectrum: boolean;
}): JSX.Element {
  const format = isSpectrum ? formatHertz : formatSeconds;
  const rate = isSpectrum || a === b ? "" : ` (${formatHertz(1 / Math.abs(b - a))})`;
  return (
    <output class="number" aria-label="Cursors">
      A {format(a)} · B {format(b)} · B − A {format(b - a)}
      {rate}
    </output>
  );
}

export function Display({ catalogue, capture, overlay, showing }: DisplayProps): JSX.Element {
  const [isSpectrum, setIsSpectrum] = useState(false);
  const [window, setWindow] = useState<WindowName>("Hann");
  const [inDecibels, setInDecibels] = useState(false);
  const [hidden, setHidden] = useState<string[]>([]);
  const [timeFrame, setTimeFrame] = useState<Frame>({});
  const [spectrumFrame, setSpectrumFrame] = useState<Frame>({});
  useEffect(() => [setTimeFrame, setSpectrumFrame].forEach((set) => set({})), [showing]);

  const { lines, lanes, whole, failure } = useMemo(() => {
    const captures = overlay && overlay !== capture ? [capture, overlay] : [capture];
    const shown = isSpectrum
      ? spectraOf(captures, timeFrame.zoom ?? spanOf(captures), window)
      : captures;
    const [failure, drawn] = typeof shown === "string" ? [shown, []] : [undefined, shown];
    const lines = linesOf(catalogue, drawn).filter(({ kind }) => !isSpectrum || kind === "number");
    const lanes = [...lanesOf(lines.filter(({ key }) => !hidden.includes(key)))];
    return { lines, lanes, failure, whole: spanOf(failure ? captures : drawn) };
  }, [capture, overlay, isSpectrum, isSpectrum && timeFrame.zoom, window, hidden]);

  const [frame, setFrame] = isSpectrum
    ? [spectrumFrame, setSpectrumFrame]
    : [timeFrame, setTimeFrame];
  const { zoom: span = whole, cursors } = frame;
  const x = lines[0]?.x ?? [];
  const formatX = isSpectrum ? formatHertz : formatSeconds;
  const setZoom = (zoom?: Span): void => setFrame((last) => ({ ...last, zoom }));
  const onSample = (at: number): number =>
    at < (x[0] ?? 0) || at > (x.at(-1) ?? 0) ? at : (x[nearestIndex(x, at)] ?? at);
  const setCursors = (places?: Span): void =>
    setFrame((last) => ({ ...last, cursors: places?.map(onSample) as Span | undefined }));
  const quarter = (span[1] - span[0]) / 4;
  const toggleCursors = (): void =>
    setCursors(cursors ? undefined : [span[0] + quarter, span[1] - quarter]);
  const zoomBy = (factor: number): void => setZoom(zoomed(span, whole, factor));
  useShortcuts([
    { key: "c", does: "Show or hide the cursors", run: toggleCursors },
    { key: "x", does: "Switch between time and FFT", run: () => setIsSpectrum(!isSpectrum) },
    { key: "+", does: "Zoom in", run: () => zoomBy(2) },
    { key: "-", does: "Zoom out", run: () => zoomBy(0.5) },
    { key: "a", does: "Show the whole capture", run: () => setZoom() },
  ]);

  return (
    <div class="scope-display">
      <div class="row scope-tools">
        <Segments
          small
          label="Domain"
          choices={DOMAINS}
          value={isSpectrum}
          onChange={setIsSpectrum}
        />
        {isSpectrum && (
          <SelectField
            label="Window"
            choices={WINDOW_CHOICES}
            value={window}
            onChange={setWindow}
          />
        )}
        {isSpectrum && <CheckField label="dB" value={inDecibels} onChange={setInDecibels} />}
        <Button small aria-label="Zoom in" onClick={() => zoomBy(2)}>
          +
        </Button>
        <Button small aria-label="Zoom out" disabled={!frame.zoom} onClick={() => zoomBy(0.5)}>
          −
        </Button>
        <Button small disabled={!frame.zoom} onClick={() => setZoom()}>
          Show all
        </Button>
        <Button small pressed={!!cursors} onClick={toggleCursors}>
          Cursors
        </Button>
        {cursors ? (
          <CursorText cursors={cursors} isSpectrum={isSpectrum} />
        ) : (
          <span class="muted grow clip">Drag to zoom, with Shift to pan</span>
        )}
      </div>
      <div class="scope-lanes">
        {lanes.map(([key, own], at) => (
          <Lane
            key={key}
            lines={own}
            span={span}
            inDecibels={isSpectrum && inDecibels}
            formatX={at === lanes.length - 1 ? formatX : undefined}
          />
        ))}
        {lanes.length === 0 ? (
          <Empty title="Nothing to draw">
            {failure ?? "Tick a channel in the table below. Codes and bits have no spectrum."}
          </Empty>
        ) : (
          <Glass
            {...{ whole, span, cursors, formatX }}
            step={(x[1] ?? 0) - (x[0] ?? 0)}
            hasTrigger={capture.hasTrigger && !isSpectrum}
            onZoom={setZoom}
            onCursors={setCursors}
          />
        )}
      </div>
      <Readings {...{ lines, span, cursors, isSpectrum, hidden }} onHidden={setHidden} />
    </div>
  );
}
