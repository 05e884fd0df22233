// Usage: node studio/scripts/test.js [--junit=FILE] [--only=PATTERN] [tests/studio/NAME.test.ts...]
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

import { bundle, ROOT } from "./bundle.js";

const { values, positionals } = parseArgs({
  options: { junit: { type: "string" }, only: { type: "string" } },
  allowPositionals: true,
});
const folder = path.join(ROOT, "tests/studio");
const everyTest = readdirSync(folder)
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => path.join(folder, name));
const reporter = (name, to) => [`--test-reporter=${name}`, `--test-reporter-destination=${to}`];

const command = [
  "--enable-source-maps",
  "--test",
  `--test-concurrency=${Math.min(availableParallelism(), 4)}`,
  ...reporter("spec", "stdout"),
  ...(values.junit ? reporter("junit", values.junit) : []),
  ...(values.only ? [`--test-name-pattern=${values.only}`] : []),
  ...bundle(positionals.length > 0 ? positionals : everyTest),
];
process.exitCode = spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
