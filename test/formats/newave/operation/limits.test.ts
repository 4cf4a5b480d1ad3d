import { expect, test } from "vitest";
import { confhd } from "../hydro-files.js";
import { curva, formula, ghmin, importOperated, inLevels, inMonth, operatingFiles, switches } from "./operated-deck.js";

const sound = importOperated();
const limit = (id, { case: system } = sound) => system.groupLimits.find((limit) => limit.id === id);
const ids = ({ case: system }) => system.groupLimits?.map(({ id }) => id);
const edited = (name, from, to) => ({ [name]: operatingFiles()[name].replace(from, to) });
const NONE = [null, null, null];

test("a group of exchanges caps directed flows, in the months and levels that have a limit", () => {
  const group = limit("exchange-group-4");
  expect(group.name).toBe("INTO THE NODE: SUDESTE to NOFICT1 + 0.5 × SUL to NOFICT1");
  expect(group.terms).toEqual([
    { quantity: "forwardFlow", id: "SUDESTE-NOFICT1" },
    { quantity: "backwardFlow", id: "NOFICT1-SUL", coefficient: 0.5 },
  ]);
  expect(group.penalty).toBeUndefined();
  expect([0, 2, 13].map((month) => inLevels(group, "max", month))).toEqual([[100, 200, 300], NONE, [150, null, 150]]);
  expect(group.max.slice(0, 4)).toEqual([230, 230, null, null]);
});

test("a group of plants is capped only within its period, and a copy's generation is not its twin's", () => {
  expect(limit("plant-group-1")).toMatchObject({ name: "CASCADE: ALTO + FIO", max: [250, ...Array(13).fill(null)] });
  expect(limit("plant-group-2").terms).toEqual([{ quantity: "hydroGeneration", id: "BAIXO" }]);
  expect(inLevels(limit("plant-group-2"), "max", 1)).toEqual([0, null, null]);
  expect(sound.notes.leftOut).toContain("Terms of plant group 2 (re.dat) that are not in the study: hydro plant 3");
});

test("a formula is a soft limit while it is in force", () => {
  const sum = limit("electrical-20");
  expect(sum).toMatchObject({ name: "SUL to NOFICT1 + 0.5 × BAIXO + ATOMO", penalty: 3500 });
  expect(sum.terms.map(({ quantity }) => quantity)).toEqual(["backwardFlow", "hydroGeneration", "thermalGeneration"]);
  expect([0, 1, 3].map((month) => inLevels(sum, "max", month))).toEqual([NONE, [1000, 2000, 3000], NONE]);
  const difference = importOperated({ "formulas.csv": formula("ger_usih(1) - 2*ger_usih(2) + ger_usih(1)", "-50") });
  expect(limit("electrical-7", difference)).toMatchObject({
    min: -50,
    max: 500,
    terms: [{ coefficient: 2 }, { coefficient: -2 }],
  });
});

test.each([
  [
    formula("ger_usih(1) + demanda(1)"),
    /constraint 7 \(formulas.csv, line 1\), whose formula is not understood/,
    undefined,
  ],
  [formula("ger_usih(1) ger_usih(2)"), /not understood/, undefined],
  [formula("ger_usih(1) - ener_interc(1,11)"), /subtracts a flow/, undefined],
  [formula("ener_interc(1,11)", "10"), /ignores the lower limit/, 500],
  [`${formula("ger_usih(1)")}RE-OTHER; 7; 1`, /ignores these records of formulas.csv: RE-OTHER/, 500],
])("what a formula says and a case cannot is warned of (%#)", (text, warning, max) => {
  const imported = importOperated({ "formulas.csv": text });
  expect(imported.notes.warnings.join("\n")).toMatch(warning);
  expect([limit("electrical-7", imported)?.min, limit("electrical-7", imported)?.max]).toEqual([undefined, max]);
});

test("a minimum generation holds until the next row, at its REE's price", () => {
  const floor = limit("min-generation-ALTO");
  expect(floor.penalty).toBe(1500);
  expect([0, 2, 3, 13].map((month) => inLevels(floor, "min", month))).toEqual([NONE, [40, 40, 40], [90, 40, 40], NONE]);
});

test("limits on turbined flow are soft, and leave the plant's own fields alone", () => {
  expect(sound.case.hydroPlants.find(({ id }) => id === "ALTO")).toMatchObject({ maxTurbined: 288, minOutflow: 25 });
  const floor = limit("min-turbined-ALTO");
  expect(floor.terms).toEqual([{ quantity: "turbined", id: "ALTO" }]);
  expect([0, 1, 2, 3].map((month) => inLevels(floor, "min", month))).toEqual([NONE, [60, 60, 60], [30, 20, 10], NONE]);
  expect(limit("max-turbined-ALTO").max.slice(0, 3)).toEqual([100, 100, null]);
  const turbined = (dger) => ids(importOperated({ "dger.dat": dger })).filter((id) => id.includes("turbined"));
  expect(turbined(switches({ 87: 2 }))).toEqual(["max-turbined-ALTO"]);
  expect(turbined(switches().replace("REST. TURBINAMENTO", "REPRESENTACAO INCE"))).toEqual([]);
});

