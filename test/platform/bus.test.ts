import { expect, onTestFinished, test, vi } from "vitest";
import { Bus } from "../../lib/platform/bus/bus.js";
import { Refusal } from "../../lib/platform/bus/delivery.js";
import { declareConsumer, declareStreams, oldestUnhandled, WORK_STREAM } from "../../lib/platform/bus/streams.js";
import { readConfig } from "../../lib/platform/config.js";
import { createLog } from "../../lib/platform/telemetry/log.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { freePort } from "../support/servers/ports.js";
import { natsServer } from "../support/servers/servers.js";

const SUBJECT = "jusante.run.requested";
const decoder = { decode: (bytes) => JSON.parse(Buffer.from(bytes).toString()) };
const eventually = (check) => vi.waitFor(check, 20_000);

async function openBus(settings?: object) {
  const nats = await natsServer(scratchFolder(), "bus-token", settings);
  await nats.start();
  const config = readConfig({ JUSANTE_NATS_URL: `nats://bus-token@127.0.0.1:${nats.port}` });
  const bus = await Bus.open("test", config, createLog("test", {}, { write() {} }));
  onTestFinished(async () => {
    await bus.stopConsuming();
    await bus.close();
    await nats.kill();
  });
  return { nats, bus, config, publish: (text, options) => bus.publish(SUBJECT, Buffer.from(text), options) };
}

test("a failed event comes again, a repeat or a poison one does not", async () => {
  const { bus, publish } = await openBus();
  const backlog = async () => (await bus.manager.streams.info(WORK_STREAM)).state.messages;
  for (const text of ["not JSON", '"fails"']) await publish(text);
  for (const _ of [1, 2]) await publish('"repeated"', { id: "same" });
  expect(await backlog()).toBe(3);

  const seen = { fails: 0, repeated: 0 };
  bus.consume(SUBJECT, decoder, async (event) => {
    if (++seen[event] > 1) return;
    if (event === "fails") throw new Error("not now");
  });
  await eventually(async () => expect(await backlog()).toBe(0));
  expect(seen).toEqual({ fails: 2, repeated: 1 });
});

test("sent data outlasts any number of failed deliveries", async () => {
  const { bus, config } = await openBus();
  await bus.publish("jusante.data.sent", Buffer.from("1"));
  await declareConsumer(bus.manager, "jusante.data.sent", config);
  const consumer = await bus.manager.jetstream().consumers.get(WORK_STREAM, "scheduler");
  for (let delivery = 0; delivery < 10; delivery++) (await consumer.next()).nak();
  let tries = 0;
  bus.consume("jusante.data.sent", decoder, async () => {
    if (++tries === 1) throw new Error("not now");
  });
  await eventually(() => expect(tries).toBe(2));
});

test("data that is refused or unreadable stays on the bus until its sender can look up why", async () => {
  const { bus } = await openBus();
  const { streams } = bus.manager;
  const send = async (text) => (await bus.manager.jetstream().publish("jusante.data.sent", text)).seq;
  const [unreadable, refused, taken] = [await send("not JSON"), await send('"bad"'), await send('"good"')];
  const backlog = async () => (await streams.info(WORK_STREAM)).state.messages;
  await streams.update("JUSANTE_REFUSALS", { max_msg_size: 1 });
  bus.consume("jusante.data.sent", decoder, async (event) => event === "bad" && new Refusal("no such plant"));
  await eventually(async () => {
    expect((await bus.manager.consumers.info(WORK_STREAM, "scheduler")).num_redelivered).toBe(1);
  });
  expect(await backlog()).toBe(3);

  await streams.update("JUSANTE_REFUSALS", { max_msg_size: -1 });
  await eventually(async () => expect(await backlog()).toBe(0));
  const causeOf = async (sequence) =>
    (await streams.getMessage("JUSANTE_REFUSALS", { last_by_subj: `jusante.data.refused.${sequence}` })).string();
  expect(await causeOf(unreadable)).toContain("not the binary protobuf");
  expect(await causeOf(refused)).toBe("no such plant");
  await expect(causeOf(taken)).rejects.toThrow("no message found");
});

