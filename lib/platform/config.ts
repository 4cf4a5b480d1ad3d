import { readFileSync } from "node:fs";
import { BlockList, isIPv6 } from "node:net";
import { z } from "zod";
import { token, tokenList } from "./tokens.js";

/** A setting that stops a service from starting. The message names the variable, never its value. */
export class ConfigError extends Error {}

/** The contents of PEM files. */
export interface Tls {
  readonly cert?: Buffer;
  readonly key?: Buffer;
  readonly ca?: Buffer;
}

const positive = z.coerce.number("must be a number").positive("must be above 0");
const count = positive.int("must be a whole number");
const pemFile = z
  .string()
  .transform((path, context) => {
    try {
      return readFileSync(path);
    } catch {
      context.addIssue("must name a readable PEM file");
      return z.NEVER;
    }
  })
  .optional();

const variables = z.object({
  JUSANTE_HOST: z.string().default("127.0.0.1"),
  JUSANTE_PORT: z.coerce.number("must be a number").int().min(0).max(65535).default(7420),
  JUSANTE_METRICS_HOST: z.string().optional(),
  JUSANTE_METRICS_PORT: count.max(65535).optional(),
  JUSANTE_NATS_URL: z.string().default("nats://127.0.0.1:4222"),
  JUSANTE_NATS_TOKEN: z.string().optional(),
  JUSANTE_NATS_TLS_CERT: pemFile,
  JUSANTE_NATS_TLS_KEY: pemFile,
  JUSANTE_NATS_TLS_CA: pemFile,
  JUSANTE_NATS_REPLICAS: count.max(5).default(1),
  JUSANTE_MONGO_URL: z.string().optional(),
  JUSANTE_INGESTION_ADDRESS: z.string().optional(),
  JUSANTE_RESULTS_ADDRESS: z.string().optional(),
  JUSANTE_ASSEMBLY_ADDRESS: z.string().optional(),
  JUSANTE_SCHEDULER_ADDRESS: z.string().optional(),
  JUSANTE_READ_TOKENS: tokenList,
  JUSANTE_WRITE_TOKENS: tokenList,
  JUSANTE_SERVICE_TOKEN: token.optional(),
  JUSANTE_TLS_CERT: pemFile,
  JUSANTE_TLS_KEY: pemFile,
  JUSANTE_TLS_CA: pemFile,
  JUSANTE_MAX_UPLOAD_MB: positive.default(64),
  JUSANTE_MAX_QUEUED_RUNS: count.default(10_000),
  JUSANTE_LEASE_SECONDS: positive.default(15),
  JUSANTE_SWEEP_SECONDS: positive.default(5),
  JUSANTE_STOP_SECONDS: positive.default(25),
  JUSANTE_SOLVER_THREADS: count.default(1),
  JUSANTE_SOLVER_MEMORY_MB: positive.optional(),
  JUSANTE_RETENTION_DAYS: positive.max(36_500, "must be at most 36,500").optional(),
  JUSANTE_RETENTION_DRY_RUN: z.stringbool("must be true or false").default(false),
  JUSANTE_RETENTION_PERIOD_SECONDS: positive.max(604_800, "must be at most 604,800, a week").default(3600),
  JUSANTE_RETENTION_GRACE_SECONDS: positive.max(31_536_000, "must be at most 31,536,000, a year").default(3600),
  JUSANTE_LOG_LEVEL: z.enum(["debug", "info", "warn", "error"]).default("info"),
});

export type Config = ReturnType<typeof readConfig>;

