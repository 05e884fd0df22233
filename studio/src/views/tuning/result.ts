/** What the tuning routes answer. */
export interface Change {
  key: string;
  name: string;
  unit: string;
  before: number;
  after: number;
}

export interface Curve {
  hz: number[];
  gain_db: number[];
  phase_deg: number[];
}

/** The axis with one set of gains. An unstable loop has only its open loop. */
export interface Portrait {
  measured: boolean;
  open_loop: Curve;
  closed_loop?: Curve;
  step?: { time_ms: number[]; speed_pct: number[] };
  move?: { time_ms: number[]; error_deg: number[] };
}

export interface Result {
  rows: [label: string, first: string, second: string][];
  parameters: Change[];
  plots: { mechanics: Curve; before: Portrait; after?: Portrait; band_deg?: number };
  settling_ms_before?: number;
  settling_ms_after?: number;
}

export interface Job {
  number: number;
  state: "none" | "running" | "done" | "failed" | "cancelled";
  job?: "bode" | "tune";
  axis?: number;
  stages?: { name: string; result: string; done: number; total: number }[];
  failure?: string;
}
