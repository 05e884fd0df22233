/** Inputs, each with its label. Put them in a `row`, or in a `form` for one under another. */
import type { ComponentChildren, JSX, Ref } from "preact";
import { useState } from "preact/hooks";

import type { Choice } from "./buttons";

interface Labelled {
  label: string;
  /** Leaves the label to screen readers. */
  hideLabel?: boolean;
  disabled?: boolean;
}

interface Editing<T> extends Labelled {
  value: T;
  onChange: (value: T) => void;
}

export function Field(props: Labelled & { children: ComponentChildren }): JSX.Element {
  return (
    <label class="field">
      <span class={props.hideLabel ? "unseen" : "field-label"}>{props.label}</span>
      {props.children}
    </label>
  );
}

/** Tells every keystroke. */
export function TextField(
  props: Editing<string> & { placeholder?: string; inputRef?: Ref<HTMLInputElement> },
): JSX.Element {
  return (
    <Field {...props}>
      <input
        class="input grow"
        ref={props.inputRef}
        value={props.value}
        placeholder={props.placeholder}
        disabled={props.disabled}
        spellcheck={false}
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
    </Field>
  );
}

interface Range {
  min?: number;
  max?: number;
  whole?: boolean;
}

function objection(text: string, { min, max, whole }: Range): string | undefined {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value)) return "not a number";
  if (whole && !Number.isInteger(value)) return "not a whole number";
  if (min !== undefined && value < min) return `at least ${min}`;
  return max !== undefined && value > max ? `at most ${max}` : undefined;
}

/** Tells a valid number on Enter, or when the focus leaves. Escape takes the typing back. */
export function NumberField(props: Editing<number> & Range & { unit?: string }): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const error = draft === undefined ? undefined : objection(draft, props);
  const commit = (text: string): void => {
    if (objection(text, props) !== undefined) return;
    setDraft(undefined);
    if (Number(text) !== props.value) props.onChange(Number(text));
  };
  return (
    <Field {...props}>
      <input
        class="input number"
        inputMode="decimal"
        aria-label={props.label}
        aria-invalid={error !== undefined}
        value={draft ?? String(props.value)}
        disabled={props.disabled}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={(event) => draft !== undefined && commit(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key === "Enter") commit(event.currentTarget.value);
          if (event.key === "Escape") setDraft(undefined);
        }}
      />
      {props.unit && <span class="field-unit">{props.unit}</span>}
      {error && <span class="field-error" role="alert">{error}</span>}
    </Field>
  );
}

export function SelectField<T>(props: Editing<T> & { choices: readonly Choice<T>[] }): JSX.Element {
  const choose = (index: number): void => {
    const choice = props.choices[index];
    if (choice) props.onChange(choice.value);
  };
  return (
    <Field {...props}>
      <select
        class="input"
        aria-label={props.label}
        disabled={props.disabled}
        value={props.choices.findIndex(({ value }) => value === props.value)}
        onChange={(event) => choose(event.currentTarget.selectedIndex)}
      >
        {props.choices.map(({ label }, index) => (
          <option key={index} value={index}>{label}</option>
        ))}
      </select>
    </Field>
  );
}

export function CheckField(props: Editing<boolean>): JSX.Element {
  return (
    <label class="field">
      <input
        type="checkbox"
        checked={props.value}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <span class={props.hideLabel ? "unseen" : undefined}>{props.label}</span>
    </label>
  );
}
