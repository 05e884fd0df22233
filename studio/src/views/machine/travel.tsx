/** The load's travel: a rail with its carriage, switches and hard stops; a hoist; a gantry. */
import type { JSX } from "preact";

import { Empty, fixed } from "../../ui";
import type { AxisMechanics, Rig, Span, SwitchName } from "./answers";

const WIDTH = 460;
const HEIGHT = 146;
const MARGIN_SHARE = 0.07;
/** How much is in sight of a travel that has no ends, or whose ends are far away. */
const WINDOW_REV = 12;
const LONGEST_WHOLE_REV = 400;
const TICK_SPACING = 34;
const CARRIAGE_HALF_WIDTH = 14;
const SWITCH_LABELS: Record<SwitchName, string> = {
  home: "home",
  positive_limit: "+ limit",
  negative_limit: "− limit",
};

interface Scale {
  ticks: number[];
  /** The place along the rail, kept within it. */
  at: (turns: number) => number;
}

function scaleFor(rig: Rig, loadRev: number, length: number): Scale {
  const ends = [rig.stops, ...Object.values(rig.switches)]
    .flatMap((span) => [span?.from_rev, span?.to_rev])
    .filter((end) => typeof end === "number");
  const [least, most] = [Math.min(...ends, loadRev), Math.max(...ends, loadRev)];
  const showsAll = ends.length > 1 && most > least && most - least <= LONGEST_WHOLE_REV;
  const span = showsAll ? (most - least) * (1 + 2 * MARGIN_SHARE) : (WINDOW_REV * length) / WIDTH;
  const from = (showsAll ? (least + most) / 2 : loadRev) - span / 2;
  const roomRev = (span * TICK_SPACING) / length;
  const decade = 10 ** Math.floor(Math.log10(roomRev));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= roomRev) ?? 10);
  const ticks: number[] = [];
  for (let n = Math.ceil(from / step); n * step < from + span; n++) {
    ticks.push(Number((n * step).toPrecision(12)));
  }
  return { ticks, at: (turns) => Math.max(0, Math.min(1, (turns - from) / span)) * length };
}

function extent(span: Span, { at }: Scale): [number, number] {
  return [at(span.from_rev ?? -Infinity), at(span.to_rev ?? Infinity)];
}

interface Props {
  rig: Rig;
  axes: AxisMechanics[];
  own: AxisMechanics;
}

/** Turns a place along the rail and one across it into the picture's coordinates. */
type Place = (along: number, across: number) => [number, number];

const around = (middle: number, half: number): [number, number] => [middle - half, middle + half];

function box(place: Place, along: [number, number], across: [number, number]): string {
  const [[x0, y0], [x1, y1]] = [place(along[0], across[0]), place(along[1], across[1])];
  return `M${x0} ${y0}H${x1}V${y1}H${x0}z`;
}

function Label(props: { at: [number, number]; text: string; class?: string }): JSX.Element {
  return <text class={props.class} x={props.at[0]} y={props.at[1] + 4}>{props.text}</text>;
}

function Fittings(props: Props & { scale: Scale; place: Place; length: number }): JSX.Element {
  const { rig, scale, place, length } = props;
  const [lowStop, highStop] = rig.stops ? extent(rig.stops, scale) : [0, length];
  const switches = Object.entries(rig.switches) as [SwitchName, Span][];
  return (
    <g>
      {switches.map(([name, span]) => {
        const [from, to] = extent(span, scale);
        const isPressed = props.own.pressed.includes(name);
        return (
          to > from && (
            <g key={name} class={isPressed ? `switch pressed ${name}` : "switch"}>
              <path d={box(place, [from, to], [-42, -33])} />
              <Label at={place((from + to) / 2, -56)} text={SWITCH_LABELS[name]} />
            </g>
          )
        );
      })}
      {lowStop > 0 && <path class="stop" d={box(place, [0, lowStop], [-28, 28])} />}
      {highStop < length && <path class="stop" d={box(place, [highStop, length], [-28, 28])} />}
    </g>
  );
}

function caption({ rig, axes }: Props): string {
  const [first, second] = axes;
  if (first && second) return `the sides differ by ${fixed(first.load_rev - second.load_rev, 4)} rev`;
  if (rig.gravity_nm === 0) return "turns of the motor";
  return `gravity ${rig.gravity_nm > 0 ? "↓" : "↑"} ${fixed(Math.abs(rig.gravity_nm), 2)} Nm`;
}

export function Travel(props: Props): JSX.Element {
  const { rig, axes, own } = props;
  if (!rig.has_load && rig.stops === null && Object.keys(rig.switches).length === 0) {
    return <Empty title="A bare motor">Give it a load with <code>--rig ballscrew</code>.</Empty>;
  }
  const isUpright = rig.gravity_nm !== 0;
  const length = isUpright ? HEIGHT - 12 : WIDTH - 40;
  const place: Place = (along, across) =>
    isUpright ? [WIDTH / 2 - 40 + 1.3 * across, HEIGHT - 6 - along] : [20 + along, 66 + across];
  const scale = scaleFor(rig, own.load_rev, length);
  const rails = axes.map((axis, index) => ({
    axis,
    along: scale.at(axis.load_rev),
    across: axes.length > 1 ? 38 * index - 19 : 0,
  }));
  const pressed = own.pressed.map((name) => `, on the ${name.replace("_", " ")} switch`).join("");
  const label = `Carriage at ${fixed(own.load_rev, 1)} turns${pressed}`;
  return (
    <svg class="machine-travel" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
      {scale.ticks.map((turns) => (
        <g key={turns}>
          <path class="line" d={box(place, around(scale.at(turns), 0), [31, 36])} />
          <Label at={place(scale.at(turns), 48)} text={String(turns)} />
        </g>
      ))}
      {rails.map(({ across }) => (
        <path key={across} class="rail" d={box(place, [0, length], around(across, 3))} />
      ))}
      <Fittings {...props} scale={scale} place={place} length={length} />
      <path class="beam" d={`M${rails.map(({ along, across }) => place(along, across)).join("L")}`} />
      {rails.map(({ axis, along, across }) => (
        <path
          key={across}
          class={axis.jammed ? "carriage jammed" : axis === own ? "carriage" : "carriage other"}
          d={box(place, around(along, CARRIAGE_HALF_WIDTH), around(across, 10))}
        />
      ))}
      <path class="pointer" d={box(place, around(scale.at(own.load_rev), 0), [-33, 31])} />
      <Label at={isUpright ? [WIDTH - 90, HEIGHT / 2] : [WIDTH / 2, 136]} text={caption(props)} />
    </svg>
  );
}
