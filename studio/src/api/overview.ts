/** The whole machine at a glance, which the frame keeps up to date for everyone. */
import { watch } from "./live";
import { Store } from "./store";

export type AxisState =
  | "starting"
  | "not-ready"
  | "ready"
  | "enabling"
  | "running"
  | "stopping"
  | "fault";

export interface AxisSummary {
  state: AxisState;
  shaft: { position_rev: number; speed_rpm: number; torque_nm: number };
}

export interface DriveSummary {
  model: string;
  alias?: string;
  alarm: { code: string; text: string } | null;
  ethercat?: { state: string; al_status_code: number; station_address: number };
  canopen?: { state: string; node_id: number; bit_rate: number };
  axes: AxisSummary[];
}

export interface Overview {
  time_s: number;
  clock: "realtime" | "lockstep";
  drives: DriveSummary[];
}

const PERIOD_MS = 100;
/** A larger machine is asked less often, so that looking at it costs no more. */
const DRIVES_PER_PERIOD = 64;

export const overview = new Store<Overview | undefined>(undefined);

function follow(periodMs: number): void {
  const stop = watch<Overview>("/api/overview", periodMs, ({ data }) => {
    overview.set(data);
    const fittingMs = PERIOD_MS * Math.ceil((data?.drives.length ?? 1) / DRIVES_PER_PERIOD);
    if (fittingMs !== periodMs) {
      stop();
      follow(fittingMs);
    }
  });
}

export function startOverview(): void {
  follow(PERIOD_MS);
}

export function driveName(drive: number): string {
  return overview.value?.drives[drive]?.alias ?? `Drive ${drive}`;
}

export function axisName(drive: number, axis: number, axisCount: number): string {
  return axisCount > 1 ? `${driveName(drive)} · axis ${axis}` : driveName(drive);
}
