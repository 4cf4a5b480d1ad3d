import { monthLabel } from "../../lib/case/calendar.js";
import type { Case } from "../../lib/case/case.js";
import { sum } from "../../lib/case/sums.js";
import { readFolder } from "../../lib/formats/files/file-set.js";
import { Deck } from "../../lib/formats/newave/deck/deck.js";
import { regionEnergies } from "../../lib/formats/newave/hydro/energy.js";
import { readHydro } from "../../lib/formats/newave/hydro/hydro.js";
import { importDeck } from "../../lib/formats/newave/import-deck.js";
import { readRegions } from "../../lib/formats/newave/regions.js";
import { readSystem, type System } from "../../lib/formats/newave/system.js";
import { printHead, printRow } from "../table.js";
import { CAUSES, type Cause, caseWith, loadedSubsystems, type Year } from "./causes.js";
import { eachMonth, Observations, withObservedInflows } from "./observations.js";
import { type Count, initialVolumes, type Month, planCount, replay, type Volumes } from "./replay.js";

const MONTHS = 12;
const STORED = "stored_end_mwmonth";

const whole = (figure: number) => (Math.round(figure) || 0).toLocaleString("en");
const totalOf = (energy: ReadonlyMap<string, number>) => sum([...energy.values()]);

/** How far a deck's stored energy drifts from ONS's in a year, given the inflows and the hydro generation that came. */
export async function measureObserved(deckFolder: string, folder: string): Promise<string[]> {
  const files = await readFolder(deckFolder);
  const [physical, imported] = [true, false].map(
    (physicalOnly) => importDeck(files, { months: MONTHS, physicalOnly }).case,
  );
  const { start } = physical.horizon;
  const plants = await Observations.read(folder, "plants-monthly.csv", "code", start);
  const subsystems = await Observations.read(folder, "subsystems-monthly.csv", "subsystem", start);
  const deck = new Deck(files);
  const system = readSystem(deck);
  const count = newaveCount(deck, system);
  const year = {
    physical: withObservedInflows(physical, plants),
    whole: imported,
    start: observedStart(physical, subsystems, count),
    system,
    plants,
    subsystems,
  };
  printDefinitions(year, count);
  printMonths(year, count, await printCauses(year, count));
  return [];
}

/** Stored energy as NEWAVE and ONS count it. A fictitious plant is as full as the real one on its post. */
function newaveCount(deck: Deck, system: System): Count {
  const regions = readRegions(deck, system.subsystems);
  const { sites, ids } = readHydro(deck, regions);
  return (volumes) => {
    const filled = sites.map((site) => {
      const real = ids.has(site.code) ? site : sites.find(({ post, code }) => post === site.post && ids.has(code));
      const volume = real && volumes.get(ids.get(real.code) ?? "");
      if (!real?.record.stores || volume === undefined) return site;
      const { minVolume, maxVolume } = site.record;
      const useful = volume - real.record.minVolume;
      return { ...site, initialVolume: Math.min(minVolume + useful, maxVolume) };
    });
    const energies = regionEnergies(filled, regions);
    const energy = new Map<string, number>();
    for (const [index, { subsystem }] of [...regions.values()].entries())
      energy.set(subsystem, (energy.get(subsystem) ?? 0) + energies[index].initial);
    return energy;
  };
}

/**
 * A deck's initial volumes are a forecast. Each subsystem's useful volumes are scaled until it holds what ONS measured,
 * if that is known. It takes several rounds, since a lake's level counts in the energy of the water above it.
 */
function observedStart(input: Case, subsystems: Observations, count: Count): Volumes {
  let volumes = initialVolumes(input);
  for (let round = 0; round < 20; round++) {
    const [energy, before] = [count(volumes), volumes];
    volumes = new Map(
      input.hydroPlants.map(({ id, subsystem, deadVolume = 0, fullVolume = Infinity }) => {
        const held = energy.get(subsystem);
        const scale = held ? (subsystems.find(subsystem, -1, STORED) ?? held) / held : 1;
        return [id, Math.min(deadVolume + scale * ((before.get(id) ?? 0) - deadVolume), fullVolume)];
      }),
    );
  }
  return volumes;
}

function printDefinitions({ physical, subsystems }: Year, count: Count): void {
  const ids = loadedSubsystems(physical);
  const print = (title: string, energyOf: (id: string) => number | undefined) => {
    const figures = ids.flatMap((id) => energyOf(id) ?? []);
    if (figures.length === ids.length) printRow([title, ...[...figures, sum(figures)].map(whole)]);
  };
  const full = new Map(physical.hydroPlants.map(({ id, fullVolume = 0 }) => [id, fullVolume]));
  printHead(["Stored energy, MW-month", ...ids, "All"]);
  for (const [title, volumes, month, column] of [
    ["Full", full, 0, "stored_max_mwmonth"],
    ["At the start", initialVolumes(physical), -1, STORED],
  ] as const) {
    print(`${title}, ONS`, (id) => subsystems.find(id, month, column));
    print(`${title}, counted by REE`, (id) => count(volumes).get(id));
    print(`${title}, as in a plan`, (id) => planCount(physical, 0)(volumes).get(id));
  }
}

/** @returns the year before the deck's own rules come on, which are forecasts and not measurements. */
async function printCauses(year: Year, count: Count): Promise<Month[]> {
  const { physical, subsystems } = year;
  const ids = loadedSubsystems(physical);
  const generated = sum(ids.flatMap((id) => eachMonth(physical, (month) => subsystems.get(id, month, "hydro_mw"))));
  console.log(`\nONS measured ${whole(generated)} MW-month of hydro generation.\n`);
  printHead(["Above ONS after a year, MW-month", ...ids, "Not generated", "Net, % of generation"]);
  const causes = new Set<Cause>();
  let measured: Month[] = [];
  for (const cause of Object.keys(CAUSES) as Cause[]) {
    causes.add(cause);
    const months = await replay(caseWith(year, causes), causes.has("foresight") ? 1 : MONTHS);
    if (cause === "foresight") measured = months;
    const energy = count(months[MONTHS - 1].volumes);
    const gaps = ids.map((id) => (energy.get(id) ?? 0) - subsystems.get(id, MONTHS - 1, STORED));
    const unmade = sum(months.map(({ unmade }) => unmade));
    printRow([CAUSES[cause], ...[...gaps, unmade].map(whole), ((100 * (sum(gaps) - unmade)) / generated).toFixed(2)]);
  }
  return measured;
}

function printMonths({ physical, subsystems }: Year, count: Count, months: readonly Month[]): void {
  const ids = loadedSubsystems(physical);
  console.log();
  printHead(["One month at a time, MW-month", ...ids.flatMap((id) => [id, "ONS"]), "All", "ONS", "Not generated"]);
  for (const [month, { volumes, unmade }] of months.entries()) {
    const energy = count(volumes);
    const observed = ids.map((id) => subsystems.get(id, month, STORED));
    const pairs = ids.flatMap((id, index) => [energy.get(id) ?? 0, observed[index]]);
    printRow([
      monthLabel(physical.horizon.start, month),
      ...[...pairs, totalOf(energy), sum(observed), unmade].map(whole),
    ]);
  }
}
