/** The cards that set the scope up: its channels, its time base and its trigger. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Button, Card, type Choice, NumberField, SelectField } from "../../ui";
import { formatHertz, formatSeconds } from "./lines";
import {
  type Catalogue,
  hasLevel,
  labelOf,
  nameOn,
  PRESETS,
  type Quantity,
  quantityOf,
  type Setup,
  splitName,
  type Trigger,
  TRIGGERS,
} from "./setup";

const DIVIDERS = [1, 2, 4, 8, 16, 32, 64, 160, 320, 640, 3200, 32000];
const LENGTHS = [500, 1000, 2000, 4000, 8000, 16000, 32000];
const LARGEST_WORD = 0xffffffff;

export interface ControlsProps {
  catalogue: Catalogue;
  axis: number;
  axisCount: number;
  setup: Setup;
  onChange: (change: Partial<Setup>) => void;
}

/** The names of these quantities on every axis, those of the selected one first. */
function choicesOf(props: ControlsProps, quantities: Quantity[]): Choice<string>[] {
  const { catalogue, axis, axisCount } = props;
  const axes = [axis, ...Array(axisCount).keys()];
  const names = axes.flatMap((each) => quantities.map(({ name }) => nameOn(catalogue, name, each)));
  return [...new Set(names)].map((name) => {
    const unit = quantityOf(catalogue, name)?.unit;
    return { value: name, label: labelOf(catalogue, name) + (unit ? ` (${unit})` : "") };
  });
}

function PresetField({ catalogue, axis, setup, onChange }: ControlsProps): JSX.Element {
  const presets = PRESETS.map((preset) => ({
    ...preset,
    channels: preset.channels.map((base) => nameOn(catalogue, base, axis)),
  }));
  const preset = presets.find(({ channels }) => channels.join() === setup.channels.join());
  const choices = [
    ...(preset ? [] : [{ value: undefined, label: "Your own" }]),
    ...presets.map((each) => ({ value: each, label: each.label })),
  ];
  const choose = (chosen: typeof preset): void =>
    chosen && onChange({ channels: chosen.channels, divider: chosen.divider });
  return <SelectField label="Preset" choices={choices} value={preset} onChange={choose} />;
}

function ChosenChannel(props: ControlsProps & { name: string; label: string }): JSX.Element {
  const { name, label, setup: { channels }, onChange } = props;
  return (
    <li class="row">
      <span class="grow clip" title={name}>{label}</span>
      <Button
        kind="quiet"
        small
        aria-label={`Remove ${label}`}
        disabled={channels.length === 1}
        onClick={() => onChange({ channels: channels.filter((other) => other !== name) })}
      >
        ×
      </Button>
    </li>
  );
}

function Channels(props: ControlsProps): JSX.Element {
  const { catalogue, setup: { channels }, onChange } = props;
  const [picked, setPicked] = useState("");
  const all = choicesOf(props, catalogue.channels);
  const spare = all.filter(({ value }) => !channels.includes(value));
  const next = (spare.find(({ value }) => value === picked) ?? spare[0])?.value ?? "";
  const isFull = channels.length >= catalogue.most_channels;
  const count = <span class="muted">{channels.length} of {catalogue.most_channels}</span>;
  return (
    <Card title="Channels" actions={count}>
      <div class="form">
        <PresetField {...props} />
        <ul class="scope-channels" aria-label="Chosen channels">
          {channels.map((name) => {
            const label = all.find(({ value }) => value === name)?.label ?? name;
            return <ChosenChannel key={name} {...props} name={name} label={label} />;
          })}
        </ul>
        <div class="row scope-add">
          <SelectField
            label="Channel to add"
            hideLabel
            choices={spare}
            value={next}
            onChange={setPicked}
          />
          <Button disabled={isFull} onClick={() => onChange({ channels: [...channels, next] })}>
            Add
          </Button>
        </div>
      </div>
    </Card>
  );
}

function TimeBase({
  catalogue,
  setup: { divider, samples },
  onChange,
}: ControlsProps): JSX.Element {
  const rates = DIVIDERS.map((value) => ({ value, label: formatHertz(catalogue.tick_hz / value) }));
  const lengths = LENGTHS.map((value) => ({
    value,
    label: `${formatSeconds((value * divider) / catalogue.tick_hz)} (${value})`,
  }));
  return (
    <Card title="Time base">
      <div class="form">
        <SelectField
          label="Rate"
          choices={rates}
          value={divider}
          onChange={(to) => onChange({ divider: to })}
        />
        <SelectField
          label="Length"
          choices={lengths}
          value={samples}
          onChange={(to) => onChange({ samples: to })}
        />
      </div>
    </Card>
  );
}

function Triggering(props: ControlsProps): JSX.Element {
  const { catalogue, setup, onChange } = props;
  const { trigger, source } = setup;
  const ofBits = trigger === "bits";
  const sources = choicesOf(
    props,
    catalogue.channels.filter(({ kind }) => !ofBits || kind !== "number"),
  );
  const choose = (to: Trigger): void => {
    const needsWord = to === "bits" && quantityOf(catalogue, source)?.kind === "number";
    const word = nameOn(catalogue, "statusword", splitName(source)[1]);
    onChange({ trigger: to, source: needsWord ? word : source });
  };
  const number = (
    label: string,
    member: "level" | "mask" | "pattern" | "pretriggerPct",
    more: object,
  ): JSX.Element => (
    <NumberField
      label={label}
      value={setup[member]}
      onChange={(to) => onChange({ [member]: to })}
      {...more}
    />
  );
  const word = { whole: true, max: LARGEST_WORD, unit: "or 0x…" };
  return (
    <Card title="Trigger">
      <div class="form">
        <SelectField label="Type" choices={TRIGGERS} value={trigger} onChange={choose} />
        {(hasLevel(trigger) || ofBits) && (
          <SelectField
            label="Source"
            choices={sources}
            value={source}
            onChange={(to) => onChange({ source: to })}
          />
        )}
        {hasLevel(trigger) &&
          number("Level", "level", { unit: quantityOf(catalogue, source)?.unit })}
        {ofBits && number("Mask", "mask", { ...word, min: 1 })}
        {ofBits && number("Pattern", "pattern", { ...word, min: 0 })}
        {trigger !== "none" &&
          number("Pre-trigger", "pretriggerPct", { min: 0, max: 100, unit: "%" })}
      </div>
    </Card>
  );
}

export function Controls(props: ControlsProps): JSX.Element {
  return (
    <div class="stack scope-controls">
      <Channels {...props} />
      <TimeBase {...props} />
      <Triggering {...props} />
    </div>
  );
}
