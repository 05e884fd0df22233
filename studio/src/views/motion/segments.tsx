/** A list of moves: the drive's own table where it has one, or one that is typed here. */
import type { JSX } from "preact";

import { Button, Card, CheckField, NumberField, Segments } from "../../ui";
import type { Manual, Segment } from "./operator";
import {
  bound,
  change,
  type CommandProps,
  coordinates,
  current,
  LEAST_RPM,
  MOST_CYCLES,
  useSettings,
} from "./settings";

const MOST_SEGMENTS = 16;
const SOURCES = [
  { value: true, label: "Drive's table" },
  { value: false, label: "List" },
];

function Head(props: { relative: boolean; unit: string; last: string }): JSX.Element {
  return (
    <thead>
      <tr>
        <th>No.</th>
        <th class="number">
          {props.relative ? "Distance" : "Target"}, {props.unit}
        </th>
        <th class="number">Speed, rpm</th>
        <th class="number">Wait, s</th>
        <th>{props.last}</th>
      </tr>
    </thead>
  );
}

function DrivesTable({
  manual,
  table,
}: {
  manual: Manual;
  table: NonNullable<Manual["table"]>;
}): JSX.Element {
  return (
    <table class="table">
      <Head relative={table.relative} unit="units" last="Set in" />
      <tbody>
        {table.segments.map((segment, index) => (
          <tr key={index} aria-current={manual.task === "table" && manual.segment === index}>
            <td>{index + 1}</td>
            <td class="number">{segment.position}</td>
            <td class="number">{segment.speed_rpm}</td>
            <td class="number">{segment.wait_s}</td>
            <td>
              <code>{segment.key}</code>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ListRow(props: { index: number; segment: Segment; maxRpm: number }): JSX.Element {
  const { index, segment } = props;
  const { segments, unit } = current();
  const cell = (name: keyof Segment, label: string, range: object): JSX.Element => {
    const edit = (value: number): void => {
      const edited = (old: Segment, place: number): Segment =>
        place === index ? { ...old, [name]: value } : old;
      change({ segments: current().segments.map(edited) });
    };
    return (
      <td class="number">
        <NumberField
          label={`Segment ${index + 1} ${label}`}
          hideLabel
          value={segment[name]}
          onChange={edit}
          {...range}
        />
      </td>
    );
  };
  const remove = (): void => change({ segments: segments.filter((_, place) => place !== index) });
  return (
    <tr>
      <td>{index + 1}</td>
      {cell("position", "position", { whole: unit === "units" })}
      {cell("speed_rpm", "speed", { min: LEAST_RPM, max: props.maxRpm })}
      {cell("wait_s", "wait", { min: 0, max: 3600 })}
      <td>
        <Button
          small
          kind="quiet"
          aria-label={`Remove segment ${index + 1}`}
          disabled={segments.length === 1}
          onClick={remove}
        >
          ×
        </Button>
      </td>
    </tr>
  );
}

function TypedList({ maxRpm }: { maxRpm: number }): JSX.Element {
  const { segments, segmentsAreRelative, unit } = useSettings();
  return (
    <table class="table motion-list">
      <Head relative={segmentsAreRelative} unit={unit} last="" />
      <tbody>
        {segments.map((segment, index) => (
          <ListRow key={index} index={index} segment={segment} maxRpm={maxRpm} />
        ))}
      </tbody>
    </table>
  );
}

export function SegmentsCard({ operator, manual, mayMove }: CommandProps): JSX.Element {
  const { usesTable, segments } = useSettings();
  const table = usesTable ? manual.table : null;
  const run = (): void => {
    const now = current();
    const list = { segments: now.segments, ...coordinates(now.segmentsAreRelative) };
    void operator.ask("run", { cycles: now.segmentCycles, ...(table === null && list) });
  };
  const actions = (
    <>
      {manual.table && (
        <Segments small label="Source of the segments" choices={SOURCES} {...bound("usesTable")} />
      )}
      <Button small aria-label="Start the segments" disabled={!mayMove} onClick={run}>
        Start
      </Button>
    </>
  );
  const add = (): void => change({ segments: [...segments, ...segments.slice(-1)] });
  return (
    <Card title="Segments" actions={actions} flush class="motion-segments">
      {table ? (
        <DrivesTable manual={manual} table={table} />
      ) : (
        <TypedList maxRpm={manual.max_rpm} />
      )}
      <div class="row motion-foot">
        <NumberField
          label="Cycles"
          unit="0: no end"
          whole
          min={0}
          max={MOST_CYCLES}
          {...bound("segmentCycles")}
        />
        <span class="grow" />
        {table === null && <CheckField label="Relative" {...bound("segmentsAreRelative")} />}
        {table === null && (
          <Button disabled={segments.length === MOST_SEGMENTS} onClick={add}>
            Add
          </Button>
        )}
      </div>
    </Card>
  );
}
