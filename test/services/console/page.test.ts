import { once } from "node:events";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { fileSetOf, smallDeck } from "../../formats/newave/small-deck.js";
import { valley } from "../../planning/recorded-valley.js";
import { lakeCase } from "../../report/lake-case.js";
import { peakCase } from "../../report/peak-case.js";
import { runOfRiver } from "../../support/cases/run-of-river.js";
import { smallCase } from "../../support/cases/small-case.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import { launchBrowser, openPage } from "../../support/servers/browser.js";
import { type Cluster, startCluster } from "../../support/servers/cluster.js";

let cluster: Cluster;
let browser: Browser;
let url: string;

beforeAll(async () => {
  [cluster, browser] = await Promise.all([startCluster({ copies: { console: 1 } }), launchBrowser()]);
  url = `http://${cluster.services.console[0].address}`;
});
afterAll(() => Promise.all([browser?.close(), cluster?.stop()]));

async function open(address = url, options = {}) {
  const opened = await openPage(browser, address, options);
  onTestFinished(() => opened.page.close());
  const button = (name) => opened.page.getByRole("button", { name, exact: true });
  const link = (name) => opened.page.getByRole("link", { name, exact: true });
  return { ...opened, button, link };
}

const api = async (path) => (await fetch(`${url}/api/v1/${path}`)).json();

function chooseCase(page, name, content) {
  const file = { name, mimeType: "application/json", buffer: Buffer.from(JSON.stringify(content)) };
  return page.getByLabel("Choose a file").setInputFiles(file);
}

/** A real drag from the desktop, which alone can carry a folder. */
async function drop(page, path) {
  const { x, y } = await page.getByRole("region", { name: "Drop" }).boundingBox();
  const session = await page.context().newCDPSession(page);
  const drag = { x: x + 20, y: y + 20, data: { items: [], files: [path], dragOperationsMask: 1 } };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, ...drag });
}

async function downloaded(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await file.path());
}

test("a deck's folder is dropped, watched as it converges, reported and exported", async () => {
  const folder = scratchFolder();
  for (const [name, bytes] of fileSetOf(smallDeck())) writeFileSync(join(folder, name), bytes);
  // NEWAVE's cuts, which alone would pass the limit on an input's size.
  writeFileSync(join(folder, "cortes.dat"), "");
  truncateSync(join(folder, "cortes.dat"), 300 * 2 ** 20);
  const { page, errors, requests, button, link } = await open();
  const [solver] = cluster.services.solver;
  solver.freeze();
  onTestFinished(() => solver.thaw());
  await drop(page, folder);
  await page.getByText(/\.zip/).waitFor();
  await page.getByLabel("Case name").fill("deck");
  await page.getByLabel("Months", { exact: true }).fill("6");
  await page.getByLabel("Physical system only").check();
  await button("Solve").click();
  await page.getByText("Queued").waitFor();
  solver.thaw();
  await page.getByText("Optimal").waitFor();
  await page.getByRole("img", { name: "Convergence" }).getByText("Dual infeasibility").waitFor();
  await page.getByRole("heading", { name: "How the input was read" }).waitFor();

  const plan = JSON.parse(String(await downloaded(page, button("JSON"))));
  expect(plan.origin.options).toMatchObject({ months: 6, physicalOnly: true });
  expect(plan.subsystems[0].marginalCost).toHaveLength(6);
  const [{ plan: summary }] = (await api("runs?caseId=deck")).runs;
  const shown = await page.locator("dt:has-text('Cost with penalties') + dd").innerText();
  expect(Number(shown.replaceAll(",", ""))).toBeCloseTo(summary.cost / 1e6, 2);
  expect(unzipSync(await downloaded(page, button("Excel workbook")))).toHaveProperty(["xl/workbook.xml"]);
  await page.getByLabel("Brazilian Excel").check();
  const tables = unzipSync(await downloaded(page, button("CSV tables")));
  expect(strFromU8(tables["subsystems.csv"])).toMatch(/;\d+,\d+;/);

  await link("Open the report").click();
  await page.frameLocator("iframe").locator("figure svg").first().waitFor();
  expect(errors).toEqual([]);
  expect(requests.filter((address) => !address.replace("blob:", "").startsWith(url))).toEqual([]);
});

