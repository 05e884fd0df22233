import "./alarms.css";

import type { JSX } from "preact";

import { drivePath, useLive, type ViewProps } from "../../api";
import { Pending } from "../../ui";
import type { Alarms } from "./alarm";
import { History, Trips } from "./past";
import { Present } from "./present";
import { Reference } from "./reference";

const PERIOD_MS = 200;

export function AlarmsView(props: ViewProps): JSX.Element {
  const answer = useLive<Alarms>(drivePath(props.drive, "alarms"), PERIOD_MS);
  if (answer.data === undefined) return <Pending answer={answer} />;
  const { present, history, trips } = answer.data;
  return (
    <div class="alarms">
      <div class="stack">
        <Present {...props} alarms={present} />
        <History {...props} history={history} />
        <Trips {...props} trips={trips} />
      </div>
      <Reference drive={props.drive} />
    </div>
  );
}
