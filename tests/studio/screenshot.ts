/**
 * Usage: node studio/scripts/screenshot.js FOLDER VIEW[/DRIVE[/AXIS]]... [options] [-- SERVE...]
 *
 * Writes FOLDER/VIEW-WIDTH-THEME.png, of a server that it starts with the options after "--".
 *
 *   --url URL           a server that is running already
 *   --sizes 1280x800,1920x1080
 *   --themes light,dark
 *   --click NAME        presses the button of that name first; repeatable
 *   --wait SECONDS      before the first picture of each view (default 1)
 */
import path from "node:path";
import { parseArgs } from "node:util";

import { launchBrowser, Server } from "./server";

const split = process.argv.includes("--") ? process.argv.indexOf("--") : process.argv.length;
const { values, positionals } = parseArgs({
  args: process.argv.slice(2, split),
  allowPositionals: true,
  options: {
    url: { type: "string" },
    sizes: { type: "string" },
    themes: { type: "string" },
    click: { type: "string", multiple: true },
    wait: { type: "string" },
  },
});
const [folder = ".", ...views] = positionals;
const sizes = (values.sizes ?? "1280x800,1920x1080").split(",");
const themes = (values.themes ?? "light,dark").split(",") as ("light" | "dark")[];
const REDRAW_MS = 400;

const server = values.url ? undefined : await Server.start(process.argv.slice(split + 1));
const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  page.on("pageerror", (error) => console.error(error));
  page.on("console", (message) => console.error(message.text()));
  for (const view of views) {
    await page.goto(`${values.url ?? server?.url}/#/${view}`);
    for (const name of values.click ?? []) await page.getByRole("button", { name }).first().click();
    await page.waitForTimeout(1000 * Number(values.wait ?? 1));
    for (const size of sizes) {
      const [width = 0, height = 0] = size.split("x").map(Number);
      await page.setViewportSize({ width, height });
      for (const colorScheme of themes) {
        const file = path.join(folder, `${view.replaceAll("/", "-")}-${width}-${colorScheme}.png`);
        await page.emulateMedia({ colorScheme });
        await page.waitForTimeout(REDRAW_MS);
        await page.screenshot({ path: file });
        console.log(file);
      }
    }
  }
} finally {
  await browser.close();
  await server?.stop();
}
