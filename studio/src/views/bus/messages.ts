/** The decoded traffic, and the page's own copy of its latest messages. */
import { connectionCount, get, Store } from "../../api";
import { hex } from "../../ui";

export interface Value {
  key: string;
  name: string;
  value: string;
  unit?: string;
}

export interface Decoded {
  time_s: number;
  bus: string;
  service: string;
  drive: number | null;
  summary: string;
  values: Value[];
  refused: boolean;
  outcome?: string;
  explanation?: string;
  request?: string;
  reply?: string;
}

export interface Message extends Decoded {
  number: number;
}

export interface Stream extends Decoded {
  count: number;
  period_s: number;
}

/** As many as the server keeps. */
const KEPT_MESSAGES = 4096;

/** Control and status words are read by their bits. A unit may be a step, such as "0.1 ms". */
export function valueText({ name, value, unit = "" }: Value): string {
  if (/^(control|status) ?word($|,)/i.test(name)) return hex(Number(value), 4);
  return `${value} ${/^\d/.test(unit) ? "× " : ""}${unit}`.trim();
}

/** In short, several values go without their keys. */
export function messageText({ summary, values }: Decoded, inShort = false): string {
  const keyOf = ({ key }: Value): string => (inShort && values.length > 1 ? "" : `${key} `);
  const parts = values.map((one) => `${keyOf(one)}${one.name} = ${valueText(one)}`);
  return `${summary} ${parts.join(", ")}`.trim();
}

/** Fetches messages, a few at a time, until it has caught up with the number that it is told. */
class Follower {
  readonly messages = new Store<Message[]>([]);
  private latest = 0;
  private fetched = 0;
  private isFetching = false;

  async catchUp(latest: number): Promise<void> {
    this.latest = latest;
    if (this.isFetching) return;
    this.isFetching = true;
    try {
      while (this.fetched < this.latest) await this.fetchMore();
    } finally {
      this.isFetching = false;
    }
  }

  /** Even if all that it had has been dropped. */
  get hasFetched(): boolean {
    return this.fetched > 0;
  }

  stop(): void {
    this.latest = 0;
  }

  /** Drops what it has; what is newer than `fetched` comes again. */
  forget(fetched = this.fetched): void {
    this.fetched = fetched;
    this.messages.set([]);
  }

  private async fetchMore(): Promise<void> {
    const { messages } = await get<{ messages: Message[] }>(`/api/traffic?after=${this.fetched}`);
    this.fetched = messages.at(-1)?.number ?? this.latest;
    this.messages.set([...this.messages.value, ...messages].slice(-KEPT_MESSAGES));
  }
}

export const follower = new Follower();
connectionCount.listen(() => follower.forget(0));
