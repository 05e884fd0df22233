/** Every axis of the machine side by side, each with its shaft and its bus. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { type AxisState, driveName, type DriveSummary, overview, select, useStore } from "../../api";
import { Badge, hex, STATE_TONES, type Tone } from "../../ui";

type Bus = Pick<DriveSummary, "ethercat" | "canopen">;

function busState({ ethercat, canopen }: Bus): { bus: string; state: string; tone: Tone } | null {
  if (ethercat?.al_status_code) {
    const state = `${ethercat.state}, error ${hex(ethercat.al_status_code, 4)}`;
    return { bus: "EtherCAT", state, tone: "danger" };
  }
  const state = canopen?.state ?? ethercat?.state;
  if (state === undefined) return null;
  const tone = state === "OP" || state === "operational" ? "good" : "neutral";
  return { bus: canopen ? `CANopen node ${canopen.node_id}` : "EtherCAT", state, tone };
}

export function BusBadge({ drive }: { drive: Bus }): JSX.Element | null {
  const shown = busState(drive);
  return shown && <Badge tone={shown.tone}>{shown.bus}: {shown.state}</Badge>;
}

function noteOn(drive: DriveSummary, state: AxisState): string {
  if (state === "fault" && drive.alarm !== null) return drive.alarm.code;
  return busState(drive)?.state.replace("pre-operational", "pre-op") ?? state;
}

interface TileProps {
  drive: number;
  axis: number;
  name: string;
  state: AxisState;
  note: string;
  degrees: number;
  isSelected: boolean;
}

/** The list of axes beside it does the same for the keyboard, in one stop rather than many. */
function Tile(props: TileProps): JSX.Element {
  const { drive, axis, name, state } = props;
  return useMemo(
    () => (
      <li
        class={`tone-${STATE_TONES[state]}`}
        title={`${name}: ${state}`}
        aria-current={props.isSelected}
        onClick={() => select({ drive, axis })}
      >
        <span class="machine-dial" style={{ rotate: `${props.degrees}deg` }} />
        <strong class="clip">{name}</strong>
        <span class="clip">{props.note}</span>
      </li>
    ),
    Object.values(props),
  );
}

export function Fleet(selected: { drive: number; axis: number }): JSX.Element | null {
  const tiles = (useStore(overview)?.drives ?? []).flatMap((summary, drive) =>
    summary.axes.map(({ state, shaft }, axis) => (
      <Tile
        key={`${drive}.${axis}`}
        drive={drive}
        axis={axis}
        name={summary.axes.length > 1 ? `${driveName(drive)} · ${axis}` : driveName(drive)}
        state={state}
        note={noteOn(summary, state)}
        degrees={Math.round(360 * (shaft.position_rev % 1))}
        isSelected={drive === selected.drive && axis === selected.axis}
      />
    )),
  );
  return tiles.length > 1 ? <ul class="machine-fleet" aria-label="Overview">{tiles}</ul> : null;
}
