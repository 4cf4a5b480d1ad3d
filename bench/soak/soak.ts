import { join } from "node:path";
import { type Db, MongoClient } from "mongodb";
import { type Backup, checkBackups, takeBackup } from "./backups.js";
import { brokenPromises, checkResults } from "./checks.js";
import { type ReplicatedCluster, withCluster } from "./cluster/cluster.js";
import type { Logger } from "./cluster/member.js";
import { drawFaults, type Fault, strike, whole } from "./faults.js";
import { Load } from "./load.js";
import { markTime, readHistories, Subscriber } from "./records.js";
import { poll, until } from "./waiting.js";

/** Without a pause for the backlog, faults would follow each other so closely that none found a run being solved. */
const MOST_OPEN_RUNS = 100;

export interface SoakSettings {
  readonly runs: number;
  /** Each has every kind of fault, and one backup. */
  readonly rounds: number;
  readonly seed: number;
  /** How long retention keeps an ended run. */
  readonly keptSeconds: number;
  /** Without them no disk is filled, and nothing is mounted. */
  readonly hasDisks: boolean;
  readonly log?: Logger;
  /** Ends the soak early, leaving nothing behind. */
  readonly signal?: AbortSignal;
}

export interface StruckFault extends Pick<Fault, "kind" | "target"> {
  readonly tookEffect: boolean;
}

/** Submits runs under faults, and gives what it counted and every promise that was broken. */
export async function soak(settings: SoakSettings) {
  const { runs, seed, keptSeconds, hasDisks, log = () => {} } = settings;
  const ending = new AbortController();
  const signal = AbortSignal.any([ending.signal, settings.signal ?? ending.signal]);
  const env = {
    JUSANTE_LEASE_SECONDS: "3",
    JUSANTE_SOLVER_THREADS: "2",
    JUSANTE_SWEEP_SECONDS: "2",
    JUSANTE_RETENTION_DAYS: String(keptSeconds / 86_400),
    // It must exceed the longest stall of a writer, so a short soak ends before any blob is collected.
    JUSANTE_RETENTION_GRACE_SECONDS: "60",
    JUSANTE_RETENTION_PERIOD_SECONDS: String(keptSeconds / 10),
  };
  return withCluster({ env, hasDisks, log, signal }, async (cluster) => {
    const subscriber = await Subscriber.open(cluster.nats.url);
    const mongo = new MongoClient(cluster.mongo.url);
    const load = new Load(cluster.addresses, runs, seed, signal);
    try {
      const database = mongo.db();
      const start = await until("a first write", () => markTime(database), signal);
      await load.storeCases();
      void subscriber.follow(signal);
      const { faults, backups } = await strikeUnderLoad(cluster, database, load, { ...settings, log, signal }, ending);
      await settle(cluster, database, load, signal);

      const events = await until("the events", () => subscriber.replay(), signal);
      const results = await checkResults(load, events);
      const { histories, deletedBlobs } = await until(
        "the store's changes",
        () => readHistories(database, start),
        signal,
      );
      const restored = await checkBackups(backups, histories, cluster.folder);
      const deletedRuns = [...histories.values()].filter(({ deletedAt }) => deletedAt).length;
      const broken = [
        ...brokenPromises({ histories, answers: load.answers, heard: subscriber.events, events }),
        ...(histories.size === runs ? [] : [`${runs} keys made ${histories.size} runs`]),
        ...results.broken,
        ...results.missing
          .filter((id) => !histories.get(id)?.deletedAt)
          .map((id) => `run ${id} is kept, and not found`),
        ...load.pinned.filter((id) => histories.get(id)?.deletedAt).map((id) => `run ${id} was pinned, and deleted`),
        ...restored.broken,
        ...cluster.services.filter(({ crashes }) => crashes > 0).map(({ name }) => `${name} crashed`),
        ...harmless(faults).map((name) => `${name} never took effect`),
        ...(deletedRuns > 0 ? [] : ["retention deleted nothing"]),
        ...(results.read > 0 ? [] : ["no result was left to read"]),
      ];
      const serverRestarts = [cluster.nats, cluster.mongo].map(({ name, members }) => ({
        name,
        count: members.reduce((sum, { crashes }) => sum + crashes, 0),
      }));
      const counts = { deletedRuns, deletedBlobs, readResults: results.read, backups: backups.length, serverRestarts };
      return { broken, faults, events, ...counts, restoredRuns: restored.restoredRuns };
    } finally {
      ending.abort();
      load.close();
      await Promise.all([mongo.close(), subscriber.close()]);
    }
  });
}

/** Each fault comes with its share of the runs, so that none hits an idle cluster, however slow the machine is. */
async function strikeUnderLoad(
  cluster: ReplicatedCluster,
  database: Db,
  load: Load,
  { runs, rounds, seed, log, signal }: Required<SoakSettings>,
  ending: AbortController,
) {
  const lanes = drawFaults(cluster, rounds, seed, signal);
  const [faults, backups]: [StruckFault[], Backup[]] = [[], []];
  const total = lanes.flat().length;
  let begun = 0;

  async function strikeEach(lane: Fault[]) {
    for (const fault of lane) {
      const { kind, target } = fault;
      await poll(async () => load.submitted <= MOST_OPEN_RUNS || (await countOpen(database)) <= MOST_OPEN_RUNS, signal);
      const aim = await fault.aim();
      const wave = load.submitUpTo(Math.round((runs * ++begun) / total));
      log("soak", `${kind} of ${aim.member.name} (${target}) begins`);
      const [tookEffect] = await together([strike(fault, aim, cluster, signal), wave]);
      log("soak", `${kind} of ${aim.member.name} ${tookEffect ? "took" : "had no"} effect`);
      faults.push({ kind, target, tookEffect: tookEffect === true });
    }
  }

  async function backUpEachRound(round: number) {
    await poll(() => load.submitted >= (runs * (round + 0.5)) / rounds, signal, 3600);
    backups.push(await takeBackup(load, join(cluster.folder, `backup-${round + 1}`)));
    if (round + 1 < rounds) await backUpEachRound(round + 1);
  }

  /** The first failure stops the rest, and they are waited for, so that none starts a process after the cleaning up. */
  async function together(tasks: Promise<unknown>[]) {
    await Promise.all(tasks.map((task) => task.catch((error) => ending.abort(error))));
    signal.throwIfAborted();
    return Promise.all(tasks);
  }

  await together([...lanes.map(strikeEach), backUpEachRound(0)]);
  return { faults, backups };
}

/** Lets the services catch up. What they leave undone is for the checks to name. */
async function settle(cluster: ReplicatedCluster, database: Db, load: Load, signal: AbortSignal): Promise<void> {
  await Promise.all([whole(cluster.nats, signal), whole(cluster.mongo, signal)]);
  await poll(async () => (await countOpen(database)) === 0, signal);
  await load.endWatches();
  await poll(async () => (await database.collection("runs").countDocuments()) < load.submitted, signal);
}

/** The runs that have not ended, or whose event is not yet published. */
function countOpen(database: Db): Promise<number> {
  return database.collection("runs").countDocuments({ dueAt: { $exists: true } }, { readConcern: "majority" });
}

function harmless(faults: StruckFault[]): string[] {
  const nameOf = ({ kind, target }: StruckFault) => `${kind} (${target})`;
  const effective = new Set(faults.filter(({ tookEffect }) => tookEffect).map(nameOf));
  return [...new Set(faults.map(nameOf))].filter((name) => !effective.has(name));
}
