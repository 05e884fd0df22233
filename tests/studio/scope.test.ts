import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";

import { shows, type Studio, studioTest } from "./fixture";

const SPEED_MODE = ["--model", "aimotor", "--set", "H02_00=0", "--set", "H06_03=600"];

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

/** A cell of the readings, by its channel and its column. */
async function reading(page: Page, channel: string, column: string): Promise<number> {
  const table = page.getByRole("table", { name: "Readings" });
  await shows(table.locator("th"), column);
  const titles = await table.locator("th").allTextContents();
  const row = table.getByRole("row").filter({ has: page.getByText(channel, { exact: true }) });
  return parseFloat(await row.locator("td").nth(titles.indexOf(column)).innerText());
}

async function openCsv(page: Page, name: string, text: string): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open CSV")]);
  await chooser.setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
}

async function enable({ server }: Studio, seconds: number): Promise<void> {
  await server.put("/api/drives/0/inputs/DI1", { on: true });
  await server.step(seconds);
}

studioTest(
  "an edge triggers a capture, which is read, saved and opened again",
  { serve: SPEED_MODE, view: "scope" },
  async (studio) => {
    const { page, server } = studio;
    await page.getByLabel("Type").selectOption("Rising edge");
    await page.getByLabel("Level", { exact: true }).fill("300");
    await press(page, "Single");
    await shows(page.getByRole("status"), "Filling");
    await server.step(0.5);
    await shows(page.getByRole("status"), "Waiting for the trigger");
    await enable(studio, 1.5);

    // The first cursor starts a quarter of the way along, which is where the trigger is.
    await press(page, "Cursors");
    await shows(page.getByLabel("Cursors", { exact: true }), "A 0 ms");
    assert.ok((await reading(page, "Speed", "At A")) >= 300);
    await page.getByRole("slider", { name: "Cursor A" }).press("ArrowLeft");
    await shows(page.getByLabel("Cursors", { exact: true }), "A -0.25 ms");
    assert.ok((await reading(page, "Speed", "At A")) < 300);
    assert.equal(await reading(page, "Speed command", "At B"), 600);

    // The capture lasts from -250 ms to 750 ms.
    const glass = page.getByRole("group", { name: /^Traces from/ });
    const spans = (pattern: string) =>
      page.getByRole("group", { name: new RegExp(`^Traces from ${pattern}`) }).waitFor();
    const drag = async (fromShare: number, toShare: number) => {
      const { x = 0, y = 0, width = 0 } = (await glass.boundingBox()) ?? {};
      await page.mouse.move(x + fromShare * width, y + 50);
      await page.mouse.down();
      await page.mouse.move(x + toShare * width, y + 50);
      await page.mouse.up();
    };
    await drag(0.355, 0.555);
    await spans("10[0-9.]+ ms to 30");
    await page.keyboard.down("Shift");
    await drag(0.75, 0.25);
    await page.keyboard.up("Shift");
    await spans("20[0-9.]+ ms to 40");
    await page.keyboard.press("a");
    await spans("-250 ms to 749.75 ms");

    const [saved] = await Promise.all([page.waitForEvent("download"), press(page, "Save CSV")]);
    const text = await readFile(await saved.path(), "utf8");
    const served = await (await fetch(`${server.url}/api/drives/0/scope/capture.csv`)).text();
    const cells = (csv: string) =>
      csv
        .trim()
        .split(/[,\n]/)
        .map((cell) => (isNaN(+cell) ? cell : +cell));
    assert.deepEqual(cells(text), cells(served));

    await press(page, "Keep as overlay");
    await openCsv(page, "<b>old.csv", text.replace("torque_nm", "<i>mine</i>"));
    await page.getByRole("heading", { name: "<b>old.csv" }).waitFor();
    assert.equal(
      await reading(page, "<i>mine</i>", "Most"),
      await reading(page, "Torque, overlay", "Most"),
    );
    await openCsv(page, "bad.csv", "time_s,a\n0,1\n1,x\n");
    await shows(page.getByRole("log"), 'bad.csv cannot be opened: line 3: "x"');
  },
);

studioTest(
  "a rolling phase current has its peak at the electrical frequency",
  { serve: [...SPEED_MODE, "--rig", "bench-750w"], view: "scope" },
  async (studio) => {
    const { page, server } = studio;
    await enable(studio, 0.5);
    await server.put("/api/drives/0/load", { torque_nm: 1, axis: 0 });
    await server.step(1);
    await page.getByLabel("Preset").selectOption("Phases");
    await page.getByLabel("Rate").selectOption("8000 Hz");
    await press(page, "Roll");
    await shows(page.getByRole("status"), "Rolling");
    for (const time of ["1.800", "2.100"]) {
      await server.step(0.3);
      await page.getByRole("heading", { name: `Drive 0 at ${time} s` }).waitFor();
    }
    const rms = await reading(page, "Current U", "RMS");
    await press(page, "FFT");
    assert.ok(
      Math.abs((await reading(page, "Current U", "Highest peak")) / rms - Math.SQRT2) < 0.03,
    );
    assert.ok(Math.abs((await reading(page, "Current U", "At")) - (4 * 600) / 60) < 0.5);
  },
);
