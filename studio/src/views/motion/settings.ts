/** What has been typed into the view. It stays for as long as the page does. */
import { Store, useStore } from "../../api";
import type { Manual, Operator, Segment } from "./operator";

export type Unit = "rev" | "units";

export interface Settings {
  unit: Unit;
  speedRpm: number;
  accelerationRpmS: number;
  /** Until it is typed, the drive's own. */
  jogRpm?: number;
  target: number;
  stroke: number;
  dwellS: number;
  /** 0: until a stop. */
  strokeCycles: number;
  usesTable: boolean;
  segments: Segment[];
  segmentsAreRelative: boolean;
  segmentCycles: number;
}

const settings = new Store<Settings>({
  unit: "rev",
  speedRpm: 300,
  accelerationRpmS: 5000,
  target: 1,
  stroke: 2,
  dwellS: 0.3,
  strokeCycles: 0,
  usesTable: true,
  segments: [
    { position: 2, speed_rpm: 600, wait_s: 0.2 },
    { position: 1, speed_rpm: 150, wait_s: 0.2 },
    { position: -3, speed_rpm: 900, wait_s: 0.5 },
  ],
  segmentsAreRelative: true,
  segmentCycles: 1,
});

export const useSettings = (): Settings => useStore(settings);

export function change(changes: Partial<Settings>): void {
  settings.set({ ...settings.value, ...changes });
}

/** For a NumberField or a CheckField: `<NumberField {...bound("target")} />`. */
export function bound<Name extends keyof Settings>(
  name: Name,
): { value: Settings[Name]; onChange: (value: Settings[Name]) => void } {
  return { value: settings.value[name], onChange: (value) => change({ [name]: value }) };
}

/** For a click, which may come before the redraw for a field that has just lost the focus. */
export const current = (): Settings => settings.value;

/** The members that moves and runs share. */
export function coordinates(relative: boolean): object {
  const { unit, accelerationRpmS } = settings.value;
  return { unit, relative, acceleration_rpm_s: accelerationRpmS };
}

export const MOST_CYCLES = 65535;
export const LEAST_RPM = 0.01;

/** What each card of commands is given. */
export interface CommandProps {
  operator: Operator;
  manual: Manual;
  /** This page holds the axis, and has enabled it. */
  mayMove: boolean;
}
