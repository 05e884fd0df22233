import assert from "node:assert/strict";

import { shows, studioTest } from "./fixture";

studioTest("the step button moves lock-step time by its step", {}, async ({ page, server }) => {
  await page.getByLabel("Step size").selectOption("10 ms");
  await page.getByRole("button", { name: "Step time" }).click();
  await shows(page.getByRole("timer"), "0.010 s");
  assert.equal((await server.get("/api/drives/0")).time_s, 0.01);
});
