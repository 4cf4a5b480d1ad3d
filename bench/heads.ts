import { readFile } from "node:fs/promises";
import type { Case } from "../lib/case/case.js";
import { valueAt } from "../lib/case/series.js";
import { mean } from "../lib/case/sums.js";
import { readFolder } from "../lib/formats/files/file-set.js";
import { importDeck } from "../lib/formats/newave/import-deck.js";
import { PlantPhysics } from "../lib/physics/plant-physics.js";
import { printHead, printRow } from "./table.js";

/** Per cent. */
const MOST_MEAN_ERROR = 1.25;
const COLUMNS = ["code", "forebay_m", "tailrace_m", "turbined_m3s", "spilled_m3s"];

/** How far the net heads of a deck's plants are from observed ones, given the observed forebay level and flows. */
export async function measureHeads(deck: string, observations: string): Promise<string[]> {
  const [files, months] = await Promise.all([readFolder(deck), readObserved(observations)]);
  printHead(["Tailraces", "Plants", "Months", "Mean error, %", "Median, %", "Worst, %"]);
  const meanErrorOf = (title: string, physicalOnly: boolean) => {
    const byPlant = errorsByPlant(importDeck(files, { months: 1, physicalOnly }).case, months);
    if (byPlant.length === 0) throw new Error(`${observations} has no month of any plant of the deck`);
    const errors = byPlant.map(mean).sort((one, other) => one - other);
    const figures = [mean(errors), errors[errors.length >> 1], errors[errors.length - 1]];
    printRow([title, errors.length, byPlant.flat().length, ...figures.map((figure) => figure.toFixed(2))]);
    return mean(errors);
  };
  meanErrorOf("The registry's", true);
  const error = meanErrorOf("As imported by default", false);
  return error <= MOST_MEAN_ERROR ? [] : [`the mean error is ${error.toFixed(2)} %, above ${MOST_MEAN_ERROR} %`];
}

/** The rows that have a figure in each of `COLUMNS`. */
async function readObserved(path: string): Promise<number[][]> {
  const [header, ...rows] = (await readFile(path, "utf8")).split(/\r?\n/).map((row) => row.split(","));
  const missing = COLUMNS.find((column) => !header.includes(column));
  if (missing) throw new Error(`${path} has no column ${missing}`);
  return rows
    .map((row) => COLUMNS.map((column) => Number.parseFloat(row[header.indexOf(column)])))
    .filter((row) => row.every(Number.isFinite));
}

function errorsByPlant({ hydroPlants }: Case, months: readonly number[][]): number[][] {
  return hydroPlants
    .filter(({ turbineLimit }) => turbineLimit)
    .map((plant) => {
      const physics = new PlantPhysics(plant, "average");
      // Levels that are a whole head away from the deck's are measured from another datum.
      const full = physics.forebay.at(valueAt(plant.maxVolume, 0));
      return months
        .filter(([code, forebay]) => code === plant.code && Math.abs(forebay - full) < full - physics.tailrace.at(0))
        .map(([, forebay, tailrace, turbined, spilled]) => {
          const modelled = physics.tailrace.at(turbined + physics.spillShare * spilled);
          return 100 * Math.abs(physics.netHead(forebay, modelled) / physics.netHead(forebay, tailrace) - 1);
        });
    })
    .filter((errors) => errors.length > 0);
}
