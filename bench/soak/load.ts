import { setTimeout as sleep } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import { Client, type RunRequest } from "../../lib/client/client.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { valley } from "../../test/planning/recorded-valley.js";
import { Random } from "../../test/support/random.js";
import { until } from "./waiting.js";

const CASES = 5;
const WAVE_MILLISECONDS = 4000;

/** Of every hundred runs, two are hedges, one is a study of two batches and one is a backtest. They cost the most. */
function requestOf(number: number): RunRequest {
  const request = { caseId: `valley-${number % CASES}`, idempotencyKey: `soak-${number}` };
  const year = (offset: number) => 1975 + ((number + offset) % 23);
  if (number % 50 === 3) return { ...request, hedge: { scenarioCount: 3, seed: number } };
  if (number % 100 === 26) {
    const scenarios = Array.from({ length: 17 }, (_, index) => ({ name: `${index}`, inflowYear: year(index) }));
    return { ...request, order: { kind: "study", scenarios, options: {} } };
  }
  if (number % 100 !== 77) return request;
  const options = { forecaster: "perfect", lookAheadMonths: 2 } as const;
  return { ...request, order: { kind: "backtest", years: [year(0), year(1)], options } };
}

/** The users: they submit runs, repeat a call that fails, and remember every answer. */
export class Load {
  readonly clients: Client[];
  /** Every run in a reply, in the state in which it was shown. */
  readonly answers: Run[] = [];
  /** They outlive retention, and so show whether it took the blobs that they share with deleted runs. */
  readonly pinned: string[] = [];
  /** The keys that were sent. */
  submitted = 0;
  private readonly habits: { isDoubled: boolean; isCancelled: boolean; isPinned: boolean; isWatched: boolean }[];
  private readonly watches: Promise<unknown>[] = [];

  constructor(
    addresses: readonly string[],
    runs: number,
    seed: number,
    private readonly signal: AbortSignal,
  ) {
    const random = new Random(seed);
    this.clients = addresses.map((server) => new Client({ server }));
    this.habits = Array.from({ length: runs }, () => ({
      isDoubled: random.chance(0.1),
      isCancelled: random.chance(0.03),
      isPinned: random.chance(0.1),
      isWatched: random.chance(0.3),
    }));
  }

  async storeCases(): Promise<void> {
    for (let index = 0; index < CASES; index++) {
      const input = valley({ horizon: { start: "2025-04", months: 3 + index } });
      await this.insist(0, "a case to be stored", (client) => client.createCase(input, `valley-${index}`));
    }
  }

  /** Submits runs, spread over a few seconds, until there are this many in all. Resolves when they are accepted. */
  async submitUpTo(total: number): Promise<void> {
    const [first, count] = [this.submitted, total - this.submitted];
    this.submitted = total;
    const later = (index: number) => sleep((WAVE_MILLISECONDS * index) / count).then(() => this.submit(first + index));
    await Promise.all(Array.from({ length: count }, (_, index) => later(index)));
  }

  async endWatches(): Promise<void> {
    await Promise.all(this.watches);
  }

  close(): void {
    for (const client of this.clients) client.close();
  }

  /** Tries each copy of ingestion in turn. Gives undefined for a run that retention has deleted. */
  async insist<Reply>(turn: number, what: string, call: (client: Client) => Promise<Reply>) {
    const tryNext = async () => ({
      reply: await call(this.clients[turn++ % this.clients.length]).catch(unlessDeleted),
    });
    return (await until(what, tryNext, this.signal)).reply;
  }

  private async submit(number: number): Promise<void> {
    const { isDoubled, isCancelled, isPinned, isWatched } = this.habits[number];
    const ask = async (turn: number, what: string, call: (client: Client) => Promise<Run>) => {
      const run = await this.insist(turn, `run ${number} to be ${what}`, call);
      if (run) this.answers.push(run);
      return run;
    };
    const send = (turn: number) => ask(turn, "accepted", (client) => client.submitRun(requestOf(number)));
    const [run] = await Promise.all([send(number), isDoubled && send(number + 1)]);
    if (!run) return;
    if (isCancelled) await ask(number, "cancelled", (client) => client.cancelRun(run.id));
    const pin = (client: Client) => client.retention.pinRun(run.id);
    if (isPinned && (await ask(number, "pinned", pin))) this.pinned.push(run.id);
    if (!isWatched) return;
    const signal = () => AbortSignal.timeout(60_000);
    // A run that never ends is for the checks to report.
    const watch = ask(number, "ended", (client) => client.waitForRun(run.id, { signal: signal() })).catch(() => {});
    this.watches.push(watch);
  }
}

/** A deleted run is not found, and its key is refused. */
export function unlessDeleted(error: unknown): undefined {
  if (error instanceof RpcError && [status.NOT_FOUND, status.ALREADY_EXISTS].includes(error.code)) return undefined;
  throw error;
}
