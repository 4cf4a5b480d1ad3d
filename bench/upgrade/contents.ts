import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { validateCase } from "../../lib/case/validation/validation.js";
import type { Client, RunRequest } from "../../lib/client/client.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import { ScheduleDefinition } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { smallCase } from "../../test/support/cases/small-case.js";

const CASE_ID = "grid";
const scenarios = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ name: `s${index}`, inflowYear: 1980 + (index % 20) }));
const study = (count: number) => ({ kind: "study", scenarios: scenarios(count), options: {} }) as const;
const backtest = (options: object) => ({ kind: "backtest", years: [1995, 1999], options }) as const;
const DRAWS = { scenarioCount: 3, scenarioModel: "years" } as const;

/** A name, and how to read it. */
export type Readings = Record<string, (client: Client) => Promise<unknown>>;

export const resultOf = (client: Client, { id, ensemble, hedge }: Run): Promise<unknown> =>
  hedge ? client.getHedge(id) : ensemble ? client.getEnsemble(id) : client.getPlan(id);

async function ended(client: Client, request: Partial<RunRequest>): Promise<Run> {
  return client.waitForRun((await client.submitRun({ caseId: CASE_ID, ...request })).id);
}

export async function replan(client: Client, name: string): Promise<Run> {
  return client.waitForRun((await client.schedules.waitForReplan(name, await client.schedules.trigger(name))).id);
}

function schedule(client: Client, name: string, rest: object = {}) {
  const definition = { name, caseId: "current", cron: "0 0 29 2 *", timeZone: "UTC", months: 3, ...rest };
  return client.schedules.create(ScheduleDefinition.create(definition));
}

/** Stores one of each thing that the first release could. */
export async function storeOldKinds(client: Client, scratch: string): Promise<Readings> {
  const small = validateCase(smallCase());
  const inflowRecord = Array.from({ length: 12 * 25 }, (_, month) => 40 + ((month * 37) % 101));
  const hydroPlants = small.hydroPlants.map((plant) => ({ ...plant, inflowRecord }));
  await client.createCase(small, CASE_ID);
  await client.createCase({ ...small, inflowRecordStart: "1980-01", hydroPlants }, CASE_ID);

  const month = new Date().toISOString().slice(0, 7);
  const current = {
    ...small,
    horizon: { start: month, months: 12 },
    subsystems: small.subsystems.map((subsystem) => ({ ...subsystem, demand: 600 })),
    inflowRecordStart: "1980-01",
    hydroPlants: hydroPlants.map((plant) => ({ ...plant, inflow: 100 })),
  };
  await client.createCase(current, "current");
  await schedule(client, "nightly");
  const demand = join(scratch, "demand.csv");
  await writeFile(demand, `month,${small.subsystems[0].id}\n${month},640\n`);
  await client.schedules.sendData("current", { demand });

  const runs = {
    plan: await ended(client, { caseVersion: 1, labels: { "desk.name": "operação" }, idempotencyKey: "first" }),
    study: await ended(client, { order: study(20) }),
    backtest: await ended(client, { order: backtest({ forecaster: "perfect", lookAheadMonths: 2 }) }),
    replan: await replan(client, "nightly"),
  };
  const readings: Readings = {
    "First version of a case": (reader) => reader.getCase(CASE_ID, 1),
    "Latest version of a case": (reader) => reader.getCase(CASE_ID),
    "Listing of a case's versions": (reader) => reader.listCases({ caseId: CASE_ID }),
    "Schedule, with its last run": (reader) => reader.schedules.get("nightly"),
  };
  for (const [kind, run] of Object.entries(runs)) {
    readings[`Run of a ${kind}`] = (reader) => reader.getRun(run.id);
    readings[`Result of a ${kind}`] = (reader) => resultOf(reader, run);
  }
  return readings;
}

/** Gives one solver more than it can do before it is stopped. */
export async function leaveOpen(client: Client): Promise<Run[]> {
  return [await client.submitRun({ caseId: CASE_ID, order: study(160) }), await client.submitRun({ caseId: CASE_ID })];
}

export async function storeNewKinds(client: Client): Promise<Record<string, Run>> {
  const levels = await client.uploadFile("examples/levels-didactic.json", "levels");
  await schedule(client, "hedged", { hedge: { scenarioCount: 3 } });
  return {
    Plan: await ended(client, {}),
    Study: await ended(client, { order: study(3) }),
    "Plan with load levels": await ended(client, { caseId: levels.caseId }),
    Hedge: await ended(client, { hedge: { scenarios: scenarios(3) } }),
    "Backtest of policies": await ended(client, { order: backtest({ policies: ["mean", "hedge"], ...DRAWS }) }),
  };
}
