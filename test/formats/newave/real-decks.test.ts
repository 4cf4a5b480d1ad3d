import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { withRecordedInflows } from "../../../lib/case/inflow-record.js";
import { valueAt } from "../../../lib/case/series.js";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { solve } from "../../../lib/optimise/solve.js";
import { folderWith, jusante } from "../../support/command-line.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const shared = resolve(process.env.JUSANTE_SHARED ?? "");
const pathOf = (deck) => join(shared, "decks", deck);
const isAbsent = !process.env.JUSANTE_SHARED;
if (isAbsent) console.warn("Skipping the real decks: set JUSANTE_SHARED to the folder with decks/ and check_plan.py.");

/** pmo.dat prints stars for this or less, which its columns cannot hold. */
const OVERFLOW = -10_000;

/** The monthly rows of a table in pmo.dat from 2023-10 on, by the plant's number or the subsystem's name. */
function printed(title: string, endsAt: RegExp): Map<string, number[]> {
  const report = readFileSync(join(pathOf("2023-10"), "pmo.dat"), "latin1");
  const table = new Map<string, number[]>();
  let key = "";
  for (const line of report.slice(report.indexOf(title)).split("\n")) {
    if (endsAt.test(line) && !line.includes(title)) break;
    key = /^ +(?:SUBSISTEMA: (\w+)|(\d{1,3}) {2}\S)/.exec(line)?.slice(1).join("") ?? key;
    const [, year, values] =
      / (20\d\d)((?: +-?\d+\.\d+){12})\s*$/.exec(line.replaceAll("*******", OVERFLOW.toFixed(1))) ?? [];
    if (!values) continue;
    const months = values.trim().split(/ +/).map(Number);
    table.set(key, year === "2023" ? months.slice(9) : [...(table.get(key) ?? []), ...months]);
  }
  return table;
}

function largestGap(theirs: number[] | undefined, ours: (month: number) => number): number {
  expect(theirs).toHaveLength(51);
  return Math.max(...(theirs ?? []).map((value, month) => Math.abs(value - Math.max(ours(month), OVERFLOW))));
}

/** Runs the independent checker on the folder's case.json and plan.json. */
function expectNoFaults(folder: string): void {
  const checker = join(shared, "check_plan.py");
  const checked = spawnSync("python3", [checker, "case.json", "plan.json"], { cwd: folder, encoding: "utf8" });
  expect(checked.stdout, checked.stderr).toMatch(/^0 faults/);
  expect(checked.status).toBe(0);
}

describe.skipIf(isAbsent)("real decks", () => {
  test("2023-10 has NEWAVE's own thermal limits and net demand", async () => {
    const { thermalPlants = [], subsystems } = importDeck(await readFolder(pathOf("2023-10")), {
      physicalOnly: true,
    }).case;
    const gaps = { maxGeneration: 0, minGeneration: 0, demand: 0 };
    for (const [field, word] of [
      ["maxGeneration", "MAXIMA"],
      ["minGeneration", "MINIMA"],
    ]) {
      const table = printed(`GERACAO TERMICA ${word} POR USINA`, /^ {1,3}(?!NUMERO)[A-Z]{4,} [A-Z]/);
      expect(table.size).toBe(thermalPlants.length);
      const gapOf = (plant) => largestGap(table.get(String(plant.code)), (month) => valueAt(plant[field], month));
      gaps[field] = Math.max(...thermalPlants.map(gapOf));
    }
    const table = printed("DADOS DE DEMANDA LIQUIDA DE ENERGIA", /^ {1,3}[A-Z]{4,} [A-Z]/);
    for (const { id, demand, fixedGeneration } of subsystems.filter(({ demand }) => demand !== undefined)) {
      const mustRuns = thermalPlants.filter(({ subsystem }) => subsystem === id).map((plant) => plant.minGeneration);
      const net = (month) =>
        [fixedGeneration, ...mustRuns].reduce<number>(
          (rest, part) => rest - valueAt(part, month),
          valueAt(demand, month),
        );
      gaps.demand = Math.max(gaps.demand, largestGap(table.get(id), net));
    }
    console.info("Largest differences from pmo.dat, in MW:", gaps);
    expect(Math.max(gaps.maxGeneration, gaps.minGeneration)).toBeLessThan(0.05);
    expect(gaps.demand).toBeLessThan(2);
  });

  test("2019-06-mismatched is refused for its three plants", async () => {
    const { code, stderr } = await jusante(scratchFolder(), "import", pathOf("2019-06-mismatched"), "--out", "c.json");
    expect(code).toBe(2);
    for (const plant of [55, 153, 317]) expect(stderr).toContain(`(${plant})`);
  });

  describe.each(["2018-01", "2021-05-pde", "2021-09", "2023-10", "2025-02"])("%s", (deck) => {
    test("with mean inflows passes the independent check", { timeout: 180_000 }, async () => {
      const folder = scratchFolder();
      const imported = await jusante(folder, "import", pathOf(deck), "--out", "case.json");
      expect(imported.code, imported.stderr).toBe(0);
      const solved = await jusante(folder, "solve", "case.json", "--out", "plan.json");
      expect(solved.code, solved.stdout + solved.stderr).toBe(0);
      expectNoFaults(folder);
    });

    // Reading a deck takes longer than solving a year of it, so the years share one reading.
    let firstYear: ReturnType<typeof loadCase> | undefined;
    test.each([1953, 1983, 2014])("with %i inflows passes the independent check", async (year) => {
      firstYear ??= loadCase(pathOf(deck), { months: 12, inflowYear: 1953 });
      const { case: imported } = await firstYear;
      const input = year === 1953 ? imported : withRecordedInflows(imported, year);
      const plan = await solve(input);
      expect(plan.status).toBe("optimal");
      const folder = folderWith(input);
      writeFileSync(join(folder, "plan.json"), JSON.stringify(plan));
      expectNoFaults(folder);
    });
  });
});
