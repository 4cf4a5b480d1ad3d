import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { smallDeck } from "../formats/newave/small-deck.js";
import { valley } from "../planning/recorded-valley.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { folderWith, jusante } from "../support/command-line.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";

const TOKEN = "a-token-for-the-python-client";
const run = promisify(execFile);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

let cluster: Cluster;
let interpreter: string;
beforeAll(async () => {
  interpreter = (await run(process.execPath, [here("../../scripts/python-environment.js")])).stdout.trim();
  cluster = await startCluster({ env: { JUSANTE_WRITE_TOKENS: TOKEN } });
  vi.stubEnv("JUSANTE_SERVER", cluster.address);
  vi.stubEnv("JUSANTE_TOKEN", TOKEN);
  vi.stubEnv("no_grpc_proxy", "127.0.0.1");
}, 600_000);
afterAll(() => cluster?.stop());

function folderWithDeck(input = runOfRiver()) {
  const folder = folderWith(input);
  mkdirSync(join(folder, "deck"));
  for (const [name, content] of Object.entries(smallDeck())) writeFileSync(join(folder, "deck", name), content);
  return folder;
}

async function succeed(folder, words) {
  const { code, stdout, stderr } = await jusante(folder, ...words.split(" "));
  expect(code, stderr).toBe(0);
  return stdout;
}

test("the README's ten lines take a deck to the marginal costs that solve finds", async () => {
  const [, lines] = readFileSync(here("../../clients/python/README.md"), "utf8").match(/```python\n(.*?)\n```/s);
  expect(lines.split("\n")).toHaveLength(10);
  const folder = folderWithDeck();
  const [{ stdout }, local] = await Promise.all([
    run(interpreter, ["-c", lines], { cwd: folder }),
    succeed(folder, "solve deck --months 12 --out -"),
  ]);
  const { subsystems } = JSON.parse(local);
  const rows = [...stdout.matchAll(/^\d{4}-\d\d-01 +(.*)$/gm)].map(([, row]) => row.split(/ +/).map(Number));
  expect(rows).toEqual(
    Array.from({ length: 12 }, (_, month) => subsystems.map((each) => expect.closeTo(each.marginalCost[month], 1))),
  );
});

test("the client's tables, hedges, studies, forecasts and errors, and the exports as Python reads them", async () => {
  const hostile = runOfRiver();
  hostile.hydroPlants[0].id = "=cmd|' /C calc'!A0";
  hostile.hydroPlants[0].name = "<script>alert(1)</script> & co";
  const folder = folderWithDeck(hostile);
  writeFileSync(join(folder, "valley.json"), JSON.stringify(valley()));
  writeFileSync(join(folder, "short.json"), JSON.stringify(runOfRiver({ deficitTiers: undefined, demand: 1e6 })));
  for (const name of ["levels-didactic.json", "hedge-didactic.json", "hedge-didactic.incremental.csv"])
    copyFileSync(here(`../../examples/${name}`), join(folder, name));
  await Promise.all(
    Object.entries({
      plan: "solve deck",
      study: "study deck --inflow-years 1931-1932 --months 3",
      backtest: "backtest valley.json --months 2 --inflow-years 1980,1990 --policies mean,hedge --scenario-count 3",
      levels: "solve levels-didactic.json --level-months 2",
      hedge: "hedge hedge-didactic.json --scenarios hedge-didactic.incremental.csv --risk 0.5,0.2",
      hostile: "solve case.json",
    }).map(async ([name, command]) => {
      await succeed(folder, `${command} --out ${name}.json`);
      await succeed(folder, `export ${name}.json --out ${name}.xlsx`);
    }),
  );
  await succeed(folder, "export plan.json --table hydro_plants --dialect brazil --out brazil.csv");
  const { stderr } = await run(interpreter, ["-B", here("test_client.py")], { cwd: folder });
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\nOK\n/s);
});

test("with MongoDB frozen, a submit's error holds the key that makes its repeat safe", async () => {
  const program = `
import jusante
client = jusante.Client()
client.upload("case.json", case_id="frozen")
input("ready")
jusante._connection._WRITE_SECONDS = 0.5
try:
    client.submit("frozen", version=1, name="Once")
except jusante.UnknownOutcomeError as error:
    input("unknown")
    jusante._connection._WRITE_SECONDS = 60
    run = client.submit("frozen", version=1, name="Once", idempotency_key=error.idempotency_key)
    print([(each.id == run.id, each.name) for each in client.runs(case_id="frozen", kind="plan")])
`;
  const running = run(interpreter, ["-c", program], { cwd: folderWith(runOfRiver()) });
  onTestFinished(() => cluster.mongo.thaw());
  running.child.stdout.on("data", async (text) => {
    if (!/ready|unknown/.test(text)) return;
    await (text.includes("ready") ? cluster.mongo.freeze() : cluster.mongo.thaw());
    running.child.stdin.write("\n");
  });
  expect((await running).stdout).toBe("readyunknown[(True, 'Once')]\n");
});
