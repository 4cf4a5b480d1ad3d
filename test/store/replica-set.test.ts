import { MongoClient } from "mongodb";
import { expect, onTestFinished, test } from "vitest";
import { eventually, storeAt } from "../services/support.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { mongoServer } from "../support/servers/servers.js";

test("an end that only the primary holds is not shown, since a failover would undo it", async () => {
  const servers = await Promise.all([0, 1].map(() => mongoServer(scratchFolder(), ["--replSet", "pair"])));
  onTestFinished(() => Promise.all(servers.map((server) => server.kill())));
  await Promise.all(servers.map((server) => server.start()));
  const members = servers.map(({ port }, _id) => ({ _id, host: `127.0.0.1:${port}`, priority: 1 - _id }));
  const url = `mongodb://${members[0].host}/jusante?directConnection=true`;
  const admin = (await MongoClient.connect(url)).db("admin");
  onTestFinished(() => admin.client.close());
  // So that the primary stays one without its secondary.
  const settings = { electionTimeoutMillis: 600_000, heartbeatIntervalMillis: 200 };
  await admin.command({ replSetInitiate: { _id: "pair", members, settings } });
  await eventually(() => admin.command({ replSetStepUp: 1 })).toBeTruthy();
  await eventually(() => admin.command({ hello: 1 })).toMatchObject({ isWritablePrimary: true });
  const { runs, transitions, database, close } = await storeAt(url);
  onTestFinished(close);
  const { _id } = await transitions.accept({ caseId: "small", caseVersion: 1, options: {}, labels: [] });
  const shown = async () => {
    const { items } = await runs.list({ labels: [] }, { pageSize: 0, pageToken: "" });
    return [await runs.find(_id), await runs.findWithProgress(_id), ...items].map(({ state }) => state);
  };

  await servers[1].kill();
  // Whether this is acknowledged in time does not matter.
  const cancelling = transitions.cancel(_id).catch(() => {});
  await eventually(() => database.collection("runs").findOne({ _id })).toMatchObject({ state: "cancelled" });
  expect(await shown()).toEqual(["accepted", "accepted", "accepted"]);

  await servers[1].start();
  await cancelling;
  await eventually(shown).toEqual(["cancelled", "cancelled", "cancelled"]);
});
