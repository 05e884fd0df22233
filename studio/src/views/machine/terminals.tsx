import type { JSX } from "preact";

import { drivePath, put, type ViewProps } from "../../api";
import { attempt, Button, Card, Empty, Lamp } from "../../ui";
import type { Terminal } from "./answers";

const classOf = ({ functions }: Terminal): string => (functions.length > 0 ? "assigned" : "muted");

function Face({ terminal, axisCount }: { terminal: Terminal; axisCount: number }): JSX.Element {
  const uses = terminal.functions.map(
    ({ axis, name, inverted }) =>
      `${axisCount > 1 ? `axis ${axis}: ` : ""}${name}${inverted ? " (inverted)" : ""}`,
  );
  const text = uses.join("; ");
  return (
    <>
      <Lamp on={terminal.on} />
      <strong>{terminal.name}</strong>
      {text && <span class="clip" title={text}>{text}</span>}
    </>
  );
}

export function Terminals(
  props: ViewProps & { inputs: Terminal[]; outputs: Terminal[] },
): JSX.Element {
  const { drive, axisCount, inputs, outputs } = props;
  const toggle = ({ name, on }: Terminal): unknown =>
    attempt(put(drivePath(drive, "inputs", name), { on: !on }));
  const hint = <span class="muted">lit while current flows</span>;
  return (
    <Card title="Terminals" class="machine-terminals" actions={hint}>
      {inputs.length + outputs.length === 0 && <Empty title="This model has no terminals" />}
      <div class="machine-terminal-list" role="group" aria-label="Inputs">
        {inputs.map((input) => (
          <Button
            key={input.name}
            small
            class={classOf(input)}
            pressed={input.on}
            onClick={() => toggle(input)}
          >
            <Face terminal={input} axisCount={axisCount} />
          </Button>
        ))}
      </div>
      <ul class="machine-terminal-list" aria-label="Outputs">
        {outputs.map((output) => (
          <li key={output.name} class={classOf(output)}>
            <Face terminal={output} axisCount={axisCount} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
