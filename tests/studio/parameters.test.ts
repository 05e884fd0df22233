import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";

import { shows, studioTest } from "./fixture";

const TWO_DRIVES = { serve: ["--model", "aimotor", "--count", "2"], view: "parameters" };
const MARKUP = "<img src=x onerror=alert(1)>";

async function pickFile(page: Page, button: string, name: string, buffer: Buffer): Promise<void> {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: button }).click();
  await (await chooser).setFiles({ name, mimeType: "text/csv", buffer });
}

studioTest("a parameter is edited by keyboard, and a refusal shows in place", TWO_DRIVES,
  async ({ page, server }) => {
    const list = page.getByRole("grid", { name: "Parameter list" });
    const editor = page.getByRole("region", { name: "H08_00" });
    await list.press("End");
    await shows(list.getByRole("row", { selected: true }), "1C13");
    assert.ok((await list.getByRole("row").count()) < 100, "only the rows in sight are drawn");

    await page.keyboard.press("/");
    await page.keyboard.type("h08.00");
    await editor.waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.type("333");
    await page.keyboard.press("Enter");
    await shows(list.getByRole("row", { selected: true }), /333.*33\.3 Hz.*changed/);
    assert.equal((await server.get("/api/drives/0/params/H08_00")).value, 333);

    await editor.getByLabel("Raw value").fill("60000");
    await page.keyboard.press("Enter");
    await shows(editor.getByRole("alert"), "H08_00 = 60000 is refused: its range is");

    await page.getByLabel("Search").fill("baud");
    await page.getByLabel("Choice").selectOption({ index: 2 });
    await page.getByRole("button", { name: "Write" }).click();
    await shows(list.getByRole("row", { selected: true }), /9600.*needs restart/);
    await page.getByRole("button", { name: "Save" }).click();
    await shows(page.getByRole("log", { name: "Messages" }), "saved");
    await server.post("/api/drives/0/power-cycle");
    assert.equal((await server.get("/api/drives/0/params/H0C_02")).value, 2);
  });

studioTest("a backup is compared with another drive, and restored onto it", TWO_DRIVES,
  async ({ page, server }) => {
    const speedOfSecond = async () => (await server.get("/api/drives/1/params/H06_03")).value;
    await server.put("/api/drives/0/params/H06_03", { value: 777 });
    const download = page.waitForEvent("download");
    await page.getByRole("button", { name: "Back up" }).click();
    const backup = await readFile(await (await download).path());

    await page.getByRole("button", { name: "Compare…" }).click();
    await shows(page.getByRole("table", { name: "Differences" }), /Factory values.*H06_03.*777/);
    await page.getByLabel("Right set").selectOption("Drive 1");
    await shows(page.getByRole("dialog").getByRole("status"), /^2 of/); // and the station
    await pickFile(page, "Right file", "first.csv", backup);
    await shows(page.getByRole("dialog").getByRole("status"), /^0 of/);
    await page.getByRole("button", { name: "Close" }).click();

    await page.goto(`${server.url}/#/parameters/1/0`);
    await page.getByRole("option", { name: /Drive 1/, selected: true }).waitFor();
    await pickFile(page, "Restore…", "first.csv", backup);
    await page.getByLabel("Keep the station").check();
    await shows(page.getByRole("dialog").getByRole("status"), "1 would be written");
    assert.notEqual(await speedOfSecond(), 777);
    await page.getByRole("button", { name: "Restore and save" }).click();
    await shows(page.getByRole("dialog").getByRole("status"), "1 written and read back");
    assert.equal(await speedOfSecond(), 777);
  });

studioTest("markup in a file, its name or an alias stays text",
  { serve: ["tests/studio/parameters.machine.yaml"], view: "parameters" },
  async ({ page }) => {
    await pickFile(page, "Restore…", `${MARKUP}.csv`, Buffer.from(`key,value\n${MARKUP},1\n`));
    const dialog = page.getByRole("dialog");
    await shows(dialog.getByRole("heading"), `Restore ${MARKUP} from ${MARKUP}.csv`);
    await shows(dialog.getByRole("alert"), `${MARKUP}.csv:2: unknown parameter "${MARKUP}"`);
    assert.equal(await page.locator("main img").count(), 0);
  });

studioTest("a field that is zero is named, unless it is a switch that is off",
  { serve: ["--model", "cs"], view: "parameters" },
  async ({ page }) => {
    await page.getByLabel("Search").fill("Pn06");
    await shows(page.getByRole("row", { name: "Pn064" }), "0x3210Input 1 function: /S-ON;");
    await shows(page.getByRole("row", { name: "Pn066" }), /0x0000$/);
  });
