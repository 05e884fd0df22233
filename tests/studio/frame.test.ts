import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";

import { shows, studioTest } from "./fixture";
import { Server } from "./server";

const MARKUP = "<img src=x onerror=alert(1)>";
const folder = mkdtempSync(path.join(tmpdir(), "studio-"));
const machineFile = path.join(folder, "machine.yaml");
writeFileSync(machineFile, `drives: [{model: cs, alias: "${MARKUP}"}, {model: wise-mini-2}]`);
after(() => rmSync(folder, { recursive: true }));

studioTest(
  "the keyboard alone steps time, and picks an axis and a view that the address keeps",
  { serve: [machineFile] },
  async ({ page, server }) => {
    const selected = page.getByRole("listbox", { name: "Axes" }).locator("[aria-selected=true]");
    await shows(selected, MARKUP);
    assert.equal(await page.locator("img[src=x]").count(), 0);

    await page.keyboard.press(".");
    await shows(page.getByRole("timer"), "0.100 s");
    assert.equal((await server.get("/api/drives/0")).time_s, 0.1);

    await page.keyboard.press("[");
    await shows(selected, "Drive 1 · axis 1");
    await page.keyboard.press("Tab");
    await page.keyboard.press("End");
    const lastView = await page.getByRole("tab").last().innerText();
    await page.getByRole("tabpanel", { name: lastView }).waitFor();
    await page.reload();
    await page.getByRole("tabpanel", { name: lastView }).waitFor();
    await shows(selected, "Drive 1 · axis 1");

    await page.keyboard.press("1");
    await page.getByRole("region", { name: "Terminals" }).waitFor();
    await page.keyboard.press("?");
    await shows(page.getByRole("dialog"), "Reset the alarm");
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  },
);

studioTest(
  "the theme follows the system until one is chosen, and the token leaves the address",
  {
    serve: ["--token", "s3+cret"],
    address: "?token=s3+cret#/nowhere/9/9",
    browser: { colorScheme: "dark" },
  },
  async ({ page }) => {
    const hasDarkPage = (wanted: boolean) =>
      page.waitForFunction((isDark) => {
        const [red] = getComputedStyle(document.body).backgroundColor.match(/\d+/) ?? [];
        return Number(red) < 128 === isDark;
      }, wanted);
    assert.doesNotMatch(page.url(), /token/);
    await hasDarkPage(true);
    await page.emulateMedia({ colorScheme: "light" });
    await hasDarkPage(false);
    await page.getByLabel("Theme").selectOption("dark");
    await page.reload();
    await shows(page.getByRole("status", { name: "Connection" }), "connected");
    await hasDarkPage(true);
  },
);

studioTest(
  "the page says that the server has gone, and goes on with the next one",
  { tolerate: /WebSocket connection/ },
  async ({ page, server }) => {
    await server.stop();
    await shows(page.getByRole("alert"), "connection to the server is lost");
    const port = new URL(server.url).port;
    const next = await Server.start(["--clock", "lockstep", "--model", "b1e", "--http", port]);
    try {
      await shows(page.getByRole("listbox", { name: "Axes" }), "b1e");
      await shows(page.getByRole("status", { name: "Connection" }), "connected");
    } finally {
      await next.stop();
    }
  },
);
