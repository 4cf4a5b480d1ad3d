import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { loadFileDescriptorSetFromBuffer, loadSync } from "@grpc/proto-loader";
import { service as healthService } from "grpc-health-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { descriptorSet } from "../../lib/contracts/generated/descriptors.js";
import { SERVICE_NAMES } from "../../lib/local/services.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { ServiceProcess, startCluster } from "../support/servers/cluster.js";

const tokens = { read: "read-7c1d0e55", write: "write-91b4aa02", wrong: "wrong-3f6e8d17" };
const SERVERS = {
  "jusante.v1.IngestionService": ["ingestion"],
  "jusante.v1.ResultsService": ["ingestion", "results"],
  "jusante.v1.RetentionService": ["ingestion", "results"],
  "jusante.v1.SchedulerService": ["ingestion", "scheduler"],
  "jusante.v1.BackupService": ["ingestion"],
  "jusante.v1.StatusService": ["ingestion"],
  "jusante.internal.v1.AttemptService": ["results"],
  "jusante.internal.v1.BatchService": ["results"],
  "jusante.internal.v1.AssemblyService": ["assembly"],
};
const GRPC_SERVERS = SERVICE_NAMES.filter((name) => name !== "console");
const routes = Object.entries(loadFileDescriptorSetFromBuffer(descriptorSet))
  .filter(([, definition]) => !("format" in definition))
  .flatMap(([service, methods]) =>
    Object.values(methods).flatMap((method) => SERVERS[service].map((server) => [method.path, server, method])),
  );
const reflection = loadSync("node_modules/@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto")[
  "grpc.reflection.v1.ServerReflection"
].ServerReflectionInfo;

const folder = mkdtempSync(join(tmpdir(), "jusante-tls-"));
let [cluster, trusted, stranger] = [];

/** A certificate for loopback that is its own authority. */
function certificate(name) {
  const [cert, key, both] = ["crt", "key", "pem"].map((extension) => join(folder, `${name}.${extension}`));
  const request = "req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1".split(" ");
  const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"];
  execFileSync("openssl", [...request, ...subject, "-out", cert, "-keyout", key], { stdio: "pipe" });
  writeFileSync(both, Buffer.concat([readFileSync(cert), readFileSync(key)]));
  return { cert, key, both, ca: readFileSync(cert) };
}

beforeAll(async () => {
  [trusted, stranger] = ["trusted", "stranger"].map(certificate);
  const { cert, key, both } = trusted;
  cluster = await startCluster({
    natsSettings: { tls: { cert_file: cert, key_file: key, ca_file: cert, verify: true } },
    mongoFlags: ["--tlsMode", "requireTLS", "--tlsCertificateKeyFile", both, "--tlsCAFile", cert],
    mongoQuery: `tls=true&tlsCAFile=${cert}&tlsCertificateKeyFile=${both}`,
    env: {
      JUSANTE_READ_TOKENS: `another-reader,${tokens.read}`,
      JUSANTE_WRITE_TOKENS: tokens.write,
      JUSANTE_TLS_CERT: cert,
      JUSANTE_TLS_KEY: key,
      JUSANTE_TLS_CA: cert,
      JUSANTE_NATS_TLS_CERT: cert,
      JUSANTE_NATS_TLS_KEY: key,
      JUSANTE_NATS_TLS_CA: cert,
      JUSANTE_LOG_LEVEL: "debug",
    },
  });
  tokens.service = cluster.serviceToken;
});

afterAll(async () => {
  await cluster?.stop();
  rmSync(folder, { recursive: true });
});

/** Sends one message, and gives the status with the first reply. */
async function call(server, method, { token, request = {}, ...target } = {}) {
  const { address } = cluster.services[server][0];
  const stream = { ...method, requestStream: true, responseStream: true };
  const connection = connect({ stream }, { address, token, tls: { ca: trusted.ca }, ...target });
  try {
    return { code: status.OK, reply: (await connection.stream([request]).next()).value };
  } catch (error) {
    return { code: error.code };
  } finally {
    connection.close();
  }
}

/** A further process of a service, for settings that must keep it from serving. */
function misconfigured(name, env) {
  const service = new ServiceProcess(name, { ...cluster.env, JUSANTE_PORT: "0", ...env });
  const started = service.start().then(
    () => "ready",
    () => service.ended,
  );
  onTestFinished(() => service.kill());
  return { started, logs: () => service.logs.join("\n") };
}

