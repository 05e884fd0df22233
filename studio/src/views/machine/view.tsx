import "./machine.css";

import type { JSX } from "preact";

import { axisName, drivePath, post, useLive, type ViewProps } from "../../api";
import { attempt, Button, Card, Notice, Pending, StateBadge, useShortcuts } from "../../ui";
import type { Condition } from "./answers";
import { BusBadge, Fleet } from "./fleet";
import { Faults } from "./faults";
import { Log } from "./log";
import { Picture } from "./picture";
import { ProfileCard } from "./profile";
import { Terminals } from "./terminals";

const PERIOD_MS = 100;

function Diagnosis({ condition }: { condition: Condition }): JSX.Element {
  const { alarm, why_not_moving: reasons, state } = condition;
  const isUntold = alarm !== null && !reasons.some((reason) => reason.includes(alarm.code));
  return (
    <section class="machine-why" aria-label="Why is it not moving?">
      <h3>{reasons.length > 0 ? "Why is it not moving?" : "Nothing holds it still."}</h3>
      {reasons.map((reason, index) => (
        <Notice key={reason} tone={state === "fault" && index === 0 ? "danger" : "accent"}>
          {reason}
        </Notice>
      ))}
      {isUntold && <Notice tone="warning">The drive shows {alarm.code}: {alarm.text}</Notice>}
    </section>
  );
}

function AxisCard(props: ViewProps & { condition: Condition }): JSX.Element {
  const { drive, axis, condition } = props;
  const reset = (): unknown => attempt(post(drivePath(drive, "alarms", "reset"), { axis }));
  useShortcuts([{ key: "r", does: "Reset the alarm", run: reset }]);
  const actions = (
    <>
      <span class="muted clip grow" title={condition.title}>{condition.title}</span>
      <BusBadge drive={condition} />
      <StateBadge state={condition.state} />
      <Button small onClick={reset}>Reset alarm</Button>
      <Button small onClick={() => attempt(post(drivePath(drive, "power-cycle")))}>
        Power cycle
      </Button>
    </>
  );
  return (
    <Card title={axisName(drive, axis, props.axisCount)} actions={actions} class="machine-axis">
      <Picture drive={drive} axis={axis} />
      <Diagnosis condition={condition} />
    </Card>
  );
}

function Cards(props: ViewProps): JSX.Element {
  const { drive, axis } = props;
  const answer = useLive<Condition>(`${drivePath(drive, "condition")}?axis=${axis}`, PERIOD_MS);
  const condition = answer.data;
  if (condition === undefined) return <Pending answer={answer} />;
  return (
    <div class="machine">
      <div class="machine-world">
        <AxisCard {...props} condition={condition} />
        <Terminals {...props} inputs={condition.inputs} outputs={condition.outputs} />
        <Faults {...props} faults={condition.faults} loadNm={condition.load_nm} />
      </div>
      <div class="stack">
        <ProfileCard profile={condition.cia402} />
        <Log drive={drive} />
      </div>
    </div>
  );
}

export function MachineView(props: ViewProps): JSX.Element {
  return (
    <>
      <Fleet drive={props.drive} axis={props.axis} />
      <Cards {...props} />
    </>
  );
}
