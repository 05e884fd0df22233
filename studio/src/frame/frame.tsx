/** What is around every view: the tabs, the list of axes, the clock and the connection. */
import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useMemo } from "preact/hooks";

import {
  connection,
  connectionCount,
  driveName,
  messageOf,
  overview,
  selection,
  useStore,
  type ViewProps,
} from "../api";
import { Button, Empty, Notice, Toasts } from "../ui";
import { type View, VIEWS } from "../views";
import { AxisList } from "./axes";
import { Header } from "./header";

/** A view that breaks leaves the rest of the page working. */
function Guarded({ view, props }: { view: View; props: ViewProps }): JSX.Element {
  const [error, retry] = useErrorBoundary((thrown) => console.error(thrown));
  if (error === undefined) return <view.component {...props} />;
  return (
    <Empty title={`This view failed: ${messageOf(error)}`}>
      <Button onClick={retry}>Try again</Button>
    </Empty>
  );
}

function LostNotice(): JSX.Element {
  return (
    <Notice tone="danger">
      The connection to the server is lost, so nothing here is current. The page goes on by itself
      once <code>servoloom serve</code> answers again.
    </Notice>
  );
}

export function Frame(): JSX.Element {
  const machine = useStore(overview);
  const wanted = useStore(selection);
  const isLost = useStore(connection) === "lost";
  const view = VIEWS.find(({ id }) => id === wanted.view) ?? VIEWS[0];
  const drive = machine?.drives[wanted.drive] ? wanted.drive : 0;
  const { model = "", axes = [] } = machine?.drives[drive] ?? {};
  const axis = wanted.axis < axes.length ? wanted.axis : 0;
  const lockstep = machine?.clock === "lockstep";

  // The frame is drawn ten times a second, and the view only when it has news of its own.
  const props = { drive, axis, axisCount: axes.length, model, lockstep };
  const key = [view.id, useStore(connectionCount), ...Object.values(props)].join();
  const content = useMemo(() => <Guarded key={key} view={view} props={props} />, [key]);

  const alarms = machine?.drives.filter(({ alarm }) => alarm !== null).length ?? 0;
  const title = `${alarms > 0 ? `(${alarms}) ` : ""}${view.title} · ${driveName(drive)} · servoloom`;
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <div class={isLost ? "frame lost" : "frame"}>
      <Header view={view} machine={machine} />
      {isLost && <LostNotice />}
      {machine && <AxisList drives={machine.drives} drive={drive} axis={axis} />}
      {machine && (
        <main>
          <div id="view" class="frame-view" role="tabpanel" aria-label={view.title}>{content}</div>
        </main>
      )}
      <Toasts />
    </div>
  );
}
