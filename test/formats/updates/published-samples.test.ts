import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { windowOf } from "../../../lib/case/window.js";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { readUpdates } from "../../../lib/formats/updates/read-updates.js";
import { csv, updated } from "../../support/tables.js";

const shared = process.env.JUSANTE_SHARED;
const decks = new Map();
const deck = async (name) => {
  if (!decks.has(name)) decks.set(name, (await loadCase(join(shared, "decks", name))).case);
  return decks.get(name);
};
const sample = (path, name = path) => ({ name, bytes: readFileSync(join(shared, "ons/samples", path)) });
const plantOf = (input, code) => input.hydroPlants.find((plant) => plant.code === code);
const near = (value, digits = 2) => expect.closeTo(value, digits);
const offsetOf = ({ horizon }, month) =>
  12 * (Number(month.slice(0, 4)) - Number(horizon.start.slice(0, 4))) +
  Number(month.slice(5)) -
  Number(horizon.start.slice(5));

describe.skipIf(!shared)("the files that ONS and ANA publish", { timeout: 120_000 }, () => {
  const vazpast = "../../decks/2023-10/vazpast.dat";
  test.each([
    [
      "DADOS_HIDROLOGICOS_RES_2025.csv",
      "2025-02",
      "2025-02",
      { 6: 873.26, 267: 2451.02, 66: 1684.34, 288: 13714.89, 314: 3720.07 },
    ],
    ["Vazoes_Mensais_1931_2019.xlsx", "2018-01", "2018-01", { 6: 630, 275: 6610, 288: 4274, 314: 1100 }],
    [vazpast, "2021-09", "2023-01", { 6: 1995, 288: 9853 }],
    [vazpast, "2021-09", "2022-12", { 6: 864 }],
    ["Prevs_VE.prv", "2018-01", "2020-01", { 6: 431.87, 275: 3786.39, 288: 4064.84 }],
    ["ACOMPH_01.01.2023.xls", "2021-09", "2022-12", { 6: 829.41 }],
    ["ANA_SAR_NOVAPONTE.csv", "2021-09", "2022-01", { 25: 590.165 }],
  ])("%s on deck %s gives the inflows of %s", async (path, name, month, right) => {
    const inflows = sample(path, path.replace("_VE", "_VE_2020-01"));
    const { case: input } = await updated({ inflows }, await deck(name));
    for (const [code, flow] of Object.entries(right))
      expect(plantOf(input, Number(code)).inflow[offsetOf(input, month)], code).toEqual(near(flow));
  });

  test("ACOMPH's post 288 is shared between Belo Monte and Pimental", async () => {
    const input = await deck("2021-09");
    const { figures } = (await readUpdates(input, { inflows: sample("ACOMPH_01.01.2023.xls") })).inflows;
    const [beloMonte, pimental] = [288, 314].map((code) => figures.find(({ id }) => id === plantOf(input, code).id));
    expect(beloMonte.value + pimental.value).toEqual(near(4737.45));
  });

  test("a planner's daily flows of the Xingu are shared day by day", async () => {
    const rows = Array.from(
      { length: 28 },
      (_, day) => `288,2025-02-${String(day + 1).padStart(2, "0")},${day < 14 ? 1000 : 9000}`,
    );
    const { case: input } = await updated(
      { inflows: csv(["posto,data,vazao", ...rows].join("\n")) },
      await deck("2025-02"),
    );
    expect([288, 314].map((code) => plantOf(input, code).inflow[0])).toEqual([near(3700), near(1300)]);
  });

  test("ONS's daily file gives the volumes of 31 January", async () => {
    const { case: input } = await updated(
      { volumes: sample("DADOS_HIDROLOGICOS_RES_2025.csv") },
      await deck("2025-02"),
    );
    const volumes = [6, 169, 275].map((code) => plantOf(input, code).initialVolume);
    expect(volumes).toEqual([15224.7, 25185.6, 41219.5].map((volume) => near(volume, 1)));
  });

  test("ANA's table starts a case of February 2022, and no earlier one", async () => {
    const [volumes, input] = [sample("ANA_SAR_NOVAPONTE.csv"), await deck("2021-09")];
    expect(plantOf((await updated({ volumes }, windowOf(input, 5, 3))).case, 25).initialVolume).toEqual(
      near(5313.2, 1),
    );
    await expect(updated({ volumes }, input)).rejects.toThrow(/no volumes for 2021-08-31.*2022-01-31, 2022-02-28/);
  });

  test.each([
    ["CARGA_MENSAL.csv", "2025-02", [54472.94, 16787.08]],
    ["CARGA_MENSAL.csv", "2021-09", [42588.36]],
    ["CARGA_ENERGIA_2021.csv", "2021-09", [42151.33, 11449.04]],
    ["CARGA_ENERGIA_2025.parquet", "2025-02", [54433.72, 16692.66]],
  ])("%s on deck %s keeps Paraguay's load", async (path, name, right) => {
    const { subsystems } = (await updated({ demand: sample(path) }, await deck(name))).case;
    expect(subsystems.slice(0, right.length).map(({ demand }) => demand[0])).toEqual(right.map((load) => near(load)));
  });

  test("the register is refused for what it is", async () => {
    await expect(updated({ volumes: sample("RESERVATORIOS.csv") }, await deck("2025-02"))).rejects.toThrow(/register/);
  });
});
