import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { scratchFolder } from "../support/scratch-folder.js";
import { launchBrowser, openPage } from "../support/servers/browser.js";

export const MARKUP = "</script><script>alert(1)</script><img src=x>";

let browser: Awaited<ReturnType<typeof launchBrowser>>;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Opens a page from a file, and holds it to no errors and no requests but its own. */
export async function open(text, options = {}) {
  const path = join(scratchFolder(), "page.html");
  writeFileSync(path, text);
  const { page, errors, requests } = await openPage(browser, pathToFileURL(path).href, options);
  onTestFinished(async () => {
    await page.close();
    expect({ errors, requests: requests.slice(1) }).toEqual({ errors: [], requests: [] });
  });
  return page;
}

export const rows = async (page, section) =>
  (await page.locator(`#${section} tbody tr`).allInnerTexts()).map((row) => row.split("\t"));

export async function tooltip(page, section, title) {
  const plot = page.locator(`#${section}`).getByRole("img", { name: title }).first();
  await plot.scrollIntoViewIfNeeded();
  await plot.locator("svg").waitFor();
  await plot.hover({ position: { x: 150, y: 100 } });
  return plot.locator(".tooltip").innerText();
}