/** @throws ConfigError naming every variable that is wrong. An empty variable counts as unset. */
export function readConfig(environment: NodeJS.ProcessEnv) {
  const parsed = variables.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (!parsed.success) {
    throw new ConfigError(parsed.error.issues.map(({ path, message }) => `${String(path[0])}: ${message}`).join("; "));
  }
  const set = parsed.data;
  return {
    host: set.JUSANTE_HOST,
    port: set.JUSANTE_PORT,
    metricsHost: set.JUSANTE_METRICS_HOST ?? set.JUSANTE_HOST,
    metricsPort: set.JUSANTE_METRICS_PORT,
    natsUrl: set.JUSANTE_NATS_URL,
    natsToken: set.JUSANTE_NATS_TOKEN,
    natsTls: tlsOf("JUSANTE_NATS_TLS", set.JUSANTE_NATS_TLS_CERT, set.JUSANTE_NATS_TLS_KEY, set.JUSANTE_NATS_TLS_CA),
    natsReplicas: set.JUSANTE_NATS_REPLICAS,
    get mongoUrl(): string {
      return required("JUSANTE_MONGO_URL", set.JUSANTE_MONGO_URL);
    },
    get ingestionAddress(): string {
      return required("JUSANTE_INGESTION_ADDRESS", set.JUSANTE_INGESTION_ADDRESS);
    },
    get resultsAddress(): string {
      return required("JUSANTE_RESULTS_ADDRESS", set.JUSANTE_RESULTS_ADDRESS);
    },
    hasAssemblyAddress: set.JUSANTE_ASSEMBLY_ADDRESS !== undefined,
    get assemblyAddress(): string {
      return required("JUSANTE_ASSEMBLY_ADDRESS", set.JUSANTE_ASSEMBLY_ADDRESS);
    },
    get schedulerAddress(): string {
      return required("JUSANTE_SCHEDULER_ADDRESS", set.JUSANTE_SCHEDULER_ADDRESS);
    },
    readTokens: set.JUSANTE_READ_TOKENS.map(({ token }) => token),
    writeTokens: set.JUSANTE_WRITE_TOKENS.map(({ token }) => token),
    writerNames: namesOf(set.JUSANTE_WRITE_TOKENS, set.JUSANTE_READ_TOKENS),
    serviceToken: set.JUSANTE_SERVICE_TOKEN,
    tls: tlsOf("JUSANTE_TLS", set.JUSANTE_TLS_CERT, set.JUSANTE_TLS_KEY, set.JUSANTE_TLS_CA),
    maxUploadBytes: Math.floor(set.JUSANTE_MAX_UPLOAD_MB * 2 ** 20),
    maxQueuedRuns: set.JUSANTE_MAX_QUEUED_RUNS,
    leaseSeconds: set.JUSANTE_LEASE_SECONDS,
    sweepSeconds: set.JUSANTE_SWEEP_SECONDS,
    stopSeconds: set.JUSANTE_STOP_SECONDS,
    solverThreads: set.JUSANTE_SOLVER_THREADS,
    solverMemoryBytes: (set.JUSANTE_SOLVER_MEMORY_MB ?? Infinity) * 2 ** 20,
    retention: {
      days: set.JUSANTE_RETENTION_DAYS,
      isDryRun: set.JUSANTE_RETENTION_DRY_RUN,
      periodSeconds: set.JUSANTE_RETENTION_PERIOD_SECONDS,
      graceSeconds: set.JUSANTE_RETENTION_GRACE_SECONDS,
    },
    logLevel: set.JUSANTE_LOG_LEVEL,
  };
}

/** The names of the write tokens, in their order. Every reader sees them, so none may be a token. */
function namesOf(writers: z.output<typeof tokenList>, readers: z.output<typeof tokenList>): (string | undefined)[] {
  for (const { name, token } of writers) {
    if ([...writers, ...readers].some((other) => other.token === name)) {
      throw new ConfigError("JUSANTE_WRITE_TOKENS: a name must not be a token");
    }
    if (writers.some((other) => other.token === token && other.name !== name)) {
      throw new ConfigError("JUSANTE_WRITE_TOKENS: a token must not be listed under two names");
    }
  }
  return writers.map(({ name }) => name);
}

function required(variable: string, value: string | undefined): string {
  if (value === undefined) throw new ConfigError(`${variable}: must be set`);
  return value;
}

function tlsOf(prefix: string, cert?: Buffer, key?: Buffer, ca?: Buffer): Tls | undefined {
  if (!cert !== !key) throw new ConfigError(`${prefix}_CERT and ${prefix}_KEY: must be set together`);
  return cert || ca ? { cert, key, ca } : undefined;
}

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("::1", "ipv6");

export function isLoopback(host: string): boolean {
  return host === "localhost" || loopback.check(host, isIPv6(host) ? "ipv6" : "ipv4");
}
