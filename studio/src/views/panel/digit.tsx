import type { JSX } from "preact";

export interface Digit {
  /** a to g are bits 0 to 6, and the point is bit 7. */
  segments: number;
  blinks: boolean;
}

const across = (y: number): string => `M9 ${y}l4.5 -4.5h27l4.5 4.5l-4.5 4.5h-27z`;
const down = (x: number, y: number): string => `M${x} ${y}l4.5 4.5v29l-4.5 4.5l-4.5 -4.5v-29z`;
const SHAPES = [
  across(6),
  down(46.5, 7.5),
  down(46.5, 48.5),
  across(88),
  down(7.5, 48.5),
  down(7.5, 7.5),
  across(47),
  "M55 88a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0z",
];

export function SevenSegments({ segments, blinks }: Digit): JSX.Element {
  return (
    <svg class={blinks ? "panel-digit blinks" : "panel-digit"} viewBox="-2 0 70 94" aria-hidden>
      <g transform="translate(8) skewX(-6)">
        {SHAPES.map((shape, bit) => (
          <path key={bit} d={shape} class={(segments >> bit) & 1 ? "lit" : undefined} />
        ))}
      </g>
    </svg>
  );
}
