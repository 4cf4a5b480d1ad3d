import type { ThermalPlant } from "../../../case/case.js";
import type { Deck } from "../deck/deck.js";
import type { DeckLine } from "../deck/file.js";
import { fillPeriod, periodAt } from "../deck/period.js";
import { compact } from "../deck/study.js";
import { type Subsystems, subsystemAt } from "../system.js";
import { readThermalCosts } from "./costs.js";
import { readMaintenance } from "./maintenance.js";
import { byCode } from "./rows.js";

/** The keywords of expt.dat: capacity and must-run in MW; capacity factor, forced and planned outages in %. */
const CEILINGS = { POTEF: Infinity, GTMIN: Infinity, FCMAX: 100, TEIFT: 100, IPTER: 100 };
type Ratings = Record<keyof typeof CEILINGS, number[]>;

/** MW by which a must-run may exceed the available power through the deck's rounding alone. */
export const ROUNDING = 0.5;

/** The thermal plants of conft.dat, with the limits and costs that term, expt, manutt and clast give them. */
export function readThermalPlants(deck: Deck, subsystems: Subsystems): ThermalPlant[] {
  const conft = deck.text("conft");
  conft.skip(1).next("its list of plants");
  const listed = byCode(conft.rest().filter(isPlant), 5, "thermal plant");
  const studied = [...listed].filter(([, line]) => statusOf(line) !== "NC");
  const excluded = [...listed.values()].filter((line) => statusOf(line) === "NC").map((line) => line.name(6, 18));
  deck.noteLeftOut("Thermal plants that the deck marks NC", excluded);

  const ratings = readRatings(deck, studied);
  const maintenance = readMaintenance(deck);
  const classOf = (line: DeckLine) => line.integer(35, 39, "the thermal class");
  const costs = readThermalCosts(deck, new Set(studied.map(([, line]) => classOf(line))));
  const lowered: string[] = [];
  const plants = studied.map(([code, line]): ThermalPlant => {
    const name = line.name(6, 18);
    const cost = costs.get(classOf(line));
    if (!cost) throw line.error(`class ${classOf(line)} of ${name} has no cost in ${deck.nameOf("clast")}`);
    const { POTEF, GTMIN, FCMAX, TEIFT, IPTER } = ratings.get(code) as Ratings;
    const available = deck.study.map((month) => {
      const capacity = Math.max(POTEF[month] - (maintenance.get(code)?.[month] ?? 0), 0);
      return capacity * (FCMAX[month] / 100) * (1 - TEIFT[month] / 100) * (1 - IPTER[month] / 100);
    });
    if (GTMIN.some((mustRun, month) => mustRun > available[month] + ROUNDING)) lowered.push(name);
    return {
      id: `thermal-${code}`,
      name,
      code,
      subsystem: subsystemAt(line, 21, 25, subsystems).id,
      minGeneration: compact(GTMIN.map((mustRun, month) => Math.min(mustRun, available[month]))),
      maxGeneration: compact(available),
      cost: compact(cost),
    };
  });
  deck.noteLeftOut("Thermal must-run above the power available in the month", lowered);
  return plants;
}

function isPlant(line: DeckLine): boolean {
  return line.text(0) !== "9999";
}

function statusOf(line: DeckLine): string {
  const status = line.text(30, 32).toUpperCase();
  if (["EX", "EE", "NE", "NC"].includes(status)) return status;
  throw line.error(`the status (columns 31 to 32) must be EX, EE, NE or NC, not ${JSON.stringify(status)}`);
}

function readRatings(deck: Deck, studied: [number, DeckLine][]): Map<number, Ratings> {
  const registry = byCode(deck.text("term").skip(2).rest().filter(isPlant), 4, "thermal plant");
  const ratings = new Map<number, Ratings>();
  for (const [code, line] of studied) {
    const record = registry.get(code);
    if (!record) throw line.error(`plant ${code} (${line.name(6, 18)}) has no row in ${deck.nameOf("term")}`);
    ratings.set(code, registeredRatings(deck, record, statusOf(line) === "EX"));
  }
  const expands = studied.some(([, line]) => statusOf(line) !== "EX");
  const changes = expands ? deck.text("expt") : deck.optionalText("expt");
  for (const line of changes?.skip(2).rest().filter(isPlant) ?? []) {
    const plant = ratings.get(line.integer(0, 4, "the plant"));
    const keyword = line.text(5, 10).toUpperCase() as keyof Ratings;
    if (!Object.hasOwn(CEILINGS, keyword)) {
      throw line.error(`${JSON.stringify(keyword)} is not one of ${Object.keys(CEILINGS).join(", ")}`);
    }
    if (plant)
      fillPeriod(
        plant[keyword],
        line.number(11, 19, keyword, 0, CEILINGS[keyword]),
        periodAt(line, [20, 28], deck.study),
      );
  }
  return ratings;
}

/** A plant that is new or expanding has no capacity and no must-run but what expt.dat gives it. */
function registeredRatings({ study, settings }: Deck, record: DeckLine, exists: boolean): Ratings {
  const steady = (value: number) => study.map(() => value);
  const plannedOutage = record.number(38, 44, "the planned outage rate", 0, 100);
  const mustRuns: number[] = [];
  const mustRunAt = (position: number) => {
    mustRuns[position] ??= exists
      ? record.number(45 + 7 * position, 51 + 7 * position, "the minimum generation", 0)
      : 0;
    return mustRuns[position];
  };
  return {
    POTEF: steady(exists ? record.number(19, 24, "the capacity", 0) : 0),
    // A figure for each month of the first year, and then one for all later years.
    GTMIN: study.map((_, year, month) => mustRunAt(year === study.startYear ? month - 1 : 12)),
    FCMAX: steady(record.number(25, 29, "the capacity factor", 0, 100)),
    TEIFT: steady(record.number(31, 37, "the forced outage rate", 0, 100)),
    // Dated maintenance replaces the planned outage rate in the years that it covers.
    IPTER: study.map((_, year) => (year < study.startYear + settings.maintenanceYears ? 0 : plannedOutage)),
  };
}
