/** The cards that set the axis in motion, but for the segments. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { Badge, Button, Card, HoldButton, Notice, NumberField, Segments } from "../../ui";
import {
  bound,
  change,
  type CommandProps,
  coordinates,
  current,
  LEAST_RPM,
  MOST_CYCLES,
  type Unit,
  useSettings,
} from "./settings";

const JOG_RENEWAL_MS = 120;
const UNITS: { value: Unit; label: string }[] = [
  { value: "rev", label: "rev" },
  { value: "units", label: "units" },
];

function JogButton(props: CommandProps & { sign: 1 | -1 }): JSX.Element {
  const { operator, manual, sign } = props;
  const isHeld = useRef(false);
  const name = sign > 0 ? "Jog forward" : "Jog in reverse";
  const hold = (): void => {
    const { jogRpm = Math.round(manual.jog_rpm), accelerationRpmS } = current();
    const speed = sign * Math.min(jogRpm, manual.max_rpm);
    operator.jog({ speed_rpm: speed, acceleration_rpm_s: accelerationRpmS }, isHeld.current);
    isHeld.current = true;
  };
  const release = (): void => {
    isHeld.current = false;
    operator.endJog();
  };
  return (
    <HoldButton
      class="motion-jog grow"
      aria-label={name}
      hotkey={{ key: sign > 0 ? "ArrowRight" : "ArrowLeft", does: `${name}, while held` }}
      disabled={!props.mayMove}
      repeatMs={JOG_RENEWAL_MS}
      onHold={hold}
      onRelease={release}
    >
      {sign > 0 ? "Forward ▶" : "◀ Reverse"}
    </HoldButton>
  );
}

export function JogCard(props: CommandProps): JSX.Element {
  const { jogRpm = Math.round(props.manual.jog_rpm) } = useSettings();
  return (
    <Card
      title="Jog"
      actions={
        <span class="muted">
          hold <kbd>←</kbd> or <kbd>→</kbd>
        </span>
      }
    >
      <div class="form">
        <NumberField
          label="Jog speed"
          unit="rpm"
          min={LEAST_RPM}
          max={props.manual.max_rpm}
          value={jogRpm}
          onChange={(value) => change({ jogRpm: value })}
        />
        <NumberField
          label="Acceleration"
          unit="rpm/s, for all"
          min={10}
          max={1e7}
          {...bound("accelerationRpmS")}
        />
        <div class="row">
          <JogButton {...props} sign={-1} />
          <JogButton {...props} sign={1} />
        </div>
      </div>
    </Card>
  );
}

export function MoveCard({ operator, manual, mayMove }: CommandProps): JSX.Element {
  const { unit } = useSettings();
  const move = (relative: boolean, sign = 1): void => {
    const { target, speedRpm } = current();
    void operator.ask("move", {
      position: sign * target,
      speed_rpm: speedRpm,
      ...coordinates(relative),
    });
  };
  const units = <Segments small label="Unit of positions" choices={UNITS} {...bound("unit")} />;
  return (
    <Card title="Move" actions={units}>
      <div class="form">
        <NumberField
          label="Distance or target"
          unit={unit}
          whole={unit === "units"}
          {...bound("target")}
        />
        <NumberField
          label="Move speed"
          unit="rpm"
          min={LEAST_RPM}
          max={manual.max_rpm}
          {...bound("speedRpm")}
        />
        <div class="row">
          <Button disabled={!mayMove} onClick={() => move(true, -1)}>
            Back by
          </Button>
          <Button disabled={!mayMove} onClick={() => move(true)}>
            Forward by
          </Button>
          <Button disabled={!mayMove} onClick={() => move(false)}>
            Go to
          </Button>
        </div>
      </div>
    </Card>
  );
}

export function ToAndFroCard({ operator, mayMove }: CommandProps): JSX.Element {
  const { unit } = useSettings();
  const run = (): void => {
    const { stroke, speedRpm, dwellS, strokeCycles } = current();
    const segments = [stroke, -stroke].map((position) => ({
      position,
      speed_rpm: speedRpm,
      wait_s: dwellS,
    }));
    void operator.ask("run", { segments, cycles: strokeCycles, ...coordinates(true) });
  };
  const start = (
    <Button small aria-label="Start to and fro" disabled={!mayMove} onClick={run}>
      Start
    </Button>
  );
  return (
    <Card title="To and fro" actions={start}>
      <div class="form">
        <NumberField
          label="Stroke from here"
          unit={unit}
          whole={unit === "units"}
          {...bound("stroke")}
        />
        <NumberField label="Wait at each end" unit="s" min={0} max={3600} {...bound("dwellS")} />
        <NumberField
          label="Round trips"
          unit="0: no end"
          whole
          min={0}
          max={MOST_CYCLES}
          {...bound("strokeCycles")}
        />
      </div>
    </Card>
  );
}

export function HomingCard({ operator, manual: { homing }, mayMove }: CommandProps): JSX.Element {
  const actions = (
    <>
      <Badge tone={homing.homed ? "good" : "neutral"}>{homing.homed ? "homed" : "not homed"}</Badge>
      <Button
        small
        disabled={!mayMove || homing.objection !== null}
        onClick={() => operator.ask("home")}
      >
        Home
      </Button>
    </>
  );
  const crawls = homing.objection === null && homing.fast_rpm < 1;
  return (
    <Card title="Homing" actions={actions}>
      <div class="form">
        <p>
          Method in <code>{homing.method_key ?? "the settings"}</code>, at {homing.fast_rpm} and{" "}
          {homing.slow_rpm} rpm.
        </p>
        {homing.objection !== null && <Notice tone="warning">{homing.objection}</Notice>}
        {crawls && <Notice tone="warning">That is a crawl; raise the speeds in Parameters.</Notice>}
      </div>
    </Card>
  );
}
