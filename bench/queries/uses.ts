import type { Db } from "mongodb";
import type { Case } from "../../lib/case/case.js";
import type { BlobReference } from "../../lib/store/blobs.js";
import type { RunDocument, RunRequest } from "../../lib/store/run-document.js";
import type { RunFilter } from "../../lib/store/run-search.js";
import { missedReplans, refusedData } from "../../lib/store/status/findings.js";
import type { Store } from "../../lib/store/store.js";
import { HOUR, STREAM_LIFE } from "./history.js";

const PAGE = { pageSize: 20, pageToken: "" };
const team = (value: string) => [{ name: "team", value }];

/** What the services ask of the store, by the name that the table gives it. */
export function usesOf(database: Db, store: Store, content: BlobReference): Record<string, () => Promise<unknown>> {
  const { backlog, batches, blobs, cases, feeds, retention, runs, schedules, transitions } = store;
  const request: RunRequest = { caseId: "busy", caseVersion: 1, options: {}, labels: [] };
  const ago = (milliseconds: number) => new Date(Date.now() - milliseconds);
  const sweep = async (queued: Date) => {
    await transitions.unpublishLost(STREAM_LIFE, new Date(0));
    await runs.overdue({ accepted: queued, queued, other: new Date() }, 100);
  };
  const twoPages = async (filter: Partial<RunFilter>) => {
    const { nextPageToken } = await runs.list({ labels: [], ...filter }, PAGE);
    if (nextPageToken) await runs.list({ labels: [], ...filter }, { ...PAGE, pageToken: nextPageToken });
  };
  const solving = async (): Promise<RunDocument> => {
    const { _id } = await transitions.accept(request);
    await transitions.beginAssembly(_id);
    await transitions.queue(_id, content);
    const run = await transitions.claim(_id, "solver", "1");
    if (!run) throw new Error("a queued run could not be claimed");
    return run;
  };

  return {
    "A sweep beside a long queue": () => sweep(ago(HOUR)),
    "A sweep after the queue is lost": () => sweep(new Date()),
    "The queue's length": () => runs.countWaiting(),
    "The work that waits": () => backlog.waiting(),
    "The oldest waiting run": () => backlog.oldestWaiting(),
    "Unpublished events": () => backlog.unpublished(),
    "Missed replans": () => missedReplans(database, new Date()),
    "Refused data": () => refusedData(database, new Date()),
    "Schedules that are due": () => schedules.possiblyDue(new Date()),
    "Runs, two pages": () => twoPages({}),
    "Runs by one filter": async () => {
      const filters: Partial<RunFilter>[] = [
        { caseId: "old" },
        { state: "failed" },
        { labels: team("old") },
        { kind: "study" },
        { kind: "hedge" },
        { schedule: "old" },
        { submittedBy: "old" },
        { idempotencyKey: "key-5" },
      ];
      for (const filter of filters) await twoPages(filter);
    },
    "Runs by a filter and a state": async () => {
      for (const filter of [{ caseId: "busy" }, { labels: team("busy") }])
        await twoPages({ ...filter, state: "failed" });
    },
    "A short id": () => runs.resolve("0123abcd"),
    "Runs that lack search keys": () => runs.addSearchKeys(),
    "Cases, listed": () => Promise.all(["", "old", "busy"].map((caseId) => cases.list(caseId, PAGE))),
    "Schedules, listed": () => Promise.all(["", "old", "busy"].map((caseId) => schedules.list(caseId, PAGE))),
    "A case and its data": async () => {
      const stored = await cases.add("busy", { name: "first" } as Case, undefined, "receipt");
      await cases.addAfter(stored, { name: "second" } as Case);
      await blobs.read(stored.content);
      await cases.find("old", 1);
      await cases.hold("old");
      await cases.recall("receipt");
      await feeds.advance(await feeds.of("case-2"), content, "");
      await feeds.keepReceipt("case-2", "receipt", 1);
      await feeds.noteRefusal("case-2", "refused");
    },
    "A run, from start to event": async () => {
      await transitions.recall("key-5");
      const { _id } = await solving();
      await transitions.renew(_id, 1, []);
      await transitions.handIn(_id, 1, { content, status: "optimal", cost: 0, iterations: 1, solveSeconds: 1 }, []);
      await transitions.finish(_id);
      await transitions.markPublished(_id, STREAM_LIFE);
      await Promise.all([runs.find(_id), runs.findWithProgress(_id)]);
    },
    "Runs that go wrong": async () => {
      await transitions.reject((await transitions.accept(request))._id, "rejected", []);
      await transitions.handBack((await solving())._id, 1, "stopping");
      await transitions.failAttempt(await solving(), "silent");
      await transitions.failAtOnce((await solving())._id, 1, "too large");
      await transitions.postpone(await solving());
      await transitions.cancel((await solving())._id);
    },
    "An ensemble's batch": async () => {
      const ensemble = { kind: "study", order: content, members: 1, endedMembers: 0, turn: 0 } as const;
      const { _id: runId } = await transitions.accept({ ...request, ensemble });
      await batches.create(runId, [{ kind: "study", scenarios: [], options: {} }]);
      await transitions.queue(runId, content);
      await transitions.takeTurn(runId, 0);
      await batches.claim(runId);
      const held = { runId, batch: 0, attempt: 1 };
      await batches.renew(held);
      await batches.handBack(held);
      await batches.handIn(held, content, 0);
      await transitions.countMembers(runId, 1);
      await batches.allMembers(runId);
      await transitions.finishEnsemble(runId, content, 1, 0);
      await transitions.failEnsemble(runId, "too late");
    },
    "A schedule's life": async () => {
      const definition = { name: "new", caseId: "busy", cron: "", timeZone: "UTC", replanOnData: false, options: {} };
      const [seen, firing] = [
        { caseVersion: 1, dataRevision: 0 },
        { number: 1, causes: [], mergedTimes: 0 },
      ];
      const schedule = await schedules.add(definition, new Date(), new Date(), seen);
      await schedules.claim(schedule, firing, seen);
      await schedules.recordRun(schedule._id, firing, "run");
      await schedules.recordDelay(schedule, undefined);
      await schedules.pause(schedule._id);
      await schedules.resume(schedule._id, new Date());
      await schedules.trigger(schedule, { id: "receipt", number: 2 }, "");
      await schedules.find("new");
      await schedules.delete(schedule._id);
    },
    "A pin, and a case's deletion": async () => {
      await retention.runs.pin((await transitions.accept(request))._id, true);
      const { version } = await cases.add("busy", { name: "unused" } as Case);
      await cases.add("busy", { name: "latest" } as Case);
      await retention.cases.delete("busy", version);
    },
    "Retention of the 50 oldest runs": async () => {
      const [oldest] = await database.collection<RunDocument>("runs").find().limit(1).toArray();
      const days = (Date.now() - oldest.acceptedAt.getTime() - 49.5 * HOUR) / (24 * HOUR);
      await retention.apply({ days, isDryRun: false, graceSeconds: 3600 });
    },
  };
}
