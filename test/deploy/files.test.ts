import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SERVICE_NAMES, SERVICES } from "../../lib/local/services.js";
import {
  compose,
  containerOf,
  manifest,
  readYaml,
  replicated,
  SECRETS,
  single,
  underCompose,
  underKubernetes,
} from "./deployments.js";

test("Compose accepts its file, but not without every secret", ({ skip }) => {
  const check = (env) =>
    spawnSync("docker-compose", ["config", "-q"], {
      env: { PATH: process.env.PATH, ...env },
      encoding: "utf8",
    });
  const { error, status, stderr } = check(SECRETS);
  skip(error?.code === "ENOENT", "docker-compose is not installed");
  expect(status, stderr).toBe(0);
  for (const key of Object.keys(SECRETS)) expect(check({ ...SECRETS, [key]: "" }).stderr).toContain(key);
});

test("Compose publishes ports on loopback only, and none that would stop the solvers from scaling", () => {
  const published = Object.values(compose.services).flatMap(({ ports = [] }) => ports);
  expect(published).not.toEqual([]);
  for (const port of published) expect(port).toMatch(/^127\.0\.0\.1:/);
  expect(compose.services.solver).not.toHaveProperty("ports");
  expect(compose.services.solver).not.toHaveProperty("container_name");
});

test("every manifest is applied, and fits its schema", async () => {
  for (const folder of ["kubernetes", "replicated"]) {
    const kustomization = JSON.stringify(readYaml(folder, "kustomization.yaml"));
    const unused = readdirSync(`deploy/${folder}`).filter((file) => !kustomization.includes(`"${file}"`));
    expect(unused).toEqual(["kustomization.yaml"]);
  }
  for (const resource of [...single, ...replicated]) {
    const library = resource.apiVersion.startsWith("keda") ? "@kubernetes-models/keda" : "kubernetes-models";
    const Model = (await import(`${library}/${resource.apiVersion}/${resource.kind}`))[resource.kind];
    expect(() => new Model(resource).validate(), `${resource.kind} ${resource.metadata.name}`).not.toThrow();
    expect(() => new Model({ ...resource, metadata: { name: 1 } }).validate()).toThrow();
  }
});

test("the table of services is the whole of services/", () => {
  const mains = readdirSync("services", { recursive: true }).filter((path) => /^\w+\/main\.ts$/.test(path));
  expect(mains.sort()).toEqual(SERVICE_NAMES.map((name) => `${name}/main.ts`).sort());
});

test.each(SERVICE_NAMES)("%s is set up alike under Compose and Kubernetes", (name) => {
  const { command, env } = underKubernetes(name);
  const { JUSANTE_MONGO_PASSWORD: _quotedInTheUrl, MONGO_MEMBERS: _quotedToo, ...settings } = env;
  const traces = { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: "http://jaeger:4318/v1/traces" };
  expect(underCompose(name)).toEqual({ command, env: { ...settings, ...traces } });
  expect(JSON.stringify(env).includes(SECRETS.JUSANTE_MONGO_PASSWORD)).toBe(SERVICES[name].usesDatabase);

  const { startupProbe, livenessProbe, readinessProbe, securityContext } = containerOf(name);
  for (const probe of [startupProbe, livenessProbe, readinessProbe]) {
    expect(`${probe[name === "console" ? "httpGet" : "grpc"].port}`).toBe(env.JUSANTE_PORT);
  }
  expect(securityContext.runAsNonRoot).toBe(true);
});

test("every address in the settings is that of a Service with pods", () => {
  const addresses = [
    ...Object.values(underKubernetes("ingestion").env)
      .join(" ")
      .matchAll(/([a-z]+):(\d{4,5})\b/g),
  ];
  expect(addresses).toHaveLength(7);
  for (const [, name, port] of addresses) {
    const { selector, ports, clusterIP } = manifest(["Service"], name).spec;
    expect(clusterIP, "a cluster address would pin a caller to one copy").toBe("None");
    expect(ports).toContainEqual(expect.objectContaining({ port: Number(port) }));
    expect(manifest(["Deployment", "StatefulSet"], name).spec.template.metadata.labels).toEqual(selector);
  }
});

/** Whether the policies let a pod, of this namespace unless one is named, connect to another. */
function admits(target, port, { app, namespace }) {
  const selects = ({ matchLabels = {}, matchExpressions = [] }, value) =>
    Object.values(matchLabels).every((label) => label === value) &&
    matchExpressions.every(({ values }) => values.includes(value));
  const isPeer = ({ podSelector, namespaceSelector }) =>
    namespaceSelector ? selects(namespaceSelector, namespace) : !namespace && selects(podSelector, app);
  const policies = single.filter(({ kind, spec }) => kind === "NetworkPolicy" && selects(spec.podSelector, target));
  const rules = policies.flatMap(({ spec }) => spec.ingress ?? []);
  const opens = ({ ports, from }) => ports.some((one) => one.port === port) && (!from || from.some(isPeer));
  return policies.length === 0 || rules.some(opens);
}

test("the network policies admit the calls that the services make, and no others", () => {
  const callers = (target, port) => SERVICE_NAMES.filter((app) => admits(target, port, { app }));
  for (const target of ["results", "assembly", "scheduler", "solver"]) {
    const calls = (name) => readFileSync(`services/${name}/main.ts`, "utf8").includes(`${target}Address`);
    expect(callers(target, 7420), target).toEqual(SERVICE_NAMES.filter(calls));
  }
  expect(callers("mongodb", 27017)).toEqual(SERVICE_NAMES.filter((name) => SERVICES[name].usesDatabase));
  expect(callers("nats", 4222)).toEqual(SERVICE_NAMES);
  expect([admits("nats", 6222, { app: "nats" }), admits("mongodb", 27017, { app: "mongodb" })]).toEqual([true, true]);

  const ports = [
    ...SERVICE_NAMES.flatMap((name) => [`${name}:7420`, `${name}:9464`]),
    "nats:6222",
    "nats:8222",
    "mongodb:27017",
  ];
  const openTo = (namespace) =>
    ports.filter((one) => admits(one.split(":")[0], Number(one.split(":")[1]), { namespace }));
  expect(openTo("elsewhere")).toEqual(["ingestion:7420", "console:7420"]);
  expect(openTo("keda")).toContain("results:9464");
});

test("the number of solvers is left to the autoscaler", () => {
  const { scaleTargetRef } = manifest(["ScaledObject"], "solver").spec;
  expect(manifest(["Deployment"], scaleTargetRef.name).spec).not.toHaveProperty("replicas");
});

test("the image does not run as root, and the manifests ask for this version", () => {
  expect(readFileSync("deploy/Dockerfile", "utf8").split("\nFROM ").at(-1)).toMatch(/^USER [1-9]\d*:/m);
  expect(readYaml("kustomization.yaml").images[0].newTag).toBe(
    JSON.parse(readFileSync("package.json", "utf8")).version,
  );
});
