import { join } from "node:path";
import { MongoClient, MongoServerError } from "mongodb";
import { findBinary } from "./binaries.js";
import type { Credentials } from "./data-folder.js";
import type { Environment } from "./managed-process.js";
import { chooseMongod, recordVersion } from "./mongo-version.js";
import { freePort, LOOPBACK } from "./ports.js";
import { mongoProgram, natsProgram } from "./servers.js";
import type { Supervisor } from "./supervisor.js";

interface Setting {
  folder: string;
  credentials: Credentials;
  supervisor: Supervisor;
  signal: AbortSignal;
  notify(notice: string): void;
}

const MONGO_USER = "jusante";
/** MongoDB's error code. */
const UNAUTHORIZED = 13;

/** Starts a NATS server in the data folder, and returns the variables that lead a service to it. */
export async function startOwnNats(setting: Setting, port: number): Promise<Environment> {
  const token = setting.credentials.natsToken;
  const place = { binary: await findBinary("nats-server", setting), folder: join(setting.folder, "nats"), port };
  await setting.supervisor.start([await natsProgram(place, { authorization: { token } })]);
  return { JUSANTE_NATS_URL: `nats://${LOOPBACK}:${port}`, JUSANTE_NATS_TOKEN: token };
}

/** The same for MongoDB. It asks for a password, or any user of the machine could go round the tokens. */
export async function startOwnMongo(setting: Setting): Promise<Environment> {
  const password = setting.credentials.mongoPassword;
  const folder = join(setting.folder, "mongodb");
  const place = { binary: await chooseMongod(folder, setting), folder, port: await freePort() };
  await setting.supervisor.start([await mongoProgram(place, ["--auth"])]);
  const address = `${LOOPBACK}:${place.port}`;
  await createFirstUser(address, password);
  const login = `${MONGO_USER}:${encodeURIComponent(password)}`;
  const url = `mongodb://${login}@${address}/jusante?authSource=admin`;
  await recordVersion(folder, url);
  return { JUSANTE_MONGO_URL: url };
}

/** MongoDB lets a local client create one user without logging in, and refuses from then on. */
async function createFirstUser(address: string, password: string): Promise<void> {
  const client = new MongoClient(`mongodb://${address}`, { serverSelectionTimeoutMS: 10_000 });
  try {
    await client.db("admin").command({ createUser: MONGO_USER, pwd: password, roles: ["root"] });
  } catch (error) {
    if (!(error instanceof MongoServerError && error.code === UNAUTHORIZED)) throw error;
  } finally {
    await client.close();
  }
}
