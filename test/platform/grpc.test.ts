import { promises as dns } from "node:dns";
import { once } from "node:events";
import { createServer } from "node:net";
import { PassThrough } from "node:stream";
import { Metadata, status } from "@grpc/grpc-js";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { readConfig } from "../../lib/platform/config.js";
import { connect, openChannel } from "../../lib/platform/grpc/client.js";
import { forward } from "../../lib/platform/grpc/forward.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { GrpcServer } from "../../lib/platform/grpc/server.js";
import { createLog } from "../../lib/platform/telemetry/log.js";

const chat = {
  path: "/test.Echo/Chat",
  requestStream: true,
  responseStream: true,
  requestSerialize: Buffer.from,
  requestDeserialize: String,
  responseSerialize: Buffer.from,
  responseDeserialize: String,
};

/** A client that reaches the handler through a forwarding server. */
async function forwarded(handle) {
  const lines = [];
  const log = createLog("test", {}, { write: (line) => lines.push(line) });
  const [back, front] = [0, 1].map(() => new GrpcServer(readConfig({ JUSANTE_PORT: "0" }), log));
  back.serve({ chat }, { chat: { role: "read", handle } });
  const channel = openChannel({ address: `127.0.0.1:${await back.listen()}` });
  forward(front, { chat }, channel);
  const address = `127.0.0.1:${await front.listen()}`;
  const client = connect({ chat }, { address, token: "mine" });
  onTestFinished(() => Promise.all([client.close(), channel.close(), front.close(), back.close()]));
  return { client, address, back, lines };
}

async function collect(responses, received = []) {
  for await (const response of responses) received.push(response);
  return received;
}

test("a forwarded call carries its messages, token and deadline, and then its error with the trailers", async () => {
  const trailers = new Metadata();
  trailers.set("hint", "later");
  let seen = {};
  const { client } = await forwarded(async function* (requests, context) {
    seen = context;
    yield* requests;
    throw new RpcError(status.RESOURCE_EXHAUSTED, "full", trailers);
  });
  const sent = Array.from({ length: 100 }, (_, index) => String(index).repeat(20_000));
  const received = [];
  const error = await collect(client.chat(sent, { timeoutSeconds: 500 }), received).catch((thrown) => thrown);
  expect(received).toEqual(sent);
  expect([error.code, error.details, error.metadata.get("hint")]).toEqual([
    status.RESOURCE_EXHAUSTED,
    "full",
    ["later"],
  ]);
  expect(seen.token).toBe("mine");
  expect(Math.abs(seen.deadline - Date.now() - 500_000)).toBeLessThan(100_000);
});

test("the handler hears of a caller that leaves, and of a deadline", async () => {
  let aborts = 0;
  const { client } = await forwarded(async function* (_, { signal }) {
    yield "first";
    if (!signal.aborted) await once(signal, "abort");
    aborts++;
  });
  for await (const _ of client.chat([])) break;
  await vi.waitUntil(() => aborts === 1, 10_000);
  await expect(collect(client.chat([], { timeoutSeconds: 1 }))).rejects.toMatchObject({
    code: status.DEADLINE_EXCEEDED,
  });
  await vi.waitUntil(() => aborts === 2, 10_000);
});

test("an upload whose source fails ends with that failure, and the handler is told", async () => {
  let signal = undefined as AbortSignal | undefined;
  const { client } = await forwarded(async function* (_, context) {
    signal = context.signal;
    await once(signal, "abort");
    yield "too late";
  });
  async function* failing() {
    yield "part";
    await vi.waitUntil(() => signal, 10_000);
    throw new Error("disk failed");
  }
  await expect(collect(client.chat(failing()))).rejects.toThrow("disk failed");
  await vi.waitFor(() => expect(signal.aborted).toBe(true), 10_000);
});

test("a handler can refuse an endless upload", async () => {
  const { client } = await forwarded(async function* (requests) {
    for await (const _ of requests) throw new RpcError(status.RESOURCE_EXHAUSTED, "too large");
    yield "unreachable";
  });
  function* endless() {
    for (;;) yield "x".repeat(65_536);
  }
  await expect(collect(client.chat(endless()))).rejects.toMatchObject({ code: status.RESOURCE_EXHAUSTED });
});

test("an unexpected error is logged, and the caller learns nothing of it", async () => {
  const { client, lines } = await forwarded(() => {
    throw new Error("inner detail");
  });
  const error = await collect(client.chat([])).catch((thrown) => thrown);
  expect(error.code).toBe(status.INTERNAL);
  expect(error.details).not.toContain("inner detail");
  expect(lines.join()).toContain("inner detail");
});

test("a loopback call does not go to the environment's proxy", async () => {
  const visit = vi.fn((socket) => socket.destroy());
  const proxy = createServer(visit).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => [proxy.close(), vi.unstubAllEnvs()]);
  vi.stubEnv("grpc_proxy", `http://127.0.0.1:${proxy.address().port}`);
  vi.stubEnv("no_grpc_proxy", "elsewhere");
  const { client, address } = await forwarded((requests) => requests);
  expect(await collect(client.chat(["direct"]))).toEqual(["direct"]);
  const commandLine = new Client({ server: address });
  onTestFinished(() => commandLine.close());
  await expect(commandLine.getRun("any")).rejects.toMatchObject({ code: status.UNIMPLEMENTED });
  expect(visit).not.toHaveBeenCalled();
});

test("a stream that outlasts its server is told to call again", async () => {
  const { client, back } = await forwarded(async function* (_, { signal }) {
    yield "first";
    await once(signal, "abort");
  });
  const responses = client.chat([], { timeoutSeconds: Infinity });
  await responses.next();
  await back.close();
  await expect(responses.next()).rejects.toMatchObject({ code: status.UNAVAILABLE });
});

test("a replica that is added under a name gets calls, and an open stream goes on", async () => {
  const addresses = [];
  const lookup = vi.spyOn(dns, "lookup").mockImplementation(async () => [...addresses]);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => [lookup.mockRestore(), vi.useRealTimers()]);
  async function addReplica(host, port) {
    const config = readConfig({ JUSANTE_HOST: host, JUSANTE_PORT: String(port) });
    const server = new GrpcServer(config, createLog("test", {}, { write() {} }));
    async function* handle(requests) {
      for await (const _ of requests) yield host;
    }
    server.serve({ chat }, { chat: { role: "read", handle } });
    onTestFinished(() => server.close());
    addresses.push({ address: host, family: 4 });
    return server.listen();
  }
  const port = await addReplica("127.0.0.1", 0);
  const client = connect({ chat }, { address: `localhost:${port}` });
  onTestFinished(() => client.close());
  const requests = new PassThrough({ objectMode: true });
  const open = client.chat(requests);
  requests.write("before");
  await open.next();

  await addReplica("127.0.0.2", port);
  vi.advanceTimersByTime(30_000);
  await vi.waitFor(async () => expect(await collect(client.chat(["who"]))).toEqual(["127.0.0.2"]), 10_000);
  requests.end("after");
  expect(await collect(open)).toEqual(["127.0.0.1"]);
});
