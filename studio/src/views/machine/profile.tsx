/** CiA 402's state machine with the present state, and the two words bit by bit. */
import type { JSX } from "preact";

import { Badge, Card, Empty, hex, Lamp, type Tone } from "../../ui";
import type { Profile } from "./answers";
import { type Bit, controlBits, modeName, statusBits } from "./words";

const IDLE_REASON =
  "The control mode gives this axis to its parameters and terminals; the controlword has no effect";
const BOX = { width: 138, height: 22 };

const STATES: { name: string; x: number; y: number; tone: Tone }[] = [
  { name: "not ready to switch on", x: 24, y: 2, tone: "neutral" },
  { name: "switch on disabled", x: 24, y: 40, tone: "accent" },
  { name: "ready to switch on", x: 24, y: 78, tone: "accent" },
  { name: "switched on", x: 24, y: 116, tone: "accent" },
  { name: "operation enabled", x: 24, y: 154, tone: "good" },
  { name: "fault reaction active", x: 210, y: 2, tone: "danger" },
  { name: "fault", x: 210, y: 40, tone: "danger" },
  { name: "quick stop active", x: 210, y: 154, tone: "warning" },
];

/** Each with the controlword that brings it about, and the place of that label. */
const TRANSITIONS: { path: string; label?: [string, number, number] }[] = [
  { path: "M93 24v15" },
  { path: "M73 62v15", label: ["06h", 56, 74] },
  { path: "M73 100v15", label: ["07h", 56, 112] },
  { path: "M73 138v15", label: ["0Fh", 56, 150] },
  { path: "M113 78v-15", label: ["00h", 130, 74] },
  { path: "M113 116v-15", label: ["06h", 130, 112] },
  { path: "M113 154v-15", label: ["07h", 130, 150] },
  { path: "M24 165H6V51h17" },
  { path: "M162 161h47", label: ["02h", 186, 157] },
  { path: "M210 169h-47", label: ["0Fh", 186, 181] },
  { path: "M279 154V96H180V58h-17", label: ["stopped, or 00h", 230, 109] },
  { path: "M372 13h-23", label: ["any", 362, 27] },
  { path: "M279 24v15" },
  { path: "M210 47h-47", label: ["80h", 186, 43] },
];

function Diagram({ present }: { present: string }): JSX.Element {
  return (
    <svg class="machine-states" viewBox="0 0 376 184" role="img" aria-label={`State: ${present}`}>
      <marker id="arrow" markerWidth={6} markerHeight={6} refX={5} refY={3} orient="auto">
        <path d="M0 0L6 3L0 6z" />
      </marker>
      {TRANSITIONS.map(({ path, label }) => (
        <g key={path} class="transition">
          <path d={path} marker-end="url(#arrow)" />
          {label && <text x={label[1]} y={label[2]}>{label[0]}</text>}
        </g>
      ))}
      {STATES.map(({ name, x, y, tone }) => (
        <g key={name} class={name === present ? `state present tone-${tone}` : "state"}>
          <rect x={x} y={y} {...BOX} rx={5} />
          <text x={x + BOX.width / 2} y={y + 15}>{name}</text>
        </g>
      ))}
    </svg>
  );
}

function Word({ name, word, bits }: { name: string; word: number; bits: Bit[] }): JSX.Element {
  return (
    <section aria-label={name}>
      <h3>{name} <code>{hex(word, 4)}</code></h3>
      <ul>
        {bits.map((bit) => (
          <li key={bit.number} class={bit.on ? "" : "muted"}>
            <span class="number muted">{bit.number}</span>
            <Lamp on={bit.on} tone={/fault$|error|warning/.test(bit.name) ? "danger" : "accent"} />
            {bit.name}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function ProfileCard({ profile }: { profile: Profile | null }): JSX.Element {
  if (profile === null) {
    return (
      <Card title="CiA 402" class="machine-profile">
        <Empty title="This model has no drive profile">Its parameters command it.</Empty>
      </Card>
    );
  }
  const { mode, controlword, statusword, in_command: inCommand } = profile;
  const badge = inCommand ? (
    <Badge>{mode === 0 ? modeName(mode) : `mode ${mode}, ${modeName(mode)}`}</Badge>
  ) : (
    <Badge title={IDLE_REASON}>idle: under local control</Badge>
  );
  return (
    <Card title="CiA 402" class={`machine-profile ${inCommand ? "" : "idle"}`} actions={badge}>
      <Diagram present={profile.state} />
      <div class="machine-words">
        <Word name="Controlword" word={controlword} bits={controlBits(controlword, mode)} />
        <Word name="Statusword" word={statusword} bits={statusBits(statusword, mode)} />
      </div>
    </Card>
  );
}
