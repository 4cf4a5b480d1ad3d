import { expect, test } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { clast, conft, dger, expt, importSmall, manutt, titled } from "./small-deck.js";

/** From 2024-11 to 2025-02. */
function firstMonths(code, field, changes = {}) {
  const plant = importSmall(changes).case.thermalPlants?.find((plant) => plant.code === code);
  return [0, 1, 2, 3].map((month) => valueAt(plant?.[field], month, Number.NaN));
}

test("the planned outage rate applies only after the years of dated maintenance", () => {
  expect(firstMonths(1, "maxGeneration")).toEqual([900, 900, 720, 720]);
  expect(firstMonths(1, "maxGeneration", { "dger.dat": dger({ 33: 0 }) })).toEqual([720, 720, 720, 720]);
});

test("must-run is by calendar month in the first year, and steady afterwards", () => {
  expect(firstMonths(1, "minGeneration")).toEqual([110, 120, 130, 130]);
});

test("an expanding plant has only what expt.dat gives it", () => {
  expect(firstMonths(2, "maxGeneration")).toEqual([0, 540, 432, 432]);
  expect(firstMonths(2, "minGeneration")).toEqual([0, 0, 0, 0]);
});

test("changes apply in the file's order, within their dates", () => {
  const changes = titled(
    2,
    expt(1, "POTEF", 1, [1, 2020], [9, 2024]),
    expt(1, "FCMAX", 50, [1, 2024]),
    expt(1, "FCMAX", 100, [12, 2024], [1, 2025]),
    expt(1, "TEIFT", 0, [1, 2025], [1, 2025]),
    expt(1, "IPTER", 0, [2, 2025]),
  );
  expect(firstMonths(1, "maxGeneration", { "expt.dat": changes })).toEqual([450, 900, 800, 450]);
});

test("maintenance counts by the day, adds up, and stops with its years", () => {
  const outages = titled(2, manutt(1, "16112024", 90, 200), manutt(1, "01112024", 3, 100));
  expect(firstMonths(1, "maxGeneration", { "manutt.dat": outages })).toEqual([801, 720, 720, 720]);
});

test("a must-run above the available power is lowered to it, and said to be", () => {
  const changes = { "expt.dat": titled(2, expt(1, "GTMIN", 800, [11, 2024])) };
  expect(firstMonths(1, "minGeneration", changes)).toEqual([800, 800, 720, 720]);
  expect(importSmall(changes).notes.leftOut.join()).toMatch(/must-run above .*ATOMO/);
});

test("costs are by year of the study, with dated changes", () => {
  expect(firstMonths(2, "cost")).toEqual([1200.5, 1200.5, 1300.5, 1300.5]);
  const changes = { "clast.dat": clast("    2      0.00  12 2024  12 2024", "    2     77.00   2 2025") };
  expect(firstMonths(2, "cost", changes)).toEqual([1200.5, 0, 1300.5, 77]);
});

test("a plant marked NC is left out by name", () => {
  const { case: system, notes } = importSmall();
  expect(system.thermalPlants?.map(({ name }) => name)).toEqual(["ATOMO", "CHAMA"]);
  expect(notes.leftOut.join()).toMatch(/NC: BAGACO/);
});

test("a fleet that comes out empty is warned of", () => {
  const changes = { "conft.dat": titled(2, conft(1, "ATOMO", 1, "EE")), "expt.dat": titled(2) };
  expect(importSmall(changes).notes.warnings.join()).toMatch(/thermal fleet is empty in 14 of 14 months/);
  expect(importSmall().notes.warnings.join()).not.toMatch(/thermal/);
});

test.each([
  ["conft.dat", conft(9, "NOVA", 1, "EX"), /conft.dat, line 3: plant 9 \(NOVA\) has no row in term.dat/],
  ["conft.dat", conft(1, "ATOMO", 1, "??"), /conft.dat, line 3: the status/],
  ["expt.dat", expt(1, "POWER", 1, [1, 2025]), /expt.dat, line 3: "POWER" is not one of/],
  ["expt.dat", expt(1, "TEIFT", 120, [1, 2025]), /expt.dat, line 3: TEIFT .* from 0 to 100, not 120/],
  ["manutt.dat", manutt(1, "31112024", 1, 1), /manutt.dat, line 3: the date 31112024 does not exist/],
])("a bad row of %s is refused (%#)", (name, row, message) => {
  expect(() => importSmall({ [name]: titled(2, row) })).toThrow(message);
});
