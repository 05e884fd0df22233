/** One message in full, and the traffic that keeps coming back. */
import type { JSX } from "preact";

import { driveName } from "../../api";
import { Button, Card, Empty, fixed, Notice } from "../../ui";
import { Outcome } from "./list";
import { type Decoded, type Message, type Stream, valueText } from "./messages";

function Contents({ message }: { message: Decoded }): JSX.Element {
  return (
    <>
      <dl class="bus-values">
        {message.values.map((value, index) => (
          <div key={index}>
            <dt class="clip" title={value.name}><code>{value.key}</code> {value.name}</dt>
            <dd class="number">{valueText(value)}</dd>
          </div>
        ))}
      </dl>
      {message.explanation && (
        <Notice tone={message.refused ? "warning" : "accent"}>{message.explanation}</Notice>
      )}
    </>
  );
}

function Bytes({ name, bytes }: { name: string; bytes?: string }): JSX.Element | null {
  return bytes === undefined ? null : <p><span class="muted">{name}</span> <code>{bytes}</code></p>;
}

export function Detail(props: { message: Message; onClose: () => void }): JSX.Element {
  const { time_s, bus, service, summary, request, reply } = props.message;
  const isExchange = request !== undefined && reply !== undefined;
  const close = <Button small onClick={props.onClose}>Close</Button>;
  return (
    <Card title="Detail" class="bus-detail" actions={close}>
      <h3>{bus} {service} <span class="muted">at {fixed(time_s, 6)} s</span></h3>
      <p>{summary} <Outcome message={props.message} /></p>
      <Contents message={props.message} />
      <Bytes name={isExchange ? "Request" : "Data"} bytes={request} />
      <Bytes name={isExchange ? "Reply" : "Data"} bytes={reply} />
    </Card>
  );
}

function rhythm({ count, period_s, time_s }: Stream): string {
  const period = count > 1 ? `, ${fixed(1000 * period_s, period_s < 0.01 ? 2 : 0)} ms apart` : "";
  return `${count} times${period}, last at ${fixed(time_s, 1)} s`;
}

export function Cyclic({ drive, streams }: { drive: number; streams: Stream[] }): JSX.Element {
  const whose = <span class="muted clip">{driveName(drive)}</span>;
  return (
    <Card title="Cyclic traffic" class="bus-cyclic grow" actions={whose} flush>
      {streams.length === 0 && (
        <Empty title="Nothing keeps coming back">
          Process data, heartbeats and polls are counted here, with their latest values.
        </Empty>
      )}
      {streams.map((stream, index) => (
        <section key={index}>
          <div class="bus-line">
            <h3>{stream.service}</h3>
            <span class="clip" title={stream.summary}>{stream.summary}</span>
            <Outcome message={stream} />
          </div>
          <p class="muted">{rhythm(stream)}</p>
          <Contents message={stream} />
        </section>
      ))}
    </Card>
  );
}
