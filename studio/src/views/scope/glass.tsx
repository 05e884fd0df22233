/** What lies over the lanes: zoom and pan by pointer and keys, the trigger's mark, the cursors. */
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import type { Span } from "./capture";
import { LEFT_GUTTER_PX, RIGHT_GUTTER_PX } from "./lane";

const LEAST_DRAG_PX = 5;
const DEEPEST_ZOOM = 1e5;
const PAN_SHARE = 0.1;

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

const clamp = (x: number, [from, to]: Span): number => Math.min(Math.max(x, from), to);

/** The span, moved and cut to lie within the whole; undefined if it is the whole. */
function within([from, to]: Span, whole: Span): Span | undefined {
  const wholeWidth = whole[1] - whole[0];
  const width = Math.max(to - from, wholeWidth / DEEPEST_ZOOM);
  if (width >= wholeWidth) return undefined;
  const start = clamp(from, [whole[0], whole[1] - width]);
  return [start, start + width];
}

export function zoomed(
  [from, to]: Span,
  whole: Span,
  factor: number,
  about = (from + to) / 2,
): Span | undefined {
  return within([about + (from - about) / factor, about + (to - about) / factor], whole);
}

export function Glass(props: GlassProps): JSX.Element {
  const { whole, span, onZoom, cursors, onCursors } = props;
  const [from, to] = span;
  const element = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState<Span>();
  const share = (x: number): string => `${(100 * (x - from)) / (to - from)}%`;
  const panBy = (distance: number): void => onZoom(within([from + distance, to + distance], whole));
  const xAt = ({ clientX }: MouseEvent): number => {
    const { left = 0, width = 1 } = element.current?.getBoundingClientRect() ?? {};
    return from + ((clientX - left) / width) * (to - from);
  };

  /** The handlers keep the scale of the moment of the press. */
  const drag = (
    press: PointerEvent,
    move: (x: number) => void,
    end?: (release: PointerEvent) => void,
  ): void => {
    const target = press.currentTarget as HTMLElement;
    press.stopPropagation();
    target.setPointerCapture(press.pointerId);
    target.onpointermove = (event) => move(xAt(event));
    target.onpointerup = target.onpointercancel = (event) => {
      target.onpointermove = target.onpointerup = target.onpointercancel = null;
      end?.(event);
    };
  };
  const onPress = (press: PointerEvent): void => {
    const start = xAt(press);
    const upTo = (x: number): Span => [
      Math.min(start, clamp(x, span)),
      Math.max(start, clamp(x, span)),
    ];
    if (press.shiftKey || press.button === 1) return drag(press, (x) => panBy(start - x));
    if (press.button !== 0) return;
    drag(
      press,
      (x) => setChosen(upTo(x)),
      (release) => {
        setChosen(undefined);
        const isDrag = Math.abs(release.clientX - press.clientX) >= LEAST_DRAG_PX;
        if (isDrag && release.type === "pointerup") onZoom(within(upTo(xAt(release)), whole));
      },
    );
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const sideways = event.shiftKey ? event.deltaY || event.deltaX : event.deltaX;
    if (Math.abs(sideways) >= Math.abs(event.deltaY))
      panBy(Math.sign(sideways) * PAN_SHARE * (to - from));
    else onZoom(zoomed(span, whole, 1.25 ** -Math.sign(event.deltaY), xAt(event)));
  };
  const onArrow = (event: KeyboardEvent, move: (direction: number) => void): void => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    event.stopPropagation();
    move(event.key === "ArrowLeft" ? -1 : 1);
  };

  const cursor = (name: string, x: number, place: (x: number) => void): JSX.Element => (
    <div
      class="scope-cursor"
      style={{ left: share(clamp(x, span)), opacity: clamp(x, span) === x ? 1 : 0.4 }}
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${name}`}
      aria-valuemin={whole[0]}
      aria-valuemax={whole[1]}
      aria-valuenow={x}
      aria-valuetext={props.formatX(x)}
      onPointerDown={(press) => drag(press, (at) => place(clamp(at, span)))}
      onKeyDown={(event) => {
        const step = event.shiftKey ? Math.max((to - from) / 50, props.step) : props.step;
        onArrow(event, (direction) => place(clamp(x + direction * step, span)));
      }}
    >
      <span>{name}</span>
    </div>
  );
  return (
    <div
      class="scope-glass"
      ref={element}
      style={{ left: LEFT_GUTTER_PX, right: RIGHT_GUTTER_PX }}
      role="group"
      tabIndex={0}
      aria-label={`Traces from ${props.formatX(from)} to ${props.formatX(to)}; the arrow keys pan`}
      onPointerDown={onPress}
      onWheel={onWheel}
      onDblClick={() => onZoom(undefined)}
      onKeyDown={(event) =>
        onArrow(event, (direction) => panBy(direction * PAN_SHARE * (to - from)))
      }
    >
      {props.hasTrigger && from < 0 && to >= 0 && (
        <div class="scope-trigger" style={{ left: share(0) }} />
      )}
      {chosen && (
        <div
          class="scope-chosen"
          style={{ left: share(chosen[0]), width: share(from + chosen[1] - chosen[0]) }}
        />
      )}
      {cursors && cursor("A", cursors[0], (x) => onCursors([x, cursors[1]]))}
      {cursors && cursor("B", cursors[1], (x) => onCursors([cursors[0], x]))}
    </div>
  );
}
