import { monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { refuse } from "../tables/sheet.js";
import type { InflowUpdate } from "./updates.js";

/** m³/s by which a sum of flows may be off through rounding. */
const FLOW_ROUNDING = 1e-6;
/** Real rivers lose a little water on the way. One that keeps less than this share gets a warning. */
const LEAST_KEPT_SHARE = 0.9;

const ADVICE = "if they are incremental, say so in the header or with --inflow-kind incremental";

/**
 * The incremental flows that give each listed plant its natural flow, by plant and month. A plant that is not listed
 * keeps its incremental flow, and so passes on any change from upstream.
 */
export function incrementalFromNatural(
  { hydroPlants, horizon }: Case,
  natural: readonly (readonly (number | undefined)[])[],
  { source: place, kindFrom }: InflowUpdate,
  warnings: string[],
): (number | undefined)[][] {
  const positions = new Map<string | undefined, number>(hydroPlants.map(({ id }, position) => [id, position]));
  const upstream = hydroPlants.map((): number[] => []);
  const mouths: number[] = [];
  for (const [plant, { downstream }] of hydroPlants.entries()) {
    (upstream[positions.get(downstream) ?? -1] ?? mouths).push(plant);
  }
  const incremental = hydroPlants.map((): number[] => []);
  const losing = new Set<string>();
  let comparisons = 0;
  const shrinkages: string[] = [];

  /** The flow past a plant, and the part of it that the table gives. */
  const descend = (plant: number, month: number): { flow: number; listed: number } => {
    const { id, inflow } = hydroPlants[plant];
    const branches = upstream[plant].map((above) => descend(above, month));
    const arriving = branches.reduce((sum, branch) => sum + branch.flow, 0);
    const listed = branches.reduce((sum, branch) => sum + branch.listed, 0);
    const flow = natural[plant][month];
    if (flow === undefined) return { flow: arriving + valueAt(inflow, month), listed };
    const figure = `${id} has ${flow} m³/s in ${monthLabel(horizon.start, month)}`;
    if (flow < 0) refuse({ place }, `cannot be natural inflows, as ${figure}; ${ADVICE}`);
    if (listed > 0) comparisons++;
    if (flow < listed - FLOW_ROUNDING) shrinkages.push(`${figure}, below ${Number(listed.toPrecision(6))} upstream`);
    if (flow < LEAST_KEPT_SHARE * arriving) losing.add(id);
    incremental[plant][month] = flow - arriving;
    return { flow, listed: flow };
  };
  for (let month = 0; month < horizon.months; month++) for (const mouth of mouths) descend(mouth, month);

  if (2 * shrinkages.length > comparisons && kindFrom !== "option") {
    const evidence = `rivers shrink downstream in ${shrinkages.length} of ${comparisons} figures (${shrinkages[0]})`;
    refuse({ place }, `cannot be natural inflows, as ${evidence}; ${ADVICE}`);
  }
  if (losing.size > 0) {
    const loss = "the natural flow is over 10 % less than what comes from upstream, so the river loses water there";
    warnings.push(`${place}: in some months at ${[...losing].join(", ")}, ${loss}. Check the plants upstream.`);
  }
  return incremental;
}
