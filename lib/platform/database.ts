import { type Span, SpanKind, trace } from "@opentelemetry/api";
import { type Db, MongoClient } from "mongodb";
import { ConfigError } from "./config.js";
import { PATIENCE_SECONDS } from "./health/bounded.js";
import { markFailed, startSpan } from "./telemetry/tracing.js";

/** Connects, with every command that is part of a recorded trace as a span. */
export async function connectMongo(url: string): Promise<MongoClient> {
  const patience = /[?&]serverSelectionTimeoutMS=/i.test(url) ? {} : { serverSelectionTimeoutMS: 5000 };
  let client: MongoClient;
  try {
    client = new MongoClient(url, { ...patience, monitorCommands: true });
  } catch {
    // The driver's own message can quote a piece of the password.
    throw new ConfigError("JUSANTE_MONGO_URL: must be a MongoDB connection string, with its password percent-encoded");
  }
  traceCommands(client);
  return client.connect();
}

/**
 * Fails unless MongoDB would confirm a durable write, where a ping would be answered by a server that is locked or has
 * lost its majority. The update matches nothing, so it stores nothing.
 */
export async function probeMongo(database: Db): Promise<void> {
  // A little over the caller's patience, so that the caller words the cause and the driver only frees the connection.
  const options = { writeConcern: { w: "majority", journal: true }, timeoutMS: 1000 * PATIENCE_SECONDS + 500 } as const;
  await database.collection<{ _id: string }>("runs").updateOne({ _id: "" }, { $unset: { probe: true } }, options);
}

/** The database that the URL names, else `jusante`. */
export function databaseName(url: string): string {
  return decodeURIComponent(/^[^/]+\/\/[^/?]+\/([^?]+)/.exec(url)?.[1] ?? "jusante");
}

/** Spans name the command and the collection, and hold none of the data. */
function traceCommands(client: MongoClient): void {
  const open = new Map<number, Span>();
  const end = (requestId: number, failure?: Error) => {
    const span = open.get(requestId);
    open.delete(requestId);
    if (span && failure) markFailed(span, failure);
    span?.end();
  };
  client.on("commandStarted", ({ requestId, commandName, command, databaseName }) => {
    if (!trace.getActiveSpan()?.isRecording()) return;
    const collection = String(command.collection ?? command[commandName]);
    const attributes = {
      "db.system.name": "mongodb",
      "db.namespace": databaseName,
      "db.collection.name": collection,
      "db.operation.name": commandName,
    };
    open.set(requestId, startSpan(`${commandName} ${collection}`, { kind: SpanKind.CLIENT, attributes }).span);
  });
  client.on("commandSucceeded", ({ requestId }) => end(requestId));
  client.on("commandFailed", ({ requestId, failure }) => end(requestId, failure));
}
