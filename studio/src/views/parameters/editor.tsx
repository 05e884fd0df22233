/** One parameter: its value to edit, and all that its row says. Only Write sends anything. */
import type { JSX, RefObject } from "preact";
import { useState } from "preact/hooks";

import { messageOf } from "../../api";
import { Button, Notice } from "../../ui";
import { Fields } from "./fields";
import { isIdle, meaning, objectOf, type Parameter, scaled, spell } from "./table";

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

function Caveats({ parameter: { row, isWaiting } }: { parameter: Parameter }): JSX.Element {
  return (
    <>
      {isWaiting && (
        <Notice tone="warning">Not yet in force: it acts {MOMENTS[row.applies]}.</Notice>
      )}
      {isIdle(row) && (
        <Notice tone="neutral">
          {row.effect === "inert" ? "Inert" : "Not simulated"}: {row.note}.
        </Notice>
      )}
    </>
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
      <Caveats parameter={parameter} />
      <Fields row={row} raw={typed ?? 0} onChange={(raw) => edit(spell(row, raw))} />
      <Facts parameter={parameter} />
    </form>
  );
}
