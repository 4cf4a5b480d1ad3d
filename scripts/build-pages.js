// Bundles the code that runs in a browser into dist/pages: a script for each kind of report, and the console's.
import { build } from "esbuild";

const SOURCES = {
  report: "lib/report/page/report.css",
  plan: "lib/report/page/plan/main.ts",
  hedge: "lib/report/page/hedge/main.ts",
  study: "lib/report/page/study/main.ts",
  backtest: "lib/report/page/backtest/main.ts",
  comparison: "lib/report/page/comparison/main.ts",
  console: "services/console/page/main.tsx",
  index: "services/console/page/index.html",
  icon: "services/console/page/icon.svg",
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
await build({
  entryPoints: names.map((name) => ({ in: SOURCES[name], out: name })),
  outdir: "dist/pages",
  bundle: true,
  loader: { ".html": "copy", ".svg": "copy" },
  minify: true,
  target: "es2022",
  logLevel: "warning",
}).catch(() => process.exit(1));
