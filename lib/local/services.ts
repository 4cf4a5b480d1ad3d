import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Environment, Program } from "./managed-process.js";

interface Service {
  /** Whether it is given the database's address and credentials. */
  usesDatabase: boolean;
  /** The variable that tells the other services where it is, if they call it. */
  addressVariable?: string;
}

const TABLE = {
  results: { usesDatabase: true, addressVariable: "JUSANTE_RESULTS_ADDRESS" },
  assembly: { usesDatabase: true, addressVariable: "JUSANTE_ASSEMBLY_ADDRESS" },
  solver: { usesDatabase: false },
  scheduler: { usesDatabase: true, addressVariable: "JUSANTE_SCHEDULER_ADDRESS" },
  ingestion: { usesDatabase: true, addressVariable: "JUSANTE_INGESTION_ADDRESS" },
  console: { usesDatabase: false },
} satisfies Record<string, Service>;

export type ServiceName = keyof typeof TABLE;

/** Every service, each after those that it calls. The tests hold the deployment files to this table. */
export const SERVICES: Record<ServiceName, Service> = TABLE;
export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

const PACKAGE_FOLDER = dirname(createRequire(import.meta.url).resolve("jusante/package.json"));

/** The variables by which the services find each other. */
export function addressVariables(addressOf: (name: ServiceName) => string): Environment {
  const called = SERVICE_NAMES.filter((name) => SERVICES[name].addressVariable);
  return Object.fromEntries(called.map((name) => [SERVICES[name].addressVariable, addressOf(name)]));
}

export function serviceProgram(name: ServiceName, env: Environment): Program {
  return {
    name,
    command: process.execPath,
    parameters: [join(PACKAGE_FOLDER, "dist", "services", name, "main.js")],
    env: SERVICES[name].usesDatabase ? env : { ...env, JUSANTE_MONGO_URL: undefined },
    readyLine: /"msg":"ready"/,
  };
}
