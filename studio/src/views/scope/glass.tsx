/** What lies over the lanes: zoom and pan by pointer and keys, the trigger's mark, the cursors. */
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import type { Span } from "./capture";
import { LEFT_GUTTER_PX, RIGHT_GUTTER_PX } from "./lane";
import { clamp, within, zoomed } from "./zoom";

const LEAST_DRAG_PX = 5;
const PAN_SHARE = 0.1;
const WHEEL_ZOOM = 1.25;

export interface GlassProps {
  whole: Span;
  span: Span;
  /** Undefined shows the whole. */
  onZoom: (span: Span | undefined) => void;
  cursors?: Span;
  onCursors: (cursors: Span) => void;
  /** The distance between samples, by which an arrow key moves a cursor. */
  step: number;
  hasTrigger: boolean;
  formatX: (x: number) => string;
}

/** Where the pointer is, in the unit of x. */
type Locate = (event: MouseEvent) => number;

/** As a place or a width in CSS. */
const share = (x: number, [from, to]: Span): string => `${(100 * (x - from)) / (to - from)}%`;

/** The handlers are those of the moment of the press, and so keep its scale. */
function drag(
  press: PointerEvent,
  move: (event: PointerEvent) => void,
  end?: (release: PointerEvent) => void,
): void {
  const target = press.currentTarget as HTMLElement;
  press.stopPropagation();
  target.setPointerCapture(press.pointerId);
  target.onpointermove = move;
  target.onpointerup = target.onpointercancel = (event) => {
    target.onpointermove = target.onpointerup = target.onpointercancel = null;
    end?.(event);
  };
}

function onArrow(event: KeyboardEvent, move: (direction: number) => void): void {
  if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
  event.preventDefault();
  event.stopPropagation();
  move(event.key === "ArrowLeft" ? -1 : 1);
}

function Cursor(props: GlassProps & { cursors: Span; which: 0 | 1; xAt: Locate }): JSX.Element {
  const { whole, span, cursors: [a, b], which, xAt } = props;
  const [name, x] = which === 0 ? ["A", a] : ["B", b];
  const place = (at: number): void =>
    props.onCursors(which === 0 ? [clamp(at, span), b] : [a, clamp(at, span)]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.shiftKey ? Math.max((span[1] - span[0]) / 50, props.step) : props.step;
    onArrow(event, (direction) => place(x + direction * step));
  };
  return (
    <div
      class="scope-cursor"
      style={{ left: share(clamp(x, span), span), opacity: clamp(x, span) === x ? 1 : 0.4 }}
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${name}`}
      aria-valuemin={whole[0]}
      aria-valuemax={whole[1]}
      aria-valuenow={x}
      aria-valuetext={props.formatX(x)}
      onPointerDown={(press) => drag(press, (event) => place(xAt(event)))}
      onKeyDown={onKeyDown}
    >
      <span>{name}</span>
    </div>
  );
}

/** What zooms and pans. `onChoosing` is told the span that a drag has marked so far. */
function gesturesOf(
  { whole, span, onZoom }: GlassProps,
  xAt: Locate,
  onChoosing: (span?: Span) => void,
): JSX.DOMAttributes<HTMLDivElement> {
  const [from, to] = span;
  const panBy = (distance: number): void => onZoom(within([from + distance, to + distance], whole));
  const panStep = (direction: number): void => panBy(direction * PAN_SHARE * (to - from));

  const onPointerDown = (press: PointerEvent): void => {
    const start = xAt(press);
    const upTo = (event: MouseEvent): Span => {
      const x = clamp(xAt(event), span);
      return [Math.min(start, x), Math.max(start, x)];
    };
    const finish = (release: PointerEvent): void => {
      onChoosing(undefined);
      const isDrag = Math.abs(release.clientX - press.clientX) >= LEAST_DRAG_PX;
      if (isDrag && release.type === "pointerup") onZoom(within(upTo(release), whole));
    };
    if (press.shiftKey || press.button === 1) drag(press, (event) => panBy(start - xAt(event)));
    else if (press.button === 0) drag(press, (event) => onChoosing(upTo(event)), finish);
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const sideways = event.shiftKey ? event.deltaY || event.deltaX : event.deltaX;
    if (Math.abs(sideways) >= Math.abs(event.deltaY)) panStep(Math.sign(sideways));
    else onZoom(zoomed(span, whole, WHEEL_ZOOM ** -Math.sign(event.deltaY), xAt(event)));
  };
  return {
    onPointerDown,
    onWheel,
    onDblClick: () => onZoom(undefined),
    onKeyDown: (event) => onArrow(event, panStep),
  };
}

export function Glass(props: GlassProps): JSX.Element {
  const { span, cursors } = props;
  const [from, to] = span;
  const element = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState<Span>();
  const xAt: Locate = ({ clientX }) => {
    const { left = 0, width = 1 } = element.current?.getBoundingClientRect() ?? {};
    return from + ((clientX - left) / width) * (to - from);
  };
  return (
    <div
      class="scope-glass"
      ref={element}
      style={{ left: LEFT_GUTTER_PX, right: RIGHT_GUTTER_PX }}
      role="group"
      tabIndex={0}
      aria-label={`Traces from ${props.formatX(from)} to ${props.formatX(to)}; the arrow keys pan`}
      {...gesturesOf(props, xAt, setChosen)}
    >
      {props.hasTrigger && from < 0 && to >= 0 && (
        <div class="scope-trigger" style={{ left: share(0, span) }} />
      )}
      {chosen && (
        <div
          class="scope-chosen"
          style={{ left: share(chosen[0], span), width: share(from + chosen[1] - chosen[0], span) }}
        />
      )}
      {cursors && <Cursor {...props} cursors={cursors} which={0} xAt={xAt} />}
      {cursors && <Cursor {...props} cursors={cursors} which={1} xAt={xAt} />}
    </div>
  );
}
