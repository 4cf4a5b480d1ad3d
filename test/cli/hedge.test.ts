import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { describeHedge } from "../../cli/terminal/hedge-summary.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { valley } from "../planning/recorded-valley.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { folderWith, jusante, start } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";

const shared = process.env.JUSANTE_SHARED && resolve(process.env.JUSANTE_SHARED);
const saved = (folder, name = "hedge.json") => JSON.parse(readFileSync(join(folder, name), "utf8"));

/**
 * 1 m³/s gives 1 MW, and the lake holds 50 MW for a month of 31 days. Demand is 100 MW, and gas gives 60 MW at 100 R$/MWh.
 * A dry August needs 40 MW of water, or else has a deficit at 1,000 R$/MWh.
 */
function lake(subsystem = {}) {
  const input = runOfRiver(subsystem);
  const full = 50 * 2.6784;
  Object.assign(input.hydroPlants[0], { minVolume: 0, initialVolume: full, maxVolume: full });
  return { ...input, horizon: { start: "2025-07", months: 2 } };
}

const TABLE = "scenario,probability,plant,2025-07,2025-08\ndry,0.25,river,50,0\nwet,0.75,river,50,200\n";
const HEDGE = ["hedge", "case.json", "--scenarios", "futures.incremental.csv"];

function folderWithTable(input = lake(), table = TABLE) {
  const folder = folderWith(input);
  writeFileSync(join(folder, "futures.incremental.csv"), table);
  return folder;
}

test("the summary gives the decision, the outlook, what hedging changed and the assumptions, in that order", async () => {
  const folder = folderWithTable();
  const { code, stdout } = await jusante(
    folder,
    ...HEDGE,
    "--risk",
    "0.5,0.2",
    "-o",
    "hedge.json",
    "--report",
    "h.html",
  );
  expect(code).toBe(0);
  const lines = [
    /DECISION FOR 2025-07/,
    /town +100\.00 +60 +40 +80\.0/,
    /gas +town +100\.00 +40 +60/,
    /river +town +100\.0 +80\.0 +107 +100\.00/,
    /OUTLOOK/,
    /Risk of deficit in some month: 0\.0 %/,
    /dry +25\.0 +7,440,000/,
    /Price, R\$\/MWh +[\d.]+ +100\.00/,
    /Thermal plants, MW: gas \+40/,
    /Scenarios: 2, from futures\.incremental\.csv\. They share 1 month/,
    /the dearest 50 % .* weigh 20 %/,
    /Water left at the end: worth nothing/,
  ];
  expect(stdout).toMatch(new RegExp(lines.map(({ source }) => source).join(".*"), "s"));
  expect(saved(folder)).toMatchObject({
    kind: "hedge",
    case: { risk: { alpha: 0.5, lambda: 0.2 } },
    origin: { options: { risk: "0.5,0.2" }, tables: [{ role: "scenarios", name: "futures.incremental.csv" }] },
  });
  expect(readFileSync(join(folder, "h.html"), "utf8")).toMatch(/^<!doctype html>/);
});

test("scenarios that differ from the start have no decision", async () => {
  const { code, stdout } = await jusante(folderWithTable(lake(), TABLE.replace("50,200", "60,200")), ...HEDGE);
  expect(code).toBe(0);
  expect(stdout).toContain("WARNING: there is no one decision for 2025-07");
  expect(stdout).not.toMatch(/DECISION|CHANGED/);
});

test("a forecast of every month leaves nothing to hedge, and the summary says so", async () => {
  const summaryWith = async (forecastMonths) => {
    const input = valley();
    const hydroPlants = input.hydroPlants.map((plant) => ({ ...plant, inflow: 50, forecastMonths }));
    return describeHedge(
      await hedgeValid({ ...input, hydroPlants }, { months: 3, scenarioCount: 2, ending: "case" }),
    ).join("\n");
  };
  expect(await summaryWith(3)).toMatch(/WARNING: nothing is hedged.*The forecast covers them all.*DECISION/s);
  const hedged = await summaryWith(2);
  expect(hedged).not.toContain("nothing is hedged");
  expect(hedged).toMatch(
    /Scenarios: 2, from the years on record, rescaled \(seed 1\)\. They represent a sample of 1,\d{3}\./,
  );
});

test("an infeasible hedge names the scenario, the plant and the month", async () => {
  const input = lake();
  input.hydroPlants[0].minOutflow = [0, 80];
  const { code, stdout } = await jusante(folderWithTable(input), ...HEDGE);
  expect(code).toBe(3);
  expect(stdout).toMatch(/cannot all be met.*\n(?=.*dry)(?=.*river)(?=.*2025-08)/);
  expect(stdout).not.toContain("DECISION");
});

test("a hedge that stops early is written, and shows no decision", async () => {
  const folder = folderWithTable();
  const { code, stdout, stderr } = await jusante(folder, ...HEDGE, "--iteration-limit", "2", "-v", "--out", "-");
  expect(code).toBe(1);
  expect(JSON.parse(stdout).status).toBe("iterationLimit");
  expect(stderr).toMatch(/iter +phase.*not fit to operate by/s);
  expect(stderr).not.toContain("DECISION");
});

test("a case keeps its horizon past a shorter table, with a warning", async () => {
  const folder = folderWithTable({ ...lake(), horizon: { start: "2025-07", months: 4 } });
  const { stdout, stderr } = await jusante(folder, ...HEDGE);
  expect(stdout).toContain("4 months, 2025-07 to 2025-10");
  expect(stderr).toMatch(/WARNING: The table covers 2 months of 4.*--months 2/);
  expect((await jusante(folder, ...HEDGE, "--months", "2")).stdout).toMatch(
    /2 months, 2025-07.*dry +25\.0 +7,440,000/s,
  );
});

