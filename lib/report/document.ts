import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Language } from "./language.js";

const PAGES = ["plan", "hedge", "study", "backtest", "comparison"] as const;
type Page = (typeof PAGES)[number];

const bundled = (file: string) => readFileSync(createRequire(import.meta.url).resolve(`#pages/${file}`), "utf8");
const hashSource = (script: string) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

/** What the policy of a page that shows reports must allow. */
export function scriptSources(): string[] {
  return PAGES.map((page) => hashSource(bundled(`${page}.js`)));
}

/** One HTML file that needs nothing else, may load nothing else, and runs no script but its own. */
export function renderDocument(page: Page, title: string, data: object, language: Language = "en"): string {
  const script = bundled(`${page}.js`);
  // The charts' SVG carries style attributes.
  const policy = `default-src 'none'; script-src ${hashSource(script)}; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="${language === "pt-BR" ? language : "en"}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)} · Jusante</title>
<style>${bundled("report.css")}</style>
</head>
<body>
<noscript>This report needs JavaScript. Este relatório precisa de JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data, shortened).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** No page shows more than seven digits of a small figure or the cents of a large one, and the rest double its size. */
function shortened(_key: string, value: unknown): unknown {
  if (typeof value !== "number") return value;
  return Number(Math.abs(value) < 1e5 ? value.toPrecision(7) : value.toFixed(2));
}
