/** The tabs, in order. A view is a folder here, which imports its own style sheet. */
import type { ComponentType } from "preact";

import type { ViewProps } from "../api";
import { BusView } from "./bus/view";
import { MachineView } from "./machine/view";

export interface View {
  /** Its name in the address. */
  id: string;
  title: string;
  component: ComponentType<ViewProps>;
}

export const VIEWS: [View, ...View[]] = [
  { id: "machine", title: "Machine", component: MachineView },
  { id: "bus", title: "Bus", component: BusView },
];
