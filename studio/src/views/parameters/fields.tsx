/** A raw value by its parts: its list of choices, and its named runs of bits. */
import type { JSX } from "preact";

import { CheckField, NumberField, SelectField } from "../../ui";
import { bitsOf, type Field, fieldValue, type Row } from "./table";

interface FieldsProps {
  row: Row;
  raw: number;
  onChange: (raw: number) => void;
}

function withField(row: Row, field: Field, raw: number, part: number): number {
  if (field.width === 0) return part;
  return bitsOf(row, raw) + (part - fieldValue(field, raw)) * 2 ** field.shift;
}

function FieldEditor(props: FieldsProps & { field: Field }): JSX.Element {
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

export function Fields(props: FieldsProps): JSX.Element | null {
  if (props.row.fields.length === 0) return null;
  return (
    <div class="parameters-fields">
      {fieldsOf(props.row).map((field, at) => <FieldEditor key={at} {...props} field={field} />)}
    </div>
  );
}
