/** Which span of a capture is on show. */
import type { Span } from "./capture";

const DEEPEST_ZOOM = 1e5;

export const clamp = (x: number, [from, to]: Span): number => Math.min(Math.max(x, from), to);

/** The span, moved and cut to lie within the whole; undefined if it is the whole. */
export function within([from, to]: Span, whole: Span): Span | undefined {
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
