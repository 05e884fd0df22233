import assert from "node:assert/strict";

import { shows, studioTest, until } from "./fixture";

const TURNING = [
  "--model",
  "aimotor",
  "--set",
  "H02_00=0",
  "--set",
  "H06_03=600",
  "--set",
  "H03_03=1",
];

studioTest(
  "a trip shows its cure, its record and its trace, and is reset",
  { serve: TURNING, view: "alarms" },
  async ({ page, server }) => {
    const present = page.getByRole("region", { name: "Present alarms" });
    await shows(present, "no alarm");
    await server.step(1);
    await server.put("/api/drives/0/faults/mains-surge", { on: true });
    await server.step(1);
    const { code, cure } = (await server.get("/api/drives/0/alarms")).present[0];
    await shows(present, `Cure: ${cure}.`);
    await shows(present, "The cause is still there");
    await shows(page.getByRole("region", { name: "Recorded values" }), "Speed command600.0 rpm");

    await page.getByLabel("Search the alarms").fill(`${code.toLowerCase()} voltage`);
    await shows(page.getByRole("status"), /^1 of \d+/);

    await page
      .getByRole("table", { name: "History" })
      .getByRole("button", { name: "Open trace" })
      .click();
    await page.getByRole("heading", { name: `Trip 1 of Drive 0: ${code}` }).waitFor();
    await page.getByRole("group", { name: "Traces from -750 ms to 249.5 ms" }).waitFor();
    const link = page.getByRole("row", { name: "DC link" }).locator("td");
    const [least = 0, most = 0] = (await link.allTextContents()).slice(1).map(Number);
    assert.ok(most > 1.2 * least, `the link rose from ${least} V to ${most} V`);

    await page.getByRole("tab", { name: "Alarms" }).click();
    await server.put("/api/drives/0/faults/mains-surge", { on: false });
    await until("the link has come down", async () => {
      await server.step(5);
      return !(await server.get("/api/drives/0/alarms")).present[0].cause_present;
    });
    await shows(present, /The cause has gone/); // a string would match in any letter case
    await present.getByRole("button", { name: "Reset" }).click();
    await shows(page.getByRole("log"), "next step");
    await server.step(0.01);
    await present.getByText(code).waitFor({ state: "detached" });
  },
);
