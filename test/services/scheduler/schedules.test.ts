import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { describeSchedule } from "../../../cli/terminal/schedule-summary.js";
import { Inbox } from "../../../dist/services/scheduler/inbox.js";
import { monthLabel } from "../../../lib/case/calendar.js";
import { Client } from "../../../lib/client/client.js";
import { PlanPublished } from "../../../lib/contracts/generated/jusante/v1/events.js";
import { PlanStatus } from "../../../lib/contracts/generated/jusante/v1/plan.js";
import { ReplanCause } from "../../../lib/contracts/generated/jusante/v1/replan.js";
import { RunState } from "../../../lib/contracts/generated/jusante/v1/run.js";
import {
  DelayCause,
  ScheduleDefinition,
  SendDataRequest,
} from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import { scheduleRoutes } from "../../../services/scheduler/schedule-routes.js";
import { Scheduler } from "../../../services/scheduler/scheduler.js";
import { monthAt } from "../../../services/scheduler/times.js";
import { smallCase } from "../../support/cases/small-case.js";
import { folderWith, jusante } from "../../support/command-line.js";
import { startCluster } from "../../support/servers/cluster.js";
import { eventually, storeAt, withJetStream } from "../support.js";

/** Blank lines that take a table past the usual limits of gRPC and NATS. */
const PADDING = `${" ".repeat(999)}\n`.repeat(4_500);
let [cluster, client] = [];

beforeAll(async () => {
  cluster = await startCluster({ env: { JUSANTE_SWEEP_SECONDS: "0.2" } });
  client = new Client({ server: cluster.address });
});

afterAll(async () => {
  client?.close();
  await cluster?.stop();
});

function caseFrom(start) {
  const input = { ...smallCase(), horizon: { start, months: 12 } };
  input.subsystems[0].demand = 600;
  input.hydroPlants[0].inflow = 100;
  return input;
}