test("a message that was acknowledged but stays in the stream is not taken for the head of the queue", async () => {
  const { bus, config, publish } = await openBus();
  const { streams } = bus.manager;
  // This stream never removes one, as a work queue cannot while its disk is full.
  await streams.delete(WORK_STREAM);
  await streams.add({ name: WORK_STREAM, subjects: [SUBJECT] });
  const oldest = () => oldestUnhandled(bus.manager, SUBJECT);
  expect(await oldest()).toBeUndefined();
  for (const seq of [1, 2]) {
    await publish("1");
    const { time } = await streams.getMessage(WORK_STREAM, { seq });
    expect(await oldest()).toEqual(time);
    await declareConsumer(bus.manager, SUBJECT, config);
    const message = await (await bus.manager.jetstream().consumers.get(WORK_STREAM, "assembly")).next();
    expect(await oldest()).toEqual(time);
    await message.ackAck();
    expect(await oldest()).toBeUndefined();
  }
});

test("a server of our own puts each event on disk before it acknowledges it", async () => {
  const monitor = `127.0.0.1:${await freePort()}`;
  const nats = await natsServer(scratchFolder(), "bus-token", { http: monitor });
  await nats.start();
  onTestFinished(() => nats.kill());
  expect((await (await fetch(`http://${monitor}/jsz`)).json()).config.sync_always).toBe(true);
});

test("events flow again after the server has lost its store", async () => {
  const { nats, bus, publish } = await openBus();
  const seen = [];
  bus.consume(SUBJECT, decoder, async (event) => seen.push(event), { concurrency: 2 });
  await publish("1");
  await eventually(() => expect(seen).toEqual([1]));
  await nats.wipe();
  await eventually(() => publish("2", { id: "second" }));
  await eventually(() => expect(seen).toEqual([1, 2]));
});

test("health shows a server that is frozen, gone or out of storage, and leaves nothing for subscribers", async () => {
  const { nats, bus } = await openBus({ jetstream: { store_dir: scratchFolder(), max_file_store: 2 ** 16 } });
  const health = (expected) => eventually(async () => expect(await bus.health()).toEqual(expected));
  await health({ isWritable: true });
  for (const name of [WORK_STREAM, "JUSANTE_PLANS"]) {
    expect((await bus.manager.streams.info(name)).state.last_seq).toBe(0);
  }
  nats.freeze();
  expect(await bus.health()).toEqual({ isWritable: false, cause: expect.stringContaining("in time") });
  nats.thaw();
  await health({ isWritable: true });
  for (const _ of [1, 2, 3]) await bus.publish(SUBJECT, Buffer.alloc(2 ** 15)).catch(() => {});
  await health({ isWritable: false, cause: "JetStream refuses writes: insufficient resources" });
  await nats.kill();
  await health({ isWritable: false, cause: "NATS is unreachable" });
});

test("the stream of plans gets a limit and keeps its events, unless an operator has given it another", async () => {
  const { nats, bus, config } = await openBus();
  const { streams } = bus.manager;
  const first = await streams.info("JUSANTE_PLANS");
  expect(first.config).toMatchObject({ max_bytes: 256 * 2 ** 20, discard: "old" });
  await bus.publish("jusante.plan.published", Buffer.from("kept"));
  await nats.restart();

  async function declaredOver(limits) {
    await eventually(() => streams.update("JUSANTE_PLANS", { max_bytes: -1, max_age: 0, ...limits }));
    await declareStreams(bus.manager, config);
    return streams.info("JUSANTE_PLANS");
  }
  // A new time of creation would have every ended run published again.
  expect(await declaredOver({})).toMatchObject({
    config: first.config,
    created: first.created,
    state: { messages: 1 },
  });
  expect((await declaredOver({ max_bytes: 5000 })).config.max_bytes).toBe(5000);
  expect((await declaredOver({ max_age: 1e15 })).config).toMatchObject({ max_bytes: -1, max_age: 1e15 });
});

test("a server with no room for that limit still takes events", async () => {
  const { bus } = await openBus({ jetstream: { store_dir: scratchFolder(), max_file_store: 2 ** 24 } });
  await bus.publish("jusante.plan.published", Buffer.from("kept"));
  expect(await bus.manager.streams.info("JUSANTE_PLANS")).toMatchObject({
    config: { max_bytes: -1 },
    state: { messages: 1 },
  });
});
