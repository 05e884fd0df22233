/** What can be done to the world around a drive, for its firmware to notice. */
import type { JSX } from "preact";

import { drivePath, put, type ViewProps } from "../../api";
import { attempt, Button, Card, NumberField } from "../../ui";

const FRAMES_LOST = 3;

const MEANINGS: Record<string, string> = {
  jam: "The load is blocked",
  "encoder-cable": "The encoder's cable is pulled",
  "encoder-battery": "The encoder's battery is flat",
  "mains-loss": "The supply is cut",
  "mains-surge": "The supply is far too high",
  "phase-short": "Two motor leads touch",
  "phase-open": "A motor lead is broken",
  "phase-swap": "Two motor leads are swapped",
  overheat: "The cooling has failed",
  "regen-open": "The braking resistor is broken",
  sto: "The safe torque off inputs are open",
  "eeprom-fail": "Parameters cannot be stored",
  "link-down": "The bus cable is pulled",
  "frame-loss": `The next ${FRAMES_LOST} frames are lost`,
};

export function Faults(
  props: ViewProps & { faults: Record<string, boolean>; loadNm: number },
): JSX.Element {
  const { drive, axis } = props;
  const faults = Object.entries(props.faults);
  const injected = faults.filter(([, on]) => on);
  const set = (name: string, on: boolean): unknown => {
    const count = name === "frame-loss" ? FRAMES_LOST : undefined;
    return attempt(put(drivePath(drive, "faults", name), { on, axis, count }));
  };
  const clearAll = (): void => injected.forEach(([name]) => set(name, false));
  const actions = (
    <Button small disabled={injected.length === 0} onClick={clearAll}>Clear all</Button>
  );
  return (
    <Card title="Inject a fault" class="machine-faults" actions={actions}>
      <div class="machine-fault-list tone-danger">
        {faults.map(([name, on]) => (
          <Button
            key={name}
            small
            pressed={on}
            title={MEANINGS[name]}
            onClick={() => set(name, !on)}
          >
            {name} <span class="muted clip">{MEANINGS[name]}</span>
          </Button>
        ))}
      </div>
      <NumberField
        label="Outside load"
        unit="Nm"
        value={Number(props.loadNm.toPrecision(6))}
        onChange={(torque_nm) => attempt(put(drivePath(drive, "load"), { torque_nm, axis }))}
      />
    </Card>
  );
}
