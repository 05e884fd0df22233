import type { JSX } from "preact";

import { messageOf } from "../api/http";
import { Store, useStore } from "../api/store";
import { Button } from "./buttons";
import type { Tone } from "./cards";

interface Toast {
  text: string;
  tone: Tone;
}

const MOST_SHOWN = 4;
const NEWS_MS = 4000;
const ERROR_MS = 12_000;
const toasts = new Store<Toast[]>([]);

function dismiss(gone: Toast): void {
  toasts.set(toasts.value.filter((shown) => shown !== gone));
}

export function toast(text: string, tone: Tone = "good"): void {
  const added = { text, tone };
  toasts.set([...toasts.value.filter((shown) => shown.text !== text), added].slice(-MOST_SHOWN));
  setTimeout(() => dismiss(added), tone === "danger" ? ERROR_MS : NEWS_MS);
}

/** Awaits the work. If it fails, this shows why and gives undefined. */
export async function attempt<T>(work: Promise<T>, success?: string): Promise<T | undefined> {
  try {
    const result = await work;
    if (success !== undefined) toast(success);
    return result;
  } catch (error) {
    toast(messageOf(error), "danger");
    return undefined;
  }
}

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="log" aria-label="Messages">
      {useStore(toasts).map((shown) => (
        <div key={shown.text} class={`notice row tone-${shown.tone}`}>
          <span class="grow">{shown.text}</span>
          <Button kind="quiet" small aria-label="Dismiss" onClick={() => dismiss(shown)}>×</Button>
        </div>
      ))}
    </div>
  );
}
