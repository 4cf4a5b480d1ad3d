import { describe, expect, it } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { Curve } from "../../../lib/physics/curve.js";
import {
  confhd,
  dsvagua,
  filling,
  hidr,
  lines,
  modif,
  naturalFlow,
  type Registered,
  unit,
  vazoes,
} from "./hydro-files.js";
import { dger, type Files, importSmall } from "./small-deck.js";

function plant(id: string, files: Files = {}, options: Parameters<typeof importSmall>[1] = {}) {
  const found = importSmall(files, options).case.hydroPlants.find((candidate) => candidate.id === id);
  if (!found) throw new Error(`${id} was not imported`);
  return found;
}
const first = (series: number | number[] | undefined, months: number) =>
  Array.from({ length: months }, (_, month) => valueAt(series, month));
const changed = (...rows: string[]) => ({ "modif.dat": modif("USINA 1", ...rows) });
const leftOut = (files: Files) => importSmall(files).notes.leftOut.join("\n");

describe("the cascade", () => {
  it.each(["FICT.", "FIC "])("drops copies named %sx and links the real river", (prefix) => {
    const files = { "confhd.dat": confhd({ 3: { name: `${prefix}ALTO` }, 4: { name: `${prefix}FIO` } }) };
    const links = importSmall(files).case.hydroPlants.map(({ id, downstream }) => `${id}>${downstream}`);
    expect(links).toEqual(["BAIXO>undefined", "ALTO>FIO", "FIO>BAIXO", "NOVA>BAIXO"]);
    expect(plant("ALTO", files)).toMatchObject({ code: 1, fullVolume: 1100, initialVolume: 600 });
  });

  it("maps a link to a copy onto its twin", () => {
    expect(plant("NOVA", { "confhd.dat": confhd({ 6: { downstream: 4 } }) }).downstream).toBe("FIO");
  });

  it("keeps a real reservoir that has no turbines", () => {
    const reservoir = plant("ALTO", { "hidr.dat": hidr({ 1: { productivity: 0, units: 0 } }) });
    expect(reservoir).toMatchObject({ maxTurbined: 0, maxVolume: 1100 });
  });

  it("leads the river past a plant that is not considered", () => {
    const files = { "confhd.dat": confhd({ 1: { downstream: 6 }, 6: { status: "NC" } }) };
    expect(plant("ALTO", files).downstream).toBe("BAIXO");
    expect(leftOut(files)).toMatch(/NC.*NOVA/);
  });
});

describe("inflows", () => {
  it("are incremental, keep their sign, and stop at the official history's end", () => {
    expect(plant("FIO").inflowRecord).toHaveLength(36);
    expect(first(plant("FIO").inflow, 4)).toEqual([30, 30, -10, 30]);
    expect(first(plant("ALTO").inflow, 3)).toEqual([211, 212, 201]);
    expect(first(plant("ALTO", {}, { inflowYear: 1932 }).inflow, 3)).toEqual([211, 212, 301]);
  });

  it("are read from 600 posts when dger.dat says so", () => {
    expect(plant("BAIXO", { "dger.dat": dger({ 21: "1931   1" }), "vazoes.dat": vazoes(600) })).toEqual(plant("BAIXO"));
  });

  it("lose the sum of a plant's withdrawals, but not those of its copy", () => {
    const rows = [dsvagua(2024, 1, -2), dsvagua(2024, 1, -5), dsvagua(2025, 1, 4), dsvagua(2024, 3, -9)];
    const files = { "dsvagua.dat": lines(2, ...rows, "9999") };
    expect(first(plant("ALTO", files).withdrawal, 3)).toEqual([7, 7, -4]);
    expect(plant("ALTO", { ...files, "dger.dat": dger({ 41: 0 }) }).withdrawal).toBeUndefined();
  });
});

describe("a floor", () => {
  it("gives way to withdrawals that a drought on record cannot supply", () => {
    const files = { ...changed("VMINT 11 2024 50.0 '%'"), "dsvagua.dat": lines(2, dsvagua(2024, 1, -121), "9999") };
    // November 1931 lacks 10 m³/s, some 26.3 hm³, and 0.5 hm³ evaporate.
    expect(valueAt(plant("ALTO", files).minVolume, 0)).toBeCloseTo(573.2, 0);
  });
});

