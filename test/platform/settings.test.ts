import { describe, expect, test } from "vitest";
import { Access } from "../../lib/platform/access.js";
import { readConfig } from "../../lib/platform/config.js";
import { createLog } from "../../lib/platform/telemetry/log.js";

describe("configuration", () => {
  test("listens on loopback unless told otherwise, and takes an empty variable as unset", () => {
    expect(readConfig({ JUSANTE_HOST: "", JUSANTE_READ_TOKENS: "" })).toMatchObject({
      host: "127.0.0.1",
      readTokens: [],
    });
  });

  test.each([
    ["JUSANTE_PORT", "70000"],
    ["JUSANTE_LEASE_SECONDS", "soon"],
    ["JUSANTE_MAX_QUEUED_RUNS", "1.5"],
    ["JUSANTE_WRITE_TOKENS", "one,,two"],
    ["JUSANTE_WRITE_TOKENS", "two words"],
    ["JUSANTE_WRITE_TOKENS", "ana: secret,bia: secret"],
    ["JUSANTE_WRITE_TOKENS", "secret: other,secret"],
    ["JUSANTE_SERVICE_TOKEN", "two words"],
    ["JUSANTE_TLS_CA", "no-such-file.pem"],
    ["JUSANTE_TLS_CERT", "package.json"],
  ])("names %s, and not its value, when it is %j", (variable, value) => {
    expect(() => readConfig({ [variable]: value })).toThrow(variable);
    expect(() => readConfig({ [variable]: value })).not.toThrow(value);
  });
});

describe("access", () => {
  const open = (env, role) => new Access(readConfig(env)).restrict("/route", role);

  test.each(["127.0.0.1", "127.1.2.3", "::1", "localhost"])("%s needs no token", (host) => {
    expect(() => open({ JUSANTE_HOST: host }, "write")).not.toThrow();
  });

  test.each(["0.0.0.0", "::", "192.0.2.1", "127.0.0.1.example"])("%s needs a token for each kind of route", (host) => {
    expect(() => open({ JUSANTE_HOST: host }, "service")).toThrow("without credentials");
    expect(() => open({ JUSANTE_HOST: host, JUSANTE_SERVICE_TOKEN: "s" }, "read")).toThrow("JUSANTE_WRITE_TOKENS");
    expect(() => open({ JUSANTE_HOST: host, JUSANTE_WRITE_TOKENS: "w" }, "write")).not.toThrow();
  });

  test("internal routes cannot stay open once clients need tokens", () => {
    expect(() => open({ JUSANTE_READ_TOKENS: "r" }, "service")).toThrow("JUSANTE_SERVICE_TOKEN");
  });
});

test("a log line keeps no secret, wherever it turns up, and stays JSON", () => {
  const env = {
    JUSANTE_READ_TOKENS: 'first"token, ana: first"token-longer',
    JUSANTE_NATS_TOKEN: "bus-secret",
    JUSANTE_MONGO_URL: "mongodb://planner:p%40ss-word@a:1,b:2/jusante?tlsCertificateKeyFilePassword=key-phrase",
    JUSANTE_NATS_URL: "nats://url-token@a:1,nats://user:url-password@b:2",
    OTEL_EXPORTER_OTLP_HEADERS: "authorization=collector-key",
  };
  const secrets = [
    'first"token',
    'first"token-longer',
    "bus-secret",
    "p%40ss-word",
    "p@ss-word",
    "key-phrase",
    "url-token",
    "url-password",
    "collector-key",
  ];
  const lines = [];
  const log = createLog("solver", env, { write: (line) => lines.push(JSON.parse(line)) });
  for (const secret of secrets) log.error({ err: new Error(secret), nested: [{ secret }] }, `saw ${secret}`);
  expect(lines).toHaveLength(secrets.length);
  for (const line of lines) {
    expect(line).toMatchObject({
      msg: "saw [redacted]",
      err: { message: "[redacted]" },
      nested: [{ secret: "[redacted]" }],
    });
  }
});
