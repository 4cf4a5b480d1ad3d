import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { naturalFlows } from "../../../lib/case/inflow-record.js";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { Deck } from "../../../lib/formats/newave/deck/deck.js";
import { readSites } from "../../../lib/formats/newave/hydro/sites.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { readRegions } from "../../../lib/formats/newave/regions.js";
import { readSystem } from "../../../lib/formats/newave/system.js";
import { candidatesOf, fitAnnualAutoregression } from "../../../lib/planning/inflows/annual-autoregression.js";
import { drawScenarios } from "../../../lib/planning/inflows/scenarios.js";
import { energiesOf, figuresOf } from "./figures.js";

const shared = process.env.JUSANTE_SHARED;
const filesOf = (deck) => readFolder(join(shared, "decks", deck));

describe.skipIf(!shared)("on real decks", { timeout: 120_000 }, () => {
  test("PAR(p)-A has the negative coefficients that NEWAVE warns of in 2023-10, and drops them", async () => {
    const deck = new Deck(await filesOf("2023-10"));
    const sites = readSites(deck, readRegions(deck, readSystem(deck).subsystems));
    // NEWAVE's own increments, which lack what a case adds for bypasses.
    const incrementsOf = (plant) => {
      const upstream = sites.filter(({ downstream }) => downstream === plant);
      const { naturalFlows } = sites.find(({ code }) => code === plant);
      return naturalFlows.map((flow, month) => upstream.reduce((rest, site) => rest - site.naturalFlows[month], flow));
    };
    for (const [plant, month, weight] of [
      [119, 2, -0.0071],
      [129, 4, -0.0987],
      [99, 5, -0.6053],
      [172, 12, -0.3357],
      [314, 4, -0.0961],
    ]) {
      expect(candidatesOf(incrementsOf(plant))[month - 1][1].weights[0]).toBeCloseTo(weight, 4);
      expect(fitAnnualAutoregression(incrementsOf(plant))[month - 1].weights[0]).toBeGreaterThanOrEqual(0);
    }
    const { phi, psi } = candidatesOf(incrementsOf(119))[1][1];
    expect([...phi, psi]).toEqual([expect.closeTo(-0.025, 4), expect.closeTo(0.0795, 4)]);
  });

  test("2025-02 has Furnas's last twelve months and its CVaR", async () => {
    const { hydroPlants, risk } = importDeck(await filesOf("2025-02"), { months: 1 }).case;
    const natural = naturalFlows(
      hydroPlants,
      hydroPlants.map(({ recentInflows }) => recentInflows),
    );
    const furnas = natural[hydroPlants.findIndex(({ code }) => code === 6)];
    expect(furnas).toEqual([917, 878, 681, 344, 282, 238, 168, 139, 405, 878, 1001, 1220]);
    expect(risk).toEqual({ alpha: 0.15, lambda: 0.4 });
  });

  // PAR(p)-A ties plants together only within a month, so their yearly sums agree less than they do on record.
  test.each([
    ["years", { spread: 0.05, correlation: 0.1, drought: 0.1 }],
    ["parpa", { spread: 0.25, correlation: 0.4, drought: 0.25 }],
  ])("scenarios by %s are near the record once the recent past has faded", async (model, within) => {
    const input = importDeck(await filesOf("2025-02"), { months: 1 }).case;
    const energies = energiesOf(input);
    const recorded = energies(input.hydroPlants.map(({ inflowRecord }) => inflowRecord));
    const { scenarios } = drawScenarios(input, { model, count: 200, months: 119 });
    const drawn = scenarios.map(({ inflows }) => energies(inflows).slice(35));
    const [figures, wanted] = [drawn, [recorded]].map((series) => figuresOf(series, recorded));
    expect(Math.abs(figures.mean / wanted.mean - 1)).toBeLessThan(0.02);
    expect(Math.abs(figures.spread / wanted.spread - 1)).toBeLessThan(within.spread);
    expect(Math.abs(figures.drought / wanted.drought - 1)).toBeLessThan(within.drought);
    for (const [pair, correlation] of wanted.correlations.entries())
      expect(Math.abs(figures.correlations[pair] - correlation)).toBeLessThan(within.correlation);
  });
});