test("a run shows its operating cost apart, and the options and file that it was made from", async () => {
  const { page, errors, button } = await open();
  const figure = (label) => page.locator(`dt:has-text('${label}') + dd`).innerText();
  await chooseCase(page, "peak.json", peakCase());
  await page.getByLabel("Months with load levels").fill("1");
  await button("Solve").click();
  // A month with levels at R$ 9,500 an hour, and two without at R$ 7,000.
  expect(await figure("Operating cost")).toBe("16.98");
  expect(await figure("Future cost")).toBe("5.00");
  expect(await page.locator(".origin").innerText()).toMatch(/peak.json\s+SHA-256 \w{64}.*load levels: 1/s);
  expect(errors).toEqual([]);
});

test("two runs are compared, and a name that looks like markup stays text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const { page, errors, button, link } = await open();
  for (const cost of [200, 300]) {
    const input = smallCase();
    input.thermalPlants[0].cost = cost;
    await link("New run").click();
    await chooseCase(page, `${name}.json`, input);
    await button("Solve").click();
    await page.getByText("Optimal").waitFor();
  }
  await link("Runs").click();
  for (const version of [1, 2]) await page.getByLabel(`Compare ${name} v${version}`).check();
  await link(`${name} v2`).waitFor();
  await button("Compare").click();
  await page
    .frameLocator("iframe")
    .getByRole("row")
    .filter({ hasText: /200.*300/ })
    .first()
    .waitFor();
  expect(errors).toEqual([]);
});

test("a hedge is started with a table of scenarios, leads with its decision, and is compared with a plan", async () => {
  const { page, errors, button, link } = await open();
  await chooseCase(page, "lake.json", lakeCase());
  await button("Solve").click();
  await page.getByText("Optimal").waitFor();
  const [{ id: planId }] = (await api("runs?caseId=lake")).runs;
  expect((await api(`runs/${planId}/decision`)).error.message).toContain("not a hedge");

  await link("New run").click();
  await chooseCase(page, "lake.json", lakeCase());
  await page.getByLabel("Kind of run").selectOption("hedge");
  const table = "scenario,probability,plant,2024-12,2025-01\nwet,0.75,lake,0,100\ndry,0.25,lake,0,0\n";
  await page
    .getByLabel("Table of scenarios")
    .setInputFiles({ name: "rains.csv", mimeType: "text/csv", buffer: Buffer.from(table) });
  await page.getByLabel("CVaR lambda").fill("0.2");
  await button("Hedge").click();
  expect(await page.getByRole("alert").innerText()).toContain("both");
  await page.getByLabel("CVaR alpha").fill("0.25");
  await button("Hedge").click();
  await page.getByRole("heading", { name: "Decision for December 2024" }).waitFor();
  expect(await page.locator("main section").first().innerText()).toMatch(/town\s+400\.00.*dearest first: gas/s);
  await page.getByText("Scenarios from rains.csv").waitFor();
  expect(JSON.parse(String(await downloaded(page, button("JSON")))).case.risk).toEqual({ alpha: 0.25, lambda: 0.2 });
  await link("Open the report").click();
  await page.frameLocator("iframe").getByText("400.00 R$/MWh").waitFor();

  await link("Runs").click();
  await page.getByText(/R\$\/MWh: town\s400/).waitFor();
  for (const box of await page.getByLabel("Compare lake").all()) await box.check();
  await button("Compare").click();
  await page.frameLocator("iframe").getByText("Comparison of a plan and a hedge").waitFor();
  expect(errors).toEqual([]);
});