describe("a bypass", () => {
  // FIO's river has 91 m³/s in January 1931 and 132 in February, and 100 more in each later year.
  const withRows = (...rows: [number, number][]) => ({
    "dsvagua.dat": lines(2, ...rows.map(([code, flow]) => dsvagua(2025, code, flow)), "9999"),
  });
  const gained = (id: string, files: Files) => {
    const before = plant(id).inflowRecord ?? [];
    return (plant(id, files).inflowRecord ?? []).map((flow, month) => flow - before[month]);
  };

  it("carries no more than the river has left, and conserves water", () => {
    const files = withRows([1, -10], [2, -100], [5, 100], [5, -7]);
    expect(gained("FIO", files)).toEqual([19, ...Array(35).fill(0)]);
    expect(gained("BAIXO", files)).toEqual([-19, ...Array(35).fill(0)]);
    expect(leftOut(files)).toMatch(/bypass.*: FIO$/m);
  });

  it("leaves room for evaporation, and never makes up for consumptive use", () => {
    // In February 2025, 2 mm leave ALTO's 42 km² and FIO's 5: 0.039 m³/s.
    expect(gained("FIO", withRows([2, -140], [5, 140]))[1]).toBeCloseTo(8.04, 6);
    expect(gained("FIO", withRows([2, -500], [2, -20], [5, 20]))[0]).toBe(20);
  });

  it("needs no return at a river's last plant", () => {
    const files = { ...withRows([2, -100]), "confhd.dat": confhd({ 4: { downstream: 0 } }) };
    expect(gained("FIO", files)[0]).toBe(9);
  });

  it.each([
    ["a withdrawal with no equal return", withRows([2, -150], [5, 40])],
    ["a reservoir's bypass", withRows([1, -150], [2, 150])],
  ])("rule leaves alone %s", (_, files) => {
    for (const id of ["ALTO", "FIO", "BAIXO"]) expect(gained(id, files)).toEqual(Array(36).fill(0));
    expect(leftOut(files)).not.toMatch(/bypass/);
  });
});

describe("the registry", () => {
  it("gives availability, losses, evaporation and the turbine's law", () => {
    expect(plant("ALTO")).toMatchObject({ maxTurbined: 288, maxGeneration: 288, headLoss: 1, minOutflow: 25 });
    expect(plant("BAIXO")).toMatchObject({ headLossFraction: 0.02, turbineLimit: { ratedHead: 100, exponent: 0.5 } });
    expect(plant("FIO").turbineLimit?.exponent).toBe(0.2);
    expect(first(plant("ALTO").evaporation, 3)).toEqual([11, 12, -5]);
  });

  it.each([
    ["832-byte records", hidr({}, 832)],
    ["592 records and stray bytes", Buffer.concat([hidr({}, 792, 592), Buffer.alloc(3)])],
    ["a size that fits both layouts", hidr({}, 832, 99)],
  ])("is read with %s", (_, file) => {
    const { forebayPolynomial, ...rest } = plant("ALTO");
    expect(plant("ALTO", { "hidr.dat": file })).toEqual({
      ...rest,
      forebayPolynomial: [500, expect.closeTo(forebayPolynomial[1], 8)],
    });
  });

  it("fixes a run-of-river plant at the level of its reference volume, even outside its range", () => {
    expect(plant("FIO")).toMatchObject({
      minVolume: 80,
      maxVolume: 80,
      initialVolume: 80,
      forebayPolynomial: [expect.closeTo(400)],
    });
  });

  it("never gives a lake a negative area", () => {
    expect(plant("ALTO", { "hidr.dat": hidr({ 1: { area: [-3] } }) }).areaPolynomial).toEqual([0]);
  });
});

