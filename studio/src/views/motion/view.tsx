/** Moving an axis by hand: taking it, enabling it, and the commands of manual control. */
import "./motion.css";

import type { JSX } from "preact";

import { type AxisState, drivePath, useLive, type ViewProps } from "../../api";
import { Button, Pending, StateBadge, useShortcuts } from "../../ui";
import { HomingCard, JogCard, MoveCard, ToAndFroCard } from "./commands";
import { LiveCard } from "./live";
import { isOurs, type Manual, type Operator, operatorOf, type Outcome } from "./operator";
import { SegmentsCard } from "./segments";

interface Standing {
  state: AxisState;
  why_not_moving: string[];
}

const PERIOD_MS = 40;
const STANDING_PERIOD_MS = 200;

const HOLDERS = { panel: "The panel", parameter: "The jog parameter", http: "Another operator" };
const OUTCOMES: Record<Outcome, string> = {
  done: "Done.",
  stopped: "Stopped.",
  "lease-ended": "The drive stopped by itself, since it heard no more from this page.",
  "at-limit": "A limit of travel ended the move. Move the other way.",
  interrupted: "A fault, the loss of power or the emergency stop ended the motion.",
  "homing-failed": "Homing failed. Check its method, its switches and its timeout.",
};

function activityOf(manual: Manual): string {
  switch (manual.task) {
    case "jog":
      return "Jogging.";
    case "homing":
      return "Homing.";
    case null:
      return manual.outcome === null ? "Ready to move." : OUTCOMES[manual.outcome];
    default:
      return `Moving: segment ${manual.segment + 1}, cycle ${manual.cycles_done + 1}.`;
  }
}

function adviceFor(manual: Manual, { state, why_not_moving: reasons }: Standing): string {
  if (state === "fault" || state === "not-ready") return `It cannot move: ${reasons[0] ?? state}.`;
  if (manual.holder === null) {
    return state === "ready"
      ? "Take control to move this axis. No parameter is changed."
      : "Its master or its enable input has the axis. Disable it there, then take control.";
  }
  if (manual.holder === "http" && manual.operator === null) return "Giving the axis back.";
  if (!isOurs(manual)) return `${HOLDERS[manual.holder]} holds this axis. You can only stop it.`;
  if (!manual.enabled) return "This page holds the axis. Enable it to move.";
  const hindrance = manual.task === null ? undefined : reasons[0];
  return hindrance === undefined ? activityOf(manual) : `${activityOf(manual)} But ${hindrance}.`;
}

function ControlBar(props: {
  operator: Operator;
  manual: Manual;
  standing?: Standing;
}): JSX.Element {
  const { operator, manual, standing } = props;
  const holds = isOurs(manual);
  const switchHold = (): void => void (holds ? operator.giveBack() : operator.take());
  const switchEnable = (): void => void (holds && operator.ask("enable", { on: !manual.enabled }));
  const stop = (): void => void (manual.holder !== null && operator.ask("stop"));
  useShortcuts([
    { key: "c", does: "Take control, or give it back", run: switchHold },
    { key: "e", does: "Enable or disable", run: switchEnable },
    { key: "Escape", does: "Stop", run: stop },
  ]);
  return (
    <section class="card motion-bar" aria-label="Control">
      <Button class="motion-hold" kind={holds ? undefined : "primary"} onClick={switchHold}>
        {holds ? "Give back" : "Take control"}
      </Button>
      <Button disabled={!holds} pressed={holds && manual.enabled} onClick={switchEnable}>
        Enable
      </Button>
      {standing && <StateBadge state={standing.state} />}
      <span class="grow" role="status">
        {standing && adviceFor(manual, standing)}
      </span>
      <Button kind="danger" disabled={manual.holder === null} onClick={stop}>
        Stop
      </Button>
    </section>
  );
}

export function MotionView({ drive, axis }: ViewProps): JSX.Element {
  const answer = useLive<Manual[]>(drivePath(drive, "manual"), PERIOD_MS);
  const standing = useLive<{ axes: Standing[] }>(drivePath(drive), STANDING_PERIOD_MS).data;
  const manual = answer.data?.[axis];
  if (manual === undefined) return <Pending answer={answer} />;
  const operator = operatorOf(drive, axis);
  const commands = { operator, manual, mayMove: isOurs(manual) && manual.enabled };
  return (
    <div class="motion">
      <ControlBar operator={operator} manual={manual} standing={standing?.axes[axis]} />
      <div class="stack">
        <JogCard {...commands} />
        <MoveCard {...commands} />
        <ToAndFroCard {...commands} />
        <HomingCard {...commands} />
      </div>
      <div class="stack">
        <LiveCard manual={manual} />
        <SegmentsCard {...commands} />
      </div>
    </div>
  );
}
