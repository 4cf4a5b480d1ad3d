import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SERVICE_NAMES, SERVICES } from "../../lib/local/services.js";
import { CONSUMERS, WORK_STREAM } from "../../lib/platform/bus/streams.js";
import {
  compose,
  containerOf,
  kustomization,
  manifest,
  manifests,
  SECRETS,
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
  const files = readdirSync("deploy/kubernetes").map((file) => `kubernetes/${file}`);
  expect(kustomization.resources.toSorted()).toEqual(files);
  for (const resource of manifests) {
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
  const { JUSANTE_MONGO_PASSWORD: _quotedInTheUrl, ...settings } = env;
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
  expect(addresses).toHaveLength(6);
  for (const [, name, port] of addresses) {
    const { selector, ports } = manifest(["Service"], name).spec;
    expect(ports).toContainEqual(expect.objectContaining({ port: Number(port) }));
    expect(manifest(["Deployment", "StatefulSet"], name).spec.template.metadata.labels).toEqual(selector);
  }
});

test("solvers scale on the queue that they work through", () => {
  const { scaleTargetRef, triggers } = manifest(["ScaledObject"], "solver").spec;
  expect(triggers[0].metadata).toMatchObject({ stream: WORK_STREAM, consumer: CONSUMERS["jusante.model.assembled"] });
  expect(manifest(["Deployment"], scaleTargetRef.name).spec).not.toHaveProperty("replicas");
});

test("the image does not run as root, and the manifests ask for this version", () => {
  expect(readFileSync("deploy/Dockerfile", "utf8").split("\nFROM ").at(-1)).toMatch(/^USER [1-9]\d*:/m);
  expect(kustomization.images[0].newTag).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});
