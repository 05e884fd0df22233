/** A `servoloom serve` of one's own, and the browser to look at it with. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";

declare const SOURCE_DIR: string; // set by studio/scripts/bundle.js
export const ROOT = SOURCE_DIR;

const START_PATIENCE_MS = 60_000;

export class Server {
  log = "";
  url = "";
  private process: ChildProcess;

  private constructor(options: string[]) {
    const program = process.env.SERVOLOOM ?? path.join(ROOT, "build/servoloom");
    const port = options.includes("--http") ? [] : ["--http", "0"];
    this.process = spawn(program, ["serve", ...port, ...options], { cwd: ROOT });
  }

  static async start(options: string[]): Promise<Server> {
    const server = new Server(options);
    // A server that never names the studio's address would keep the whole run from ending.
    const deadline = setTimeout(() => server.process.kill(), START_PATIENCE_MS);
    await new Promise<void>((resolve, reject) => {
      server.process.on("error", reject);
      server.process.on("close", () => reject(new Error(`the server ended:\n${server.log}`)));
      server.process.stderr?.on("data", (text) => {
        server.log += text;
        server.url = /studio is at (http:\S+:\d+)\//.exec(server.log)?.[1] ?? "";
        if (server.url !== "") resolve();
      });
    }).finally(() => clearTimeout(deadline));
    return server;
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  /** Throws the server's own words if it refuses. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  async request(method: string, route: string, body?: unknown): Promise<any> {
    const response = await fetch(this.url + route, { method, body: JSON.stringify(body) });
    const answer = await response.json();
    if (!response.ok) throw new Error(`${method} ${route}: ${answer.error}`);
    return answer;
  }

  get = (route: string) => this.request("GET", route);
  put = (route: string, body: unknown) => this.request("PUT", route, body);
  post = (route: string, body: unknown = {}) => this.request("POST", route, body);
  step = (seconds: number) => this.post("/api/step", { seconds });

  async stop(): Promise<void> {
    if (this.process.exitCode === null && this.process.signalCode === null) {
      this.process.kill();
      await once(this.process, "exit");
    }
  }
}

export function launchBrowser(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, "chromium")).find(existsSync);
  if (executablePath === undefined) throw new Error("chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu"] });
}
