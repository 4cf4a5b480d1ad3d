import { monthLabel } from "../../case/calendar.js";
import type { Case, Series } from "../../case/case.js";
import type { InflowYear } from "../../case/inflow-record.js";
import { valueAt } from "../../case/series.js";
import type { FinalStorage } from "../../case/useful-volume.js";
import type { HydroSystem } from "./hydro/hydro.js";

// Not toLocaleString, whose first call spends some 15 ms loading the locale.
const whole = (value: number) => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
const gigawatts = (megawatts: number) => `${(megawatts / 1000).toFixed(1)} GW`;

/** MW in each month, over the whole grid. */
function totalsOf({ horizon, subsystems, thermalPlants = [], hydroPlants }: Case) {
  const total = (series: (Series | undefined)[]) =>
    Array.from({ length: horizon.months }, (_, month) => series.reduce<number>((sum, s) => sum + valueAt(s, month), 0));
  return {
    hydro: total(hydroPlants.map((plant) => plant.maxGeneration)),
    thermal: total(thermalPlants.map((plant) => plant.maxGeneration)),
    mustRun: total(thermalPlants.map((plant) => plant.minGeneration)),
    load: total(subsystems.map((subsystem) => subsystem.demand)),
    fixed: total(subsystems.map((subsystem) => subsystem.fixedGeneration)),
  };
}

/** The figures by which a planner recognises a deck. */
export function summaryOf(
  imported: Case,
  { storedEnergy, installedPower }: HydroSystem,
  inflowYear: InflowYear,
  finalStorage: FinalStorage,
): string[] {
  const initial = storedEnergy.reduce((sum, region) => sum + region.initial, 0);
  const maximum = storedEnergy.reduce((sum, region) => sum + region.maximum, 0);
  const { name, horizon, subsystems, lines = [], thermalPlants = [], hydroPlants } = imported;
  const { hydro, thermal, mustRun, load, fixed } = totalsOf(imported);
  const mean = (values: number[]) => gigawatts(values.reduce((sum, value) => sum + value) / values.length);
  const share = maximum > 0 ? ` (${((100 * initial) / maximum).toFixed(1)} %)` : "";
  return [
    `Deck: ${name}`,
    `Months: ${horizon.months}, from ${horizon.start} to ${monthLabel(horizon.start, horizon.months - 1)}`,
    `Subsystems: ${subsystems.map(({ id }) => id).join(", ")}; ${lines.length} lines`,
    `Hydro plants: ${hydroPlants.length}, with ${gigawatts(installedPower)} installed at the start and ${mean(hydro)} available on average`,
    `Thermal plants: ${thermalPlants.length}, with ${mean(thermal)} available and ${mean(mustRun)} must-run on average`,
    `Stored energy at the start: ${whole(initial)} of ${whole(maximum)} MW-month${share}`,
    `Load: ${mean(load)} on average, with ${mean(fixed)} of non-simulated generation`,
    ...operationOf(imported),
    `Inflows: ${inflowYear === "mean" ? "each month's mean over the record" : `the record from ${inflowYear}`}`,
    `Final storage: no lower than ${finalStorage === "initial" ? "at the start" : `${finalStorage} %`}, softly`,
  ];
}

function operationOf({ loadLevels = [], groupLimits = [], hydroPlants, risk }: Case): string[] {
  const recent = hydroPlants.filter(({ recentInflows }) => recentInflows).length;
  const percent = (share: number) => `${Number((100 * share).toFixed(2))} %`;
  const forHedges = [
    ...(recent > 0 ? [`the last 12 months' inflows at ${recent} plants`] : []),
    ...(risk ? [`CVaR with alpha ${percent(risk.alpha)} and lambda ${percent(risk.lambda)}`] : []),
  ];
  const soft = groupLimits.filter(({ penalty }) => penalty !== undefined).length;
  return [
    ...(loadLevels.length > 0 ? [`Load levels: ${loadLevels.map(({ id }) => id).join(", ")}`] : []),
    ...(groupLimits.length > 0 ? [`Group limits: ${groupLimits.length - soft} hard and ${soft} soft`] : []),
    ...(forHedges.length > 0 ? [`For hedges: ${forHedges.join("; ")}`] : []),
  ];
}

/** A thermal fleet below this share of the load suggests that expt.dat has lost rows. */
const LEAST_THERMAL_SHARE = 0.02;

/** Warnings about a deck that was read without error, but whose figures are implausible. */
export function doubtsAbout(imported: Case): string[] {
  const { horizon, subsystems, lines = [], hydroPlants } = imported;
  const { hydro, thermal, load, fixed } = totalsOf(imported);
  const doubts: string[] = [];
  const check = (isWrong: (month: number) => boolean, finding: string, advice: string) => {
    const months = [...load.keys()].filter(isWrong);
    if (months.length === 0) return;
    const extent = `${months.length} of ${horizon.months} months, first in ${monthLabel(horizon.start, months[0])}`;
    doubts.push(`${finding} in ${extent}: ${advice}`);
  };
  check((month) => thermal[month] === 0, "The thermal fleet is empty", "check conft, and POTEF in expt");
  check(
    (month) => thermal[month] > 0 && thermal[month] < LEAST_THERMAL_SHARE * load[month],
    `The thermal fleet is under ${100 * LEAST_THERMAL_SHARE} % of the load`,
    "check that expt is complete",
  );
  check((month) => hydro[month] === 0, "The hydro fleet is empty", "check confhd and hidr");
  check(
    (month) => hydro[month] + thermal[month] + fixed[month] < load[month],
    "Load is above all available generation",
    "check sistema and the lists of plants",
  );
  for (const { id, demand } of subsystems) {
    if (demand !== undefined) check((month) => valueAt(demand, month) <= 0, `${id} has no load`, "check sistema");
    if (subsystems.length > 1 && !lines.some(({ from, to }) => from === id || to === id)) {
      doubts.push(`${id} has no exchange with any other subsystem: check sistema`);
    }
  }
  const reservoirs = hydroPlants.filter(({ deadVolume = 0, fullVolume = 0 }) => fullVolume > deadVolume);
  if (reservoirs.length > 0 && reservoirs.every(({ initialVolume, deadVolume = 0 }) => initialVolume <= deadVolume)) {
    doubts.push("Every reservoir starts empty: check the initial storage in confhd and dger");
  }
  return doubts;
}
