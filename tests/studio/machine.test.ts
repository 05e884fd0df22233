import assert from "node:assert/strict";

import { shows, studioTest, until } from "./fixture";

const SPEED_MODE = ["H02_00=0", "H06_03=600", "H08_15=500"];

studioTest(
  "a terminal starts the motor, a fault trips it, and clearing and resetting bring it back",
  {
    serve: ["--model=aimotor", "--rig=ballscrew", ...SPEED_MODE.map((set) => `--set=${set}`)],
    view: "machine",
  },
  async ({ page, server }) => {
    const why = page.getByRole("region", { name: "Why is it not moving?" });
    const axes = page.getByRole("listbox", { name: "Axes" });
    await shows(why, "DI1, servo enable, is off");

    await page.getByRole("button", { name: "DI1 servo enable" }).press("Enter");
    await page.getByRole("button", { name: "DI1", pressed: true }).waitFor();
    await server.step(0.35); // 3.5 turns, less the start: on the home switch, from 3 to 4
    await shows(why, "Nothing holds it still");
    await shows(axes, /(59\d|60\d) rpm/);
    await page.getByRole("img", { name: /on the home switch/ }).waitFor();

    await page.getByRole("button", { name: "jam" }).click();
    await page.getByRole("button", { name: "jam", pressed: true }).waitFor();
    await server.step(3);
    const { code } = (await server.get("/api/drives/0")).alarm;
    await shows(axes, code);
    await shows(why, code);
    await shows(page.getByRole("region", { name: "Log" }), `fault ${code}`);

    await page.getByRole("button", { name: "Clear all" }).click();
    await page.getByRole("button", { name: "jam", pressed: false }).waitFor();
    await page.getByRole("button", { name: "DI1" }).click();
    await page.getByRole("button", { name: "DI1", pressed: false }).waitFor();
    await server.step(1);
    await page.getByRole("button", { name: "Reset alarm" }).click();
    await until("the alarm is reset", async () => {
      await server.step(0.01);
      return (await server.get("/api/drives/0")).alarm === null;
    });
    await shows(axes, "ready");
  },
);

studioTest(
  "among 32 axes, one is picked, and its state and words follow its controlword and mode",
  { serve: ["--model", "wise-mini", "--count", "8"], view: "machine" },
  async ({ page, server }) => {
    const tiles = page.getByRole("list", { name: "Overview" }).getByRole("listitem");
    await tiles.last().click();
    assert.equal(await tiles.count(), 32);
    assert.match(page.url(), /#\/machine\/7\/3$/);
    await page.getByRole("img", { name: "State: switch on disabled" }).waitFor();

    await server.put("/api/drives/7/params/6060:00@3", { value: 6 });
    await server.put("/api/drives/7/params/6040:00@3", { value: 6 });
    await server.step(0.02);
    await page.getByRole("img", { name: "State: ready to switch on" }).waitFor();
    const bit = (word: string, name: string) =>
      page.getByRole("region", { name: word }).getByRole("listitem").filter({ hasText: name });
    await bit("Controlword", "enable voltage").getByRole("img", { name: "on" }).waitFor();
    await bit("Statusword", "homing attained").getByRole("img", { name: "off" }).waitFor();

    await page.getByRole("button", { name: "jam" }).click();
    await page.getByRole("img", { name: "Shaft jammed" }).waitFor();
    assert.equal((await server.get("/api/drives/7/condition?axis=2")).faults.jam, false);
  },
);