describe("tailraces", () => {
  function tailrace(registered: Registered, files: Files = {}) {
    const { tailracePolynomial, tailraceValidUpTo } = plant("ALTO", { "hidr.dat": hidr({ 1: registered }), ...files });
    return new Curve(tailracePolynomial, tailraceValidUpTo);
  }
  const flood = {
    "vazoes.dat": vazoes(320, (post, year, month) => naturalFlow(post, year, month) * (month === 3 ? 20 : 1)),
  };

  it.each([
    ["soars", [400, 0.001, 0, 0, 1e-12]],
    ["crests", [400, 0.004, -2e-6]],
    ["falls from the start", [400.3, -0.001, 1e-6]],
    ["climbs over the dam", [400, 0.05]],
  ])("rise and stay below the lake when the fit %s", (_, fit) => {
    const curve = tailrace({ tailraces: [fit] }, flood);
    const levels = Array.from({ length: 90 }, (_level, step) => curve.at(100 * step));
    expect(levels).toEqual(levels.toSorted((one, other) => one - other));
    expect(levels[0]).toBeCloseTo(fit[0]);
    expect(levels[89]).toBeLessThan(501);
  });

  it("take the mean level where the curve is missing", () => {
    expect(tailrace({ tailraces: [[0]] }).at(300)).toBeCloseTo(400.2);
  });

  it("take the curve drawn for the next lake's level", () => {
    expect(tailrace({ tailraces: [[399], [400.5], [401]], tailraceLevels: [396, 399.5, 403] }).at(0)).toBe(400.5);
  });
});

describe("modif.dat", () => {
  it("holds a dated value until the next, in free format, and skips the static years", () => {
    const files = changed("VAZMINT  1 2025   79", "vazmint 12  2024 228.5", "VAZMINT 04 POS 5");
    expect(first(plant("ALTO", files).minOutflow, 14)).toEqual([20, 228.5, ...Array(12).fill(79)]);
    expect(plant("ALTO", { ...files, "dger.dat": dger({ 63: 1 }) }).minOutflow).toBeUndefined();
  });

  it("takes percentages of the useful volume that VOLMIN leaves", () => {
    const alto = plant("ALTO", changed("VMAXT 12 2024 40.0 '%'", "VMAXT 1 2025 900 'h'", "VOLMIN 300 'h'"));
    expect(alto).toMatchObject({ deadVolume: 300, fullVolume: 1100, initialVolume: 700 });
    expect(first(alto.maxVolume, 3)).toEqual([1100, 620, 900]);
  });

  it("raises a floor no faster than a dry year can, and never above the ceiling", () => {
    const files = changed("VMINT 11 2024 95 '%'", "VMAXT 1 2025 80 '%'");
    const november = 600 + 2.63 * (111 - 20 - 2);
    expect(first(plant("ALTO", files).minVolume, 3)).toEqual([expect.closeTo(november), 1050, 900]);
    expect(leftOut(files)).toMatch(/VMINT.*ALTO/);
  });

  it.each([
    [1, { maxTurbined: 100, minOutflow: 60 }],
    [2, { maxTurbined: 100, minOutflow: 20 }],
    [3, { maxTurbined: 288, minOutflow: 60 }],
  ])("limits the turbined flow of the physical system as dger.dat asks (%i)", (choice, limits) => {
    const files = { ...changed("TURBMAXT 11 2024 100", "TURBMINT 11 2024 60"), "dger.dat": dger({ 87: choice }) };
    expect(plant("ALTO", files, { physicalOnly: true })).toMatchObject(limits);
  });

  it("replaces curves and levels", () => {
    const files = changed(
      "VOLCOTA 510 0 0 0 0",
      "COTAREA 7 0 0 0 0",
      "CFUGA 11 2024 401",
      "USINA 2",
      "CMONT 1 2024 399",
    );
    expect(plant("ALTO", files)).toMatchObject({
      forebayPolynomial: [510],
      areaPolynomial: [7],
      meanTailraceLevel: 401,
    });
    expect(plant("FIO", files).forebayPolynomial).toEqual([expect.closeTo(399)]);
  });

  it("warns of a minimum outflow that the river cannot keep", () => {
    expect(importSmall(changed("VAZMIN 207")).notes.warnings.join()).toMatch(/mean flow.*ALTO/);
    expect(importSmall(changed("VAZMIN 206")).notes.warnings).toEqual([]);
  });

  it("names what it does not apply", () => {
    expect(leftOut(changed("VMINP 11 2024 30 '%'", "USINA 175", "VAZMIN 3"))).toMatch(
      /not in confhd.dat: 175[\s\S]*VMINP.*ALTO/,
    );
    const unflagged = { "confhd.dat": confhd({ 1: { modif: 0 } }) };
    expect(plant("ALTO", unflagged).minOutflow).toBe(20);
    expect(leftOut(unflagged)).toMatch(/flag.*ALTO/);
  });
});

