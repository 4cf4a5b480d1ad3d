import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { MongoClient } from "mongodb";
import { connect } from "nats";
import { expect } from "vitest";
import { PlanPublished } from "../../lib/contracts/generated/jusante/v1/events.js";
import { openStore } from "../../lib/store/store.js";
import { randomSystem } from "../support/cases/random-system.js";

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}.json`, import.meta.url));
export const example = (name) => JSON.parse(readFileSync(examplePath(name), "utf8"));

export function generatedCase(months, hydroPlants) {
  return randomSystem(7, { months, hydroPlants, thermalPlants: 40, subsystems: 5, limits: "soft" }).system;
}

/** A plan as its file would hold it, less the one figure that differs from solve to solve. */
export function timeless(plan) {
  return JSON.parse(JSON.stringify({ ...plan, solveSeconds: 0 }));
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 50 });

/** The store at a URL, opened as a service would, and the database behind it. */
export async function storeAt(url, timings = { leaseSeconds: 1, sweepSeconds: 0.5 }) {
  const mongo = await MongoClient.connect(url);
  return { ...(await openStore(mongo.db(), timings, () => {})), database: mongo.db(), close: () => mongo.close() };
}

export type OpenStore = Awaited<ReturnType<typeof storeAt>>;

export async function withJetStream(cluster, use) {
  const nats = await connect({ servers: cluster.natsUrl, token: cluster.natsToken });
  try {
    return await use(nats.jetstream(), await nats.jetstreamManager());
  } finally {
    await nats.close();
  }
}

/** The runs in all the events that a subscriber could replay now. */
export function publishedRuns(cluster) {
  return withJetStream(cluster, async (_, { streams }) => {
    const { state } = await streams.info("JUSANTE_PLANS");
    const reads = Array.from({ length: state.messages }, (_, index) =>
      streams.getMessage("JUSANTE_PLANS", { seq: state.first_seq + index }),
    );
    return (await Promise.all(reads)).map(({ data }) => PlanPublished.decode(data).run);
  });
}

export async function publishedRun(cluster, id) {
  return (await publishedRuns(cluster)).find((run) => run.id === id);
}
