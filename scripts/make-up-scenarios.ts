// Writes scenarios for examples/thesis-real-merit-order.json. They are invented: they only
// scale the case's own inflows, and no record stands behind them.
import { writeFileSync } from "node:fs";
import { monthLabel } from "../lib/case/calendar.js";
import { valueAt } from "../lib/case/series.js";
import { readCase } from "../lib/formats/case-file.js";

/** Where each scenario's inflows tend, as a share of the case's. Those are a drought's, so most are wetter. */
const WETNESS = [0.95, 1.1, 1.2, 1.3, 1.35, 1.4, 1.45, 1.55, 1.65, 1.85];
/** How much of the way there is left after each month. */
const PERSISTENCE = 0.6;
/** The most that a subsystem's month strays from its scenario. */
const NOISE = 0.12;

let seed = 1;
/** From −1 to 1, by Park and Miller's generator. */
function random(): number {
  seed = (seed * 48_271) % (2 ** 31 - 1);
  return seed / 2 ** 30 - 1;
}

const { horizon, subsystems, hydroPlants } = await readCase("examples/thesis-real-merit-order.json");
const months = Array.from({ length: horizon.months }, (_, month) => month);
const rows = WETNESS.flatMap((wetness, index) => {
  const factor = (month: number) => (month === 0 ? 1 : wetness ** (1 - PERSISTENCE ** month) * (1 + NOISE * random()));
  const factors = Object.fromEntries(subsystems.map(({ id }) => [id, months.map(factor)]));
  return hydroPlants.map(({ id, subsystem, inflow }) => [
    `made-up-${index + 1}`,
    id,
    ...factors[subsystem].map((share, month) => Math.round(share * valueAt(inflow, month))),
  ]);
});
const header = ["scenario", "plant", ...months.map((month) => monthLabel(horizon.start, month))];
writeFileSync("examples/made-up-scenarios.incremental.csv", [header, ...rows].map((row) => `${row}\n`).join(""));
