import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { loadCase } from "../../lib/index.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { smallDeck } from "../formats/newave/small-deck.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante } from "../support/command-line.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";

let cluster: Cluster;
beforeAll(async () => {
  cluster = await startCluster();
  vi.stubEnv("JUSANTE_SERVER", cluster.address);
});
afterAll(() => cluster?.stop());

const load = (subsystem, demand) => `subsystem,month,demand\n${subsystem},2024-11,${demand}\n`;

function folderWithDeck() {
  const folder = folderWith(smallCase());
  mkdirSync(join(folder, "deck"));
  for (const [name, content] of Object.entries(smallDeck())) writeFileSync(join(folder, "deck", name), content);
  writeFileSync(join(folder, "load.csv"), load("SUL", 432));
  return folder;
}

async function succeed(folder, ...words) {
  const result = await jusante(folder, ...words);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

test("a deck goes through a case and both kinds of workbook to the same plan, here and on the services", async () => {
  const folder = folderWithDeck();
  const options = ["--months", "3", "--final-storage", "40%", "--demand", "load.csv"];
  await succeed(folder, "import", "deck", ...options, "--out", "imported.json");
  await succeed(folder, "export", "imported.json", "--out", "book.xlsx");
  await succeed(folder, "export", "book.xlsx", "--out", "tables");
  const local = JSON.parse((await succeed(folder, "solve", "tables", "--out", "-")).stdout);
  const remote = await succeed(folder, "submit", "deck", ...options, "--out", "-");
  expect(JSON.parse(remote.stdout).cost).toEqual(local.cost);
  expect(remote.stderr).toMatch(/Optimal.*Left out/s);
  const imported = JSON.parse(readFileSync(join(folder, "imported.json"), "utf8"));
  expect(imported.subsystems.find(({ id }) => id === "SUL").demand).toEqual([
    432,
    expect.any(Number),
    expect.any(Number),
  ]);
});

test.each([
  [["export", "case.json", "--out", "deck"], "not empty"],
  [["export", "case.json", "--out", "book.xls"], "must be an .xlsx file"],
  [["import", "deck", "--demand", "load.csv", "--out", "load.csv"], "would overwrite a table"],
  [["solve", "case.json", "--inflow-year", "1953"], "no inflow record"],
  [["solve", "deck/dger.dat"], "give its folder"],
  [["solve", "case.json", "--deck", "a"], "is not one"],
  [["validate", "case.json", "--physical-only"], "is not a deck"],
  [["solve", "case.json", "--level-months", "2"], "has no load levels"],
  [["submit", "case.json", "--months", "99"], "months: must be from 1 to"],
])("%j is refused", async (words, cause) => {
  expect(await jusante(folderWithDeck(), ...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test("updates that arrive together are both kept, and a bad one stores nothing", async () => {
  const client = new Client({ server: cluster.address });
  onTestFinished(() => client.close());
  const deck = join(folderWithDeck(), "deck");
  await client.uploadFile(deck, "grid");
  expect((await client.getCase("grid")).hydroPlants[0].inflowRecord).toEqual(
    (await loadCase(deck)).case.hydroPlants[0].inflowRecord,
  );
  const update = (...row) =>
    client.updateCase("grid", { demand: { name: "load.csv", bytes: Buffer.from(load(...row)) } });
  await Promise.all([update("SUL", 432), update("SUDESTE", 987)]);
  await expect(update("ATLANTIS", 1)).rejects.toThrow(/load.csv.*ATLANTIS/);
  const { subsystems } = await client.getCase("grid");
  expect(subsystems.slice(0, 2).map(({ demand }) => demand[0])).toEqual([987, 432]);
  expect((await client.listCases({ caseId: "grid" })).caseVersions).toHaveLength(3);
});

test("an upload cut short is refused, even where what came is a valid case", async () => {
  const routes = connect(IngestionServiceService, { address: cluster.address });
  onTestFinished(() => routes.close());
  const chunk = Buffer.from(JSON.stringify(smallCase()));
  const header = { caseId: "", fileName: "case.json", byteCount: chunk.length + 1 };
  await expect(routes.uploadCase([{ header }, { chunk }])).rejects.toThrow(/bytes came/);
});
