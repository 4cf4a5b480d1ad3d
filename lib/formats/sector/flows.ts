import type { Case } from "../../case/case.js";
import { refuse } from "../tables/sheet.js";
import type { InflowUpdate, MonthlyFigure } from "../updates/updates.js";
import { flowFinder, usualFlows } from "./artificial-flows.js";
import { isDiverted, type KnownPlant, knownPlants } from "./known-plants.js";
import { identifyPlants, type PlantKey } from "./plants.js";
import { BELO_MONTE, NATURAL_POSTS, ON_DIVERTED_WATER, PAULO_AFONSO, REGISTER, TIETE_AND_BELOW } from "./register.js";

/** m³/s at a plant or post, with all that comes from upstream. */
export interface PublishedFlow {
  readonly key: PlantKey;
  readonly month: string;
  readonly natural?: number;
  readonly artificial?: number;
}

/** The flows of one month. */
interface Given {
  readonly byPlant: Map<KnownPlant, { flow: number; key: PlantKey }>;
  readonly byPost: Map<number, number>;
  /** Plants that were given a natural flow and need an artificial one. */
  readonly pending: Set<KnownPlant>;
}

/** The flows at the posts of the case's plants: an artificial one is taken where given, and else reckoned by ONS's rules. */
export function publishedInflows(input: Case, source: string, flows: readonly PublishedFlow[]): InflowUpdate {
  const ids = identifyPlants(
    input,
    flows.map(({ key }) => key),
  );
  return inflowsAtPlants(input, knownPlants(input), source, flows, ids, { reckonsUnnamed: true });
}

/** The same, where each flow's plant is known already. Posts may give the flow of a plant that none of them names. */
export function inflowsAtPlants(
  input: Case,
  plants: readonly KnownPlant[],
  source: string,
  flows: readonly PublishedFlow[],
  ids: readonly (string | undefined)[],
  { reckonsUnnamed }: { readonly reckonsUnnamed: boolean },
): InflowUpdate {
  const byId = new Map<string | undefined, KnownPlant>(plants.map((known) => [known.plant.id, known]));
  const months = new Map<string, Given>();
  const strangers = new Set<string>();
  for (const [index, flow] of flows.entries()) {
    const given = months.get(flow.month) ?? { byPlant: new Map(), byPost: new Map(), pending: new Set() };
    months.set(flow.month, given);
    const known = byId.get(ids[index]);
    if (!known) strangers.add(titleOf(flow.key));
    if ((flow.artificial ?? flow.natural) !== undefined) enter(given, flow, known, plants);
  }

  const usualIn = usualFlows(input, plants);
  const figures: MonthlyFigure[] = [];
  const [reckoned, leftOut] = [new Set<string>(), new Set<string>()];
  let usesMean = false;
  for (const [month, { byPlant, byPost, pending }] of months) {
    const flowAt = flowFinder(byPost, usualIn(month));
    for (const known of plants) {
      const { id } = known.plant;
      if (!(reckonsUnnamed || byPlant.has(known) || pending.has(known) || known.entry?.code === BELO_MONTE)) continue;
      const value = byPlant.get(known)?.flow ?? flowAt(known.post ?? 0);
      if (Number.isFinite(value)) figures.push({ id, month, value });
      else if (pending.has(known)) leftOut.add(id);
      if (Number.isFinite(value) && !byPlant.has(known)) reckoned.add(id);
    }
    usesMean ||= lacksPumping(byPost, flowAt);
  }
  const lack = `has natural flows for ${[...leftOut].join(", ")}, without the posts that would make them artificial ones`;
  if (figures.length === 0) refuse({ place: source }, leftOut.size > 0 ? lack : "has no flow for a plant of the case");
  const notes: string[] = [];
  if (reckoned.size > 0) notes.push(`${source}: ONS's rules give the flows of ${[...reckoned].join(", ")}.`);
  if (usesMean) notes.push(`${source}: the water pumped out of the Tietê is taken as its mean on record.`);
  if (leftOut.size > 0) notes.push(`${source} ${lack}, so they are left out.`);
  const others = [...strangers].slice(0, 10).join(", ") + (strangers.size > 10 ? ", …" : "");
  const skipped = strangers.size > 0 ? [`what is no plant of the case (${strangers.size}: ${others})`] : [];
  return { source, figures, skipped, kind: "natural", kindFrom: "table", ...(notes.length > 0 && { notes }) };
}

function enter(given: Given, flow: PublishedFlow, known: KnownPlant | undefined, plants: readonly KnownPlant[]): void {
  const { key, natural, artificial } = flow;
  const value = artificial ?? natural ?? Number.NaN;
  const entry = known ? known.entry : REGISTER.find(({ code }) => code === key.code);
  const needsRule = known ? isDiverted(known, plants) : NATURAL_POSTS.has(entry?.code ?? 0);
  const isAtOwnPost = artificial !== undefined || !needsRule || key.post === (known ?? entry)?.post;

  const naturalPost = key.post ?? (needsRule ? NATURAL_POSTS.get(entry?.code ?? 0) : undefined);
  if (naturalPost && natural !== undefined) given.byPost.set(naturalPost, natural);
  if (!known) {
    if (entry && isAtOwnPost && !ON_DIVERTED_WATER.includes(entry.code)) given.byPost.set(entry.post, value);
    return;
  }
  if (!isAtOwnPost) return void given.pending.add(known);

  // A plant's own post counts for more than its natural one or its parts, which each have the whole river's flow.
  const isStandIn = ({ post, code = 0 }: PlantKey) => (post ? post !== known.post : PAULO_AFONSO.parts.includes(code));
  const earlier = given.byPlant.get(known);
  if (earlier && isStandIn(key)) return;
  if (earlier && !isStandIn(earlier.key) && earlier.flow !== value) {
    refuse(key, `is a second figure for ${known.plant.id} in ${flow.month}; the first is at ${earlier.key.place}`);
  }
  given.byPlant.set(known, { flow: value, key });
  if (known.post) given.byPost.set(known.post, value);
}

/** Whether the record's mean must stand in for the water that is pumped out of the Tietê. */
function lacksPumping(byPost: Given["byPost"], flowAt: (post: number) => number): boolean {
  const isReckoned = (post: number) => byPost.has(200 + post) && !byPost.has(post) && Number.isFinite(flowAt(post));
  return Number.isNaN(flowAt(319)) && TIETE_AND_BELOW.some(isReckoned);
}

function titleOf({ post, code, onsId, name }: PlantKey): string {
  return post === undefined ? (name ?? onsId ?? String(code)) : `post ${post}`;
}
