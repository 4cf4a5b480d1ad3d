import { describe, expect, test } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { solve } from "../../../lib/index.js";
import { audit, byId } from "../../support/audit.js";
import { arquivos, dger, importSmall, monthly, sistema, smallDeck, titled } from "./small-deck.js";

const edited = (name, from, to) => ({ [name]: String(smallDeck()[name]).replace(from, to) });

describe("the system", () => {
  test("has the deck's calendar, load, generation, deficit and limits", () => {
    const { case: system, notes } = importSmall();
    expect(system).toMatchObject({ horizon: { start: "2024-11", months: 14 }, annualDiscountRate: 0.12 });
    expect(system.subsystems).toEqual([
      { id: "SUDESTE", demand: 1000, fixedGeneration: 100, deficitTiers: [{ depth: 1, cost: 5000 }] },
      { id: "SUL", demand: 500, fixedGeneration: 20, deficitTiers: [{ depth: 1, cost: 5000 }] },
      { id: "NOFICT1" },
    ]);
    expect(system.lines?.[0]).toMatchObject({ from: "SUDESTE", to: "NOFICT1", minFlow: -200, maxFlow: 300 });
    expect(notes.summary).toContain("Load: 1.5 GW on average, with 0.1 GW of non-simulated generation");
  });

  test("solves, with penalties in their order of priority", async () => {
    const system = importSmall().case;
    const { water = 0, outflow = 0, finalVolume = 0 } = system.penalties ?? {};
    expect(water).toBeGreaterThan(2 * outflow);
    expect(outflow).toBeGreaterThan(finalVolume);
    const plan = await solve(system);
    expect(plan.status).toBe("optimal");
    expect(audit(system, plan).faults).toEqual([]);
  });

  test("is cut to the months asked for, and never stretched", () => {
    expect(importSmall({}, { months: 3 }).case.thermalPlants?.[0].cost).toEqual([30, 30, 35]);
    expect(() => importSmall({}, { months: 15 })).toThrow(/from 1 to 14/);
  });

  test("takes the rows after a repeated header as the limit backwards", () => {
    const rewritten = importSmall({ "sistema.dat": sistema({ separator: "   1  11               1" }) });
    expect(rewritten.case.lines).toEqual(importSmall().case.lines);
  });

  test("names a forced exchange as left out, and does not take it for a limit", () => {
    const extraExchanges = ["   1   2               1", ...monthly(5), "", ...monthly(0)];
    const { case: system, notes } = importSmall({ "sistema.dat": sistema({ extraExchanges }) });
    expect(system.lines).toHaveLength(2);
    expect(notes.leftOut.join()).toMatch(/Forced minimum exchange between SUDESTE and SUL/);
  });

  test("keeps several deficit tiers", () => {
    const tiers = [0.05, 0.05, 0.1, 0.8].map((depth, tier) => [1000 * (tier + 1), depth]);
    const { subsystems } = importSmall({ "sistema.dat": sistema({ tiers }) }).case;
    expect(subsystems[0].deficitTiers).toEqual(tiers.map(([cost, depth]) => ({ cost, depth })));
  });

  test("adds up additional loads, unless the deck switches them off or the file is empty", () => {
    const blocks = titled(2, "   1  SUDESTE ANDE", ...monthly(10), "POS", "   1", ...monthly(-3), " 999");
    const demand = (changes) => importSmall(changes).case.subsystems[0].demand;
    expect(demand({ "c_adic.dat": blocks })).toBe(1007);
    expect(demand({ "c_adic.dat": blocks, "dger.dat": dger({ 51: 0 }) })).toBe(1000);
    expect(demand({ "c_adic.dat": "" })).toBe(1000);
  });

  test("passes over months before the study that are filled in", () => {
    const filled = edited("sistema.dat", monthly(1000)[0], `2024${monthly(7)[1].slice(4, 86)}   1000.   1000.`);
    expect(valueAt(byId(importSmall(filled).case.subsystems, "SUDESTE").demand, 0)).toBe(1000);
  });

  test("reads a deck from before REEs and the later switches", () => {
    const old = { "arquivos.dat": arquivos({}, 35), "ree.dat": undefined };
    const short = dger().split("\n").slice(0, 62).join("\n");
    const subsystemsOf = (changes) => importSmall(changes).case.hydroPlants.map(({ subsystem }) => subsystem);
    expect(subsystemsOf({ ...old, "dger.dat": short })).toEqual(subsystemsOf({}));
  });
});

test("what the deck asks for and the physical system lacks is named", () => {
  const leftOut = (changes) => importSmall(changes, { physicalOnly: true }).notes.leftOut.join("\n");
  const more = leftOut({ "dger.dat": dger({ 47: 1, 61: 2, 64: 1 }), "indices.csv": "A; ; new.csv", "NEW.CSV": "1" });
  for (const item of [/groups of exchanges \(agrint.dat\)/, /CVaR/, /Electrical constraints/, /new\.csv/]) {
    expect(more).toMatch(item);
    expect(leftOut({})).not.toMatch(item);
  }
  expect(more).toMatch(/Load levels/);
});

test.each([
  [edited("sistema.dat", "300.", "3O0."), /sistema.dat, line 16: the limit from SUDESTE to NOFICT1 in 2024-11.*"3O0."/],
  [edited("sistema.dat", "\n2025", "\n2026"), /sistema.dat, line 17: expected the row of 2025/],
  [edited("sistema.dat", / 999\n$/, ""), /sistema.dat, line \d+: the file ends before the 999/],
  [edited("sistema.dat", "  11   2", "  12   2"), /line 21: subsystem 12 is not one of the deck's/],
  [edited("sistema.dat", /\n {3}2\n.*\n.*\n.*/, ""), /no block for SUL/],
  [{ "dger.dat": dger({ 6: 13 }) }, /dger.dat, line 6: the first month .* from 1 to 12, not 13/],
  [{ "term.dat": undefined }, /arquivos.dat, line 6: the term file, "term.dat", is missing/],
  [{ "conft.dat": "" }, /conft.dat, line 1: the file ends before its list of plants/],
  [{ "hidr.dat": undefined }, /hidr.dat: the file is missing/],
  [{ "caso.dat": "other.dat" }, /caso.dat, line 1: the index file, "other.dat", is missing/],
  [{ "DGER.DAT": dger({ 4: 1 }) }, /same name but other content/],
])("a damaged deck is refused with its place and cause (%#)", (changes, message) => {
  expect(() => importSmall(changes)).toThrow(message);
});
