import type { Client } from "../../lib/client/client.js";
import { runStates } from "../../lib/contracts/enums.js";
import { type Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { type Load, unlessDeleted } from "./load.js";
import type { RunHistory } from "./records.js";

export interface Records {
  /** By run. */
  readonly histories: ReadonlyMap<string, RunHistory>;
  /** What clients were told. */
  readonly answers: readonly Run[];
  /** What a subscriber got while the faults lasted. */
  readonly heard: readonly Run[];
  /** What the stream holds at the end. */
  readonly events: readonly Run[];
}

const endOf = (state: string, endedAt?: Date) => `${state} at ${endedAt?.toISOString()}`;
const resultOf = ({ plan, hedge, ensemble, attempts, reason }: Run) =>
  JSON.stringify([plan, hedge, ensemble?.failedMembers, attempts, reason]);

/** Every way in which the records break the promise of one run a key, one outcome a run, and an event for each. */
export function brokenPromises({ histories, answers, heard, events }: Records): string[] {
  const broken: string[] = [];
  const told = groupBy([...answers, ...heard, ...events], ({ id }) => id);
  const published = new Set(events.map(({ id }) => id));
  for (const id of told.keys()) if (!histories.has(id)) broken.push(`run ${id} was accepted, and is not in the store`);

  for (const [id, { key, twin, ends }] of histories) {
    const ended = (told.get(id) ?? []).filter(({ endedAt }) => endedAt);
    const stored = ends.map(({ state, endedAt }) => endOf(state, endedAt));
    const all = new Set([...stored, ...ended.map((run) => endOf(runStates.find(run.state) ?? "", run.endedAt))]);
    const results = new Set(ended.map(resultOf));
    if (twin) broken.push(`key ${key} made two runs: ${twin} and ${id}`);
    if (ends.length === 0) broken.push(`run ${id} has no outcome`);
    if (all.size > 1) broken.push(`run ${id} has several outcomes: ${[...all].join(", ")}`);
    else if (results.size > 1) broken.push(`run ${id} has several results: ${[...results].join(", ")}`);
    if (!published.has(id)) broken.push(`run ${id} has no event`);
    // Every request is sound, so only the limit on lost attempts may stand between a run and its result.
    const spoilt = ended.find(({ reason }) => reason && !/failed attempts/.test(reason));
    if (spoilt) broken.push(`run ${id} was spoilt: ${spoilt.reason}`);
  }
  return broken;
}

/** Fetches the result of every finished run that the services still have. */
export async function checkResults(load: Load, events: readonly Run[]) {
  const [broken, missing]: string[][] = [[], []];
  let read = 0;
  for (const run of new Map(events.map((event) => [event.id, event])).values()) {
    if (run.state !== RunState.FINISHED) continue;
    try {
      const isRight = await hasItsResult(load.clients[0], run).catch(unlessDeleted);
      if (isRight) read++;
      else if (isRight === undefined) missing.push(run.id);
      else broken.push(`run ${run.id} has another result than its event tells`);
    } catch (error) {
      broken.push(`the result of run ${run.id} cannot be read: ${error}`);
    }
  }
  return { broken, missing, read };
}

async function hasItsResult(client: Client, { id, plan, hedge, ensemble }: Run): Promise<boolean> {
  if (hedge) return (await client.getHedge(id)).cost === hedge.summary?.cost;
  if (ensemble) return (await client.getEnsemble(id)).members.length === ensemble.members;
  return (await client.getPlan(id)).cost === plan?.cost;
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
