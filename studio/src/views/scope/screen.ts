/** What each drive's scope shows. It outlives the view, so a capture is still there on return. */
import { useEffect, useRef } from "preact/hooks";

import {
  type Answer,
  connectionCount,
  driveName,
  drivePath,
  get,
  select,
  Store,
  useLive,
} from "../../api";
import { fixed } from "../../ui";
import { appended, type Capture, captureOf, lengthOf, type Recording } from "./capture";
import type { Mode } from "./setup";

export interface Status {
  state: "stopped" | "filling" | "waiting" | "triggered" | "rolling";
  mode: Mode;
  run: number;
  captures: number;
  samples: number;
  next_sample: number;
}

const STATUS_PERIOD_MS = 80;

class Screen {
  readonly capture = new Store<Capture | undefined>(undefined);
  /** Counts the captures that are no sequel to the one before, and so start with no zoom. */
  showing = 0;
  /** A file or a trip is on show, and stays until the user runs the scope again. */
  isHeld = false;
  private run = "";
  private fetched = "";
  private rolled?: Recording;

  constructor(private readonly drive: number) {}

  hold(capture: Capture): void {
    this.isHeld = true;
    this.run = this.fetched = "";
    this.showing++;
    this.capture.set(capture);
  }

  /** Fetches what the status has that is new. False if there was nothing. */
  async follow(status: Status): Promise<boolean> {
    const rolls = status.mode === "roll";
    const run = `${connectionCount.value}/${status.run}`;
    const count = rolls ? status.next_sample : status.captures;
    if (this.isHeld || count === 0 || this.fetched === `${run}/${count}`) return false;

    const earlier = rolls && run === this.run ? this.rolled : undefined;
    const query = earlier ? `?from=${(earlier.first_sample + lengthOf(earlier)) >>> 0}` : "";
    const fresh = await get<Recording>(drivePath(this.drive, "scope", "capture") + query);
    if (this.isHeld) return false;
    const recording = earlier ? appended(earlier, fresh, status.samples) : fresh;
    this.showing += run === this.run ? 0 : 1;
    [this.run, this.fetched, this.rolled] = [run, `${run}/${count}`, recording];

    const zero = rolls ? lengthOf(recording) - 1 : (recording.trigger_index ?? 0);
    const title = `${driveName(this.drive)} at ${fixed(recording.start_s + zero * recording.period_s, 3)} s`;
    const rollS = rolls ? (status.samples - 1) * recording.period_s : undefined;
    this.capture.set(captureOf(recording, title, rollS));
    return true;
  }
}

const screens = new Map<number, Screen>();

/** One for all drives, so that one drive can be laid over another. */
export const overlay = new Store<Capture | undefined>(undefined);

export function screenOf(drive: number): Screen {
  const screen = screens.get(drive) ?? new Screen(drive);
  screens.set(drive, screen);
  return screen;
}

/** The scope's status, while its captures go to the screen, one request at a time. */
export function useScope(drive: number): Answer<Status> {
  const answer = useLive<Status>(drivePath(drive, "scope"), STATUS_PERIOD_MS);
  const latest = useRef(answer.data);
  const isFetching = useRef(false);
  latest.current = answer.data;
  const catchUp = async (): Promise<void> => {
    isFetching.current = true;
    // A request fails if the scope has been armed anew meanwhile, and the next status tells that.
    while (
      latest.current &&
      (await screenOf(drive)
        .follow(latest.current)
        .catch(() => false))
    );
    isFetching.current = false;
  };
  useEffect(() => {
    if (!isFetching.current) void catchUp();
  }, [answer.data]);
  return answer;
}

/** Shows the trace of a trip in the Scope. */
export async function openTrip(
  drive: number,
  axis: number,
  trip: number,
  code: string,
): Promise<void> {
  const recording = await get<Recording>(drivePath(drive, "trips", trip));
  screenOf(drive).hold(captureOf(recording, `Trip ${trip} of ${driveName(drive)}: ${code}`));
  select({ view: "scope", drive, axis });
}
