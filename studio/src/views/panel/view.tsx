/** The drive's own display and keys, as its firmware runs them. */
import "./panel.css";

import type { JSX } from "preact";

import { drivePath, useLive, type ViewProps } from "../../api";
import { Card, Empty, Notice, Pending } from "../../ui";
import { type Digit, SevenSegments } from "./digit";
import { HOTKEYS, type Key, Keypad } from "./keypad";

interface Panel {
  digits: Digit[];
  text: string;
  screen: string;
  subject: string;
  lamps: Record<string, string>;
  keys: Key[];
}

const PERIOD_MS = 40;

function Lamps({ lamps }: Pick<Panel, "lamps">): JSX.Element {
  return (
    <ul class="panel-lamps" aria-label="Lamps">
      {Object.entries(lamps).map(([name, light]) => (
        <li key={name}>
          <span
            class={`panel-lamp ${light} ${name === "ERR" ? "red" : ""}`}
            role="img"
            aria-label={light.replace("-", " ")}
          />
          {name}
        </li>
      ))}
    </ul>
  );
}

function Face({ panel, props }: { panel: Panel; props: ViewProps }): JSX.Element {
  return (
    <div class="panel-face" tabIndex={-1}>
      <div class="panel-model">{props.model}</div>
      <div class="panel-window" role="img" aria-label={`Display: ${panel.text.trim()}`}>
        {panel.digits.map((digit, place) => (
          <SevenSegments key={place} {...digit} />
        ))}
      </div>
      {Object.keys(panel.lamps).length > 0 && <Lamps lamps={panel.lamps} />}
      {panel.keys.length > 0 && <Keypad {...props} keys={panel.keys} />}
    </div>
  );
}

function hintOf({ press, long, hold }: Key["does"]): string {
  return [press, hold && `while held: ${hold}`, long && `for 1 s: ${long}`]
    .filter(Boolean)
    .join("; ");
}

function Hints({ keys }: Pick<Panel, "keys">): JSX.Element {
  if (keys.length === 0) {
    return (
      <Empty title="This drive has no keys">
        Its manual gives it only the display and the lamps. The Motion view can jog it.
      </Empty>
    );
  }
  return (
    <table class="table">
      <thead>
        <tr>
          <th>Key</th>
          <th>Keyboard</th>
          <th class="panel-hint">Does now</th>
        </tr>
      </thead>
      <tbody>
        {keys.map(({ name, legend, does }) => (
          <tr key={name}>
            <td>{legend}</td>
            <td>
              <kbd>{HOTKEYS[name].shown}</kbd>
            </td>
            <td>{hintOf(does) || <span class="muted">nothing</span>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PanelView(props: ViewProps): JSX.Element {
  const answer = useLive<Panel>(drivePath(props.drive, "panel"), PERIOD_MS);
  const panel = answer.data;
  if (answer.error?.endsWith("has no panel")) {
    return (
      <Empty title="This drive has no panel">
        Its description names no display and no keys. The other views work as usual.
      </Empty>
    );
  }
  if (panel === undefined) return <Pending answer={answer} />;
  return (
    <div class="panel">
      <div class="stack">
        <Face panel={panel} props={props} />
        <p class="panel-subject" role="status">
          {panel.subject}
        </p>
      </div>
      <div class="stack">
        <Card title="Keys" flush>
          <Hints keys={panel.keys} />
        </Card>
        {props.lockstep && panel.keys.length > 0 && (
          <Notice>
            A long press, a repeat and a jog take the drive's time, which stands still in lock-step.
            Press <b>Run</b> above to let it pass.
          </Notice>
        )}
      </div>
    </div>
  );
}
