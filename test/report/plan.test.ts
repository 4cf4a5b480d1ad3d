import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readCase, renderReport, solve } from "../../lib/index.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante } from "../support/command-line.js";
import { launchBrowser, openPage } from "../support/servers/browser.js";

const folder = mkdtempSync(join(tmpdir(), "jusante-"));
let browser: Awaited<ReturnType<typeof launchBrowser>>;
beforeAll(async () => {
  browser = await launchBrowser();
}, 60_000);
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Opens a report from a file, with every chart drawn as for printing. */
async function open(report) {
  const path = join(folder, "report.html");
  writeFileSync(path, report);
  const opened = await openPage(browser, pathToFileURL(path).href);
  onTestFinished(() => opened.page.close());
  await opened.page.evaluate('dispatchEvent(new Event("beforeprint"))');
  return { ...opened, text: (selector) => opened.page.locator(selector).innerText() };
}

describe("a plan's report", { timeout: 60_000 }, () => {
  test("opens on the answer, offline, with a unit on every chart, in both languages", async () => {
    const input = await readCase("examples/thesis-real.json");
    const plan = await solve(input);
    const { page, text, errors, requests } = await open(renderReport(plan, { case: input }));

    expect(await text("#answer")).toContain(`R$ ${Math.round(plan.cost).toLocaleString("en")}`);
    expect(await page.locator(".plant").count()).toBe(input.hydroPlants.length);
    expect(await page.locator(".network .flow").count()).toBe(plan.lines.length);
    const plots = await page.locator(".plot").allTextContents();
    expect(plots.length).toBeGreaterThan(15);
    for (const plot of plots) expect(plot).toMatch(/MW|hm³|m³\/s|R\$|scaled units/);

    await page.getByLabel("Month", { exact: false }).and(page.locator("select")).selectOption({ index: 3 });
    const flows = (await page.locator(".network .flow").allTextContents()).map((label) => label.split(" / ")[0]);
    expect(flows).toEqual(plan.lines.map(({ flow }) => Math.round(Math.abs(flow[3])).toLocaleString("en")));

    await page.getByRole("button", { name: "Português" }).click();
    expect(await text("#answer")).toContain(`R$ ${Math.round(plan.cost).toLocaleString("pt-BR")}`);
    expect(await text("main")).toMatch(/CMO.*EARM.*Vertimento/s);
    expect(errors).toEqual([]);
    expect(requests).toHaveLength(1);
  });

  test("finds a plant, shows the water that reaches it, and keeps hostile names as text", async () => {
    const hostile = "</script><script>alert(1)</script><img src=x onerror=alert(2)>";
    const input = { ...smallCase(), name: `</title>${hostile}` };
    Object.assign(input.hydroPlants[1], { name: `Três ${hostile}` });
    Object.assign(input.subsystems[0], { name: hostile });
    const plan = await solve(input);
    const { page, text, errors } = await open(renderReport(plan, { case: input }));

    expect(await page.title()).toContain(input.name);
    await page.locator("#answer .plot").hover();
    await expect
      .poll(() => page.locator("#answer .tooltip").allTextContents())
      .toEqual([expect.stringContaining(hostile)]);

    await page.getByRole("searchbox").fill("tres");
    expect(await text("#plant h3")).toContain(`Três ${hostile}`);
    await page.evaluate('dispatchEvent(new Event("beforeprint"))');
    await page.locator("#plant .plot").nth(1).hover();
    const { turbined, spilled } = plan.hydroPlants[0];
    const inflow = Math.round(10 + turbined[1] + spilled[1]);
    await expect.poll(() => text("#plant")).toContain(`Inflow, upstream releases included: ${inflow}`);

    await page.locator('.plant[data-index="0"] path').click();
    expect(await text("#plant h3")).toContain("furnas");
    expect(await page.locator("img").count()).toBe(0);
    expect(errors).toEqual([]);
  });

  test("diagnoses an infeasible case, and shows no cost or price", async () => {
    const input = smallCase();
    Object.assign(input.hydroPlants[0], { minOutflow: 900 });
    const { text, errors } = await open(renderReport(await solve(input), { case: input }));
    expect(await text("#answer")).toMatch(/Infeasible.*must give way.*furnas/s);
    expect(await text("main")).not.toMatch(/R\$\/MWh|Water value|Optimal\b/);
    expect(errors).toEqual([]);
  });

  test("says that a plan is unfinished, and that it came without its case", async () => {
    const { text, errors } = await open(renderReport(await solve(smallCase(), { iterationLimit: 2 })));
    expect(await text("#answer")).toMatch(/do not operate by them.*without its case.*Iteration limit/s);
    expect(errors).toEqual([]);
  });

  test("is under 5 MB for 160 plants over 60 months, however many digits their figures have", async () => {
    const small = smallCase();
    const plan = await solve(small);
    const horizon = { start: "2025-01", months: 60 };
    const series = Array.from({ length: 60 }, (_, month) => 1000 * Math.sqrt(month + 2));
    const stretched = (element) =>
      Object.fromEntries(
        Object.entries(element).map(([field, value]) => [field, Array.isArray(value) ? series : value]),
      );
    const many = (element) => Array.from({ length: 160 }, (_, index) => ({ ...element, id: `plant ${index}` }));
    const limits = {
      inflow: series,
      maxTurbined: series,
      minOutflow: series,
      maxGeneration: series,
      withdrawal: series,
    };
    const input = {
      ...small,
      horizon,
      subsystems: small.subsystems.map(({ id }) => ({ id, demand: series })),
      hydroPlants: many({ ...small.hydroPlants[1], ...limits }),
      thermalPlants: many({ ...small.thermalPlants[0], maxGeneration: series, cost: series }),
    };
    const large = {
      ...plan,
      horizon,
      subsystems: plan.subsystems.map(stretched),
      lines: plan.lines.map(stretched),
      hydroPlants: many(stretched(plan.hydroPlants[1])),
      thermalPlants: many(stretched(plan.thermalPlants[0])),
    };
    expect(Buffer.byteLength(renderReport(large, { case: input }))).toBeLessThan(5e6);
  });
});

describe("the command line", { timeout: 60_000 }, () => {
  test("makes the same report from a solve and from its saved plan alone", async () => {
    const place = folderWith(smallCase());
    const solved = await jusante(place, "solve", "case.json", "-o", "plan.json", "--report", "first.html");
    expect(solved.stdout).toMatch(/Wrote the report: .*first\.html/);
    rmSync(join(place, "case.json"));
    expect((await jusante(place, "report", "plan.json")).code).toBe(0);
    const [first, second] = ["first.html", "plan.html"].map((name) =>
      JSON.parse(/id="data">(.*?)<\/script>/.exec(readFileSync(join(place, name), "utf8"))[1]),
    );
    expect(second).toEqual(first);
    const saved = smallCase();
    Object.assign(saved.hydroPlants[1], { inflow: 10 });
    expect(second.case).toEqual(saved);
  });

  test("refuses to overwrite an input, and a case that is not the plan's", async () => {
    const place = folderWith({ ...smallCase(), lines: [] });
    writeFileSync(join(place, "plan.json"), JSON.stringify(await solve(smallCase())));
    const refusals = [
      [["solve", "case.json", "--report", "case.json"], "--report would overwrite case.json"],
      [["report", "plan.json", "--out", "plan.json"], "--out would overwrite plan.json"],
      [["report", "plan.json", "--case", "case.json"], "its lines are not the plan's"],
    ];
    for (const [words, cause] of refusals) {
      expect(await jusante(place, ...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    }
    expect(existsSync(join(place, "plan.html"))).toBe(false);
  });
});
