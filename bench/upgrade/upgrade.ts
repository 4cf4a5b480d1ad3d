import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { MongoClient } from "mongodb";
import type { Client } from "../../lib/client/client.js";
import { type Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { withOwnMongo } from "../../lib/local/own-store.js";
import { backupOf } from "../../lib/store/backup/copy.js";
import { verifyBackup } from "../../lib/store/backup/verify.js";
import { printHead, printRow } from "../table.js";
import { leaveOpen, type Readings, replan, resultOf, storeNewKinds, storeOldKinds } from "./contents.js";
import { builtRelease, clientOf, withUp } from "./release.js";

export interface UpgradeOptions {
  sample?: string;
}

/** Opens a release's data folder with this build, and then with the release again. Returns what did not survive. */
export async function measureUpgrade(given: string, { sample }: UpgradeOptions): Promise<string[]> {
  const scratch = await mkdtemp(join(tmpdir(), "jusante-upgrade-"));
  const misses: string[] = [];
  const check = (name: string, holds: boolean) => {
    printRow([name, holds ? "yes" : "NO"]);
    if (!holds) misses.push(name);
  };
  try {
    const [release, folder] = [builtRelease(given, scratch), join(scratch, "data")];
    const { readings, before, open } = await withUp(release, folder, async (client) => {
      const readings = await storeOldKinds(client, scratch);
      return { readings, before: await readAll(readings, client), open: await leaveOpen(client) };
    });
    const compare = async (client: Client, step: string) => {
      for (const [name, value] of Object.entries(await readAll(readings, client))) {
        check(`${step}: ${name} is the same`, isDeepStrictEqual(value, before[name]));
      }
    };
    printHead(["Check", "Holds"]);
    const states = await withOwnMongo(folder, console.error, (url) => snapshot(url, sample ?? join(scratch, "backup")));
    const openStates = open.map(({ id }) => states.get(id));
    check(`The release left runs open (${openStates.join(", ")})`, !openStates.includes("finished"));

    const added = await withUp(resolve("."), folder, async (client, server) => {
      const old = await clientOf(release, server);
      await compare(old, "Upgraded").finally(() => old.close());
      for (const { id } of open) check("Upgraded: an open run finishes", isFinished(await client.waitForRun(id)));
      const next = await replan(client, "nightly");
      const { number, dataRevision, previousRunId } = next.replan ?? {};
      const followsOn = number === 2 && dataRevision === 1 && Boolean(previousRunId);
      check("Upgraded: the schedule replans from its last plan and its feed", isFinished(next) && followsOn);
      delete readings["Schedule, with its last run"];
      const runs = Object.entries(await storeNewKinds(client));
      for (const [kind, run] of runs) check(`Upgraded: ${kind} finishes`, isFinished(run));
      return Promise.all(runs.map(async ([kind, run]) => ({ kind, run, result: await resultOf(client, run) })));
    });

    await withUp(release, folder, async (client) => {
      await compare(client, "Rolled back");
      check("Rolled back: the schedule replans", isFinished(await replan(client, "nightly")));
      check(
        "Rolled back: all runs are listed",
        (await client.listRuns()).runs.length === states.size + added.length + 2,
      );
      console.log();
      printHead(["Stored by this build", "What the release makes of it"]);
      for (const { kind, run, result } of added) {
        const reading = client.getRun(run.id).then((seen) => resultOf(client, seen));
        printRow([kind, await reading.then((read) => difference(result, read), refusal)]);
      }
      const levels = client.submitRun({ caseId: "levels" }).then(({ id }) => client.waitForRun(id));
      printRow(["New run of a case with load levels", await levels.then(outcome, refusal)]);
      printRow(["Replan of a schedule that hedges", await replan(client, "hedged").then(outcome, refusal)]);
    });
    return misses;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

const isFinished = ({ state }: Run) => state === RunState.FINISHED;
const refusal = ({ message }: Error) => `refused: ${message.split("\n")[0]}`;
const outcome = (run: Run) =>
  isFinished(run)
    ? `finished as ${run.hedge ? "a hedge" : "a single plan"}`
    : `${run.reason}: ${run.problems[0]?.cause}`;

async function readAll(readings: Readings, client: Client): Promise<Record<string, unknown>> {
  const read = Object.entries(readings).map(async ([name, reading]) => [name, await reading(client)]);
  return Object.fromEntries(await Promise.all(read));
}

/** Backs the stopped store up, and gives the state of each run in it. */
async function snapshot(url: string, path: string): Promise<Map<string, string>> {
  const mongo = await MongoClient.connect(url);
  await writeFile(path, backupOf(mongo.db())).finally(() => mongo.close());
  const states = new Map<string, string>();
  await verifyBackup(
    path,
    ({ collection, document }) => collection === "runs" && states.set(document._id, document.state),
  );
  return states;
}

function difference(stored: unknown, read: unknown): string {
  const [whole, seen] = [stored, read].map((value) => JSON.parse(JSON.stringify(value)));
  const fields = Object.keys(whole).filter((field) => !isDeepStrictEqual(whole[field], seen[field]));
  return fields.length === 0 ? "read whole" : `read, but without or with other ${fields.join(", ")}`;
}
