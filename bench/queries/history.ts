import type { Db, Document } from "mongodb";
import type { BlobReference } from "../../lib/store/blobs.js";
import { THIS_FORMAT } from "../../lib/store/format.js";
import { newId } from "../../lib/store/paging.js";
import { searchKeysOf } from "../../lib/store/run-search.js";

export const STREAM_LIFE = "2020-01-01T00:00:00Z";
export const HOUR = 3_600_000;
const BATCHES_OF_A_STUDY = 5;
const AT_ONCE = 5000;

/**
 * Fills a store as years of use would, with an hour between runs. A tenth of the runs are queued and overdue. What a
 * filter picks out is rare and old, which is the hardest for a listing that starts at the newest.
 */
export async function storeHistory(database: Db, runCount: number, content: BlobReference): Promise<void> {
  const now = Date.now();
  const scheduleCount = runCount / 20;
  const insert = async (collection: string, count: number, make: (index: number) => Document) => {
    for (let first = 0; first < count; first += AT_ONCE) {
      const documents = Array.from({ length: Math.min(AT_ONCE, count - first) }, (_, index) => make(first + index));
      await database.collection(collection).insertMany(documents, { ignoreUndefined: true });
    }
  };

  const studies: { runId: string; isOpen: boolean }[] = [];
  await insert("runs", runCount, (index) => {
    const _id = newId();
    const isOpen = index >= 0.9 * runCount;
    const isOld = index < 0.02 * runCount;
    const isStudy = index % 100 === 7;
    if (isStudy) studies.push({ runId: _id, isOpen });
    const ensemble = isStudy
      ? ({ kind: "study", order: content, members: 80, endedMembers: 0, turn: 0 } as const)
      : undefined;
    const acceptedAt = new Date(isOpen ? now - 60_000 : now - (runCount - index) * HOUR);
    const ended = { endedAt: acceptedAt, publishedIn: STREAM_LIFE };
    const hasFailed = index % 40 === 0;
    return {
      _id,
      ...THIS_FORMAT,
      // One case and one label have half of the runs and few failures. The others have most of the failures.
      ...(index % 2 === 1 || index === 0
        ? { caseId: "busy", labels: [{ name: "team", value: "busy" }] }
        : {
            caseId: isOld ? "old" : `case-${index % 200}`,
            labels: [{ name: "team", value: isOld ? "old" : "other" }],
          }),
      caseVersion: 1 + Math.floor(index / 20),
      options: {},
      ...searchKeysOf(_id, { ensemble }),
      submittedBy: isOld ? "old" : "busy",
      idempotency: { key: `key-${index}`, requestSha256: "" },
      ensemble,
      replan:
        index % 10 === 2
          ? { schedule: isOld ? "old" : `schedule-${index % 50}`, number: index, previousRunId: newId() }
          : undefined,
      acceptedAt,
      model: content,
      attempt: 0,
      attempts: [],
      failures: 0,
      ...(isOpen ? { state: "queued", dueAt: acceptedAt } : { state: hasFailed ? "failed" : "finished", ...ended }),
    };
  });

  await insert("batches", studies.length * BATCHES_OF_A_STUDY, (index) => {
    const [{ runId, isOpen }, batch] = [studies[Math.floor(index / BATCHES_OF_A_STUDY)], index % BATCHES_OF_A_STUDY];
    const progress = isOpen ? { freeAt: new Date(0) } : { members: content };
    return { _id: `${runId}.${batch}`, ...THIS_FORMAT, runId, batch, size: 16, attempt: 0, ...progress };
  });
  await insert("cases", runCount / 5, (index) => ({
    _id: newId(),
    ...THIS_FORMAT,
    caseId: index < runCount / 10 ? "old" : index % 2 === 1 ? "busy" : `case-${index % 200}`,
    version: index + 1,
    createdAt: new Date(now - (runCount - 5 * index) * HOUR),
    content,
  }));
  await insert("schedules", scheduleCount, (index) => ({
    _id: newId(),
    ...THIS_FORMAT,
    definition: { name: `schedule-${index}`, caseId: index < 3 ? "old" : "busy", replanOnData: index < 3 },
    revision: 0,
    isPaused: false,
    isTriggered: false,
    nextAt: new Date(now + 24 * HOUR),
    ...(index % 2 === 0 && { lastFiring: { number: 1 }, lastRunId: newId() }),
  }));
  await insert("feeds", scheduleCount, (index) => ({ _id: `case-${index}`, ...THIS_FORMAT, revision: 1, content }));
}
