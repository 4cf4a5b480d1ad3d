import { InputError } from "../../lib/case/input-error.js";
import type { FinalStorage } from "../../lib/case/useful-volume.js";
import type { DataTables } from "../../lib/client/schedules.js";
import { GetScheduleResponse, Schedule } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { hedgeToMessage } from "../../lib/contracts/hedge.js";
import { optionsToMessage } from "../../lib/contracts/options.js";
import { formatJson } from "../../lib/formats/files/json.js";
import { NO_NOTES } from "../../lib/formats/loading/options.js";
import { type SolverFlags, solveOptionsOf } from "../arguments.js";
import type { DrawFlags, HedgeFlags } from "../hedge/flags.js";
import { checkOutput, printNotes } from "../output.js";
import { words } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import {
  describeChanges,
  describeDelay,
  describeReplan,
  describeSchedule,
  nextOf,
  outcomeOf,
} from "../terminal/schedule-summary.js";
import { type ServerFlags, withClient } from "./connect.js";
import { gather, type ListFlags, printColumns } from "./listing.js";
import { follow } from "./outcome.js";
import { type WriteFlags, writeOnce } from "./repeat.js";

interface CreateFlags extends ServerFlags, SolverFlags, DrawFlags, Pick<HedgeFlags, "risk" | "ending"> {
  hedge?: boolean;
  caseId: string;
  cron: string;
  timeZone: string;
  onData?: boolean;
  months?: number;
  finalStorage?: FinalStorage;
}

export function createCommand(name: string, flags: CreateFlags) {
  const { caseId, cron, timeZone, onData: replanOnData = false, months } = flags;
  const [finalStorage, options] = [flags.finalStorage?.toString(), optionsToMessage(solveOptionsOf(flags))];
  const definition = {
    name,
    caseId,
    cron,
    timeZone,
    replanOnData,
    months,
    finalStorage,
    options,
    hedge: hedgeOf(flags),
  };
  return withClient(flags, async ({ schedules }) => printSchedule(await schedules.create(definition)));
}

function hedgeOf({ hedge, scenarioModel, scenarioCount, seed, risk, ending }: CreateFlags) {
  const settings = { scenarioModel, scenarioCount, seed, risk, ending };
  if (hedge) return hedgeToMessage(settings);
  const [stray] = Object.entries(settings).find(([, value]) => value !== undefined) ?? [];
  if (stray) throw new InputError([{ place: `--${words(stray).replace(" ", "-")}`, cause: "needs --hedge" }]);
}

export function listCommand(flags: ListFlags) {
  return withClient(flags, async (client) => {
    const listed = await gather(flags.limit, async (page) => {
      const { schedules, nextPageToken } = await client.schedules.list({ caseId: flags.caseId, ...page });
      return [schedules, nextPageToken];
    });
    if (flags.json) return void process.stdout.write(formatJson({ schedules: listed.map(Schedule.toJSON) }));
    printColumns([["Schedule", "Case", "Cron", "Time zone", "Next", "Last run"], ...listed.map(rowOf)]);
    for (const line of listed.flatMap(describeDelay)) print(process.stderr, [line]);
  });
}

export function showCommand(name: string, flags: ServerFlags & { json?: boolean }) {
  return withClient(flags, async ({ schedules }) => {
    const { schedule, changes } = await schedules.get(name);
    if (flags.json)
      return void process.stdout.write(formatJson(Object(GetScheduleResponse.toJSON({ schedule, changes }))));
    if (schedule) printSchedule(schedule);
    if (schedule?.lastRun) print(process.stdout, ["", ...describeReplan(schedule.lastRun)]);
    if (changes) print(process.stdout, ["", ...describeChanges(changes)]);
  });
}

export function pauseCommand(name: string, flags: ServerFlags) {
  return withClient(flags, async ({ schedules }) => printSchedule(await schedules.pause(name)));
}

export function resumeCommand(name: string, flags: ServerFlags) {
  return withClient(flags, async ({ schedules }) => printSchedule(await schedules.resume(name)));
}

export async function triggerCommand(name: string, flags: WriteFlags & { wait?: boolean; out?: string }) {
  await checkOutput(flags.out);
  await withClient(flags, async (client) => {
    const number = await writeOnce(flags, (key) => client.schedules.trigger(name, key));
    const { schedule } = await client.schedules.get(name);
    if (schedule?.delay) print(process.stderr, describeDelay(schedule));
    if (!flags.wait) return print(process.stdout, [`Triggered replan ${number} of ${name}.`]);
    const run = await client.schedules.waitForReplan(name, number);
    print(process.stderr, describeReplan(run));
    await follow(client, run.id, flags);
  });
}

export function deleteCommand(name: string, flags: ServerFlags) {
  return withClient(flags, async ({ schedules }) => {
    await schedules.delete(name);
    print(process.stdout, [`Deleted schedule ${name}. Its runs stay.`]);
  });
}

export function sendCommand(caseId: string, flags: WriteFlags & DataTables) {
  return withClient(flags, async ({ schedules }) => {
    const { dataRevision, notes = NO_NOTES } = await writeOnce(flags, (key) => schedules.sendData(caseId, flags, key));
    print(process.stdout, [`The data of case ${caseId} is at revision ${dataRevision}.`]);
    printNotes(notes, {}, process.stdout);
  });
}

function printSchedule(schedule: Schedule): void {
  print(process.stdout, describeSchedule(schedule));
}

function rowOf(schedule: Schedule): string[] {
  const { name = "", caseId = "", cron = "", timeZone = "" } = schedule.definition ?? {};
  return [name, caseId, cron, timeZone, nextOf(schedule), schedule.lastRun ? outcomeOf(schedule.lastRun) : ""];
}
