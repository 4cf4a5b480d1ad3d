// Generates lib/contracts/generated from proto/, with the descriptors that reflection serves, unless that is up to date.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync, writeFileSync } from "node:fs";

const DESCRIPTORS = "lib/contracts/generated/descriptors.ts";
const COMMENTED = "lib/contracts/generated/commented-descriptors.ts";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const buf = (...args) =>
  execFileSync(process.execPath, ["node_modules/@bufbuild/buf/bin/buf", ...args], { stdio: ["ignore", "pipe", 2] });

const protos = readdirSync("proto", { recursive: true }).map((file) => `proto/${file}`);
const sources = [...protos, "buf.gen.yaml", "scripts/build-contracts.js", "node_modules/ts-proto/package.json"];

function writeDescriptors(path, comment, ...flags) {
  const descriptors = buf("build", "--as-file-descriptor-set", ...flags, "--output", "-").toString("base64");
  writeFileSync(
    path,
    `/** ${comment} */\nexport const descriptorSet: Buffer = Buffer.from("${descriptors}", "base64");\n`,
  );
}

if (sources.some((source) => changedAt(source) >= changedAt(DESCRIPTORS))) {
  buf("generate");
  writeDescriptors(COMMENTED, "The public contracts with their comments.", "--path", "proto/jusante/v1");
  writeDescriptors(DESCRIPTORS, "Every contract, as a serialised FileDescriptorSet.", "--exclude-source-info");
}
