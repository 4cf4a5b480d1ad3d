import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome"];
const OFF_THE_NETWORK = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The machine's own Chromium, headless. Share one for each test file, and close it. */
export function launchBrowser(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath = PROGRAMS.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!executablePath) throw new Error(`The browser tests need one of these on the PATH: ${PROGRAMS.join(", ")}`);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...OFF_THE_NETWORK] });
}

export interface OpenPage {
  readonly page: Page;
  /** Uncaught errors, console errors (breaches of the content security policy among them) and alerts. */
  readonly errors: string[];
  /** Every address that the page asked for, its own first. */
  readonly requests: string[];
}

/** A page with its own storage, watched from before it loads. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<OpenPage> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: "en-GB", ...options });
  const errors: string[] = [];
  const requests: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  page.on("dialog", (dialog) => {
    if (dialog.type() === "alert") errors.push(`alert: ${dialog.message()}`);
    return dialog.accept();
  });
  await page.goto(url);
  return { page, errors, requests };
}