test("a hedge counts the plans that value its water", async () => {
  const { page, button } = await open();
  await chooseCase(page, "valley.json", valley());
  await page.getByLabel("Kind of run").selectOption("hedge");
  await button("Hedge").click();
  await page.locator("dl", { hasText: /Plans that value the water left\s*\d+ \/ 180/ }).waitFor();
  await page.getByRole("heading", { name: "Decision for April 2025" }).waitFor();
  expect(await page.getByText("Plans that value the water left").count()).toBe(0);
});

test("a dropped file's problems are shown with their places, and the options are kept", async () => {
  const input = smallCase();
  input.hydroPlants[0].downstream = "nowhere";
  const { page, button } = await open();
  const path = join(scratchFolder(), "broken.json");
  writeFileSync(path, JSON.stringify(input));
  await drop(page, path);
  await page.getByLabel("Months", { exact: true }).fill("2");
  await button("Solve").click();
  expect(await page.getByRole("alert").innerText()).toMatch(/furnas.*downstream.*nowhere/);
  expect(await page.getByLabel("Months", { exact: true }).inputValue()).toBe("2");
});

test("a plan that is not optimal says so, and shows no cost", async () => {
  const input = smallCase();
  input.subsystems[0].demand = [9000];
  const { page, button } = await open();
  await chooseCase(page, "short.json", input);
  await button("Solve").click();
  await page.getByText("Infeasible", { exact: true }).waitFor();
  expect(await page.locator("main").innerText()).not.toContain("R$");
});

test("a schedule is refused, made, paused and deleted, and one hedges", async () => {
  const { page, button, link } = await open();
  const input = runOfRiver();
  input.hydroPlants[0].inflowRecord = Array.from({ length: 30 * 12 }, (_, month) => 40 + (month % 17));
  await chooseCase(page, "weekly.json", input);
  await button("Store without solving").click();
  await page.getByText("Stored: weekly v1").waitFor();
  await link("Schedules").click();
  await page.getByLabel("Name", { exact: true }).fill("mondays");
  await page.getByLabel("Case", { exact: true }).fill("weekly");
  await page.getByLabel("When (cron)").fill("often");
  await page.keyboard.press("Enter");
  expect(await page.getByRole("alert").innerText()).toContain("cron");
  await page.getByLabel("When (cron)").fill("0 6 * * 1");
  await page.keyboard.press("Enter");
  await button("Pause").click();
  await button("Resume").waitFor();
  const definition = { caseId: "weekly", cron: "0 6 * * 1", timeZone: "America/Sao_Paulo" };
  expect((await api("schedules/mondays")).schedule).toMatchObject({ paused: true, definition });
  await button("Delete").click();
  await page.getByText("No schedules yet.").waitFor();

  await page.getByLabel("Name", { exact: true }).fill("nights");
  await page.getByLabel("Case", { exact: true }).fill("weekly");
  await page.getByLabel("Kind of run").selectOption("hedge");
  await page.getByLabel("Months", { exact: true }).fill("2");
  await page.getByLabel("Seed").fill("0");
  await button("Create the schedule").click();
  await page.getByRole("cell", { name: "Hedge: many futures" }).waitFor();
  expect((await api("schedules/nights")).schedule.definition.hedge).toEqual({ months: 2, seed: 0 });
});

test("a waiting study is cancelled", async () => {
  const { page, button } = await open();
  await chooseCase(page, "wet.json", smallCase());
  await button("Store without solving").click();
  await page.getByText("Stored: wet v1").waitFor();
  const [solver] = cluster.services.solver;
  solver.freeze();
  onTestFinished(() => solver.thaw());
  const study = { scenarios: [{ name: "wet", inflows: [{ values: [300, 300, 300] }, { values: [9, 9, 9] }] }] };
  const { run } = await (await page.request.post(`${url}/api/v1/runs`, { data: { caseId: "wet", study } })).json();
  await page.goto(`${url}/#/runs/${run.id}`);
  await button("Cancel the run").click();
  await page.getByText("Study: Cancelled").waitFor();
  expect((await api(`runs/${run.id}`)).run.state).toBe("RUN_STATE_CANCELLED");
});

