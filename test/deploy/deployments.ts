import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, parseAllDocuments } from "yaml";

/** What an operator supplies. The NATS token starts as a number would, which NATS must not take it for. */
export const SECRETS = {
  JUSANTE_WRITE_TOKENS: "let-me-write",
  JUSANTE_SERVICE_TOKEN: "between-services",
  JUSANTE_NATS_TOKEN: "12e4c0ffee",
  JUSANTE_MONGO_PASSWORD: "0123abcd",
};

export const compose = parse(readFileSync("docker-compose.yml", "utf8"), { merge: true });
export const readYaml = (...path) => parse(readFileSync(join("deploy", ...path), "utf8"));

/** What `kubectl kustomize` makes of a folder of deploy/ whose patches only add, without the generated map. */
export function build(folder) {
  const { resources, patches = [] } = readYaml(folder, "kustomization.yaml");
  const built = resources.flatMap((name) =>
    name.endsWith(".yaml")
      ? parseAllDocuments(readFileSync(join("deploy", folder, name), "utf8")).map((document) => document.toJS())
      : build(join(folder, name)),
  );
  for (const { path, target } of patches) {
    const targets = built.filter(
      ({ kind, metadata }) => kind === target.kind && metadata.name === (target.name ?? metadata.name),
    );
    for (const resource of targets) for (const operation of readYaml(folder, path)) add(resource, operation);
  }
  return built;
}

function add(resource, { op, path, value }) {
  if (op !== "add") throw new Error(`the tests cannot apply "${op}"`);
  const keys = path.split("/").slice(1);
  const parent = keys.slice(0, -1).reduce((object, key) => object[key], resource);
  parent[keys.at(-1) === "-" ? parent.length : keys.at(-1)] = value;
}

export const [single, replicated] = [build("."), build("replicated")];

export const manifest = (kinds, name, manifests = single) =>
  manifests.find((one) => kinds.includes(one.kind) && one.metadata.name === name);
export const containerOf = (name, manifests = single) =>
  manifest(["Deployment", "StatefulSet"], name, manifests).spec.template.spec.containers[0];

function secret(key, isOptional) {
  if (key in SECRETS || isOptional) return SECRETS[key] ?? "";
  throw new Error(`${key} is not among the documented secrets`);
}

/** The command and environment that Compose would give a container. */
export function underCompose(name) {
  const { command, environment } = compose.services[name];
  const fill = (value) => value.replace(/\$\{(\w+):([?-])[^}]*\}/g, (_, key, rule) => secret(key, rule === "-"));
  return { command, env: Object.fromEntries(Object.entries(environment).map(([key, value]) => [key, fill(value)])) };
}

/** The same under Kubernetes, where the command and a variable can quote the variables before them. */
export function underKubernetes(name, manifests = single, copy = 0) {
  const container = containerOf(name, manifests);
  const maps = (container.envFrom ?? []).map(
    ({ configMapRef }) => manifest(["ConfigMap"], configMapRef.name, manifests).data,
  );
  const env = Object.assign({}, ...maps);
  const fill = (text) => text.replace(/\$\((\w+)\)/g, (reference, key) => env[key] ?? reference);
  for (const { name: key, value, valueFrom } of container.env ?? []) {
    if (valueFrom?.fieldRef) env[key] = `${name}-${copy}`;
    else env[key] = valueFrom ? secret(valueFrom.secretKeyRef.key, valueFrom.secretKeyRef.optional) : fill(value);
  }
  return { command: (container.command ?? container.args).map(fill), env };
}
