/** What the alarm routes answer, and the words for it. */
import type { Tone } from "../../ui";

export interface Alarm {
  code: string;
  text: string;
  cure: string;
  number: number;
  error_code: number;
  reaction: "warn" | "stop" | "cut";
  cleared_by: "reset" | "restart" | "itself";
}

export interface PresentAlarm extends Alarm {
  axis: number;
  cause_present: boolean;
  injected: boolean;
}

export interface PastAlarm extends Alarm {
  axis: number;
  uptime_s: number;
  values: Record<string, number>;
  trip: number | null;
}

export interface Trip extends Alarm {
  axis: number;
  trip: number;
  time_s: number;
  complete: boolean;
}

export interface Alarms {
  present: PresentAlarm[];
  history: PastAlarm[];
  trips: Trip[];
}

export const REACTIONS: Record<Alarm["reaction"], string> = {
  warn: "warning",
  stop: "stops the motor",
  cut: "cuts the power",
};

export const CLEARINGS: Record<Alarm["cleared_by"], string> = {
  reset: "a reset clears it",
  restart: "needs a restart",
  itself: "goes with its cause",
};

export function toneOf(alarm: Alarm): Tone {
  return alarm.reaction === "warn" ? "warning" : "danger";
}
