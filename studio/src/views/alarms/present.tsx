/** The alarms that stand now, each with its cause, its cure and what will clear it. */
import type { JSX } from "preact";

import { drivePath, post, put, type ViewProps } from "../../api";
import { attempt, Badge, Button, Card, Notice, sentence, toast, useShortcuts } from "../../ui";
import { type PresentAlarm, REACTIONS, toneOf } from "./alarm";

function outlook({ cause_present, cleared_by, injected }: PresentAlarm): string {
  const cause = injected
    ? "It was injected."
    : `The cause ${cause_present ? "is still there" : "has gone"}.`;
  if (cleared_by === "restart") return `${cause} Only a restart of the drive clears this fault.`;
  if (cleared_by === "itself") return `${cause} The alarm goes when its cause does.`;
  return `${cause} A reset clears the fault${cause_present ? " once the cause has gone" : ""}.`;
}

function AlarmNotice(props: ViewProps & { alarm: PresentAlarm }): JSX.Element {
  const { drive, axisCount, alarm } = props;
  const path = drivePath(drive, "faults", `alarm:${alarm.code}`);
  const withdraw = (): Promise<unknown> => attempt(put(path, { on: false, axis: alarm.axis }));
  return (
    <Notice tone={toneOf(alarm)}>
      <div class="row">
        <strong class="alarms-code">{alarm.code}</strong>
        <strong class="grow">{sentence(alarm.text)}</strong>
        {axisCount > 1 && <Badge>axis {alarm.axis}</Badge>}
        <Badge tone={toneOf(alarm)}>{REACTIONS[alarm.reaction]}</Badge>
        {alarm.injected && <Button small onClick={withdraw}>Take back</Button>}
      </div>
      <p>Cure: {alarm.cure}.</p>
      <p class="muted">{outlook(alarm)}</p>
    </Notice>
  );
}

export function Present(props: ViewProps & { alarms: PresentAlarm[] }): JSX.Element {
  const { drive, alarms } = props;
  const reset = async (): Promise<void> => {
    for (const axis of new Set(alarms.map((alarm) => alarm.axis))) {
      await post(drivePath(drive, "alarms", "reset"), { axis });
    }
    const lasting = alarms.find(
      ({ cleared_by, cause_present }) =>
        cleared_by === "restart" || (cleared_by === "reset" && cause_present),
    );
    if (lasting) toast(`${lasting.code} stays. ${outlook(lasting)}`, "warning");
    else if (props.lockstep && alarms.length > 0)
      toast("The reset acts with the next step of time.", "accent");
  };
  useShortcuts([{ key: "r", does: "Reset the drive's faults", run: () => attempt(reset()) }]);

  const actions = (
    <>
      {alarms.some((alarm) => alarm.cleared_by === "restart") && (
        <Button small onClick={() => attempt(post(drivePath(drive, "power-cycle")))}>
          Power off and on
        </Button>
      )}
      <Button small kind="primary" disabled={alarms.length === 0} onClick={() => attempt(reset())}>
        Reset
      </Button>
    </>
  );
  return (
    <Card title="Present alarms" class="alarms-present" actions={actions}>
      <div class="stack">
        {alarms.length === 0 && <Notice tone="good">The drive has no alarm.</Notice>}
        {alarms.map((alarm, at) => <AlarmNotice key={at} {...props} alarm={alarm} />)}
      </div>
    </Card>
  );
}
