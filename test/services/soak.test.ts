import { expect, test } from "vitest";
import { brokenPromises } from "../../bench/soak/checks.js";
import { canMount } from "../../bench/soak/cluster/disk.js";
import { soak } from "../../bench/soak/soak.js";
import { Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";

const hasDisks = canMount();
const faults = hasDisks ? "every kind of fault" : "every fault but a full disk, as no tmpfs can be mounted here";

test.runIf(process.platform === "linux")(
  `replicated servers keep every promise under ${faults}`,
  { timeout: 900_000 },
  async ({ signal }) => {
    const report = await soak({ runs: 100, rounds: 1, seed: 1, keptSeconds: 10, hasDisks, signal });
    expect(report.broken).toEqual([]);
    expect(new Set(report.events.map(({ idempotencyKey }) => idempotencyKey)).size).toBe(100);
    expect(new Set(report.faults.map(({ kind }) => kind)).size).toBe(hasDisks ? 4 : 3);
  },
);

const end = { state: "finished", endedAt: new Date(1000) };
const run = Run.create({ id: "a", state: RunState.FINISHED, endedAt: end.endedAt, plan: { cost: 1 } });
const stored = (changes) => ({ histories: new Map([["a", { key: "k", ends: [end], ...changes }]]) });

test.each([
  [undefined, {}],
  ["is not in the store", { histories: new Map() }],
  ["has no outcome", stored({ ends: [] })],
  ["several outcomes", stored({ ends: [end, { state: "queued" }] })],
  ["several outcomes", { answers: [{ ...run, state: RunState.CANCELLED }] }],
  ["several outcomes", { heard: [{ ...run, endedAt: new Date(2000) }] }],
  ["several results", { heard: [{ ...run, plan: { ...run.plan, cost: 2 } }] }],
  ["has no event", { events: [], heard: [run] }],
  ["made two runs", stored({ twin: "b" })],
  ["was spoilt", { answers: [], events: [{ ...run, reason: "a blob is missing" }] }],
])("the soak's checks find: %s", (words, changes) => {
  const broken = brokenPromises({ ...stored({}), answers: [run], heard: [], events: [run], ...changes });
  expect(broken).toEqual(words ? [expect.stringContaining(words)] : []);
});
