/**
 * This page as an operator. Its hold on an axis outlives the view, so that a run goes on while the
 * scope is watched; it ends with the page or the connection. Failing that, the drive ends it.
 */
import { connection, drivePath, request, Sequence } from "../../api";
import { attempt } from "../../ui";

export interface Segment {
  position: number;
  speed_rpm: number;
  wait_s: number;
}

/** An axis, as GET /api/drives/N/manual tells of it. */
export interface Manual {
  holder: "panel" | "parameter" | "http" | null;
  operator: number | null;
  enabled: boolean;
  task: "jog" | "segments" | "table" | "homing" | null;
  outcome: Outcome | null;
  segment: number;
  cycles_done: number;
  uptime_s: number;
  position_rev: number;
  position_units: number;
  speed_rpm: number;
  torque_pct: number;
  jog_rpm: number;
  max_rpm: number;
  table: { relative: boolean; segments: (Segment & { key: string | null })[] } | null;
  homing: {
    method_key: string | null;
    fast_rpm: number;
    slow_rpm: number;
    objection: string | null;
    homed: boolean;
  };
}

export type Outcome =
  | "done"
  | "stopped"
  | "lease-ended"
  | "at-limit"
  | "interrupted"
  | "homing-failed";

type Verb = "take" | "renew" | "enable" | "jog" | "move" | "run" | "home" | "stop" | "release";

const RENEWAL_MS = 1000;
const JOG_LEASE_S = 0.5;

/** Tells this page from another that looks at the same drive. */
const NUMBER = 1 + Math.floor(Math.random() * 999_999_998);

export const isOurs = (manual: Manual): boolean => manual.operator === NUMBER;

export class Operator {
  private readonly requests = new Sequence();
  private renewal?: ReturnType<typeof setInterval>;

  constructor(
    private readonly drive: number,
    private readonly axis: number,
  ) {}

  /** A refusal becomes a toast, and gives undefined. */
  ask(verb: Verb, members: object = {}): Promise<Manual | undefined> {
    return attempt(this.send(verb, members));
  }

  async take(): Promise<void> {
    if ((await this.ask("take")) !== undefined) {
      clearInterval(this.renewal);
      this.renewal = setInterval(() => this.renew(), RENEWAL_MS);
    }
  }

  giveBack(): void {
    if (this.renewal !== undefined) {
      this.forget();
      this.send("release").catch(() => undefined); // unheard, the hold runs out
    }
  }

  /** Call it again and again: each call is good for half a second. */
  jog(members: object, isRenewal: boolean): void {
    if (!isRenewal || !this.requests.isBusy) {
      void this.ask("jog", { ...members, lease_s: JOG_LEASE_S });
    }
  }

  endJog(): void {
    this.send("stop").catch(() => undefined); // unheard, the jog runs out
  }

  private renew(): void {
    if (!this.requests.isBusy) this.send("renew").catch(() => this.forget());
  }

  private forget(): void {
    clearInterval(this.renewal);
    this.renewal = undefined;
  }

  private send(verb: Verb, members: object = {}): Promise<Manual> {
    const path = drivePath(this.drive, "manual", verb);
    const body = { axis: this.axis, operator: NUMBER, ...members };
    return this.requests.add(() => request("POST", path, body, { keepalive: true }));
  }
}

const operators = new Map<string, Operator>();

export function operatorOf(drive: number, axis: number): Operator {
  const key = `${drive}/${axis}`;
  const operator = operators.get(key) ?? new Operator(drive, axis);
  operators.set(key, operator);
  return operator;
}

const giveAllBack = (): void => operators.forEach((operator) => operator.giveBack());
addEventListener("pagehide", giveAllBack);
connection.listen(() => connection.value === "lost" && giveAllBack());