describe("expansion", () => {
  it("lets the river pass, fills the dead volume, then stores and adds units", () => {
    const nova = plant("NOVA");
    expect(first(nova.withdrawal, 4)).toEqual([0, 5, 5, 0]);
    expect(first(nova.maxVolume, 4)).toEqual([52.6, 52.6, 52.6, 152.6]);
    expect(first(nova.evaporation, 4)).toEqual([0, 0, 0, 2]);
    expect(first(nova.maxGeneration, 7)).toEqual([0, 0, 0, 0, 21.6, 21.6, 43.2]);
  });

  it.each([
    ["modif.dat", ["NUMCNJ 1", "NUMMAQ 1 1"]],
    ["the registry alone", []],
  ])("adds units to those that %s gives", (_, rows) => {
    const exph = lines(3, unit("12/2024", 200, 1), "9999", filling(6, "1/2030", 2, 0), "9999");
    const files = { ...changed(...rows), "confhd.dat": confhd({ 1: { status: "EE" } }), "exph.dat": exph };
    expect(first(plant("ALTO", files).maxTurbined, 2)).toEqual([144, 288]);
  });
});

describe("storage", () => {
  it("starts at each REE's percentage when dger.dat says so", () => {
    const files = { "dger.dat": dger({ 22: 0, 24: " 30.0   80.0" }) };
    expect([plant("ALTO", files).initialVolume, plant("BAIXO", files).initialVolume]).toEqual([400, 900]);
  });

  it("ends no lower than it starts, or at a percentage, within the last ceiling", () => {
    expect(plant("ALTO").minFinalVolume).toBe(600);
    expect(plant("ALTO", {}, { finalStorage: 80 }).minFinalVolume).toBe(900);
    expect(plant("ALTO", changed("VMAXT 12 2024 20 '%'", "VMAXT 1 2025 100 '%'"), { months: 2 }).minFinalVolume).toBe(
      300,
    );
  });
});

it.each<[Files, RegExp]>([
  [{ "hidr.dat": hidr({ 1: null, 5: null }) }, /line 3: BAIXO \(5\).*empty\n.*line 4: ALTO \(1\).*empty/],
  [{ "hidr.dat": hidr().subarray(0, 4500) }, /NOVA \(6\): hidr.dat ends before/],
  [{ "hidr.dat": hidr({ 1: { forebay: [Number.NaN] } }) }, /ALTO.*not a number/],
  [{ "vazoes.dat": vazoes().subarray(0, 40_000) }, /vazoes.dat: holds 2 years.*1931 to 1933/],
  [{ "confhd.dat": confhd({ 5: { downstream: 1 } }) }, /confhd.dat, line 3: .*flows back/],
  [{ "confhd.dat": confhd({ 5: { downstream: 77 } }) }, /line 3: .*plant 77/],
  [{ "confhd.dat": confhd({ 3: { post: 9 } }) }, /line 6: .*FICT.ALTO.*0 real plants/],
  [{ "confhd.dat": confhd({ 5: { region: 9 } }) }, /line 3: .*no REE 9/],
  [changed("VMAXT 12 2024 40.0"), /modif.dat, line 4: VMAXT needs its unit/],
  [changed("VAZMINT 13 2024 40"), /line 4: .*from 1 to 12/],
  [{ "exph.dat": lines(3, filling(6, "1/2025", 2, 0)) }, /exph.dat, line 5: the file ends/],
])("refuses damaged hydro files with the place and cause (%#)", (files, message) => {
  expect(() => importSmall(files)).toThrow(message);
});
