/** The names that CiA 402 gives to the modes, and to the bits of its two words in each mode. */
type BitNames = Record<number, string>;

interface Mode {
  name: string;
  control?: BitNames;
  status?: BitNames;
}

const CONTROL_BITS: BitNames = {
  0: "switch on",
  1: "enable voltage",
  2: "no quick stop",
  3: "enable operation",
  7: "fault reset",
  8: "halt",
};

const STATUS_BITS: BitNames = {
  0: "ready to switch on",
  1: "switched on",
  2: "operation enabled",
  3: "fault",
  4: "voltage enabled",
  5: "no quick stop",
  6: "switch on disabled",
  7: "warning",
  9: "remote",
  10: "target reached",
  11: "internal limit",
};

const FOLLOWS = "follows the target";
const MODES: Record<number, Mode> = {
  0: { name: "no mode" },
  1: {
    name: "profile position",
    control: { 4: "new set-point", 5: "change at once", 6: "relative", 9: "change on set-point" },
    status: { 12: "set-point taken", 13: "following error" },
  },
  3: { name: "profile velocity", status: { 12: "speed is zero", 13: "too much slip" } },
  4: { name: "profile torque" },
  6: {
    name: "homing",
    control: { 4: "start homing" },
    status: { 12: "homing attained", 13: "homing error" },
  },
  7: {
    name: "interpolated position",
    control: { 4: "interpolate" },
    status: { 12: "interpolating", 13: "following error" },
  },
  8: { name: "cyclic position", status: { 12: FOLLOWS, 13: "following error" } },
  9: { name: "cyclic velocity", status: { 12: FOLLOWS } },
  10: { name: "cyclic torque", status: { 12: FOLLOWS } },
};

export interface Bit {
  number: number;
  name: string;
  on: boolean;
}

/** Those that have a name in this mode, and any other that is set. */
function bitsOf(word: number, names: BitNames): Bit[] {
  return Array.from({ length: 16 }, (_, number) => ({
    number,
    name: names[number] ?? "no standard use",
    on: ((word >> number) & 1) === 1,
  })).filter(({ number, on }) => on || number in names);
}

export const modeName = (mode: number): string => MODES[mode]?.name ?? "the maker's";

export function controlBits(word: number, mode: number): Bit[] {
  return bitsOf(word, { ...CONTROL_BITS, ...MODES[mode]?.control });
}

export function statusBits(word: number, mode: number): Bit[] {
  return bitsOf(word, { ...STATUS_BITS, ...MODES[mode]?.status });
}
