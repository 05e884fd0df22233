import type { JSX } from "preact";

import type { AxisState } from "../api/overview";
import { Badge, type Tone } from "./cards";

export const STATE_TONES: Record<AxisState, Tone> = {
  starting: "neutral",
  "not-ready": "warning",
  ready: "neutral",
  enabling: "accent",
  running: "good",
  stopping: "warning",
  fault: "danger",
};

export function StateBadge({ state }: { state: AxisState }): JSX.Element {
  return <Badge tone={STATE_TONES[state]}>{state.replace("-", " ")}</Badge>;
}
