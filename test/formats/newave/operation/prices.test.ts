import { expect, test } from "vitest";
import { solve } from "../../../../lib/index.js";
import { audit } from "../../../support/audit.js";
import { lines, modif, vazoes } from "../hydro-files.js";
import { sistema, smallDeck, titled } from "../small-deck.js";
import { curva, ghmin, importOperated } from "./operated-deck.js";

/** MW per m³/s: ALTO, FIO and BAIXO, and two copies that make nothing. NOVA is not yet filled. */
const MEAN = (0.009 * (110.8 + 49 + 111.8 * 0.98)) / 5;
const PER_VOLUME = 1e6 / 3600;

test("prices per MWh become prices of water by the mean productivity", () => {
  const { penalties, groupLimits } = importOperated().case;
  const penalty = (id) => groupLimits.find((limit) => limit.id === id).penalty;
  expect(penalties.outflow).toBeCloseTo(3000 * MEAN * PER_VOLUME, -1);
  expect(penalty("min-volume-ALTO")).toBeCloseTo(1800 * MEAN * PER_VOLUME, -1);
  expect(penalty("min-turbined-ALTO")).toBeCloseTo(2000 * MEAN, 2);
  expect(penalty("max-turbined-ALTO")).toBeCloseTo(1000 * MEAN, 2);
  expect(penalties.finalVolume).toBeLessThan(penalties.outflow);
});

test("a water shortfall has the deck's price where that is high enough, and other prices fall back on the deficit's", () => {
  const { case: system, notes } = importOperated({ "penalid.dat": titled(2, " DESVIO       99999.00") });
  expect(system.penalties.water / (99_999 * 0.009 * (120.8 + 49) * PER_VOLUME)).toBeCloseTo(1, 6);
  expect(system.penalties.outflow).toBeCloseTo(5000 * MEAN * PER_VOLUME, -1);
  expect(notes.leftOut.join("\n")).toMatch(/penalid.dat lacks.*GHMIN.*VAZMIN/);
  expect(notes.leftOut.join("\n")).not.toMatch(/DESVIO/);
});

test("it never pays to invent water, even in a drought that misses every soft limit", async () => {
  const drought = {
    "vazoes.dat": vazoes(320, () => 5),
    "dsvagua.dat": lines(2, "9999"),
    "exph.dat": lines(3, "9999"),
    "sistema.dat": sistema().replace(/(?<= ) (1000|500)\./g, (load) => `${load.slice(1, -1)}0.`),
    "curva.dat": curva(" 001 011 001", "100.0").replace("3000.00", "9000.00"),
    "ghmin.dat": ghmin(...[1, 2, 5].map((code) => `  ${code}  11 2024  0   120.0`)),
    "modif.dat": modif(
      ...[1, 2, 5].flatMap((code) => [`USINA ${code}`, "VAZMIN 200", "TURBMINT 11 2024 200", "VMINP 11 2024 100 '%'"]),
    ),
    "confhd.dat": String(smallDeck()["confhd.dat"]).replace("  NE", "  NC"),
  };
  const system = importOperated(drought).case;
  const invented = async (water) => {
    const priced = { ...system, penalties: { ...system.penalties, water } };
    const plan = await solve(priced);
    expect(plan.status).toBe("optimal");
    expect(audit(priced, plan).faults).toEqual([]);
    expect(Math.min(plan.costBreakdown.deficit, plan.costBreakdown.groupLimits)).toBeGreaterThan(1e6);
    return Math.max(...plan.hydroPlants.flatMap(({ waterShortfall = [0] }) => waterShortfall));
  };
  expect(await invented(system.penalties.water)).toBeLessThan(1e-3);
  // Neither the deck's own price would do, nor one that leaves the group limits out of account.
  expect(await invented(5100 * 0.009 * (120.8 + 49) * PER_VOLUME)).toBeGreaterThan(10);
  expect(await invented(importOperated(drought, { physicalOnly: true }).case.penalties.water)).toBeGreaterThan(10);
}, 60_000);
