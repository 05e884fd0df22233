/** The shaft and what it moves, as they truly are. */
import type { JSX } from "preact";

import { drivePath, useLive } from "../../api";
import { fixed, Pending } from "../../ui";
import type { AxisMechanics, Mechanics, Rig } from "./answers";
import { Travel } from "./travel";

const PERIOD_MS = 33;
const FULL_TORQUE_PU = 3;
const TRAIL_RADIUS = 44;
const TRAIL_DEGREES_AT_RATED_SPEED = 270;

const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

/** No screen is fast enough to show which way a shaft spins, so its mark drags a trail. */
function trail(speedPu: number): string {
  const degrees = clamp(TRAIL_DEGREES_AT_RATED_SPEED * speedPu, 350);
  const x = -TRAIL_RADIUS * Math.sin((degrees * Math.PI) / 180);
  const y = -TRAIL_RADIUS * Math.cos((degrees * Math.PI) / 180);
  const flags = `${Number(Math.abs(degrees) > 180)} ${Number(degrees < 0)}`;
  return `M0 ${-TRAIL_RADIUS}A${TRAIL_RADIUS} ${TRAIL_RADIUS} 0 ${flags} ${x} ${y}`;
}

function Shaft({ rig, axis }: { rig: Rig; axis: AxisMechanics }): JSX.Element {
  const turned = (turns: number): string => `rotate(${360 * (turns % 1)})`;
  const note = axis.jammed ? "jammed" : axis.brake_holds ? "brake holds" : "";
  const jaw = axis.brake_holds ? 37 : 48;
  return (
    <svg class="machine-shaft" viewBox="-64 -64 128 146" role="img" aria-label={`Shaft ${note}`}>
      <rect class="housing" x={-60} y={-60} width={120} height={120} rx={16} />
      {[-48, 48].flatMap((x) => [-48, 48].map((y) => <circle class="line" cx={x} cy={y} r={4} />))}
      <circle class={axis.jammed ? "rotor jammed" : "rotor"} r={36} />
      <g transform={turned(axis.shaft.position_rev)}>
        <path class="trail" d={trail(axis.shaft.speed_rpm / rig.rated_speed_rpm)} />
        <path class="mark" d="M0 0V-33" />
      </g>
      {rig.has_tip && (
        <g class="tip" transform={turned(axis.tip_rev)}>
          <path d="M0 0V-54" />
          <circle cy={-54} r={6} />
        </g>
      )}
      <circle class="hub" r={7} />
      {rig.has_brake && (
        <path
          class={axis.brake_holds ? "brake holds" : "brake"}
          d={`M${jaw} -14h7v28h-7zM${-jaw} -14h-7v28h7z`}
        />
      )}
      <text y={77}>{note || (rig.has_brake ? "brake released" : "")}</text>
    </svg>
  );
}

function Reading(props: { name: string; text: string; share?: number }): JSX.Element {
  const share = clamp(props.share ?? 0, 1);
  const bar = { left: `${50 + 50 * Math.min(share, 0)}%`, width: `${50 * Math.abs(share)}%` };
  return (
    <div>
      <dt>{props.name}</dt>
      <dd class="number">{props.text}</dd>
      {props.share !== undefined && <dd class="machine-bar"><span style={bar} /></dd>}
    </div>
  );
}

function Readings({ rig, axis }: { rig: Rig; axis: AxisMechanics }): JSX.Element {
  const { position_rev, speed_rpm, torque_nm } = axis.shaft;
  const torquePu = torque_nm / rig.rated_torque_nm;
  return (
    <dl class="machine-readings">
      <Reading name="Position" text={`${fixed(position_rev, 3)} rev`} />
      <Reading
        name="Speed"
        text={`${fixed(speed_rpm, 0)} rpm`}
        share={speed_rpm / rig.rated_speed_rpm}
      />
      <Reading
        name="Torque"
        text={`${fixed(torque_nm, 2)} Nm, ${fixed(100 * torquePu, 0)}%`}
        share={torquePu / FULL_TORQUE_PU}
      />
      <Reading name="DC link" text={`${fixed(axis.link_v, 0)} V`} />
      <Reading name="Winding" text={`${fixed(axis.winding_degrees, 0)} °C`} />
    </dl>
  );
}

export function Picture({ drive, axis }: { drive: number; axis: number }): JSX.Element {
  const answer = useLive<Mechanics>(drivePath(drive, "mechanics"), PERIOD_MS);
  const own = answer.data?.axes[axis];
  if (answer.data === undefined || own === undefined) {
    return <div class="machine-picture"><Pending answer={answer} /></div>;
  }
  const { rig, axes } = answer.data;
  return (
    <div class="machine-picture">
      <Shaft rig={rig} axis={own} />
      <Travel rig={rig} axes={rig.has_beam && axis < 2 ? axes.slice(0, 2) : [own]} own={own} />
      <Readings rig={rig} axis={own} />
    </div>
  );
}
