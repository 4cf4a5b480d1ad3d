import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import type { Case } from "../../lib/case/case.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { type HedgeSettings, withDefaults } from "../../lib/planning/hedge/options.js";
import { soundDecks } from "../sweep/cases.js";
import { printHead, printRow } from "../table.js";

export interface HedgePriceOptions {
  readonly only: string;
  /** Months that are added to the default horizon. */
  readonly longer: number[];
  readonly seeds: number;
}

const SUBSYSTEM = "SUDESTE";
/** A longer horizon must move the price by less than this share, or else by less than this many R$/MWh. */
const MOST_SHARE = 0.15;
const MOST_PRICE = 15;

/** Each deck's first price by default, beside the published ones, and then with longer horizons and other seeds. */
export async function measureHedgePrices(folder: string, published: string, options: HedgePriceOptions) {
  const rows = parse<Record<string, string>>(await readFile(published), { columns: true });
  const otherSeeds = Array.from({ length: options.seeds - 1 }, (_, index) => index + 2);
  const misses: string[] = [];
  const variants = [...options.longer.map((months) => `+${months}`), ...otherSeeds.map((seed) => `Seed ${seed}`)];
  printHead(["Deck", "Published", "Hedge", ...variants]);
  for await (const { deck, whole } of soundDecks(folder)) {
    if (!deck.includes(options.only)) continue;
    const price = async (settings: HedgeSettings) => {
      const name = `${deck} ${JSON.stringify(settings)}`;
      const first = await firstPrice(whole, settings, name);
      if (Number.isNaN(first)) misses.push(`${name} is not optimal`);
      return first;
    };
    const usual = await price({});
    const prices = [usual];
    for (const longer of options.longer) {
      const moved = await price({ months: withDefaults(whole, {}).months + longer });
      if (Math.abs(moved - usual) >= Math.max(MOST_SHARE * usual, MOST_PRICE))
        misses.push(`${deck}: ${longer} more months move the price from ${usual.toFixed(0)} to ${moved.toFixed(0)}`);
      prices.push(moved);
    }
    for (const seed of otherSeeds) prices.push(await price({ seed }));
    const weekly = rows
      .filter(
        ({ month, subsystem, kind }) => month === whole.horizon.start && subsystem === SUBSYSTEM && kind === "CMO",
      )
      .map(({ value }) => Number(value));
    const range = weekly.length > 0 ? `${Math.min(...weekly).toFixed(0)} to ${Math.max(...weekly).toFixed(0)}` : "none";
    printRow([deck, range, ...prices.map((each) => each.toFixed(0))]);
  }
  return misses;
}

/** R$/MWh, or NaN if the hedge is not optimal. */
async function firstPrice(whole: Case, settings: HedgeSettings, name: string): Promise<number> {
  const before = process.cpuUsage();
  const { status, scenarios, assumptions } = await hedgeValid(whole, settings);
  const subsystem = scenarios[0].plan.subsystems.find(({ id }) => id === SUBSYSTEM);
  if (!subsystem) throw new Error(`${name} has no subsystem ${SUBSYSTEM}`);
  const price = status === "optimal" ? subsystem.marginalCost[0] : Number.NaN;
  const effort = `${(process.cpuUsage(before).user / 1e6).toFixed(0)} s of processor time`;
  console.error(`${name}: ${status}, ${price.toFixed(0)}, ${effort}, ${assumptions.endingPlans?.failed} failed plans`);
  return price;
}
