import assert from "node:assert/strict";
import type { Page } from "playwright-core";

import { shows, type Studio, studioTest, until } from "./fixture";
import type { Server } from "./server";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const manual = async (server: Server) => (await server.get("/api/drives/0/manual"))[0];
const shaft = async (server: Server) => (await server.get("/api/drives/0")).axes[0].shaft;
const hasTask = (server: Server, task: string | null) =>
  until(`the task is ${task}`, async () => (await manual(server)).task === task);

async function takeAndEnable({ page, server }: Studio) {
  await button(page, "Take control").click();
  await button(page, "Enable").click();
  await until("it is enabled", async () => (await manual(server)).enabled);
  await server.step(0.3);
  // A key, unlike a click, does not wait until the page has heard that the axis may move.
  await until("the page lets it jog", () => button(page, "Jog forward").isEnabled());
}

const fire = (page: Page, target: "window" | "document", type: string) =>
  page.evaluate(`${target}.dispatchEvent(new Event("${type}", { bubbles: true }))`);

studioTest("a jog stops however it is let go", { view: "motion" }, async (studio) => {
  const { page, server } = studio;
  const forward = button(page, "Jog forward");
  await takeAndEnable(studio);
  await page.getByLabel("Jog speed").fill("200");
  await page.keyboard.press("Enter");
  const byPointer = async () => {
    await forward.hover();
    await page.mouse.down();
  };
  const byKey = () => page.keyboard.down("ArrowRight");
  const ways: [string, () => Promise<unknown>, () => Promise<unknown>][] = [
    ["pointer up", byPointer, () => page.mouse.up()],
    ["pointer cancel", byPointer, () => forward.dispatchEvent("pointercancel")],
    ["key up", byKey, () => page.keyboard.up("ArrowRight")],
    ["blur", byKey, () => fire(page, "window", "blur")],
    ["hidden tab", byKey, () => fire(page, "document", "visibilitychange")],
    ["view change", byKey, () => page.evaluate("location.hash = '/panel'")],
  ];
  for (const [way, hold, letGo] of ways) {
    await hold();
    await hasTask(server, "jog");
    await server.step(0.2);
    assert.ok(Math.abs((await shaft(server)).speed_rpm - 200) < 10, way);
    await letGo();
    await hasTask(server, null); // with time standing, only the page's own stop can do this
    await server.step(0.2);
    assert.ok(Math.abs((await shaft(server)).speed_rpm) < 3, way);
    await page.mouse.up();
    await page.keyboard.up("ArrowRight");
  }
});

const LOST = { view: "motion", tolerate: /ERR_FAILED/ };
studioTest("a jog stops when the connection is lost", LOST, async (studio) => {
  const { page, server } = studio;
  await page.addInitScript(
    "{ const Plain = WebSocket; window.WebSocket = class extends Plain {" +
      " constructor(url) { super(url); window.socket = this; } }; }",
  );
  await page.reload();
  const jog = async () => {
    await takeAndEnable(studio);
    await page.keyboard.down("ArrowLeft");
    await hasTask(server, "jog");
  };

  await jog();
  await page.evaluate("socket.close()");
  await until("the page lets go", async () => (await manual(server)).operator === null);
  await page.keyboard.up("ArrowLeft");
  await server.step(0.3);

  // With no request getting through, the drive must stop by itself.
  await jog();
  await page.route("**/manual/*", (route) => route.abort());
  await shows(page.getByRole("log"), "does not answer");
  await server.step(0.8);
  assert.equal((await manual(server)).outcome, "lease-ended");
  assert.ok(Math.abs((await shaft(server)).speed_rpm) < 3);
  await server.step(5);
  assert.equal((await manual(server)).holder, null);
});

studioTest(
  "moves, segments and homing",
  { serve: ["--model", "generic"], view: "motion" },
  async (studio) => {
    const { page, server } = studio;
    const carryOut = async (name: string, task: string, seconds: number) => {
      await button(page, name).click();
      await hasTask(server, task);
      await server.step(seconds);
      await shows(page.getByRole("region", { name: "Control" }), "Done.");
    };
    await server.put("/api/drives/0/params/6098:00", { value: 37 });
    await takeAndEnable(studio);
    await carryOut("Home", "homing", 0.2);
    await shows(page.getByRole("group", { name: "Position", exact: true }), "0.0000");

    const home = (await shaft(server)).position_rev;
    await page.getByLabel("Distance or target").fill("2.5");
    await carryOut("Go to", "segments", 1);
    assert.ok(Math.abs((await shaft(server)).position_rev - home - 2.5) < 0.001);

    await button(page, "List").click();
    await button(page, "Remove segment 3").click();
    await carryOut("Start the segments", "segments", 1.5);
    assert.ok(Math.abs((await shaft(server)).position_rev - home - 5.5) < 0.001);

    await button(page, "Start to and fro").click();
    await hasTask(server, "segments");
    await page.keyboard.press("Escape");
    await hasTask(server, null);
    await button(page, "Give back").click();
    await until("it is given back", async () => (await manual(server)).operator === null);
  },
);
