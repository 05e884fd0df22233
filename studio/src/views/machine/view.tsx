import type { JSX } from "preact";

import { drivePath, useLive, type ViewProps } from "../../api";
import { Card, Pending } from "../../ui";

interface Drive {
  axes: { why_not_moving: string[] }[];
}

export function MachineView({ drive, axis }: ViewProps): JSX.Element {
  const answer = useLive<Drive>(drivePath(drive), 100);
  const reasons = answer.data?.axes[axis]?.why_not_moving;
  if (reasons === undefined) return <Pending answer={answer} />;
  return (
    <Card title="Why is it not moving?">
      {reasons.map((reason) => <p key={reason}>{reason}</p>)}
    </Card>
  );
}