test.each([
  ["--risk 25,35", "not percentages: write 0.25,0.35"],
  ["--risk 0,25,0,35", "two shares with decimal points"],
  ["--risk 0.25,1", "Lambda must be below 1"],
  ["--seed 2", "cannot be used with"],
  ["--months 3", "months: must be from 1 to 2"],
  ["--ending computed --final-storage 50", "has no effect with --ending computed"],
  ["--out futures.incremental.csv", "would overwrite a table"],
])("%s is bad input", async (flags, cause) => {
  const result = await jusante(folderWithTable(), ...HEDGE, ...flags.split(" "));
  expect(result).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("solve says why its prices are 0, and only then", async () => {
  const input = lake();
  input.hydroPlants[0].inflow = 200;
  expect((await jusante(folderWith(input), "solve", "case.json")).stdout).toMatch(
    /No price is above 0.*jusante hedge/s,
  );
  expect((await jusante(folderWith(lake()), "solve", "case.json")).stdout).not.toContain("hedge");
});

test("a saved hedge is reported, exported and compared", async () => {
  const folder = folderWithTable();
  await jusante(folder, ...HEDGE, "--out", "hedge.json");
  await jusante(folder, "solve", "case.json", "--inflow-year", "1950", "--out", "plan.json");
  expect((await jusante(folder, "report", "hedge.json")).code).toBe(0);
  expect(existsSync(join(folder, "hedge.html"))).toBe(true);
  const { stdout } = await jusante(folder, "export", "hedge.json", "--table", "decision_thermal_plants", "--out", "-");
  expect(stdout).toMatch(/2025-07-01,"gas","gas","town","dispatched",(40|39\.9)/);
  expect((await jusante(folder, "compare", "hedge.json", "plan.json")).stdout).toMatch(
    /A is a hedge of 2 scenarios.*Price in 2025-07.*town +100\.00 +1,000\.00 +\+900\.00/s,
  );
});

describe("the hedge of npm start", () => {
  const words = JSON.parse(readFileSync("package.json", "utf8")).scripts.start.match(/main\.js (.*) --report/)[1];
  const hedge = words.split(" ").map((word) => (word.startsWith("examples/") ? resolve(word) : word));

  test("says that its scenarios are made up, and has the prices that the guide prints", async () => {
    const { code, stdout } = await jusante(".", ...hedge);
    expect(code).toBe(0);
    expect(stdout).toContain("Scenarios: 10, from made-up-");
    const pricesIn = (text) => text.match(/^(seco|Price, R\$\/MWh +[\d.]+) +\d+/gm);
    expect(pricesIn(stdout)).toHaveLength(2);
    expect(pricesIn(stdout)).toEqual(pricesIn(readFileSync("docs/getting-started.md", "utf8")));
  });

  test("is stopped by Ctrl-C, and writes nothing", async () => {
    const folder = scratchFolder();
    const { child, result } = start(folder, ...hedge, "--verbose", "--out", "hedge.json");
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await result).toEqual({ code: 130, stdout: "", stderr: expect.stringContaining("no hedge was written") });
    expect(existsSync(join(folder, "hedge.json"))).toBe(false);
  });
});

describe.skipIf(!shared)("with the reference data", () => {
  test.each(["hedge-didactic", "hedge-real", "hedge-sin"])("%s passes the independent check", async (name) => {
    const [folder, path] = [scratchFolder(), join(shared, "cases/extended", name)];
    const run = await jusante(
      folder,
      "hedge",
      `${path}.json`,
      "--scenarios",
      `${path}.incremental.csv`,
      "-o",
      "h.json",
    );
    expect(run.code, run.stdout + run.stderr).toBe(0);
    const checker = [join(shared, "check_plan.py"), `${path}.json`, "h.json"];
    const checked = spawnSync("python3", checker, { cwd: folder, encoding: "utf8" });
    expect(checked.stdout, checked.stderr).toMatch(/^0 faults, .* against the best known/);
  });

  test("a deck's scenarios are written as a table, which gives a hedge its months and a study its members", async () => {
    const [folder, deck] = [scratchFolder(), join(shared, "decks/2021-09")];
    const draws = ["--months", "3", "--scenario-count", "2", "--seed", "7"];
    expect((await jusante(folder, "scenarios", deck, ...draws, "--out", "table.xlsx")).stdout).toContain("(seed 7)");

    const flags = ["--out", "hedge.json"];
    const { stderr } = await jusante(folder, "hedge", deck, "--scenarios", "table.xlsx", "--ending", "case", ...flags);
    expect(stderr).toContain("The hedge takes the 3 months that the table covers");
    expect(stderr).not.toMatch(/uncertain inflows/i);
    const given = saved(folder);
    expect(given).toMatchObject({
      status: "optimal",
      horizon: { months: 3 },
      sharedMonths: 1,
      case: { loadLevelMonths: 1 },
    });

    await jusante(folder, "hedge", deck, ...draws, "--ending", "case", ...flags);
    const scenariosOf = ({ scenarios }) => scenarios.map(({ id, inflows }) => ({ id, inflows }));
    expect(scenariosOf(saved(folder))).toEqual(scenariosOf(given));

    await jusante(folder, "study", deck, ...draws, "--level-months", "0", "--threads", "1", "--out", "study.json");
    expect(saved(folder, "study.json").members).toMatchObject(
      given.scenarios.map(({ id, probability }) => ({ scenario: id, probability: expect.closeTo(probability, 9) })),
    );
  });
});
