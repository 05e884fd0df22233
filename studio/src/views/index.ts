/** The tabs, in order. A view is a folder here, which imports its own style sheet. */
import type { ComponentType } from "preact";

import type { ViewProps } from "../api";
import { AlarmsView } from "./alarms/view";
import { BusView } from "./bus/view";
import { MachineView } from "./machine/view";
import { ParametersView } from "./parameters/view";
import { MotionView } from "./motion/view";
import { PanelView } from "./panel/view";
import { ScopeView } from "./scope/view";
import { TuningView } from "./tuning/view";

export interface View {
  /** Its name in the address. */
  id: string;
  title: string;
  component: ComponentType<ViewProps>;
}

export const VIEWS: [View, ...View[]] = [
  { id: "machine", title: "Machine", component: MachineView },
  { id: "parameters", title: "Parameters", component: ParametersView },
  { id: "scope", title: "Scope", component: ScopeView },
  { id: "motion", title: "Motion", component: MotionView },
  { id: "tuning", title: "Tuning", component: TuningView },
  { id: "alarms", title: "Alarms", component: AlarmsView },
  { id: "bus", title: "Bus", component: BusView },
  { id: "panel", title: "Panel", component: PanelView },
];
