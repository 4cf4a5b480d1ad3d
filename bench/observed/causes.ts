import type { Case, HydroPlant } from "../../lib/case/case.js";
import type { GroupLimit } from "../../lib/case/group-limit.js";
import { sum } from "../../lib/case/sums.js";
import type { System } from "../../lib/formats/newave/system.js";
import { eachMonth, type Observations } from "./observations.js";
import { PRICES, type Volumes } from "./replay.js";

/** In the order in which they are switched on. Each stays on. */
export const CAUSES = {
  none: "One bus, no losses, no operating rules",
  start: "ONS's storage at the start",
  evaporation: "Evaporation",
  withdrawals: "Withdrawals",
  tailraces: "Tailrace families",
  paraguay: "Itaipu also supplies Paraguay and itself",
  smallPlants: "Small plants make part of ONS's figure",
  subsystems: "Each subsystem makes its own figure",
  outflows: "Observed outflows, where there are any",
  foresight: "One month at a time",
  volumeLimits: "The deck's flood-control and minimum volumes",
  plantLimits: "The deck's limits on generation",
  minOutflows: "The deck's minimum outflows elsewhere",
};
export type Cause = keyof typeof CAUSES;

export interface Year {
  /** The deck's physical system alone, with the inflows that came. */
  readonly physical: Case;
  /** The deck as it is imported by default. */
  readonly whole: Case;
  readonly system: System;
  /** The volumes that give the energy that ONS had stored at the start. */
  readonly start: Volumes;
  readonly plants: Observations;
  readonly subsystems: Observations;
}

/** R$ an hour for each m³/s away from an observed outflow: above any water's worth, and below the load's. */
const OUTFLOW_PENALTY = 2_000;
const ONE_BUS = "all";

export const loadedSubsystems = ({ subsystems }: Case): string[] =>
  subsystems.filter(({ demand }) => demand !== undefined).map(({ id }) => id);

/** The hydro plants alone, with the generation that ONS measured as their load. */
export function caseWith(year: Year, causes: ReadonlySet<Cause>): Case {
  const { physical, whole } = year;
  const ids = loadedSubsystems(physical);
  const buses = causes.has("subsystems") ? ids.map((id) => ({ id, parts: [id] })) : [{ id: ONE_BUS, parts: ids }];
  return {
    formatVersion: physical.formatVersion,
    name: physical.name,
    horizon: physical.horizon,
    penalties: { ...whole.penalties, surplus: PRICES.load },
    subsystems: buses.map(({ id, parts }) => ({
      id,
      demand: eachMonth(physical, (month) => sum(parts.map((part) => loadOf(year, causes, part, month)))),
      deficitTiers: [{ depth: 1, cost: PRICES.load }],
    })),
    hydroPlants: physical.hydroPlants.map((plant, index) => plantWith(year, plant, whole.hydroPlants[index], causes)),
    groupLimits: [
      ...(causes.has("plantLimits") ? plantLimitsOf(whole) : []),
      ...(causes.has("outflows") ? observedOutflows(year) : []),
    ],
  };
}

/** MW. What Paraguay takes and what small plants make were not measured, so they are the deck's forecasts. */
function loadOf({ system, subsystems }: Year, causes: ReadonlySet<Cause>, id: string, month: number): number {
  const totalOf = (blocks: System["loadBlocks"], label: RegExp) =>
    sum(
      blocks
        .filter(({ subsystem, title }) => subsystem.id === id && label.test(title))
        .map(({ values }) => values[month]),
    );
  return (
    subsystems.get(id, month, "hydro_mw") +
    (causes.has("paraguay") ? totalOf(system.loadBlocks, /\b(ANDE|ITAIPU)\b/) : 0) -
    (causes.has("smallPlants") ? totalOf(system.fixedBlocks, /\bPCH\b/) : 0)
  );
}

function plantWith(year: Year, physical: HydroPlant, whole: HydroPlant, causes: ReadonlySet<Cause>): HydroPlant {
  const { tailracePolynomial, tailraceValidUpTo } = causes.has("tailraces") ? whole : physical;
  const isObserved = causes.has("outflows") && year.plants.find(physical.code ?? 0, 0, "outflow_m3s") !== undefined;
  return {
    ...physical,
    ...(causes.has("start") && { initialVolume: year.start.get(physical.id) }),
    subsystem: causes.has("subsystems") ? physical.subsystem : ONE_BUS,
    ...(!causes.has("volumeLimits") && { minVolume: physical.deadVolume, maxVolume: physical.fullVolume }),
    tailracePolynomial,
    tailraceValidUpTo,
    // The physical system alone has these two stand in for limits on turbined flow, which are left out.
    maxTurbined: whole.maxTurbined,
    minOutflow: causes.has("minOutflows") && !isObserved ? whole.minOutflow : undefined,
    evaporation: causes.has("evaporation") ? physical.evaporation : undefined,
    withdrawal: causes.has("withdrawals") ? physical.withdrawal : undefined,
    minFinalVolume: undefined,
    inflowRecord: undefined,
    provisionalInflows: undefined,
  };
}

/** Limits on storage and turbined flow are left out: they are rules that change, and measured generation can break them. */
function plantLimitsOf({ groupLimits = [] }: Case): GroupLimit[] {
  return groupLimits
    .filter(({ terms }) => terms.every(({ quantity }) => quantity === "hydroGeneration"))
    .map(({ byLevel: _, ...limit }) => limit);
}

function observedOutflows({ physical, plants }: Year): GroupLimit[] {
  return physical.hydroPlants.flatMap(({ id, code = 0 }): GroupLimit[] => {
    const flows = eachMonth(physical, (month) => plants.find(code, month, "outflow_m3s") ?? null);
    if (flows.every((flow) => flow === null)) return [];
    const terms = (["turbined", "spilled"] as const).map((quantity) => ({ quantity, id }));
    return [{ id: `outflow-${id}`, terms, min: flows, max: flows, penalty: OUTFLOW_PENALTY }];
  });
}
