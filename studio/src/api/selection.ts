/** The view, drive and axis on show. They live in the address, as #/VIEW/DRIVE/AXIS. */
import { Store } from "./store";

export interface Selection {
  view: string;
  drive: number;
  axis: number;
}

/** What the frame gives a view. It makes the view anew when any of this changes. */
export interface ViewProps {
  drive: number;
  axis: number;
  axisCount: number;
  model: string;
  lockstep: boolean;
}

function fromAddress(): Selection {
  const [, view = "", drive, axis] = location.hash.split("/");
  const count = (text = ""): number => (/^\d+$/.test(text) ? Number(text) : 0);
  return { view, drive: count(drive), axis: count(axis) };
}

export const selection = new Store(fromAddress());
addEventListener("hashchange", () => selection.set(fromAddress()));

export function select(change: Partial<Selection>): void {
  const { view, drive, axis } = { ...selection.value, ...change };
  location.hash = `/${view}/${drive}/${axis}`;
  selection.set({ view, drive, axis });
}
