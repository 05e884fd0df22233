// Node 18 reads no TypeScript, so tests and scripts are bundled before they run.
import { buildSync } from "esbuild";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");

/** Returns the bundles' paths. They lie inside studio/, where they find Playwright. */
export function bundle(sources) {
  const outdir = path.join(ROOT, "studio/.bundles");
  buildSync({
    entryPoints: sources,
    entryNames: "[name]",
    outdir,
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["playwright-core"],
    tsconfigRaw: { compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" } },
    sourcemap: "inline",
    define: { SOURCE_DIR: JSON.stringify(ROOT) },
    logLevel: "warning",
  });
  return sources.map((source) => path.join(outdir, `${path.parse(source).name}.js`));
}
