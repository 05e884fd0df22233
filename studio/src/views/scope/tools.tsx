/** The row above the lanes: time or spectrum, the zoom and the cursors, each with its key. */
import type { JSX } from "preact";

import { Button, CheckField, Segments, SelectField, useShortcuts } from "../../ui";
import type { Span } from "./capture";
import { formatHertz, formatSeconds } from "./lines";
import { type WindowName, WINDOWS } from "./spectrum";
import { zoomed } from "./zoom";

const DOMAINS = [
  { value: false, label: "Time" },
  { value: true, label: "FFT" },
];
const WINDOW_CHOICES = Object.keys(WINDOWS).map((name) => ({
  value: name as WindowName,
  label: name,
}));

/** How the samples are shown. */
export interface Analysis {
  isSpectrum: boolean;
  window: WindowName;
  inDecibels: boolean;
}

interface ToolsProps {
  analysis: Analysis;
  onAnalysis: (change: Partial<Analysis>) => void;
  whole: Span;
  zoom?: Span;
  onZoom: (zoom?: Span) => void;
  cursors?: Span;
  onCursors: (cursors?: Span) => void;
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

function AnalysisFields({ analysis, onAnalysis }: ToolsProps): JSX.Element {
  const { isSpectrum, window, inDecibels } = analysis;
  const show = (to: boolean): void => onAnalysis({ isSpectrum: to });
  useShortcuts([{ key: "x", does: "Switch between time and FFT", run: () => show(!isSpectrum) }]);
  return (
    <>
      <Segments small label="Domain" choices={DOMAINS} value={isSpectrum} onChange={show} />
      {isSpectrum && (
        <SelectField
          label="Window"
          choices={WINDOW_CHOICES}
          value={window}
          onChange={(to) => onAnalysis({ window: to })}
        />
      )}
      {isSpectrum && (
        <CheckField
          label="dB"
          value={inDecibels}
          onChange={(to) => onAnalysis({ inDecibels: to })}
        />
      )}
    </>
  );
}

export function Tools(props: ToolsProps): JSX.Element {
  const { whole, zoom, onZoom, cursors, onCursors } = props;
  const span = zoom ?? whole;
  const quarter = (span[1] - span[0]) / 4;
  const toggleCursors = (): void =>
    onCursors(cursors ? undefined : [span[0] + quarter, span[1] - quarter]);
  const zoomBy = (factor: number): void => onZoom(zoomed(span, whole, factor));
  useShortcuts([
    { key: "c", does: "Show or hide the cursors", run: toggleCursors },
    { key: "+", does: "Zoom in", run: () => zoomBy(2) },
    { key: "-", does: "Zoom out", run: () => zoomBy(0.5) },
    { key: "a", does: "Show the whole capture", run: () => onZoom() },
  ]);
  return (
    <div class="row scope-tools">
      <AnalysisFields {...props} />
      <Button small aria-label="Zoom in" onClick={() => zoomBy(2)}>+</Button>
      <Button small aria-label="Zoom out" disabled={!zoom} onClick={() => zoomBy(0.5)}>−</Button>
      <Button small disabled={!zoom} onClick={() => onZoom()}>Show all</Button>
      <Button small pressed={!!cursors} onClick={toggleCursors}>Cursors</Button>
      {cursors ? (
        <CursorText cursors={cursors} isSpectrum={props.analysis.isSpectrum} />
      ) : (
        <span class="muted grow clip">Drag to zoom, with Shift to pan</span>
      )}
    </div>
  );
}