describe("with an injected clock", () => {
  /** A schedule and two schedulers, in a database where no solver ends a run unless the test does. */
  async function bench(cron, start, timeZone = "America/New_York", maxQueuedRuns = 10) {
    const store = await storeAt(`${cluster.mongoUrl}-${randomUUID().slice(0, 8)}`);
    onTestFinished(() => store.close());
    await store.cases.add("grid", caseFrom("2025-01"));
    let now = new Date(start);
    const log = { warn: vi.fn() };
    const newScheduler = () =>
      new Scheduler(
        store,
        () => now,
        async () => {},
        log,
        maxQueuedRuns,
      );
    const routes = scheduleRoutes(store, () => now, newScheduler());
    await routes.createSchedule.handle(
      {
        definition: ScheduleDefinition.create({ name: "s", caseId: "grid", cron, timeZone }),
      },
      {},
    );
    const runs = () => store.database.collection("runs").find().sort({ "replan.number": 1 }).toArray();
    async function tickAt(time) {
      now = new Date(time);
      await Promise.all([newScheduler().tick(), newScheduler().tick()]);
    }
    const endRuns = async () => Promise.all((await runs()).map(({ _id }) => store.transitions.cancel(_id)));
    const replans = async () => (await runs()).map(({ replan }) => replan);
    return {
      store,
      log,
      runs,
      replans,
      tickAt,
      endRuns,
      call: (route, request = { name: "s" }) => routes[route].handle(request, { idempotencyKey: randomUUID() }),
    };
  }

  test.each([
    ["a time that spring skips", "30 2 * * *", "2025-03-08", ["03-08T07:30", "03-09T07:00", "03-10T06:30"]],
    ["a time that autumn repeats", "30 1 * * *", "2025-11-01", ["11-01T05:30", "11-02T05:30", "11-03T06:30"]],
  ])("%s fires once, with two schedulers", async (_, cron, day, expected) => {
    const { tickAt, endRuns, replans, log } = await bench(cron, day);
    for (const hours of [0, 24, 48].flatMap((midnight) => [5, 5.5, 6, 6.5, 7, 7.5, 8].map((hour) => midnight + hour))) {
      await tickAt(Date.parse(day) + hours * 3_600_000);
      await endRuns();
    }
    const fired = (await replans()).map(({ number, dueAt, mergedTimes }) => [
      number,
      dueAt.toISOString().slice(5, 16),
      mergedTimes,
    ]);
    expect(fired).toEqual(expected.map((time, index) => [index + 1, time, 0]));
    expect(log.warn).not.toHaveBeenCalled();
  });

  test("the times of a downtime give one run, for the month in which it ends", async () => {
    const { tickAt, endRuns, runs, store, call } = await bench("0 2 * * *", "2025-01-29T12:00Z", "UTC");
    await tickAt("2025-02-02T09:00Z");
    await endRuns();
    await tickAt("2025-02-02T09:01Z");
    const all = await runs();
    expect(all).toMatchObject([{ replan: { dueAt: new Date("2025-01-30T02:00Z"), mergedTimes: 3 } }]);
    expect((await store.cases.find(all[0].caseId, all[0].caseVersion)).horizon).toEqual({
      start: "2025-02",
      months: 11,
    });
    expect((await call("getSchedule")).schedule.nextAt).toEqual(new Date("2025-02-03T02:00Z"));
  });

  test("what falls due while a run is under way waits for it, and becomes one run", async () => {
    const { tickAt, endRuns, replans, call } = await bench("0 * * * *", "2025-01-10T00:30Z");
    for (const hour of [1, 2, 3]) await tickAt(`2025-01-10T0${hour}:00Z`);
    expect(await call("triggerSchedule")).toEqual({ replanNumber: 2 });
    await tickAt("2025-01-10T03:01Z");
    expect(await replans()).toHaveLength(1);
    const delay = { since: new Date("2025-01-10T02:00Z"), cause: DelayCause.LAST_RUN };
    expect((await call("getSchedule")).schedule.delay).toEqual(delay);
    await endRuns();
    await tickAt("2025-01-10T03:02Z");
    expect(await replans()).toMatchObject([{ number: 1 }, { number: 2, causes: ["time", "trigger"], mergedTimes: 1 }]);
  });

  test.each([
    ["before its run is stored", "transitions", "accept", 0],
    ["after its run is stored", "schedules", "recordRun", 1],
  ])("a firing cut off %s ends with one run", async (_, part, step, stored) => {
    const { tickAt, endRuns, runs, store, call } = await bench("0 2 * * *", "2025-01-10", "UTC");
    const fault = vi.spyOn(store[part], step).mockRejectedValue(new Error("cut off"));
    await tickAt("2025-01-10T02:00Z");
    expect(await runs()).toHaveLength(stored);
    fault.mockRestore();
    for (const minute of [1, 2]) await tickAt(`2025-01-10T02:0${minute}Z`).then(endRuns);
    expect(await runs()).toMatchObject([{ _id: (await call("getSchedule")).schedule.lastRun.id }]);
  });

  test("a trigger's run shows at once, and the run before it for as long as the next is not stored", async () => {
    const { tickAt, endRuns, store, call } = await bench("0 2 * * *", "2025-01-10", "UTC");
    const shown = async () => [
      (await call("getSchedule")).schedule,
      ...(await call("listSchedules", { pageSize: 0 })).schedules,
    ];
    const twice = (number, delay) => Array(2).fill({ lastRun: { replan: { number } }, delay });
    await Promise.all([
      call("triggerSchedule").then(async () => expect(await shown()).toMatchObject(twice(1))),
      tickAt("2025-01-10"),
    ]);
    await endRuns();
    const fault = vi.spyOn(store.transitions, "accept").mockRejectedValue(new Error("cut off"));
    expect(await call("triggerSchedule")).toEqual({ replanNumber: 2 });
    expect(await shown()).toMatchObject(twice(1, { cause: DelayCause.FAULT }));
    fault.mockRestore();
    await tickAt("2025-01-10T00:01Z");
    expect(await shown()).toMatchObject(twice(2));
  });

  test("replans wait for room in a full queue and say so, and the one that has waited longest goes first", async () => {
    const { tickAt, endRuns, replans, store, call } = await bench("0 * * * *", "2025-01-10T00:30Z", "UTC", 1);
    const scheduleOf = async (name) => (await call("getSchedule", { name })).schedule;
    const definition = ScheduleDefinition.create({ name: "t", caseId: "grid", cron: "@yearly", timeZone: "UTC" });
    await call("createSchedule", { definition });
    await store.transitions.accept({ caseId: "grid", caseVersion: 1, options: {}, labels: [] });
    await call("triggerSchedule", { name: "t" });
    for (const hour of [1, 2, 3]) await tickAt(`2025-01-10T0${hour}:00Z`);
    expect(await store.runs.countWaiting()).toBe(1);
    const since = new Date("2025-01-10T01:00Z");
    expect(await scheduleOf("s")).toMatchObject({ nextAt: since, delay: { since, cause: DelayCause.FULL_QUEUE } });
    expect(describeSchedule(await scheduleOf("t"))).toContain(
      "A replan of t has waited since 2025-01-10 00:30: the queue is full.",
    );

    await endRuns();
    await new Scheduler(
      store,
      () => new Date("2025-01-10T03:01Z"),
      async () => {},
      { warn() {} },
      1,
    ).tick();
    expect(await replans()).toMatchObject([undefined, { schedule: "t", causes: ["trigger"] }]);
    await endRuns();
    await tickAt("2025-01-10T03:02Z");
    expect(await scheduleOf("s")).toMatchObject({
      delay: undefined,
      lastRun: { replan: { dueAt: since, mergedTimes: 2 } },
    });

    await tickAt("2025-01-10T04:00Z");
    expect((await call("pauseSchedule")).schedule.delay).toBeUndefined();
  });

  test("a pause drops its times but not a trigger, and a deleted schedule fires no more", async () => {
    const { tickAt, endRuns, replans, call } = await bench("0 2 * * *", "2025-01-10", "UTC");
    await call("pauseSchedule");
    await call("triggerSchedule");
    for (const day of [11, 12]) await tickAt(`2025-01-${day}T03:00Z`).then(endRuns);
    await call("resumeSchedule");
    for (const day of [12, 13]) await tickAt(`2025-01-${day}T04:00Z`).then(endRuns);
    await call("deleteSchedule");
    await tickAt("2025-01-20");
    expect(await replans()).toMatchObject([
      { causes: ["trigger"] },
      { dueAt: new Date("2025-01-13T02:00Z"), mergedTimes: 0 },
    ]);
  });
});

