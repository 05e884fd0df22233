import assert from "node:assert/strict";

import { shows, studioTest } from "./fixture";

const SPEED_GAIN = "/api/drives/0/params/H08_00";

studioTest(
  "one click tunes a copy; the result is applied to the drive, and undone",
  { serve: ["--model", "aimotor"], view: "tuning" },
  async ({ page, server }) => {
    const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
    const factory = (await server.get(SPEED_GAIN)).value;
    await press("Tune");
    await shows(page.getByRole("status"), "Not applied");
    const margins = await page
      .getByRole("row", { name: "Phase margin" })
      .locator("td")
      .allTextContents();
    assert.ok(parseFloat(margins[2] ?? "") >= 45);
    for (const name of ["Gain", "Phase", "Step response", "Standard move"]) {
      await shows(page.getByRole("figure", { name, exact: true }), /Before.*After/);
    }
    assert.equal((await server.get(SPEED_GAIN)).value, factory);

    const tuned = Number(
      await page.getByRole("row", { name: "H08_00" }).locator("td").nth(3).innerText(),
    );
    assert.ok(tuned > factory);
    await press("Apply");
    await shows(page.getByRole("status"), /^Applied/);
    assert.equal((await server.get(SPEED_GAIN)).value, tuned);
    await press("Undo");
    await shows(page.getByRole("status"), "Not applied");
    assert.equal((await server.get(SPEED_GAIN)).value, factory);
  },
);

studioTest(
  "identification finds the load of the live axis, or says why not",
  { serve: ["--model", "aimotor", "--rig", "ballscrew"], view: "tuning" },
  async ({ page, server }) => {
    const card = page.getByRole("region", { name: "Identification" });
    await server.step(0.1);
    await card.getByRole("button", { name: "Identify" }).click();
    await card.getByRole("progressbar").waitFor();
    await server.step(8);
    await shows(card, /Load inertia(4\.[89]|5 |5\.[01])/);

    await server.put("/api/drives/0/faults/encoder-cable", { on: true });
    await server.step(0.1);
    await card.getByRole("button", { name: "Identify" }).click();
    await shows(card.getByRole("alert"), "reset it first");
  },
);
