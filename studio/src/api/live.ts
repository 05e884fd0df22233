/** The live stream: one WebSocket, on which the server pushes the answers of GET paths. */
import { useEffect, useState } from "preact/hooks";

import type { Answer } from "./http";
import { Store } from "./store";

export type Connection = "connecting" | "open" | "lost";

export const connection = new Store<Connection>("connecting");
/** How often the stream has been opened. After the first time, the server may be another. */
export const connectionCount = new Store(0);

interface Watcher {
  path: string;
  periodMs: number;
  tell: (answer: Answer<unknown>) => void;
}

interface Message {
  path?: string;
  answer?: unknown;
  error?: string;
}

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 3000;
const HIDDEN_PERIOD_MS = 1000;

const watchers = new Set<Watcher>();
let socket: WebSocket | undefined;
let retryMs = FIRST_RETRY_MS;
let isSubscribing = false;

function sendSubscriptions(): void {
  isSubscribing = false;
  const periods: Record<string, number> = {};
  for (const { path, periodMs } of watchers) {
    const wantedMs = document.hidden ? Math.max(periodMs, HIDDEN_PERIOD_MS) : periodMs;
    periods[path] = Math.min(wantedMs, periods[path] ?? Infinity);
  }
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ subscribe: periods }));
}

/** A change of view changes many watchers, and one message tells of them all. */
function subscribeSoon(): void {
  if (!isSubscribing) {
    isSubscribing = true;
    queueMicrotask(sendSubscriptions);
  }
}

function receive(event: MessageEvent<string>): void {
  const { path, answer, error } = JSON.parse(event.data) as Message;
  if (path === undefined) console.error(`the live stream refused a subscription: ${error}`);
  for (const watcher of watchers) {
    if (watcher.path === path) watcher.tell({ data: answer, error });
  }
}

function open(): void {
  socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/live`);
  socket.onmessage = receive;
  socket.onopen = () => {
    retryMs = FIRST_RETRY_MS;
    connection.set("open");
    connectionCount.set(connectionCount.value + 1);
    subscribeSoon();
  };
  socket.onclose = () => {
    connection.set("lost");
    setTimeout(open, retryMs);
    retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
  };
}

/** Opens the stream, and opens it again whenever it is lost. */
export function startLive(): void {
  document.addEventListener("visibilitychange", subscribeSoon);
  open();
}

/** Tells the path's answer at once, and then each change. Returns the function that ends that. */
export function watch<T>(
  path: string,
  periodMs: number,
  tell: (answer: Answer<T>) => void,
): () => void {
  const watcher = { path, periodMs, tell: tell as Watcher["tell"] };
  watchers.add(watcher);
  subscribeSoon();
  return () => {
    watchers.delete(watcher);
    subscribeSoon();
  };
}

/** The latest answer of a GET path, asked for every 20 ms or more. A null path asks nothing. */
export function useLive<T>(path: string | null, periodMs: number): Answer<T> {
  const [latest, setLatest] = useState<{ path: string; answer: Answer<T> }>();
  useEffect(() => {
    if (path !== null) return watch<T>(path, periodMs, (answer) => setLatest({ path, answer }));
  }, [path, periodMs]);
  return latest?.path === path ? latest.answer : {};
}
