/** The keys. The drive is told which are down, again and again, or else it lets them go itself. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { drivePath, request, Sequence } from "../../api";
import { attempt, HoldButton } from "../../ui";

export type KeyName = "axis" | "mode" | "up" | "down" | "shift" | "set";

export interface Key {
  name: KeyName;
  legend: string;
  does: { press?: string; long?: string; hold?: string };
}

const LEASE_S = 0.5;
/** One step of the clock must be able to hold a long press. */
const LOCKSTEP_LEASE_S = 1.5;
const RENEWAL_MS = 120;

export const HOTKEYS: Record<KeyName, { key: string; shown: string }> = {
  axis: { key: "a", shown: "a" },
  mode: { key: "m", shown: "m" },
  up: { key: "ArrowUp", shown: "↑" },
  down: { key: "ArrowDown", shown: "↓" },
  shift: { key: "ArrowLeft", shown: "←" },
  set: { key: "s", shown: "s" },
};

class Fingers {
  private readonly down = new Set<KeyName>();
  private readonly requests = new Sequence();

  constructor(
    private readonly path: string,
    private readonly leaseS: number,
  ) {}

  hold(name: KeyName): void {
    if (!this.down.has(name) || !this.requests.isBusy) {
      this.down.add(name);
      this.tell();
    }
  }

  release(name: KeyName): void {
    this.down.delete(name);
    this.tell();
  }

  private tell(): void {
    const body = { keys: [...this.down], lease_s: this.leaseS };
    void attempt(this.requests.add(() => request("PUT", this.path, body, { keepalive: true })));
  }
}

export function Keypad(props: { drive: number; lockstep: boolean; keys: Key[] }): JSX.Element {
  const fingers = useMemo(() => {
    const leaseS = props.lockstep ? LOCKSTEP_LEASE_S : LEASE_S;
    return new Fingers(drivePath(props.drive, "panel", "keys"), leaseS);
  }, [props.drive, props.lockstep]);
  return (
    <div class="panel-keys" role="group" aria-label="Keys">
      {props.keys.map(({ name, legend }) => (
        <HoldButton
          key={name}
          class={legend.length > 1 ? "panel-key worded" : "panel-key"}
          aria-label={name.toUpperCase()}
          hotkey={{ key: HOTKEYS[name].key, does: `The panel's ${name.toUpperCase()} key` }}
          repeatMs={RENEWAL_MS}
          onHold={() => fingers.hold(name)}
          onRelease={() => fingers.release(name)}
        >
          {legend}
        </HoldButton>
      ))}
    </div>
  );
}
