/** A model's table as the server gives it, and what a raw value means by it. */
export type Value = number | string | null;

/** The whole value's choices if `width` is 0, and else a run of bits. */
export interface Field {
  name: string | null;
  shift: number;
  width: number;
  open: boolean;
  choices: { value: number; name: string }[];
}

export interface Row {
  key: string;
  index: string | null;
  sub: number | null;
  modbus: string | null;
  type: string;
  min: number | null;
  max: number | null;
  unit: string | null;
  access: "ro" | "rw" | "wo";
  effect: "acts" | "monitor" | "inert" | "missing";
  name: string | null;
  group: string;
  note: string | null;
  applies: "now" | "stop" | "restart" | "preop" | "homing";
  when: ("disabled" | "stopped" | "unlocked" | "preop")[];
  per_axis: boolean;
  command: boolean;
  /** For each axis; empty for what a drive does not store. */
  factory: number[];
  fields: Field[];
}

export interface Values {
  values: Record<string, Value>;
  waiting: string[];
}

/** A row on the selected axis, as it is now. */
export interface Parameter {
  row: Row;
  /** With its @AXIS. */
  key: string;
  value: Value;
  factory: number | undefined;
  isChanged: boolean;
  isWaiting: boolean;
}

export function parametersOf(rows: Row[], { values, waiting }: Values, axis: number): Parameter[] {
  const waits = new Set(waiting);
  return rows.map((row) => {
    const key = row.per_axis && axis > 0 ? `${row.key}@${axis}` : row.key;
    const value = values[key] ?? null;
    const factory = row.factory[row.per_axis ? axis : 0];
    const isChanged = factory !== undefined && value !== factory;
    return { row, key, value, factory, isChanged, isWaiting: waits.has(key) };
  });
}

export function isIdle(row: Row): boolean {
  return row.effect === "inert" || row.effect === "missing";
}

export function fieldValue({ shift, width }: Field, raw: number): number {
  return width === 0 ? raw : (raw >>> shift) % 2 ** width;
}

/** The bits of a raw value, without its sign. */
export function bitsOf(row: Row, raw: number): number {
  return raw < 0 ? raw + 2 ** Number(row.type.slice(1)) : raw;
}

function hexOf(row: Row, raw: number): string {
  const digits = Number(row.type.slice(1)) / 4;
  return `0x${bitsOf(row, raw).toString(16).toUpperCase().padStart(digits, "0")}`;
}

/** In hex where the digits mean more than the number: runs of bits, PDO entries and COB-IDs. */
export function spell(row: Row, value: Value | undefined): string {
  if (typeof value !== "number") return value ?? "";
  const isOfBus = row.type === "u32" && row.unit === null && /^0x1[0468A]/.test(row.index ?? "");
  const hasBits = row.fields.some(({ width }) => width > 0);
  return isOfBus || hasBits ? hexOf(row, value) : String(value);
}

/** 250 in units of "0.1 Hz" is "25 Hz". */
export function scaled(value: number, unit: string | null): string {
  const parts = /^(\d+(?:\.\d+)?)(?![\d./]) *(.*)$/.exec(unit ?? "");
  const [, factor = "1", rest = unit ?? ""] = parts ?? [];
  return `${Number((value * Number(factor)).toPrecision(12))} ${rest}`.trim();
}

function choiceName(field: Field, raw: number): string | undefined {
  return field.choices.find(({ value }) => value === fieldValue(field, raw))?.name;
}

/** Zero in a field with no more choices than this only means "off". */
const SWITCH_CHOICES = 2;

/** The name of its choice, the fields that are not off, or the value in its plain unit. */
export function meaning(row: Row, value: Value | undefined): string {
  if (typeof value !== "number") return "";
  const names = row.fields.flatMap((field) => {
    const part = fieldValue(field, value);
    if (field.width === 0) return choiceName(field, value) ?? [];
    if (part === 0 && field.choices.length <= SWITCH_CHOICES) return [];
    if (field.width === 1) return field.name ?? [];
    return `${field.name}: ${choiceName(field, value) ?? part}`;
  });
  if (names.length > 0) return row.fields[0]?.width === 0 ? `${names[0]}` : names.join("; ");
  return row.unit === null ? "" : scaled(value, row.unit);
}

export function objectOf(row: Row): string | undefined {
  const sub = row.sub?.toString(16).toUpperCase().padStart(2, "0");
  return row.index === null ? undefined : `${row.index.slice(2)}:${sub}`;
}

/** Letter case never counts, and "_", "." and "-" are one character, as on the command line. */
function plain(text: string): string {
  return text.toLowerCase().replace(/[_-]/g, ".");
}

/** A test for rows that have every word of the search. */
export function searchFor(text: string): (row: Row) => boolean {
  const words = plain(text).split(/\s+/).filter(Boolean).map((word) =>
    word.replace(/^0x/, "").replace(/^([\da-f]{4})h/, "$1"));
  return (row) => {
    if (words.length === 0) return true;
    const all = plain([row.key, row.name, row.group, objectOf(row), row.modbus].join(" "));
    return words.every((word) => all.includes(word));
  };
}
