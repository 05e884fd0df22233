/**
 * Usage: node studio/scripts/run.js bench/studio.ts
 *
 * What the Machine view costs with 32 turning axes in real time: the page's frames, and the
 * processor time of the page's main thread and of the server's machine thread.
 */
import { readFileSync } from "node:fs";

import { launchBrowser, Server } from "../tests/studio/server";

const SPAN_MS = 10_000;
const TURNING = ["H02_00=0", "H06_03=100", "H03_03=1"].map((set) => `--set=${set}`);

const server = await Server.start(["--model=aimotor", "--count=32", "--rig=belt", ...TURNING]);
const browser = await launchBrowser();

/** The share of one core that a clock of processor seconds gains during the work. */
async function share(seconds: () => Promise<number>, work: Promise<unknown>): Promise<string> {
  const [before, startMs] = [await seconds(), Date.now()];
  await work;
  return `${((100_000 * ((await seconds()) - before)) / (Date.now() - startMs)).toFixed(1)}%`;
}

async function machineSeconds(): Promise<number> {
  return parseInt(readFileSync(`/proc/${server.pid}/schedstat`, "utf8")) / 1e9;
}

function frameTimesMs(spanMs: number): Promise<number[]> {
  return new Promise((resolve) => {
    const times: number[] = [];
    const note = (nowMs: number) => {
      times.push(nowMs);
      if (nowMs - (times[0] ?? 0) < spanMs) requestAnimationFrame(note);
      else resolve(times.slice(1).map((time, index) => time - (times[index] ?? 0)));
    };
    requestAnimationFrame(note);
  });
}

try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  console.log("machine thread, no page:", await share(machineSeconds, page.waitForTimeout(SPAN_MS)));

  await page.goto(`${server.url}/#/machine`);
  await page.getByRole("img", { name: "Carriage" }).waitFor();
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const pageSeconds = async () => {
    const { metrics } = await tools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN;
  };
  const frames = page.evaluate(frameTimesMs, SPAN_MS);
  const shares = await Promise.all([share(machineSeconds, frames), share(pageSeconds, frames)]);
  const sorted = (await frames).sort((one, other) => one - other);
  const at = (part: number) => sorted[Math.floor(part * (sorted.length - 1))]?.toFixed(1);
  console.log("machine thread, with the page:", shares[0]);
  console.log("page's main thread:", shares[1]);
  console.log(`frames: median ${at(0.5)} ms, 95% ${at(0.95)} ms, 99% ${at(0.99)} ms`);
} finally {
  await browser.close();
  await server.stop();
}
