import type { Db, Document } from "mongodb";

/** What one use of the store cost, over all the queries that it made. */
export interface Reading {
  name: string;
  queries: number;
  /** Index keys or documents, whichever are more. */
  examined: number;
  /** Documents returned, changed or counted. */
  answered: number;
  milliseconds: number;
  /** The queries that read far more than they answered with. */
  wasteful: string[];
}

/** A query may examine this many entries for each that it answers with, and the allowance besides. */
const MOST_RATIO = 5;
const ALLOWANCE = 25;
const PROFILE_BYTES = 64 * 2 ** 20;

/** Does some work under MongoDB's profiler, which records the plan that each query really took. */
export async function profile(database: Db, name: string, work: () => Promise<unknown>): Promise<Reading> {
  const log = await database.createCollection("system.profile", { capped: true, size: PROFILE_BYTES });
  await database.command({ profile: 2 });
  const start = performance.now();
  await work();
  const milliseconds = performance.now() - start;
  await database.command({ profile: 0 });
  const entries = byCursor(await log.find({ keysExamined: { $exists: true } }).toArray());
  await log.drop();

  const reading: Reading = { name, queries: entries.length, examined: 0, answered: 0, milliseconds, wasteful: [] };
  for (const entry of entries) {
    const [examined, answered] = [Math.max(entry.keysExamined, entry.docsExamined), await answerSize(database, entry)];
    reading.examined += examined;
    reading.answered += answered;
    if (examined <= MOST_RATIO * answered + ALLOWANCE) continue;
    const { filter, query, q, pipeline } = entry.command;
    const text = JSON.stringify(filter ?? query ?? q ?? pipeline).slice(0, 200);
    reading.wasteful.push(`${name} examined ${examined} for ${answered}, by ${entry.planSummary}: ${text}`);
  }
  return reading;
}

/** One entry for each query, since its first batch may do the reading for all the later ones. */
function byCursor(entries: Document[]): Document[] {
  const queries = new Map<unknown, Document>();
  for (const entry of entries) {
    const key = entry.cursorid ? String(entry.cursorid) : entry;
    const first = queries.get(key);
    if (!first) queries.set(key, entry);
    else for (const count of ["keysExamined", "docsExamined", "nreturned"]) first[count] += entry[count];
  }
  return [...queries.values()];
}

/** A count or a sum returns one document, but stands for all that it matched. */
async function answerSize(database: Db, { command, nreturned, nMatched, ndeleted }: Document): Promise<number> {
  const matched = command.pipeline?.[0].$match;
  const counted = matched ? await database.collection(command.aggregate).countDocuments(matched) : 0;
  return Math.max(counted, nreturned ?? 0, nMatched ?? 0, ndeleted ?? 0);
}