describe("tokens", () => {
  test.each(routes)("%s at %s admits only its roles", async (path, server, method) => {
    const clientRoles = /\/(Get(?!Backup)|List|Watch)/.test(path) ? ["read", "write"] : ["write"];
    const admitted = path.includes(".internal.") ? ["service"] : clientRoles;
    for (const role of ["missing", "wrong", "read", "write", "service"]) {
      const { code } = await call(server, method, { token: tokens[role] });
      if (admitted.includes(role)) {
        expect([status.OK, status.INVALID_ARGUMENT, status.NOT_FOUND], role).toContain(code);
      } else {
        expect(code, role).toBe(
          ["missing", "wrong"].includes(role) ? status.UNAUTHENTICATED : status.PERMISSION_DENIED,
        );
      }
    }
  });

  test.each(GRPC_SERVERS)("%s answers probes with no token, and reflection only with one", async (server) => {
    expect((await call(server, healthService.Check)).reply).toEqual({ status: "SERVING" });
    const request = { listServices: "*" };
    for (const token of [undefined, tokens.wrong]) {
      expect(await call(server, reflection, { token, request })).toEqual({ code: status.UNAUTHENTICATED });
    }
    const { reply } = await call(server, reflection, { token: tokens.read, request });
    const served = Object.keys(SERVERS).filter((name) => SERVERS[name].includes(server));
    expect((reply.listServicesResponse.service ?? []).map(({ name }) => name).sort()).toEqual(served.sort());
  });

  test.each(SERVICE_NAMES)("%s refuses to listen beyond loopback with none", async (name) => {
    const noTokens = { JUSANTE_READ_TOKENS: "", JUSANTE_WRITE_TOKENS: "", JUSANTE_SERVICE_TOKEN: "" };
    const { started, logs } = misconfigured(name, { JUSANTE_HOST: "0.0.0.0", ...noTokens });
    expect(await started, logs()).toBe(2);
    expect(logs()).toContain("without credentials");
  });
});

describe("TLS", () => {
  test("a case is planned with TLS required by gRPC, NATS and MongoDB", async () => {
    const client = new Client({ server: cluster.address, token: tokens.write, tls: { ca: trusted.ca } });
    onTestFinished(() => client.close());
    const { caseId } = await client.uploadFile("examples/thesis-real.json");
    const run = await client.waitForRun((await client.submitRun({ caseId })).id);
    expect((await client.getPlan(run.id)).status).toBe("optimal");
    expect(run.traceId).toMatch(/^[0-9a-f]{32}$/);
  });

  test("the console serves HTTPS alone, and calls the services over TLS", async () => {
    const { address } = await cluster.add("console");
    const options = { ca: trusted.ca, headers: { authorization: `Bearer ${tokens.read}` } };
    const [reply] = await once(get(`https://${address}/api/v1/runs`, options), "response");
    expect(reply.resume().statusCode).toBe(200);
    await expect(fetch(`http://${address}/health`)).rejects.toThrow();
  });

  test.each(GRPC_SERVERS)("%s answers neither in plain text nor under another authority", async (server) => {
    for (const tls of [undefined, { ca: stranger.ca }]) {
      expect(await call(server, healthService.Check, { tls })).toEqual({ code: status.UNAVAILABLE });
    }
  });

  test("a service does not trust a NATS or MongoDB server of another authority", async () => {
    const mongoUrl = cluster.mongoUrl.replace(trusted.cert, stranger.cert).concat("&serverSelectionTimeoutMS=1000");
    const nats = misconfigured("assembly", { JUSANTE_NATS_TLS_CA: stranger.cert });
    const mongo = misconfigured("assembly", { JUSANTE_MONGO_URL: mongoUrl });
    await vi.waitFor(() => {
      expect(nats.logs()).toMatch(/certificate.*waiting for NATS/);
      expect(mongo.logs()).toMatch(/certificate.*waiting for MongoDB/);
    }, 30_000);
  });
});

test("no log holds a secret, after all of the above or when a server refuses one", async () => {
  const refused = misconfigured("assembly", {
    JUSANTE_MONGO_URL: cluster.mongoUrl.replace("//", "//planner:hidden-1@"),
  });
  const malformed = misconfigured("assembly", {
    JUSANTE_MONGO_URL: cluster.mongoUrl.replace("//", "//planner:hidden-2%zz@"),
  });
  expect(await malformed.started).toBe(2);
  await vi.waitFor(() => expect(refused.logs()).toContain("Authentication failed"), 30_000);
  const logs = [...cluster.logs(), refused.logs(), malformed.logs()].join("\n");
  expect(cluster.logs().map((line) => JSON.parse(line).msg)).toContain("call refused");
  for (const secret of [...Object.values(tokens), cluster.natsToken, "hidden-", "PRIVATE KEY"]) {
    expect(logs).not.toContain(secret);
  }
});
