import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { Capacity } from "../../services/solver/capacity.js";

/** Solves may need 700 bytes of it between them. */
const MEMORY = 1000;

/** Takes a job in hand, which has `threads` once it runs. */
async function take(capacity, runId, bytes, usesIdleThreads = false) {
  const cancellation = new AbortController();
  const job = { threads: undefined, end: () => cancellation.abort() };
  const ended = new Promise((resolve) => cancellation.signal.addEventListener("abort", resolve));
  capacity.hold(runId, async () => {
    const reservation = await capacity.reserve({ runId, bytes, usesIdleThreads }, cancellation.signal);
    job.threads = reservation?.threads;
    await ended;
    reservation?.release();
  });
  await setImmediate();
  return job;
}

async function end(job) {
  job.end();
  await setImmediate();
}

test("a hedge holds the threads that are idle, and no others", async () => {
  const capacity = new Capacity(4, MEMORY);
  const plan = await take(capacity, "plan", 10);
  expect([plan.threads, capacity.hasRoom]).toEqual([1, true]);
  const hedge = await take(capacity, "hedge", 10, true);
  expect([hedge.threads, capacity.hasRoom]).toEqual([3, false]);
  expect(capacity.runIds).toEqual(["plan", "hedge", "hedge", "hedge"]);
  await end(plan);
  expect(capacity.hasRoom).toBe(true);
  await end(hedge);
  expect(capacity.runIds).toEqual([]);
});

test("a job that does not fit beside the others waits, and none overtakes it", async () => {
  const capacity = new Capacity(5, MEMORY);
  const [first, second] = [await take(capacity, "first", 400), await take(capacity, "second", 300)];
  const hedge = await take(capacity, "hedge", 500, true);
  await end(first);
  const small = await take(capacity, "small", 10);
  expect([second.threads, hedge.threads, small.threads, capacity.hasRoom]).toEqual([1, undefined, undefined, false]);
  await end(second);
  expect([hedge.threads, small.threads]).toEqual([4, 1]);
});

test("a job that is cancelled as it waits makes way, and one that is alone never waits", async () => {
  const capacity = new Capacity(3, MEMORY);
  const large = await take(capacity, "large", 900);
  const cancelled = await take(capacity, "cancelled", 10);
  expect([large.threads, capacity.hasRoom]).toEqual([1, false]);
  await end(cancelled);
  expect([cancelled.threads, capacity.hasRoom, capacity.runIds]).toEqual([undefined, true, ["large"]]);
});
