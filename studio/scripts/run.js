// Usage: node studio/scripts/run.js SCRIPT.ts [ARGUMENT...]
import process from "node:process";

import { bundle } from "./bundle.js";

await import(bundle(process.argv.splice(2, 1))[0]);
