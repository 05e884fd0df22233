import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { driveName } from "../../api";
import { Badge, Button, type Column, fixed, Table } from "../../ui";
import { type Decoded, type Message, messageText } from "./messages";

const PAGE_ROWS = 150;

export function Outcome({ message }: { message: Decoded }): JSX.Element | null {
  if (message.outcome === undefined) return null;
  return <Badge tone={message.refused ? "danger" : "neutral"}>{message.outcome}</Badge>;
}

const COLUMNS: Column<Message>[] = [
  { title: "Time, s", class: "number muted", width: "78px", cell: (one) => fixed(one.time_s, 3) },
  { title: "Bus", class: "muted", width: "82px", cell: (one) => one.bus },
  {
    title: "Drive",
    class: "clip",
    width: "86px",
    cell: ({ drive }) => (drive === null ? "–" : driveName(drive)),
  },
  { title: "Service", class: "clip", width: "104px", cell: (one) => one.service },
  {
    title: "Message, the newest first",
    cell: (one) => (
      <>
        <div class="bus-line">
          <span class="clip" title={messageText(one)}>{messageText(one, true)}</span>
          <Outcome message={one} />
        </div>
        {one.explanation && <p class="bus-explanation">{one.explanation}</p>}
      </>
    ),
  },
];

export function MessageList(props: {
  messages: Message[];
  chosen?: Message;
  onChoose: (message: Message) => void;
}): JSX.Element {
  const { messages, chosen } = props;
  const [mostRows, setMostRows] = useState(PAGE_ROWS);
  return useMemo(
    () => (
      <div class="bus-list">
        <Table
          label="Messages"
          columns={COLUMNS}
          rows={messages.slice(-mostRows).reverse()}
          rowKey={({ number }) => number}
          rowClass={({ refused }) => (refused ? "bus-refused" : undefined)}
          selected={chosen?.number}
          onSelect={props.onChoose}
        />
        {messages.length > mostRows && (
          <Button kind="quiet" onClick={() => setMostRows(2 * mostRows)}>
            Show more of the {messages.length - mostRows} earlier ones
          </Button>
        )}
      </div>
    ),
    [messages, chosen, mostRows],
  );
}
