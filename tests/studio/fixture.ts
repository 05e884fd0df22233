/**
 * Browser tests: each gets a lock-step server and a page of its own.
 *
 *     studioTest("a jam trips the drive", { serve: ["--model", "cs"], view: "machine" },
 *       async ({ page, server }) => { ... await server.step(0.5); ... });
 *
 * A test fails on any error in the console and on any request to another origin. The line that
 * Chromium itself logs for a refusal (4xx) of an API request is not such an error.
 */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

import { launchBrowser, Server } from "./server";

export interface Setup {
  /** Options of `serve`, besides the clock and the port. */
  serve?: string[];
  view?: string;
  /** What follows the "/" of the address, in place of the view. */
  address?: string;
  browser?: BrowserContextOptions;
  /** Console errors that the test brings about on purpose. */
  tolerate?: RegExp;
}

export interface Studio {
  page: Page;
  server: Server;
}

/** Only a failing test waits this long; it allows for a heavily loaded machine. */
const PATIENCE_MS = 30_000;
const REFUSAL = /^Failed to load resource: the server responded with a status of 4\d\d/;

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

function collectProblems(page: Page, server: Server, tolerate?: RegExp): string[] {
  const problems: string[] = [];
  const checkOrigin = (url: string) => {
    if (!url.replace(/^blob:/, "").replace(/^ws/, "http").startsWith(`${server.url}/`)) {
      problems.push(`a request to ${url}`);
    }
  };
  page.on("request", (request) => checkOrigin(request.url()));
  page.on("websocket", (socket) => checkOrigin(socket.url()));
  page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
  page.on("console", (message) => {
    const isRefusal = REFUSAL.test(message.text()) && message.location().url.includes("/api/");
    if (message.type() === "error" && !isRefusal && !tolerate?.test(message.text())) {
      problems.push(message.text());
    }
  });
  return problems;
}

export function studioTest(name: string, setup: Setup, body: (studio: Studio) => Promise<void>) {
  test(name, async (context) => {
    browser ??= launchBrowser();
    const server = await Server.start(["--clock", "lockstep", ...(setup.serve ?? [])]);
    context.after(() => server.stop());
    const viewport = { width: 1280, height: 800 };
    const page = await (await browser).newPage({ viewport, ...setup.browser });
    page.setDefaultTimeout(PATIENCE_MS);
    const problems = collectProblems(page, server, setup.tolerate);
    try {
      await page.goto(`${server.url}/${setup.address ?? `#/${setup.view ?? ""}`}`);
      await page.getByRole("tabpanel").first().waitFor();
      await body({ page, server });
    } finally {
      assert.deepEqual([...problems], [], "the page reported problems");
      await page.close();
    }
  });
}

/** Waits until the element shows this text. */
export async function shows(locator: Locator, text: string | RegExp): Promise<void> {
  await locator.filter({ hasText: text }).first().waitFor();
}

/** Waits until something that the page has set in motion comes true, as seen from outside. */
export async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await holds())) {
    assert.ok(Date.now() < deadline, `it never came true that ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
