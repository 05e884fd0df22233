import assert from "node:assert/strict";
import type { Page } from "playwright-core";

import { shows, studioTest, until } from "./fixture";

const displays = (page: Page, text: string) =>
  page.getByRole("img", { name: `Display: ${text}`, exact: true }).waitFor();

studioTest(
  "a parameter is edited on the panel by keyboard",
  { serve: ["--model", "aimotor"], view: "panel" },
  async ({ page, server }) => {
    const press = async (key: string, times = 1) => {
      for (let count = 0; count < times; count++) await page.keyboard.press(key);
    };
    await displays(page, "rdy");
    await press("m");
    await press("ArrowUp", 6);
    await press("s");
    await press("ArrowUp", 4);
    await shows(page.getByRole("status"), "H06.04: Jog speed (rpm)");
    await press("s");
    await press("ArrowLeft", 2);
    await press("ArrowUp", 3);
    await displays(page, "00400");
    await press("s");
    await displays(page, "donE");
    assert.equal((await server.get("/api/drives/0/params/H06_04")).value, 400);
  },
);

studioTest(
  "the mouse makes short and long presses",
  { serve: ["--model", "cs"], view: "panel" },
  async ({ page, server }) => {
    const key = (name: string) => page.getByRole("button", { name, exact: true });
    await key("MODE").click();
    await key("SET").click();
    await displays(page, "H.2611");
    await shows(page.getByRole("region", { name: "Keys" }), "for 1 s: edit");
    await page.mouse.down();
    const panel = () => server.get("/api/drives/0/panel");
    await until("SET is down", async () => (await panel()).keys.at(-1).down);
    await server.step(1.1);
    await page.mouse.up();
    await page.locator(".panel-digit.blinks").waitFor();
    assert.equal((await panel()).screen, "edit");
  },
);
