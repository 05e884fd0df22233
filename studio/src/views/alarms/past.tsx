/** What has happened: the drive's own history, and the traces that the server has kept. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { drivePath, post, type ViewProps } from "../../api";
import {
  attempt,
  Badge,
  Button,
  Card,
  type Column,
  Dialog,
  Empty,
  fixed,
  hex,
  sentence,
  Table,
} from "../../ui";
import { openTrip } from "../scope/screen";
import { type Alarm, type PastAlarm, type Trip } from "./alarm";

const inUnit = (unit: string, decimals: number) => (value: number) =>
  `${fixed(value, decimals)} ${unit}`;
const asBits = (value: number): string => hex(value, 4);

const VALUES: [name: string, label: string, format: (value: number) => string][] = [
  ["speed_rpm", "Speed", inUnit("rpm", 1)],
  ["speed_command_rpm", "Speed command", inUnit("rpm", 1)],
  ["torque_command_pct", "Torque command", inUnit("%", 1)],
  ["current_u_a", "Current U", inUnit("A", 2)],
  ["current_v_a", "Current V", inUnit("A", 2)],
  ["link_v", "DC link", inUnit("V", 1)],
  ["position_counts", "Position", inUnit("counts", 0)],
  ["following_error_units", "Following error", inUnit("units", 0)],
  ["overload_pct", "Overload", inUnit("%", 0)],
  ["regen_load_pct", "Regen load", inUnit("%", 0)],
  ["heatsink_c", "Heatsink", inUnit("°C", 0)],
  ["inputs", "Inputs", asBits],
  ["outputs", "Outputs", asBits],
  ["encoder_status", "Encoder status", asBits],
];

type Row = Alarm & { axis: number; trip: number | null };

function columnsOf<R extends Row>({ drive, axisCount }: ViewProps, time: Column<R>): Column<R>[] {
  const open = ({ axis, trip, code }: R): JSX.Element | false =>
    trip !== null && (
      <Button
        small
        aria-label={`Open trace ${trip} of ${code}`}
        onClick={() => attempt(openTrip(drive, axis, trip, code))}
      >
        Open trace
      </Button>
    );
  return [
    { title: "Code", class: "mono", width: "76px", cell: ({ code }) => code },
    { title: "Cause", cell: ({ text }) => sentence(text) },
    ...(axisCount > 1 ? [{ title: "Axis", class: "number", cell: ({ axis }: R) => axis }] : []),
    time,
    { title: "Trace", class: "number", width: "96px", cell: open },
  ];
}

function Moment({ record }: { record: PastAlarm }): JSX.Element {
  return (
    <section class="alarms-moment" aria-label="Recorded values">
      <p>
        <strong>At the moment of {record.code}.</strong> Cure: {record.cure}.
      </p>
      <dl>
        {VALUES.map(([name, label, format]) => (
          <div key={name}>
            <dt class="muted">{label}</dt>
            <dd class="number">{format(record.values[name] ?? 0)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function ClearDialog(props: ViewProps & { onClose: () => void }): JSX.Element {
  const clear = async (): Promise<void> => {
    props.onClose();
    for (let axis = 0; axis < props.axisCount; axis++) {
      await post(drivePath(props.drive, "alarms", "clear-history"), { axis });
    }
  };
  return (
    <Dialog title="Clear the history?" onClose={props.onClose}>
      <div class="stack">
        <p>
          The drive forgets its recorded faults{props.lockstep && " with the next step of time"}
          . The traces stay.
        </p>
        <Button kind="danger" onClick={() => attempt(clear())}>
          Clear the history
        </Button>
      </div>
    </Dialog>
  );
}

export function History(props: ViewProps & { history: PastAlarm[] }): JSX.Element {
  const { history } = props;
  const [chosen, setChosen] = useState(0);
  const [asks, setAsks] = useState(false);
  const shown = history[chosen] ?? history[0];
  const time: Column<PastAlarm> = {
    title: "After power-on",
    class: "number",
    cell: (row) => `${fixed(row.uptime_s, 3)} s`,
  };
  const actions = (
    <Button small disabled={!shown} onClick={() => setAsks(true)}>
      Clear…
    </Button>
  );
  return (
    <Card title="History" class="alarms-history" flush actions={actions}>
      {shown ? (
        <>
          <div class="alarms-records">
            <Table
              label="History"
              columns={columnsOf(props, time)}
              rows={history}
              rowKey={(row) => history.indexOf(row)}
              selected={history.indexOf(shown)}
              onSelect={(row) => setChosen(history.indexOf(row))}
            />
          </div>
          <Moment record={shown} />
        </>
      ) : (
        <Empty title="No fault is recorded">
          The drive keeps its last faults here, with the values at each.
        </Empty>
      )}
      {asks && <ClearDialog {...props} onClose={() => setAsks(false)} />}
    </Card>
  );
}

export function Trips(props: ViewProps & { trips: Trip[] }): JSX.Element {
  const time: Column<Trip> = {
    title: "Time",
    class: "number",
    cell: (row) => (
      <>
        {!row.complete && <Badge tone="accent">recording</Badge>} {fixed(row.time_s, 3)} s
      </>
    ),
  };
  return (
    <Card title="Traces of trips" class="alarms-trips" flush>
      {props.trips.length > 0 ? (
        <Table
          label="Trips"
          columns={columnsOf(props, time)}
          rows={props.trips}
          rowKey={({ trip }) => trip}
        />
      ) : (
        <Empty title="No trip since the server started">
          Each axis is always being recorded. A fault keeps the second around it.
        </Empty>
      )}
    </Card>
  );
}
