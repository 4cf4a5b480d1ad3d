import { Client } from "../lib/client/client.js";
import { BatchServiceService } from "../lib/contracts/generated/jusante/internal/v1/batches.js";
import { ModelAssembled } from "../lib/contracts/generated/jusante/v1/events.js";
import { jsonChunks } from "../lib/contracts/parts.js";
import { loadCase } from "../lib/index.js";
import type { StudyMember } from "../lib/planning/study/result.js";
import { MOST_SCENARIOS, recordedYears } from "../lib/planning/study/scenarios.js";
import { type Scenario, solveScenario } from "../lib/planning/study/study.js";
import { Bus } from "../lib/platform/bus/bus.js";
import { readConfig } from "../lib/platform/config.js";
import { connect } from "../lib/platform/grpc/client.js";
import { createLog } from "../lib/platform/telemetry/log.js";
import { type Cluster, startCluster } from "../test/support/servers/cluster.js";
import { printHead, printRow } from "./table.js";

const CASE_ID = "bench";
const SCENARIOS = 256;
/** Timed rounds. One more is run first, to warm up. */
const ROUNDS = 3;
/** The least throughput of two solvers, as a multiple of one's. Perfect scaling would give 2. */
const TARGET_RATIO = 1.7;
/** How many batches the imitation solver takes at once. */
const STAND_INS = 8;

/** Prints the fleet's throughput, and returns the targets that were missed. */
export async function measureFleet(path: string): Promise<string[]> {
  const { case: input } = await loadCase(path, { months: 12 });
  const years = recordedYears(input, "all");
  const cluster = await startCluster({ copies: { solver: 2 } });
  const client = new Client({ server: cluster.address });
  let studies = 0;

  /** Scenarios solved per second. Their names are new each time, or the store would reuse the earlier results. */
  async function throughput(count: number): Promise<number> {
    studies++;
    const scenarios = Array.from({ length: count }, (_, index) => ({
      name: `${studies}.${index}`,
      inflowYear: years[index % years.length],
    }));
    const start = performance.now();
    const { id } = await client.submitRun({ caseId: CASE_ID, order: { kind: "study", scenarios, options: {} } });
    const { ensemble, reason } = await client.waitForRun(id);
    if (ensemble?.failedMembers !== 0) throw new Error(reason || `${ensemble?.failedMembers} members failed`);
    return count / ((performance.now() - start) / 1000);
  }

  try {
    await client.createCase(input, CASE_ID);
    const [first, second] = cluster.services.solver;
    const [alone, together]: number[][] = [[], []];
    for (let round = 0; round <= ROUNDS; round++) together.push(await throughput(SCENARIOS));
    await second.stop();
    for (let round = 0; round <= ROUNDS; round++) alone.push(await throughput(SCENARIOS));
    await first.stop();

    const member = await solveScenario(input, { name: "sample", inflowYear: years[0] });
    const unsolved = await withStandIns(cluster, member, async () => {
      const rates: number[] = [];
      for (let round = 0; round <= ROUNDS; round++) rates.push(await throughput(MOST_SCENARIOS));
      return rates;
    });

    const [one, two, ceiling] = [alone, together, unsolved].map(warmMedian);
    printHead(["Fleet", "Members a second", "÷ one solver"]);
    for (const [name, rate] of Object.entries({ "One solver": one, "Two solvers": two, "No solving": ceiling })) {
      printRow([name, rate.toFixed(0), (rate / one).toFixed(2)]);
    }
    console.log(`\nThe bus and the store can feed ${Math.floor(ceiling / one)} solvers.`);
    if (two / one >= TARGET_RATIO) return [];
    return [`two solvers give ${(two / one).toFixed(2)} times one's throughput, against a target of ${TARGET_RATIO}`];
  } finally {
    client.close();
    await cluster.stop();
  }
}

/** Imitates a solver that takes no time: it answers every batch with copies of one scenario's result. */
async function withStandIns<Result>(
  cluster: Cluster,
  member: StudyMember,
  work: () => Promise<Result>,
): Promise<Result> {
  const config = readConfig(cluster.env);
  const bus = await Bus.open("bench", config, createLog("bench", {}));
  const batches = connect(BatchServiceService, { address: config.resultsAddress, token: config.serviceToken });
  const takeTurn = async (turn: ModelAssembled) => {
    const { held, order } = await batches.claimBatch(turn);
    if (!held) return;
    const members = JSON.parse(order).scenarios.map(({ name }: Scenario) => ({ ...member, scenario: name }));
    await batches.storeMembers(jsonChunks(members).map((chunk) => ({ held, chunk })));
  };
  bus.consume("jusante.model.assembled", ModelAssembled, takeTurn, { concurrency: STAND_INS });
  try {
    return await work();
  } finally {
    await bus.stopConsuming();
    batches.close();
    await bus.close();
  }
}

function warmMedian([, ...rates]: number[]): number {
  return rates.toSorted((left, right) => left - right)[Math.floor(rates.length / 2)];
}
