import { status } from "@grpc/grpc-js";
import { expect, onTestFinished, test } from "vitest";
import { connectMongo, databaseName } from "../../lib/platform/database.js";
import { statusOf } from "../../lib/platform/grpc/status.js";
import { Blobs } from "../../lib/store/blobs.js";
import { runCollection } from "../../lib/store/runs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { mongoServer } from "../support/servers/servers.js";

test.each([
  ["mongodb://one:1,two:2/plans?replicaSet=a", "plans"],
  ["mongodb://one/?tlsCAFile=/etc/ca.pem", "jusante"],
  ["mongodb://one?tlsCAFile=/etc/ca.pem", "jusante"],
])("%s names the database %s", (url, name) => {
  expect(databaseName(url)).toBe(name);
});

test("the URL cannot weaken the store, and a replica set's passing faults read as an outage", async () => {
  const server = await mongoServer(scratchFolder(), ["--setParameter", "enableTestCommands=1"]);
  await server.start();
  onTestFinished(() => server.kill());
  const client = await connectMongo(`mongodb://127.0.0.1:${server.port}/?w=1&readPreference=secondaryPreferred`);
  onTestFinished(() => client.close());
  const database = client.db("jusante");
  expect(runCollection(database).readPreference.mode).toBe("primary");

  const { compression = [] } = await client.db("admin").command({ hello: 1, compression: ["zlib"] });
  expect(compression).toEqual([]);

  const commands = [];
  client.on("commandStarted", ({ command }) => commands.push(command));
  const blobs = new Blobs(database);
  await blobs.write({});
  expect(commands[0].writeConcern).toEqual({ w: "majority", j: true, wtimeout: 10_000 });

  async function statusWith(fault) {
    const data = { failCommands: ["update"], ...fault };
    await client.db("admin").command({ configureFailPoint: "failCommand", mode: { times: 1 }, data });
    return blobs.write({}).catch((error) => statusOf(error).code);
  }
  expect(await statusWith({ writeConcernError: { code: 64, errmsg: "no majority" } })).toBe(status.UNAVAILABLE);
  expect(await statusWith({ errorCode: 13436 })).toBe(status.UNAVAILABLE);
  expect(await statusWith({ errorCode: 2 })).toBe(status.INTERNAL);
});
