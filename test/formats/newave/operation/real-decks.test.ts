import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readFolder } from "../../../../lib/formats/files/file-set.js";
import { Deck } from "../../../../lib/formats/newave/deck/deck.js";
import { readSites } from "../../../../lib/formats/newave/hydro/sites.js";
import { importDeck } from "../../../../lib/formats/newave/import-deck.js";
import { meanProductivity, Prices } from "../../../../lib/formats/newave/prices/penalid.js";
import { readRegions } from "../../../../lib/formats/newave/regions.js";
import { readSystem } from "../../../../lib/formats/newave/system.js";
import { inLevels, inMonth } from "./operated-deck.js";

const DECKS = ["2018-01", "2021-05-pde", "2021-09", "2023-10", "2025-02"];
const pathOf = (name) => resolve(process.env.JUSANTE_SHARED ?? "", "decks", name);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.skipIf(!process.env.JUSANTE_SHARED)("the operation of real decks (needs JUSANTE_SHARED)", () => {
  const cases = {};
  beforeAll(async () => {
    for (const name of DECKS) cases[name] = importDeck(await readFolder(pathOf(name)), {}).case;
  }, 120_000);
  const limits = (deck, kind) => cases[deck].groupLimits.filter(({ id }) => id.startsWith(kind));
  const limit = (deck, id) => cases[deck].groupLimits.find((limit) => limit.id === id);
  const hydro = (deck, key) => cases[deck].hydroPlants.find(({ id, code }) => id === key || code === key);
  const ofPlant = (deck, kind, code) => limit(deck, `${kind}-${hydro(deck, code).id}`);
  const thermal = (deck, code) => cases[deck].thermalPlants.find((plant) => plant.code === code);
  const codesOf = (deck, { terms }) => terms.map(({ id }) => hydro(deck, id)?.code ?? id);
  const boundMonths = (series) => series.flatMap((bound, month) => (bound === null ? [] : [month]));

  test("load levels", () => {
    const { loadLevels, subsystems, lines } = cases["2023-10"];
    expect(loadLevels.map(({ share }) => share[0])).toEqual([0.2258, 0.2796, 0.4946]);
    expect(inLevels(subsystems[0], "demand", 0)).toEqual(
      near(
        [1.1499, 1.0725, 0.8906].map((factor) => factor * 46_230),
        3,
      ),
    );
    expect(
      inLevels(
        lines.find(({ id }) => id === "SUDESTE-SUL"),
        "minFlow",
        0,
      ),
    ).toEqual(near([-4545, -4625, -7165], 0));
    const [southeast, , northeast] = cases["2025-02"].subsystems;
    expect(inLevels(southeast, "demand", 0)).toEqual(near([56_832.1, 56_340.8, 46_143.1], 1));
    expect(inLevels(northeast, "fixedGeneration", 0)).toEqual(near([12_309.9, 14_505.0, 12_584.1], 1));
  });

  test("the net demand of each level is that of pmo.dat", () => {
    const net = (subsystem, month) =>
      inLevels(subsystem, "demand", month).map(
        (load, level) => load - inLevels(subsystem, "fixedGeneration", month)[level],
      );
    const [southeast] = cases["2023-10"].subsystems;
    expect(net(southeast, 0)).toEqual(near([45_550, 39_229, 33_505], 0));
    const report = readFileSync(pathOf("2023-10/pmo.dat"), "latin1").split("\n").slice(1522, 1542);
    const printed = report
      .filter((line) => /^ +20\d\d /.test(line))
      .flatMap((line) => line.trim().split(/ +/).slice(1));
    const gaps = [0, 1, 2].flatMap((level) =>
      southeast.demand.map((_, month) => Math.abs(net(southeast, month)[level] - printed[60 * level + 9 + month])),
    );
    expect(Math.max(...gaps)).toBeLessThan(0.51);
  });

  test("groups of exchanges", () => {
    const groupMonths = (deck) =>
      sum(
        limits(deck, "exchange-group").map(({ max }) =>
          Array.isArray(max) ? boundMonths(max).length : cases[deck].horizon.months,
        ),
      );
    expect(DECKS.map(groupMonths)).toEqual([480, 1504, 260, 204, 224]);
    expect(limit("2023-10", "exchange-group-2").name).toMatch(/NORDESTE to SUDESTE \+ NORDESTE to NOFICT1$/);
    expect(inLevels(limit("2023-10", "exchange-group-2"), "max", 8)).toEqual([14_700, 14_200, 14_500]);
    expect(boundMonths(limit("2023-10", "exchange-group-13").max)).toEqual([0, 1]);
  });

  test("groups of plants, and formulas", () => {
    const madeira = limit("2023-10", "plant-group-1");
    expect(codesOf("2023-10", madeira)).toEqual([287, 285]);
    expect(madeira.max).toEqual([7363.41, 7406.3, ...Array(49).fill(null)]);
    const corridor = limit("2025-02", "electrical-22");
    expect(corridor.name).toMatch(/^NOFICT1 to SUDESTE \+ NORDESTE to SUDESTE/);
    expect(codesOf("2025-02", corridor).slice(2)).toEqual([261, 257]);
    expect(inLevels(corridor, "max", 0)).toEqual([7160, 6171, 7550]);
  });

  test("minimum generation", () => {
    const itaipu = ofPlant("2023-10", "min-generation", 66);
    expect([itaipu.min[0], ...itaipu.min.slice(5, 14)]).toEqual([4548, ...Array(9).fill(4500)]);
    expect(itaipu.penalty).toBe(4084.05);
    expect(ofPlant("2023-10", "min-generation", 275).min[3]).toBe(1400);
    const floors = limits("2021-05-pde", "min-generation").map(({ min }) =>
      inMonth(min, cases["2021-05-pde"].horizon.months - 1),
    );
    expect(sum(floors)).toBeCloseTo(29_446.0, 1);
  });

  test("storage floors", () => {
    const energy = (deck, region, month, field) =>
      sum(
        limit(deck, `storage-floor-${region}`).terms.map(
          ({ id, coefficient }) => inMonth(coefficient, month) * hydro(deck, id)[field],
        ),
      );
    const floor = (deck, region, month) =>
      inMonth(limit(deck, `storage-floor-${region}`).min, month) - energy(deck, region, month, "deadVolume");
    const percentage = (deck, region, month) =>
      (100 * floor(deck, region, month)) /
      (energy(deck, region, month, "fullVolume") - energy(deck, region, month, "deadVolume"));
    const regions = ["SUDESTE", "PARANA", "PRNPANEMA", "SUL", "IGUACU", "NORDESTE"];
    expect(regions.map((region) => percentage("2025-02", region, 0))).toEqual(near([20, 20, 20, 30, 30, 23.3], 2));
    // The North's maximum has only 55 % of Serra da Mesa.
    const north = (deck, month) => {
      const { coefficient } = limit(deck, "storage-floor-NORTE").terms.find(({ id }) => id === "SERRA MESA");
      const { fullVolume, deadVolume } = hydro(deck, "SERRA MESA");
      const useful = energy(deck, "NORTE", month, "fullVolume") - energy(deck, "NORTE", month, "deadVolume");
      return (
        (100 * floor(deck, "NORTE", month)) / (useful - 0.45 * inMonth(coefficient, month) * (fullVolume - deadVolume))
      );
    };
    expect(north("2025-02", 0)).toBeCloseTo(19.1, 2);
    expect([2, 14, 26, 38, 50].map((december) => north("2023-10", december))).toEqual(near(Array(5).fill(18), 2));
    expect(floor("2023-10", "PARANA", 0)).toBeCloseTo(28_115.0, 0);
    const weightOf = (region) =>
      2.63 *
      inMonth(limit("2023-10", `storage-floor-${region}`).terms.find(({ id }) => id === "TRES MARIAS").coefficient, 0);
    expect(["SUDESTE", "NORDESTE"].map(weightOf)).toEqual(near([0.4037, 2.7624], 3));
    expect(limit("2023-10", "storage-floor-PARANA")).toMatchObject({
      chargedIn: 11,
      penalty: expect.closeTo(4084.05 * 730.5, 3),
    });

    const plantFloors = limits("2021-09", "min-volume").map(({ terms: [{ id }], min }) => {
      const { code, deadVolume, fullVolume } = hydro("2021-09", id);
      return [code, Number(((100 * (min - deadVolume)) / (fullVolume - deadVolume)).toFixed(2))];
    });
    expect(Object.fromEntries(plantFloors)).toEqual({ 156: 30, 169: 20, 172: 30, 275: 23.72 });
  });

  test("prices", async () => {
    const deck = new Deck(await readFolder(pathOf("2023-10")));
    const sites = readSites(deck, readRegions(deck, readSystem(deck).subsystems));
    const asPrinted = (month) => (4084.05 * meanProductivity(sites, month)) / 2.63;
    expect([asPrinted(0), asPrinted(8)]).toEqual(near([918.55, 915.67], 1));
    const prices = new Prices(deck, sites, 0);
    expect(prices.ofFlow("DESVIO") / 2.63).toBeCloseTo(19_869.81, 0);
    expect(prices.ofVolume("DESVIO")).toBeCloseTo(14_516_000, -3);
    const { penalties } = cases["2023-10"];
    expect(penalties.outflow).toBeCloseTo(671_052, -1);
    expect(penalties.water).toBeGreaterThan(prices.ofVolume("DESVIO"));
    expect(ofPlant("2023-10", "min-turbined", 48).penalty / 2.63).toBeCloseTo(918.55, 1);
  });

  test("advance dispatch", async () => {
    const held = [86, 15, 224];
    expect(held.flatMap((code) => inLevels(thermal("2025-02", code), "maxGeneration", 0))).toEqual(Array(9).fill(0));
    const { thermalPlants } = importDeck(await readFolder(pathOf("2025-02")), { physicalOnly: true }).case;
    const capacities = thermalPlants
      .filter(({ code }) => held.includes(code))
      .map((plant) => inMonth(plant.maxGeneration, 0));
    expect(sum(capacities)).toBeCloseTo(2296, 0);
    expect(inLevels(thermal("2018-01", 15), "minGeneration", 0)).toEqual(near([197.1, 197.1, 197.1], 1));
    expect(inLevels(thermal("2021-09", 224), "minGeneration", 1)).toEqual([1040, 989.3, 930.5]);
  });

  test("turbined flows", () => {
    expect(ofPlant("2025-02", "max-turbined", 178).max).toEqual([2600, 2300, ...Array(57).fill(null)]);
    const { min } = ofPlant("2025-02", "min-turbined", 17);
    expect(min).toEqual(min.map((_, month) => ([0, 9, 10, 11].includes(month % 12) ? 330 : null)));
    expect(inLevels(ofPlant("2023-10", "min-turbined", 48), "min", 0)).toEqual([90, 90, 90]);
  });
});
