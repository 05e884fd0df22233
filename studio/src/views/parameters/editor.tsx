/** One parameter: its value to edit, and all that its row says. Only Write sends anything. */
import type { JSX, RefObject } from "preact";
import { useState } from "preact/hooks";

import { messageOf } from "../../api";
import { Button, CheckField, Notice, NumberField, SelectField } from "../../ui";
import {
  bitsOf,
  type Field,
  fieldValue,
  isIdle,
  meaning,
  objectOf,
  type Parameter,
  type Row,
  scaled,
  spell,
} from "./table";

const MOMENTS = {
  now: "at once",
  stop: "at the next standstill",
  restart: "at the next restart, once it is saved",
  preop: "when the bus next goes to PreOP",
  homing: "at the next homing, or when the bus next goes to PreOP",
};

const NEEDS = {
  disabled: "the servo off",
  stopped: "the motor at rest",
  unlocked: "the maker's password",
  preop: "the bus in PreOP",
};

function withField(row: Row, field: Field, raw: number, part: number): number {
  if (field.width === 0) return part;
  return bitsOf(row, raw) + (part - fieldValue(field, raw)) * 2 ** field.shift;
}

function FieldEditor(props: {
  row: Row;
  field: Field;
  raw: number;
  onChange: (raw: number) => void;
}): JSX.Element {
  const { row, field, raw } = props;
  const { shift, width } = field;
  const value = fieldValue(field, raw);
  const bits = width === 1 ? `bit ${shift}` : `bits ${shift}–${shift + width - 1}`;
  const shared = {
    label: width === 0 ? "Choice" : `${field.name} (${bits})`,
    disabled: row.access === "ro",
  };
  const change = (part: number): void => props.onChange(withField(row, field, raw, part));
  if (width === 1) {
    return <CheckField {...shared} value={value === 1} onChange={(on) => change(Number(on))} />;
  }
  if (field.choices.length === 0) {
    const most = 2 ** width - 1;
    return <NumberField {...shared} whole min={0} max={most} value={value} onChange={change} />;
  }
  const names = new Map(field.choices.map((choice) => [choice.value, choice.name]));
  if (!names.has(value)) names.set(value, field.open ? "another value" : "not a choice");
  const choices = [...names].map(([each, name]) => ({ value: each, label: `${each}: ${name}` }));
  return <SelectField {...shared} choices={choices} value={value} onChange={change} />;
}

/** Where several settings share the whole value, their choices make one list. */
function fieldsOf(row: Row): Field[] {
  const wholes = row.fields.filter(({ width }) => width === 0);
  const choices = wholes.flatMap((field) => field.choices).reverse();
  choices.sort((one, other) => one.value - other.value);
  const whole = wholes.slice(0, 1).map((field) => ({ ...field, choices }));
  return [...whole, ...row.fields.filter(({ width }) => width > 0)];
}

function Facts({ parameter: { row, factory } }: { parameter: Parameter }): JSX.Element {
  const { min, max, unit } = row;
  const isWritable = row.access !== "ro";
  const inUnit = min !== null && max !== null && /^\d/.test(unit ?? "")
    ? ` (${scaled(min, unit)} to ${scaled(max, unit)})`
    : "";
  const facts = {
    Unit: unit,
    Range: isWritable && `${spell(row, min)} to ${spell(row, max)}${inUnit}`,
    Factory: [spell(row, factory), meaning(row, factory)].filter(Boolean).join(" · "),
    Acts: isWritable && !isIdle(row) && MOMENTS[row.applies],
    Needs: row.when.map((need) => NEEDS[need]).join(", "),
    Kind: `${row.type}, ${!isWritable ? "read-only" : row.command ? "a command" : "writable"}`,
    Object: objectOf(row),
    Register: row.modbus,
  };
  return (
    <dl class="parameters-facts">
      {Object.entries(facts).map(([name, fact]) => fact && [
        <dt key={name} class="muted">{name}</dt>,
        <dd key={`${name} is`}>{fact}</dd>,
      ])}
    </dl>
  );
}

export interface EditorProps {
  parameter: Parameter;
  /** The text goes as it is, so that a refusal is the drive's own. */
  onWrite: (text: string) => Promise<void>;
  onLeave: () => void;
  inputRef: RefObject<HTMLInputElement>;
}

export function Editor({ parameter, onWrite, onLeave, inputRef }: EditorProps): JSX.Element {
  const { row, value, factory } = parameter;
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const text = draft ?? spell(row, value);
  const typed = text.trim() === "" || !Number.isFinite(Number(text)) ? undefined : Number(text);
  const edit = (next: string | undefined): void => {
    setDraft(next);
    setRefusal(undefined);
  };
  const write = (written: string): void => {
    onWrite(written).then(() => edit(undefined), (error) => setRefusal(messageOf(error)));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    edit(undefined);
    onLeave();
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (row.access !== "ro") write(text);
  };
  return (
    <form class="stack parameters-editor" onSubmit={onSubmit} onKeyDown={onKeyDown}>
      <h3>{row.name}</h3>
      <div class="row">
        <input
          class="input grow mono"
          ref={inputRef}
          aria-label="Raw value"
          aria-invalid={refusal !== undefined}
          readOnly={row.access === "ro"}
          spellcheck={false}
          value={text}
          onInput={(event) => edit(event.currentTarget.value)}
        />
        {row.access !== "ro" && <Button kind="primary" type="submit">Write</Button>}
        {parameter.isChanged && <Button onClick={() => write(String(factory))}>To factory</Button>}
      </div>
      {row.unit !== null && typed !== undefined && <p class="muted">= {scaled(typed, row.unit)}</p>}
      {refusal !== undefined && <Notice tone="danger">{refusal}</Notice>}
      {parameter.isWaiting && (
        <Notice tone="warning">Not yet in force: it acts {MOMENTS[row.applies]}.</Notice>
      )}
      {isIdle(row) && (
        <Notice tone="neutral">
          {row.effect === "inert" ? "Inert" : "Not simulated"}: {row.note}.
        </Notice>
      )}
      {row.fields.length > 0 && (
        <div class="parameters-fields">
          {fieldsOf(row).map((field, at) => (
            <FieldEditor
              key={at}
              row={row}
              field={field}
              raw={typed ?? 0}
              onChange={(raw) => edit(spell(row, raw))}
            />
          ))}
        </div>
      )}
      <Facts parameter={parameter} />
    </form>
  );
}
