import "./scope.css";

import type { JSX } from "preact";

import { drivePath, post, put, Store, useGet, useStore, type ViewProps } from "../../api";
import {
  attempt,
  Badge,
  Button,
  Card,
  downloadCsv,
  Empty,
  openFile,
  Pending,
  type Tone,
  useShortcuts,
} from "../../ui";
import type { Capture } from "./capture";
import { Controls } from "./controls";
import { captureFromCsv, captureToCsv } from "./csv";
import { Display } from "./display";
import { overlay, screenOf, type Status, useScope } from "./screen";
import { type Catalogue, firstSetup, type Mode, nameOn, orderOf, type Setup } from "./setup";

const STATES: Record<Status["state"], [text: string, tone: Tone]> = {
  stopped: ["Stopped", "neutral"],
  filling: ["Filling the pre-trigger", "warning"],
  waiting: ["Waiting for the trigger", "warning"],
  triggered: ["Recording", "good"],
  rolling: ["Rolling", "good"],
};

const MODES: { mode: Mode; label: string; key: string; does: string }[] = [
  { mode: "single", label: "Single", key: "s", does: "Take one capture" },
  { mode: "normal", label: "Repeat", key: "n", does: "Take a capture at each trigger" },
  { mode: "roll", label: "Roll", key: "r", does: "Show the samples as they come" },
];

/** By drive and axis. */
const setups = new Store<Record<string, Setup>>({});

async function openCsv(drive: number): Promise<void> {
  const file = await openFile(".csv,.tsv,.txt");
  if (file) screenOf(drive).hold(captureFromCsv(file.name, file.text));
}

function saveCsv(capture: Capture): void {
  downloadCsv(capture.title.replace(/\.(csv|tsv|txt)$/i, ""), captureToCsv(capture));
}

function Files({ drive, capture }: { drive: number; capture?: Capture }): JSX.Element {
  const kept = useStore(overlay);
  const keep = (): void => overlay.set(capture);
  useShortcuts([{ key: "o", does: "Keep this capture as the overlay", run: keep }]);
  return (
    <>
      {kept && (
        <span class="muted clip scope-overlay" title={kept.title}>
          Overlay: {kept.title}
        </span>
      )}
      {kept && (
        <Button
          kind="quiet"
          small
          aria-label="Remove the overlay"
          onClick={() => overlay.set(undefined)}
        >
          ×
        </Button>
      )}
      <Button small disabled={!capture || capture === kept} onClick={keep}>
        Keep as overlay
      </Button>
      <Button small disabled={!capture} onClick={() => capture && saveCsv(capture)}>
        Save CSV
      </Button>
      <Button small onClick={() => attempt(openCsv(drive))}>
        Open CSV
      </Button>
    </>
  );
}

function Transport(props: {
  drive: number;
  status: Status;
  lockstep: boolean;
  arm: (mode: Mode) => void;
}): JSX.Element {
  const { drive, status, arm } = props;
  const runs = status.state !== "stopped";
  const waits = status.state === "waiting" || status.state === "filling";
  const order = (verb: string) => () => attempt(post(drivePath(drive, "scope", verb)));
  const [text, tone] = STATES[status.state];
  useShortcuts([
    ...MODES.map(({ mode, key, does }) => ({ key, does, run: () => arm(mode) })),
    { key: "h", does: "Stop the scope", run: order("stop") },
    { key: "f", does: "Force the trigger", run: order("force") },
  ]);
  return (
    <div class="row" role="group" aria-label="Acquisition">
      {MODES.map(({ mode, label, does }) => (
        <Button
          key={mode}
          title={does}
          pressed={runs && status.mode === mode}
          onClick={() => arm(mode)}
        >
          {label}
        </Button>
      ))}
      <Button disabled={!waits} onClick={order("force")}>
        Force
      </Button>
      <Button disabled={!runs} onClick={order("stop")}>
        Stop
      </Button>
      <span role="status">
        <Badge tone={tone}>{text}</Badge>
      </span>
      {runs && screenOf(drive).isHeld && (
        <span class="muted">Press a mode to see its samples again.</span>
      )}
      {runs && props.lockstep && (
        <span class="muted">Samples come only while time is stepped.</span>
      )}
    </div>
  );
}

function Scope(props: ViewProps & { catalogue: Catalogue; status: Status }): JSX.Element {
  const { drive, axis, axisCount, catalogue, status } = props;
  const screen = screenOf(drive);
  const capture = useStore(screen.capture);
  const kept = useStore(overlay);
  const place = `${drive}/${axis}`;
  const setup = useStore(setups)[place] ?? firstSetup(catalogue, axis);

  // It reads the store, since a field commits on the very press that arms.
  const arm = (mode: Mode): void => {
    const order = orderOf(setups.value[place] ?? setup, mode, nameOn(catalogue, "alarm", axis));
    screen.isHeld = false;
    void attempt(put(drivePath(drive, "scope"), order));
  };
  const change = (changed: Partial<Setup>): void => {
    setups.set({ ...setups.value, [place]: { ...setup, ...changed } });
    if (status.state !== "stopped") arm(status.mode);
  };
  return (
    <div class="scope">
      <Controls {...{ catalogue, axis, axisCount, setup }} onChange={change} />
      <div class="stack">
        <Transport drive={drive} status={status} lockstep={props.lockstep} arm={arm} />
        <Card
          class="grow scope-screen"
          flush
          title={capture?.title ?? "Capture"}
          actions={<Files drive={drive} capture={capture} />}
        >
          {capture ? (
            <Display
              catalogue={catalogue}
              capture={capture}
              overlay={kept}
              showing={screen.showing}
            />
          ) : (
            <Empty title="No capture yet">
              Press Roll to watch the channels, or choose a trigger and press Single. The traces of
              trips are under Alarms.
            </Empty>
          )}
        </Card>
      </div>
    </div>
  );
}

export function ScopeView(props: ViewProps): JSX.Element {
  const catalogue = useGet<Catalogue>("/api/scope");
  const status = useScope(props.drive);
  if (catalogue.data === undefined) return <Pending answer={catalogue} />;
  if (status.data === undefined) return <Pending answer={status} />;
  return <Scope {...props} catalogue={catalogue.data} status={status.data} />;
}