test("an REE's floor counts a copy's water at its twin, and a new lake once it is filled", () => {
  const floor = limit("storage-floor-SUL");
  expect(floor).toMatchObject({ unit: "MW-month", chargedIn: 11, penalty: 3000 * 730.5 });
  // BAIXO has 111.8 m of gross head and loses 2 %. The copy of ALTO has 55 % of its 1,000 hm³.
  const perVolume = (0.009 * 111.8 * 0.98) / 2.63;
  const coefficients = (month) =>
    Object.fromEntries(floor.terms.map(({ id, coefficient }) => [id, inMonth(coefficient, month)]));
  expect(coefficients(0)).toEqual({ BAIXO: expect.closeTo(perVolume, 5), ALTO: expect.closeTo(perVolume, 5), NOVA: 0 });
  expect(coefficients(3).NOVA).toBeCloseTo(perVolume, 5);
  expect(floor.min[0]).toBeCloseTo(perVolume * (200 + 0.3 * 1550), 2);
  expect(limit("storage-floor-SUL", importOperated({ "curva.dat": curva("   0") })).chargedIn).toBeUndefined();
});

test("a plant's floor is the higher of its own and its copy's", () => {
  expect(limit("min-volume-ALTO")).toMatchObject({ min: [300, 300, ...Array(12).fill(400)], chargedIn: 11 });
});

test("a limit is dropped if it has no bound in the months asked for, or no plant left", () => {
  expect(ids(sound)).toContain("exchange-group-9");
  expect(ids(importOperated({}, { months: 1 }))).toEqual([
    "exchange-group-4",
    "plant-group-1",
    "max-turbined-ALTO",
    "storage-floor-SUL",
    "min-volume-ALTO",
  ]);
  const without = importOperated({
    "confhd.dat": confhd({ 6: { status: "NC" } }),
    "ghmin.dat": ghmin("  6  12 2024  0    40.0"),
  });
  expect(ids(without).join()).not.toMatch(/min-generation/);
  expect(without.notes.leftOut.join("\n")).toMatch(/ghmin.dat.*not in the study: 6/);
});

test.each([
  [43, "curva.dat", "storage-floor-SUL"],
  [47, "agrint.dat", "exchange-group-4"],
  [57, "ghmin.dat", "min-generation-ALTO"],
  [64, "re.dat", "plant-group-1"],
  [89, "formulas.csv", "electrical-20"],
])("line %i of dger.dat switches on %s, whose absence is warned of", (line, file, id) => {
  expect(limit(id, importOperated({ "dger.dat": switches({ [line]: 0 }), [file]: "damaged" }))).toBeUndefined();
  const { notes } = importOperated({ [file]: undefined });
  expect(notes.warnings).toEqual([expect.stringContaining(`switches on ${file}, which is absent`)]);
});

test.each([
  [edited("agrint.dat", "   4   2  11", "   4   7  11"), /agrint.dat, line 5: subsystem 7 is not one of the deck's/],
  [edited("agrint.dat", "   9   6 2025", "   8   6 2025"), /line 13: exchange group 8 is not listed/],
  [edited("agrint.dat", " -1.", " -5."), /line 12: a limit must be at least 0, or -1/],
  [edited("agrint.dat", / 999\n$/, ""), /the file ends before the 999/],
  [edited("re.dat", "10 2024 11", "12 2024 11"), /re.dat, line 8: the period ends before it starts/],
  [edited("ghmin.dat", "2025  1", "2025  4"), /ghmin.dat, line 4: the load level .* from 0 to 3, not 4/],
  [edited("formulas.csv", "2024/12", "12/2024"), /formulas.csv, line 3: a month must be written as 2025\/02/],
  [edited("formulas.csv", /;/g, ","), /formulas.csv, line 2: a record needs its fields, with semicolons/],
  [{ "formulas.csv": formula("ger_usih(1)", "600") }, /line 1: constraint 7 has a lower limit above its upper/],
  [edited("curva.dat", " 002 ", " 001 "), /curva.dat, line 11: REE 2 has a curve, but no penalty/],
  [edited("adterm.dat", "900.00", "9OO.00"), /adterm.dat, line 5: the dispatch of plant 2 in month 2/],
  [edited("penalid.dat", "3000.00", "3000,00"), /penalid.dat, line 4: the penalty/],
])("a damaged file of limits is refused with its place and cause (%#)", (changes, message) => {
  expect(() => importOperated(changes)).toThrow(message);
});

test("the notes name only what is left out, and the short list gives the remedy", () => {
  const changes = { "dger.dat": switches({ 37: 1 }) };
  const [operated, physical] = [{}, { physicalOnly: true }].map((options) => importOperated(changes, options));
  expect(operated.notes.leftOut.join("\n")).toContain("Transmission losses (dger.dat, line 37)");
  expect(operated.notes.leftOut.join("\n")).not.toMatch(/Load levels|agrint|VMINP|formulas/);
  expect(operated.notes.brief).toContain("Not modelled: transmission losses");
  expect(physical.case.groupLimits).toBeUndefined();
  expect(physical.notes.brief[0]).toMatch(/load levels.*storage floors.*--physical-only/);
  for (const { notes } of [operated, physical]) expect(notes.brief.length).toBeLessThanOrEqual(6);
});
