/** Boxes and marks: what a view is laid out with. */
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Answer } from "../api/http";
import { Button } from "./buttons";

export type Tone = "neutral" | "accent" | "good" | "warning" | "danger";

interface Parent {
  children?: ComponentChildren;
}

/** A region named by its title. Its body scrolls; `flush` takes the padding off, for a table. */
export function Card(
  props: Parent & { title: string; actions?: ComponentChildren; flush?: boolean; class?: string },
): JSX.Element {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      <div class="card-head row">
        <h2>{props.title}</h2>
        {props.actions}
      </div>
      <div class={props.flush ? "card-body flush" : "card-body"}>{props.children}</div>
    </section>
  );
}

export function Badge(props: Parent & { tone?: Tone; title?: string }): JSX.Element {
  return (
    <span class={`badge tone-${props.tone ?? "neutral"}`} title={props.title}>
      {props.children}
    </span>
  );
}

export function Lamp({ on, tone = "good" }: { on: boolean; tone?: Tone }): JSX.Element {
  const state = on ? "on" : "off";
  return <span class={`lamp tone-${tone} ${state}`} role="img" aria-label={state} />;
}

export function Notice({ tone = "accent", children }: Parent & { tone?: Tone }): JSX.Element {
  return (
    <div class={`notice tone-${tone}`} role={tone === "danger" ? "alert" : undefined}>
      {children}
    </div>
  );
}

/** Says that there is nothing to show, and in its children what to do about that. */
export function Empty({ title, children }: Parent & { title: string }): JSX.Element {
  return (
    <div class="empty">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}

/** Stands in for an answer that has no data: its error, or that it is on its way. */
export function Pending({ answer }: { answer: Answer<unknown> }): JSX.Element {
  if (answer.error !== undefined) return <Notice tone="danger">{answer.error}</Notice>;
  return <p class="empty">Loading…</p>;
}

/** Modal for as long as it is rendered. Escape closes it, and the focus goes back. */
export function Dialog(props: Parent & { title: string; onClose: () => void }): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  const close = <Button small onClick={props.onClose}>Close</Button>;
  return (
    <dialog class="dialog" ref={element} aria-label={props.title} onClose={props.onClose}>
      <Card title={props.title} actions={close}>{props.children}</Card>
    </dialog>
  );
}
