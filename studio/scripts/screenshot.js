// Runs tests/studio/screenshot.ts, which says how to use it.
import path from "node:path";

import { bundle, ROOT } from "./bundle.js";

await import(bundle([path.join(ROOT, "tests/studio/screenshot.ts")])[0]);
