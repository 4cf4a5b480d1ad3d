import { readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "../lib/client/client.js";
import { type Case, type Plan, readCase, solve } from "../lib/index.js";
import { SERVICE_NAMES } from "../lib/local/services.js";
import { type Cluster, startCluster } from "../test/support/servers/cluster.js";
import { printHead, printRow } from "./table.js";

const CASE_FILE = "examples/thesis-real.json";
const CASE_ID = "bench";
const OVERHEAD = { warmUpRounds: 20, rounds: 100, targetMilliseconds: 250 };
const MEMORY = { warmUpRuns: 200, spans: 5, runsPerSpan: 200, runsPerSample: 10, targetRatio: 1.1 };

/** Prints two tables, and returns the targets that were missed. */
export async function measureServices(): Promise<string[]> {
  const input = await readCase(CASE_FILE);
  console.log(`Load average before the start: ${loadavg()[0].toFixed(1)}\n`);
  const cluster = await startCluster();
  const client = new Client({ server: cluster.address });
  const folder = await mkdtemp(join(tmpdir(), "jusante-bench-"));
  try {
    return [...(await measureOverhead(client, input, folder)), ...(await measureMemory(client, cluster))];
  } finally {
    client.close();
    await cluster.stop();
    await rm(folder, { recursive: true });
  }
}

async function runStoredCase(client: Client): Promise<Plan> {
  const { id } = await client.submitRun({ caseId: CASE_ID });
  await client.waitForRun(id);
  return client.getPlan(id);
}

async function timePlan(work: () => Promise<Plan>): Promise<number> {
  const start = performance.now();
  const { status } = await work();
  if (status !== "optimal") throw new Error(`a solve ended as ${status}`);
  return performance.now() - start;
}

/** The ways of solving are timed in turn, so that a busy moment counts against all alike. */
async function measureOverhead(client: Client, input: Case, folder: string): Promise<string[]> {
  const file = join(folder, "case.json");
  const ways = Object.entries({
    "In this process": () => solve(input),
    "Services, stored case": () => runStoredCase(client),
    "Services, with an upload": () => client.uploadFile(file, CASE_ID).then(() => runStoredCase(client)),
  }).map(([name, work]) => ({ name, work, times: [] as number[] }));

  await client.createCase(input, CASE_ID);
  for (let round = -OVERHEAD.warmUpRounds; round < OVERHEAD.rounds; round++) {
    // A new name makes a new version, which has to be stored.
    await writeFile(file, JSON.stringify({ ...input, name: `Round ${round}` }));
    for (const { work, times } of ways) {
      const milliseconds = await timePlan(work);
      if (round >= 0) times.push(milliseconds);
    }
  }

  printHead(["From request to plan", "Median, ms", "95th percentile, ms", "Added, ms"]);
  return ways.flatMap(({ name, times }) => {
    const added = median(times) - median(ways[0].times);
    printRow([name, ...[median(times), quantile(times, 0.95), added].map((value) => value.toFixed(0))]);
    if (added <= OVERHEAD.targetMilliseconds) return [];
    return `${name}: ${added.toFixed(0)} ms added, against a target of ${OVERHEAD.targetMilliseconds}`;
  });
}

/** Memory rises and falls with each garbage collection, so a span of runs is judged by its median. */
async function measureMemory(client: Client, cluster: Cluster): Promise<string[]> {
  const { warmUpRuns, spans, runsPerSpan, runsPerSample, targetRatio } = MEMORY;
  const services = SERVICE_NAMES.filter((name) => cluster.services[name].length > 0).map((name) => ({
    name,
    samples: Array.from({ length: spans }, (): number[] => []),
  }));
  for (let run = -warmUpRuns; run < spans * runsPerSpan; run++) {
    await timePlan(() => runStoredCase(client));
    if (run < 0 || run % runsPerSample !== 0) continue;
    for (const { name, samples } of services) {
      samples[Math.floor(run / runsPerSpan)].push(ownMegabytes(cluster.services[name][0].pid));
    }
  }

  console.log();
  const titles = Array.from({ length: spans }, (_, span) => `To run ${(span + 1) * runsPerSpan}`);
  printHead(["Memory, MB", ...titles, "Last ÷ first"]);
  return services.flatMap(({ name, samples }) => {
    const megabytes = samples.map(median);
    const ratio = megabytes[spans - 1] / megabytes[0];
    printRow([name, ...megabytes.map((value) => value.toFixed(0)), ratio.toFixed(2)]);
    return ratio <= targetRatio
      ? []
      : `${name}: memory grew ${ratio.toFixed(2)} times, against a target of ${targetRatio}`;
  });
}

/** Not the resident size, which falls when the kernel drops pages of code, and so could hide a leak. */
function ownMegabytes(pid?: number): number {
  const sizes = readFileSync(`/proc/${pid}/status`, "utf8").matchAll(/^(?:RssAnon|VmSwap):\s+(\d+) kB/gm);
  return [...sizes].reduce((sum, [, kilobytes]) => sum + Number(kilobytes), 0) / 1024;
}

const quantile = (values: number[], share: number) =>
  values.toSorted((left, right) => left - right)[Math.floor(share * values.length)];

const median = (values: number[]) => quantile(values, 0.5);
