import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { Deck } from "../../../lib/formats/newave/deck/deck.js";
import { readHydro } from "../../../lib/formats/newave/hydro/hydro.js";
import { Registry } from "../../../lib/formats/newave/hydro/registry.js";
import { readRegions } from "../../../lib/formats/newave/regions.js";
import { readSystem } from "../../../lib/formats/newave/system.js";
import { Curve } from "../../../lib/physics/curve.js";

const pathOf = (name) => resolve(process.env.JUSANTE_SHARED ?? "", "decks", name);

async function hydroOf(name) {
  const deck = new Deck(await readFolder(pathOf(name)));
  return readHydro(deck, readRegions(deck, readSystem(deck).subsystems));
}

describe.skipIf(!process.env.JUSANTE_SHARED)("the hydro system of real decks (needs JUSANTE_SHARED)", () => {
  test.each([
    ["maximum", "ENERGIA ARMAZENAVEL MAXIMA POR REE"],
    ["initial", "ENERGIA ARMAZENADA INICIAL (MWmes"],
  ])("2023-10 has NEWAVE's own %s stored energy", async (field, title) => {
    const report = readFileSync(pathOf("2023-10/pmo.dat"), "latin1");
    const lines = report.slice(report.indexOf(title)).split("\n", 9);
    const header = lines.findIndex((line) => line.includes("SUDESTE"));
    const [names, values] = [header, header + 1].map((line) => lines[line].trim().split(/ +/).slice(-12));
    const { storedEnergy } = await hydroOf("2023-10");
    expect(storedEnergy.map(({ name }) => name).sort()).toEqual(names.toSorted());
    for (const region of storedEnergy) {
      const printed = Number(values[names.indexOf(region.name)]);
      expect(Math.abs(region[field] - printed), region.name).toBeLessThanOrEqual(Math.max(1e-4 * printed, 2));
    }
  });

  test.each(["2018-01", "2021-05-pde", "2025-02"])("%s has its rivers linked across REEs", async (name) => {
    const { hydroPlants } = await hydroOf(name);
    const reaches = (from, to) => {
      let plant = hydroPlants.find(({ code }) => code === from);
      while (plant && plant.code !== to) plant = hydroPlants.find(({ id }) => id === plant.downstream);
      return plant !== undefined;
    };
    // Três Marias to Sobradinho, and Serra da Mesa to Tucuruí; but not to each other's river.
    expect([reaches(156, 169), reaches(251, 275), reaches(156, 275)]).toEqual([true, true, false]);
    expect(hydroPlants.filter(({ name }) => name.startsWith("FIC"))).toEqual([]);
  });

  test("a registry of 832-byte records describes Furnas as one of 792 does", () => {
    const [long, short] = ["hidr-832", "2023-10"].map((name) =>
      new Registry("hidr.dat", readFileSync(pathOf(`${name}/hidr.dat`))).find(6),
    );
    // The two are of different years, and a new survey changed the lake's volumes, but not its levels.
    const fullLevel = ({ forebay, maxVolume }) => new Curve(forebay).at(maxVolume);
    expect(long).toMatchObject({ stores: true, setCount: short.setCount });
    expect(fullLevel(long)).toBeCloseTo(fullLevel(short), 0);
    expect(long.meanTailrace).toBeCloseTo(short.meanTailrace, 0);
  });
});