test("a backtest of policies leads with its verdict, in the language that is chosen", async () => {
  const { page, button, errors } = await open();
  await chooseCase(page, "tested.json", valley({ horizon: { start: "2025-04", months: 2 } }));
  await button("Store without solving").click();
  await page.getByText("Stored: tested v1").waitFor();
  const backtest = { inflowYears: [1985], policies: ["mean", "conditioned"], scenarioCount: 3 };
  const data = { caseId: "tested", backtest };
  const { run } = await (await page.request.post(`${url}/api/v1/runs`, { data })).json();
  await page.goto(`${url}/#/runs/${run.id}`);
  await page.getByRole("heading", { name: "One year cannot show which policy is cheaper." }).waitFor();
  expect(await page.locator(".decision tbody").innerText()).toMatch(/mean\s+unproven.*reference.*Lower bound/s);
  await page.locator("select", { hasText: "Português" }).selectOption("pt-BR");
  await page.getByRole("heading", { name: "Um só ano não mostra" }).waitFor();
  expect(errors).toEqual([]);
});

test("a token is asked for, in the browser's language, before the solvers are shown", async () => {
  const guarded = await cluster.add("console", { JUSANTE_READ_TOKENS: "a-token-that-only-reads" });
  const { page, button } = await open(`http://${guarded.address}/#/queue`, { locale: "pt-BR" });
  await page.getByLabel("Token de acesso").fill("wrong");
  await button("Entrar").click();
  await page.getByText("Os serviços recusaram esse token.").waitFor();
  await page.getByLabel("Token de acesso").fill("a-token-that-only-reads");
  await button("Entrar").click();
  await page.getByRole("cell", { name: "Ocioso" }).waitFor();
  await page.getByLabel("Idioma").selectOption("en");
  await button("Sign out").click();
  await page.getByLabel("Access token").waitFor();
  expect(await page.evaluate(() => sessionStorage.getItem("token"))).toBeNull();
});

test("a page of another origin can neither write, read nor frame, even with no tokens set", async () => {
  const site = createServer((_, reply) => reply.setHeader("content-type", "text/html").end("<p>Elsewhere"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void site.close());
  const upload = ([address, text, caseId]) => {
    const body = new FormData();
    body.set("caseId", caseId);
    body.set("file", new File([text], "case.json"));
    return fetch(`${address}/api/v1/cases`, { method: "POST", mode: "no-cors", body }).then(
      (reply) => reply.ok,
      () => false,
    );
  };
  const [own, other] = [await open(), await open(`http://127.0.0.1:${site.address().port}`)];
  await own.page.evaluate(upload, [url, JSON.stringify(smallCase()), "own"]);
  await other.page.evaluate(upload, [url, JSON.stringify(smallCase()), "foreign"]);
  expect((await api("cases?caseId=own")).caseVersions).toHaveLength(1);
  expect(await api("cases?caseId=foreign")).toEqual({});
  expect(cluster.logs().join("\n")).toContain("another site");

  await expect(other.page.evaluate((address) => fetch(`${address}/api/v1/runs`), url)).rejects.toThrow(
    "Failed to fetch",
  );
  await other.page.setContent(`<iframe src="${url}"></iframe>`);
  await expect.poll(() => other.errors.join("\n")).toContain("frame-ancestors");
});

test("a run whose answer is lost is said to be perhaps stored, and sent again is the same run", async () => {
  const { page, button } = await open(`${url}/#/new`);
  await chooseCase(page, "lost.json", smallCase());
  await page.route("**/api/v1/runs", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await button("Solve").click();
  await page.getByText("it may have been stored").waitFor();
  await button("Solve").click();
  await page.getByText("Optimal").waitFor();
  expect((await api("runs?caseId=lost")).runs).toHaveLength(1);
});
