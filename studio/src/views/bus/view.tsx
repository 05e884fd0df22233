import "./bus.css";

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import { driveName, drivePath, Store, useLive, useStore, type ViewProps } from "../../api";
import {
  attempt,
  Button,
  Card,
  CheckField,
  downloadCsv,
  Empty,
  hasWords,
  TextField,
  toCsv,
  useShortcuts,
} from "../../ui";
import { Cyclic, Detail } from "./detail";
import { MessageList } from "./list";
import { follower, type Message, messageText, type Stream } from "./messages";

const PERIOD_MS = 200;

interface Filter {
  text: string;
  onlyRefusals: boolean;
  onlyThisDrive: boolean;
}

/** It stays as it is while one looks at another drive or view. */
const chosenFilter = new Store<Filter>({ text: "", onlyRefusals: false, onlyThisDrive: false });

function fields(message: Message): string[] {
  const { bus, drive, service, outcome = "", explanation = "" } = message;
  const name = drive === null ? "" : driveName(drive);
  return [bus, name, service, messageText(message), outcome, explanation];
}

function passes(message: Message, filter: Filter, drive: number): boolean {
  if (filter.onlyRefusals && !message.refused) return false;
  if (filter.onlyThisDrive && message.drive !== null && message.drive !== drive) return false;
  return filter.text === "" || hasWords(fields(message).join(" "), filter.text);
}

function save(messages: Message[]): void {
  const head = "time_s bus drive service message outcome explanation request reply".split(" ");
  const rows = messages.map((one) => [one.time_s, ...fields(one), one.request, one.reply]);
  downloadCsv("traffic", toCsv([head, ...rows]));
}

function NoMessages({ isFiltered }: { isFiltered: boolean }): JSX.Element {
  if (isFiltered) return <Empty title="No message fits the filter" />;
  if (follower.hasFetched) return <Empty title="No message since the list was cleared" />;
  return (
    <Empty title="No traffic yet">
      Serve with <code>--ethercat</code>, <code>--slcan</code>, <code>--modbus-rtu</code> or another
      link, and start a master on it. Each request then shows here with its answer.
    </Empty>
  );
}

function FilterFields({ filter }: { filter: Filter }): JSX.Element {
  const search = useRef<HTMLInputElement>(null);
  const change = (part: Partial<Filter>): void => chosenFilter.set({ ...filter, ...part });
  useShortcuts([{ key: "/", does: "Filter the messages", run: () => search.current?.focus() }]);
  return (
    <>
      <TextField
        label="Filter"
        hideLabel
        placeholder="Filter: 6040 write"
        inputRef={search}
        value={filter.text}
        onChange={(text) => change({ text })}
      />
      <CheckField
        label="Refusals"
        value={filter.onlyRefusals}
        onChange={(onlyRefusals) => change({ onlyRefusals })}
      />
      <CheckField
        label="This drive"
        value={filter.onlyThisDrive}
        onChange={(onlyThisDrive) => change({ onlyThisDrive })}
      />
    </>
  );
}

export function BusView({ drive }: ViewProps): JSX.Element {
  const filter = useStore(chosenFilter);
  const [isPaused, setPaused] = useState(false);
  const [chosen, setChosen] = useState<Message>();
  const all = useStore(follower.messages);

  const path = isPaused ? null : drivePath(drive, "cyclic");
  const live = useLive<{ latest: number; streams: Stream[] }>(path, PERIOD_MS).data;
  const streams = useRef<Stream[]>([]);
  streams.current = live?.streams ?? streams.current;
  useEffect(() => {
    if (live !== undefined) void attempt(follower.catchUp(live.latest));
    return () => follower.stop();
  }, [live?.latest]);

  useShortcuts([{ key: "p", does: "Pause, or go on", run: () => setPaused(!isPaused) }]);

  const shown = useMemo(() => all.filter((one) => passes(one, filter, drive)), [all, filter]);

  const actions = (
    <>
      <FilterFields filter={filter} />
      <Button pressed={isPaused} onClick={() => setPaused(!isPaused)}>Pause</Button>
      <Button onClick={() => follower.forget()}>Clear</Button>
      <Button disabled={shown.length === 0} onClick={() => save(shown)}>Save CSV</Button>
    </>
  );
  return (
    <div class="bus">
      <Card title="Messages" actions={actions} flush>
        {shown.length > 0 ? (
          <MessageList messages={shown} chosen={chosen} onChoose={setChosen} />
        ) : (
          <NoMessages isFiltered={all.length > 0} />
        )}
      </Card>
      <div class="stack">
        {chosen && <Detail message={chosen} onClose={() => setChosen(undefined)} />}
        <Cyclic drive={drive} streams={streams.current} />
      </div>
    </div>
  );
}
