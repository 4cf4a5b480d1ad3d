import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, beforeAll, test } from "vitest";
import { PlanPublished } from "../../lib/contracts/generated/jusante/v1/events.js";
import { MAIN } from "../support/command-line.js";
import { type Cluster, neutralEnvironment, startCluster } from "../support/servers/cluster.js";
import { eventually, examplePath, withJetStream } from "./support.js";

const traceId = "4bf92f3577b34da6a3ce929d0e0e4736";
const traceparent = `00-${traceId}-00f067aa0ba902b7-01`;
let cluster: Cluster;

beforeAll(async () => {
  cluster = await startCluster({ copies: { console: 1, scheduler: 0 } });
});

afterAll(() => cluster?.stop());

async function submit(TRACESTATE) {
  const words = [
    MAIN,
    "submit",
    examplePath("thesis-didactic-free"),
    "--case-id",
    "small",
    "--server",
    cluster.address,
  ];
  const env = { ...neutralEnvironment(), TRACEPARENT: traceparent, TRACESTATE };
  return (await promisify(execFile)(process.execPath, words, { env })).stdout.trim();
}

async function expectPublishedWith(runId, tracestate) {
  const latest = async (_, { streams }) => {
    const { data, header } = await streams.getMessage("JUSANTE_PLANS", { last_by_subj: "jusante.plan.published" });
    return [PlanPublished.decode(data).run.id, header.get("traceparent").split("-")[1], header.values("tracestate")];
  };
  await eventually(() => withJetStream(cluster, latest)).toEqual([runId, traceId, tracestate]);
}

test.each([
  ["desk=one,vendor=t61", ["desk=one,vendor=t61"]],
  ["desk=one,bad=line\r\nbreak,ação=1", ["desk=one"]],
  ["nonsense", []],
])("the command line's trace state %j reaches subscribers as %j", async (given, published) => {
  await expectPublishedWith(await submit(given), published);
});

test("a state sent to the console is stored with its run, for the sweeper to carry on", async () => {
  await submit("");
  await cluster.services.solver[0].stop();
  const post = async (path, body, headers = {}) => {
    const request = {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json", ...headers },
    };
    return (await fetch(`http://${cluster.services.console[0].address}/api/v1${path}`, request)).json();
  };
  const { run } = await post("/runs", { caseId: "small" }, { traceparent, tracestate: "desk=two" });
  // It is the sweeper that publishes a cancellation.
  await post(`/runs/${run.id}/cancel`, {});
  await expectPublishedWith(run.id, ["desk=two"]);
});
