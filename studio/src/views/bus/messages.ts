/** The decoded traffic, and the page's own copy of its latest messages. */
import { get, Store } from "../../api";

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

/** Control and status words are read by their bits. */
export function valueText({ name, value, unit }: Value): string {
  const isWord = /^(control|status) ?word$/i.test(name);
  if (isWord) return `${Number(value).toString(16).toUpperCase().padStart(4, "0")}h`;
  return unit ? `${value} [${unit}]` : value;
}

export function sentence(message: Decoded): string {
  const values = message.values.map((one) => `${one.key} ${one.name} = ${valueText(one)}`);
  return `${message.summary} ${values.join(", ")}`.trim();
}

/** Fetches messages, a few at a time, until it has caught up with the number that it is told. */
export class Follower {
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

  stop(): void {
    this.latest = 0;
  }

  private async fetchMore(): Promise<void> {
    const { messages } = await get<{ messages: Message[] }>(`/api/traffic?after=${this.fetched}`);
    this.fetched = messages.at(-1)?.number ?? this.latest;
    this.messages.set([...this.messages.value, ...messages].slice(-KEPT_MESSAGES));
  }
}
