/** What the user asks of the scope, and the request that it becomes. */
export interface Quantity {
  name: string;
  label: string;
  unit: string;
  kind: "number" | "code" | "bits";
  per_axis: boolean;
}

export interface Catalogue {
  tick_hz: number;
  most_channels: number;
  most_samples: number;
  channels: Quantity[];
}

export type Mode = "single" | "normal" | "roll";

export const TRIGGERS = [
  { value: "none", label: "None: at once" },
  { value: "rising", label: "Rising edge" },
  { value: "falling", label: "Falling edge" },
  { value: "either", label: "Either edge" },
  { value: "above", label: "Above the level" },
  { value: "below", label: "Below the level" },
  { value: "bits", label: "Bit pattern" },
  { value: "alarm", label: "New alarm" },
  { value: "manual", label: "Only when forced" },
] as const;
export type Trigger = (typeof TRIGGERS)[number]["value"];

export interface Setup {
  channels: string[];
  divider: number;
  samples: number;
  trigger: Trigger;
  source: string;
  level: number;
  mask: number;
  pattern: number;
  pretriggerPct: number;
}

export const PRESETS: { label: string; divider: number; channels: string[] }[] = [
  {
    label: "Speed loop",
    divider: 8,
    channels: ["speed_command_rpm", "speed_rpm", "torque_command_nm", "torque_nm"],
  },
  {
    label: "Position loop",
    divider: 8,
    channels: [
      "position_command_rev",
      "position_rev",
      "following_error_deg",
      "speed_rpm",
      "torque_nm",
    ],
  },
  {
    label: "Current loop",
    divider: 1,
    channels: ["current_q_command_a", "current_q_a", "current_d_a", "voltage_q_v", "voltage_d_v"],
  },
  {
    label: "Phases",
    divider: 1,
    channels: [
      "current_u_a",
      "current_v_a",
      "current_w_a",
      "duty_u_pct",
      "duty_v_pct",
      "duty_w_pct",
    ],
  },
  {
    label: "Master",
    divider: 8,
    channels: ["target_units", "position_units", "controlword", "statusword", "mode"],
  },
  {
    label: "Enable and brake",
    divider: 8,
    channels: ["inputs", "state", "gates_on", "brake_released", "speed_rpm"],
  },
  {
    label: "Supply and heat",
    divider: 32,
    channels: ["link_v", "regen_on", "speed_rpm", "torque_pct", "overload_pct"],
  },
];

export function splitName(name: string): [base: string, axis: number] {
  const [, base = name, axis = 0] = /^(.*)@(\d+)$/.exec(name) ?? [];
  return [base, Number(axis)];
}

export function quantityOf(catalogue: Catalogue, name: string): Quantity | undefined {
  const [base] = splitName(name);
  return catalogue.channels.find((quantity) => quantity.name === base);
}

export function nameOn(catalogue: Catalogue, base: string, axis: number): string {
  return axis > 0 && quantityOf(catalogue, base)?.per_axis ? `${base}@${axis}` : base;
}

/** A name that the catalogue lacks comes from a file, and stands for itself. */
export function labelOf(catalogue: Catalogue, name: string): string {
  const label = quantityOf(catalogue, name)?.label;
  const [, axis] = splitName(name);
  return label === undefined ? name : axis > 0 ? `${label}, axis ${axis}` : label;
}

export function firstSetup(catalogue: Catalogue, axis: number): Setup {
  const { channels = [], divider = 1 } = PRESETS[0] ?? {};
  return {
    channels: channels.map((base) => nameOn(catalogue, base, axis)),
    divider,
    samples: 4000,
    trigger: "none",
    source: nameOn(catalogue, "speed_rpm", axis),
    level: 100,
    mask: 1,
    pattern: 1,
    pretriggerPct: 25,
  };
}

export function hasLevel(trigger: Trigger): boolean {
  return ["rising", "falling", "either", "above", "below"].includes(trigger);
}

export function orderOf(setup: Setup, mode: Mode, alarmSource: string): object {
  const { channels, divider, samples, trigger, source, level, mask, pattern } = setup;
  const sweep = { mode, channels, divider, samples };
  if (mode === "roll" || trigger === "none") return sweep;
  return {
    ...sweep,
    trigger,
    pretrigger_pct: setup.pretriggerPct,
    ...(hasLevel(trigger) && { source, level }),
    ...(trigger === "bits" && { source, mask, pattern }),
    ...(trigger === "alarm" && { source: alarmSource }),
  };
}
