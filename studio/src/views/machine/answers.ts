/** What the view's routes answer: see docs/http.md. */
import type { AxisState, AxisSummary, DriveSummary } from "../../api";

export interface Terminal {
  name: string;
  on: boolean;
  functions: { axis: number; name: string; inverted: boolean }[];
}

export interface Profile {
  in_command: boolean;
  state: string;
  mode: number;
  controlword: number;
  statusword: number;
}

export interface Condition extends Omit<DriveSummary, "axes"> {
  title: string;
  state: AxisState;
  why_not_moving: string[];
  cia402: Profile | null;
  inputs: Terminal[];
  outputs: Terminal[];
  faults: Record<string, boolean>;
  load_nm: number;
}

export type SwitchName = "home" | "positive_limit" | "negative_limit";

/** An end that is null is infinitely far. */
export interface Span {
  from_rev: number | null;
  to_rev: number | null;
}

export interface Rig {
  rated_speed_rpm: number;
  rated_torque_nm: number;
  gravity_nm: number;
  has_load: boolean;
  has_tip: boolean;
  has_beam: boolean;
  has_brake: boolean;
  stops: Span | null;
  switches: Partial<Record<SwitchName, Span>>;
}

export interface AxisMechanics extends AxisSummary {
  load_rev: number;
  tip_rev: number;
  winding_degrees: number;
  link_v: number;
  brake_holds: boolean;
  jammed: boolean;
  pressed: SwitchName[];
}

export interface Mechanics {
  rig: Rig;
  axes: AxisMechanics[];
}

export interface LogLine {
  time_s: number;
  text: string;
  times: number;
}
