import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { BSON, MongoClient } from "mongodb";
import { z } from "zod";
import { readAtMost, writeWhole } from "../formats/files/files.js";
import { type FetchOptions, fetchedBinary, installedBinaries } from "./binaries.js";

const FETCHED_VERSION = "6.0.5";
/** Every series before it is past its end of life. */
const OLDEST_SUPPORTED = 7;
const RECORD_FILE = "jusante-version.json";
const HOW_TO_MOVE =
  'run "jusante backup FILE", install a supported mongod, and run "jusante restore FILE --data-dir NEW_FOLDER"';

const recordSchema = z.object({
  /** Of the mongod that last opened the folder. */
  version: z.string(),
  /** MongoDB's feature compatibility version: the series whose format the files have. */
  compatibility: z.string(),
});
type FolderVersion = z.infer<typeof recordSchema>;

const numbersOf = (version: string) => version.split(".").map(Number);
const seriesOf = (version: string) => version.split(".", 2).join(".");
const isSupported = (version: string) => numbersOf(version)[0] >= OLDEST_SUPPORTED;

/** A mongod opens the files of its own series, and those of the major release just before it. */
function opens(version: string, folder: FolderVersion | undefined): boolean {
  if (!folder || [seriesOf(folder.version), folder.compatibility].includes(seriesOf(version))) return true;
  const [major, minor] = numbersOf(version);
  return folder.compatibility === `${minor === 0 ? major - 1 : major}.0`;
}

/** Of those that can open a MongoDB folder: a supported one on PATH, else any on PATH, else the one that is fetched. */
export async function chooseMongod(folder: string, options: FetchOptions = {}): Promise<string> {
  const { notify } = options;
  const written = await versionOfFolder(folder);
  const fitting: { path: string; version: string }[] = [];
  for (const path of installedBinaries("mongod")) {
    const version = await versionOfBinary(path).catch((error: Error) => void notify?.(error.message));
    if (version && opens(version, written)) fitting.push({ path, version });
    else if (version) notify?.(`${path} is MongoDB ${version}, which cannot open data of ${written?.compatibility}`);
  }
  // Data of an unknown version stays with the first on PATH, which is the one that earlier releases took.
  const mayPrefer = written !== undefined || !existsSync(join(folder, "WiredTiger"));
  let chosen = fitting.find(({ version }) => mayPrefer && isSupported(version)) ?? fitting.at(0);
  if (!chosen) {
    if (written && !opens(FETCHED_VERSION, written)) {
      const series = seriesOf(written.version);
      throw new Error(
        `${folder} needs MongoDB ${series}: put that mongod on PATH. To leave ${series}, then ${HOW_TO_MOVE}`,
      );
    }
    const path = await fetchedBinary("mongod", options);
    chosen = { path, version: await versionOfBinary(path) };
  }
  const { path, version } = chosen;
  if (isSupported(version)) notify?.(`Using MongoDB ${version} at ${path}, as a single server with no replica`);
  else notify?.(`MongoDB ${version} is past its end of life, and not fit for production. To move on, ${HOW_TO_MOVE}`);
  return path;
}

/** Asks a running server what its files are, and keeps the answer beside them. */
export async function recordVersion(folder: string, url: string): Promise<void> {
  const client = new MongoClient(url, { serverSelectionTimeoutMS: 10_000 });
  try {
    const admin = client.db("admin");
    const { version } = await admin.command({ buildInfo: 1 });
    const { featureCompatibilityVersion } = await admin.command({ getParameter: 1, featureCompatibilityVersion: 1 });
    const record: FolderVersion = { version, compatibility: featureCompatibilityVersion.version };
    // A full disk must not keep the services from starting.
    await writeWhole(join(folder, RECORD_FILE), JSON.stringify(record)).catch(() => {});
  } finally {
    await client.close();
  }
}

async function versionOfBinary(path: string): Promise<string> {
  try {
    const { stdout } = await promisify(execFile)(path, ["--version"], { timeout: 60_000 });
    const version = /db version v(\d+\.\d+\.\d+)/.exec(stdout)?.[1];
    if (!version) throw new Error("it names no version");
    return version;
  } catch (error) {
    const { stderr, signal, message } = error as Error & { stderr?: string; signal?: string };
    const cause = signal === "SIGILL" ? "the processor lacks instructions that it needs, such as AVX" : stderr?.trim();
    throw new Error(`${path} does not run here (${cause || message.trim()}): install a mongod made for this system`);
  }
}

async function versionOfFolder(folder: string): Promise<FolderVersion | undefined> {
  try {
    return recordSchema.parse(JSON.parse(await readFile(join(folder, RECORD_FILE), "utf8")));
  } catch {
    const version = await versionInDiagnostics(join(folder, "diagnostic.data"));
    return version ? { version, compatibility: seriesOf(version) } : undefined;
  }
}

/** For a folder of an earlier release. Each of mongod's files of metrics begins with a description of the server. */
async function versionInDiagnostics(folder: string): Promise<string | undefined> {
  const files = (await readdir(folder).catch(() => [])).filter((name) => /^metrics\.\d/.test(name));
  for (const name of files.sort().reverse()) {
    try {
      const start = await readAtMost(join(folder, name), 2 ** 20);
      const { doc } = BSON.deserialize(start, { allowObjectSmallerThanBufferSize: true });
      return z.string().parse((doc.common ?? doc).buildInfo.version);
    } catch {
      // A crash can leave the newest file empty.
    }
  }
  return undefined;
}