test("a sending from the bus waits while the store refuses it, and one for no case is refused on record", async () => {
  const store = await storeAt(`${cluster.mongoUrl}-${randomUUID().slice(0, 8)}`);
  onTestFinished(() => store.close());
  await store.cases.add("grid", caseFrom("2025-01"));
  const log = { info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  const inbox = new Inbox(store, () => new Date("2025-01-10"), log);
  const inflows = { fileName: "forecast.csv", content: Buffer.from("plant,2025-01\nfurnas,250\n") };
  const send = (caseId) => inbox.takeFromBus(SendDataRequest.create({ caseId, inflows }), new AbortController().signal);

  await store.database.command({ collMod: "feeds", validator: { never: { $exists: true } } });
  const sending = send("grid");
  await eventually(() => log.error.mock.calls.length).toBeGreaterThan(0);
  await store.database.command({ collMod: "feeds", validator: {} });
  await sending;
  // If the store mends in the middle of a try, that try ends as a refusal.
  const feed = await store.feeds.of("grid");
  expect(feed.revision === 1 || feed.refusal?.includes("internal error")).toBe(true);

  await send("unknown");
  expect((await store.feeds.of("unknown")).refusal).toContain("unknown");
});

describe("on the services", () => {
  const month = monthAt(new Date(), "UTC");
  const yearly = ["--cron", "0 0 29 2 *", "--time-zone", "UTC"];
  const cli = (folder, ...words) => jusante(folder, ...words, "--server", cluster.address);
  const eventsOf = (name) =>
    withJetStream(cluster, async (_, { streams }) => {
      const { state } = await streams.info("JUSANTE_PLANS");
      const reads = Array.from({ length: state.messages }, (_, index) =>
        streams.getMessage("JUSANTE_PLANS", { seq: index + 1 }),
      );
      const events = (await Promise.all(reads)).map(({ data }) => PlanPublished.decode(data));
      return events.filter(({ run }) => run.replan?.schedule === name);
    });
  const publish = (csv) => {
    const request = SendDataRequest.create({
      caseId: "grid",
      inflows: { fileName: "forecast.csv", content: Buffer.from(csv) },
    });
    return withJetStream(cluster, (jetStream) =>
      jetStream.publish("jusante.data.sent", SendDataRequest.encode(request).finish()),
    );
  };

  test("a forecast sent while the scheduler is down becomes a published plan that says what changed", async () => {
    const folder = folderWith(caseFrom(month));
    writeFileSync(join(folder, "observed.csv"), "plant,volume (hm³)\nfurnas,800\n");
    await cli(folder, "cases", "add", "case.json", "--case-id", "grid");
    expect((await cli(folder, "schedules", "send", "grid", "--volumes", "observed.csv")).stdout).toContain(
      "revision 1",
    );
    await cli(folder, "schedules", "create", "nightly", "--case-id", "grid", ...yearly, "--months", "3", "--on-data");
    const first = await cli(folder, "schedules", "trigger", "nightly", "--wait");
    expect(first).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("1 observed, 0 from the last plan, 1 from the case"),
    });

    await cluster.services.scheduler[0].kill();
    for (const _ of ["sent", "repeated"]) await publish(`plant,${month}\nfurnas,250\n`);
    await publish(`plant,${month}\nnowhere,250\n${PADDING}`);
    await Promise.all([cluster.services.scheduler[0].start(), cluster.add("scheduler")]);
    await eventually(() => eventsOf("nightly")).toHaveLength(2);
    const [before, { run, changes }] = await eventsOf("nightly");
    expect(before.changes).toBeUndefined();
    expect(run.plan.status).toBe(PlanStatus.OPTIMAL);
    expect(run.replan).toMatchObject({
      number: 2,
      causes: [ReplanCause.DATA],
      dataRevision: 2,
      previousRunId: before.run.id,
    });
    expect(changes).toMatchObject({ sameHorizon: true, costBefore: before.run.plan.cost, costAfter: run.plan.cost });
    expect(changes.costAfter).toBeLessThan(changes.costBefore);
    expect(changes.warnings).toEqual([]);
    const [furnas] = (await client.getCase(run.caseId, run.caseVersion)).hydroPlants;
    expect(furnas).toMatchObject({ initialVolume: 800, inflow: [250, 100, 100] });

    await eventually(async () => (await client.schedules.get("nightly")).schedule.dataRefusal).toContain("nowhere");
    expect((await cli(folder, "schedules", "show", "nightly")).stdout).toMatch(
      /refused.+Replan 2, on new data.+Largest moves/s,
    );
    await client.schedules.pause("nightly");
    expect((await cli(folder, "schedules", "list")).stdout).toMatch(/nightly +grid .* paused +optimal/);
    await client.schedules.delete("nightly");
  });

  test("every replan from a case's old volumes warns of them", async () => {
    await client.createCase(caseFrom(monthLabel(month, -2)), "stale");
    await client.schedules.create(
      ScheduleDefinition.create({ name: "stale", caseId: "stale", cron: "@yearly", timeZone: "UTC", months: 2 }),
    );
    for (const fromLastPlan of [0, 2]) {
      const { replan } = await client.schedules.waitForReplan("stale", await client.schedules.trigger("stale"));
      expect(replan).toMatchObject({
        startingVolumes: { fromLastPlan },
        warnings: [expect.stringContaining(`those of ${monthLabel(month, -2)}`)],
      });
    }
  });

  test("a case that has ended gives a rejected run, which is published", async () => {
    await client.createCase(caseFrom("2001-01"), "old");
    await client.schedules.create(
      ScheduleDefinition.create({ name: "old", caseId: "old", cron: "@yearly", timeZone: "UTC" }),
    );
    await client.schedules.trigger("old");
    const problems = [{ place: "case", cause: expect.stringContaining("ends in 2001-12") }];
    await eventually(() => eventsOf("old")).toMatchObject([{ run: { state: RunState.REJECTED, problems } }]);
  });

  test("a bad definition is refused with its place, and a name keeps its first definition", async () => {
    await client.createCase(caseFrom(month), "other");
    const good = { name: "kept", caseId: "other", cron: "@yearly", timeZone: "UTC", finalStorage: "70" };
    const create = (change) => client.schedules.create(ScheduleDefinition.create({ ...good, ...change }));
    for (const cron of ["", "61 * * * *", "* * * * * *", "0 0 30 2 *", "2099-01-01T00:00:00"]) {
      await expect(create({ cron })).rejects.toThrow(/^cron: /);
    }
    for (const timeZone of ["", "Brasilia"]) await expect(create({ timeZone })).rejects.toThrow(/^time zone: /);
    await expect(create({ name: "a b" })).rejects.toThrow(/^name: /);
    await expect(create({ months: 0 })).rejects.toThrow(/^months: /);
    await expect(create({ caseId: "none" })).rejects.toThrow(/no case/);
    expect(await create({})).toEqual(await create({}));
    await expect(create({ cron: "@daily" })).rejects.toThrow(/another schedule/);
    const volumes = { name: "v.csv", bytes: Buffer.from("plant,volume (hm³)\nfurnas,9000\n") };
    await expect(client.schedules.sendData("other", { volumes })).rejects.toThrow(/outside 0 to 1000/);
    const large = { ...volumes, bytes: Buffer.concat([volumes.bytes, Buffer.from(PADDING)]) };
    await expect(client.schedules.sendData("other", { volumes: large })).rejects.toThrow(/outside 0 to 1000/);
    await expect(client.updateCase("other", { volumes: large })).rejects.toThrow(/outside 0 to 1000/);
    const inflows = { name: "prevs.rv0", bytes: Buffer.from("1 6 100 100 100 100 100 100\n") };
    await expect(client.schedules.sendData("other", { inflows })).rejects.toThrow(/month in the file's name/);
  });
});
