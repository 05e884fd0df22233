import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { connection } from "../api/live";
import { type Shortcut, useShortcuts } from "./shortcuts";

export type ButtonProps = JSX.IntrinsicElements["button"] & {
  kind?: "primary" | "danger" | "quiet";
  small?: boolean;
  /** Makes it a toggle. */
  pressed?: boolean;
};

export function Button({ kind, small, pressed, class: more, ...rest }: ButtonProps): JSX.Element {
  const classes = ["button", kind, small && "small", more].filter(Boolean).join(" ");
  return <button type="button" class={classes} aria-pressed={pressed} {...rest} />;
}

export interface Choice<T> {
  value: T;
  label: string;
}

/** One of a few choices, all on show. */
export function Segments<T>(props: {
  label: string;
  choices: readonly Choice<T>[];
  value: T;
  onChange: (value: T) => void;
  small?: boolean;
}): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={props.label}>
      {props.choices.map(({ value, label }) => (
        <Button
          key={label}
          small={props.small}
          pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {label}
        </Button>
      ))}
    </div>
  );
}

export interface HoldProps {
  /** Called on the press, and again every `repeatMs` while it lasts: a dead man's signal. */
  onHold: () => void;
  /** Called once for each press, however it ends. */
  onRelease: () => void;
  repeatMs?: number;
  /** A key that holds it wherever the focus is. */
  hotkey?: Omit<Shortcut, "run">;
  disabled?: boolean;
  class?: string;
  "aria-label"?: string;
  children: ComponentChildren;
}

/**
 * Acts while it is held, by pointer, Space or Enter. It lets go by itself when the focus, the tab
 * or the connection is lost, and when it is disabled or leaves the page.
 */
export function HoldButton(props: HoldProps): JSX.Element {
  const [held, setHeld] = useState(false);
  const latest = useRef(props);
  const undo = useRef<() => void>();
  latest.current = props;

  const release = (): void => undo.current?.();
  const press = (byHotkey = false): void => {
    if (undo.current || props.disabled) return;
    const timer = props.repeatMs && setInterval(() => latest.current.onHold(), props.repeatMs);
    const stopListening = connection.listen(release);
    const listeners = new AbortController();
    for (const event of ["blur", "pagehide", "visibilitychange", ...(byHotkey ? ["keyup"] : [])]) {
      addEventListener(event, release, { signal: listeners.signal });
    }
    undo.current = () => {
      undo.current = undefined;
      clearInterval(timer);
      stopListening();
      listeners.abort();
      setHeld(false);
      latest.current.onRelease();
    };
    setHeld(true);
    props.onHold();
  };
  useEffect(() => (props.disabled ? undefined : release), [props.disabled]);
  useShortcuts(props.hotkey ? [{ ...props.hotkey, run: () => press(true) }] : []);

  const isHoldKey = (event: KeyboardEvent): boolean => event.key === " " || event.key === "Enter";
  return (
    <Button
      class={`hold ${props.class ?? ""}`}
      aria-label={props["aria-label"]}
      disabled={props.disabled}
      pressed={held}
      onPointerDown={(event) => event.button === 0 && press()}
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onKeyDown={(event) => isHoldKey(event) && !event.repeat && press()}
      onKeyUp={(event) => isHoldKey(event) && release()}
      onBlur={release}
      onContextMenu={(event) => event.preventDefault()}
    >
      {props.children}
    </Button>
  );
}
