import { Readable } from "node:stream";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { runStates } from "../../../lib/contracts/enums.js";
import {
  CancelRunResponse,
  SubmitRunRequest,
  SubmitRunResponse,
} from "../../../lib/contracts/generated/jusante/v1/ingestion.js";
import {
  GetQueueResponse,
  GetRunResponse,
  ListRunsResponse,
  WatchRunResponse,
} from "../../../lib/contracts/generated/jusante/v1/results.js";
import { RunState } from "../../../lib/contracts/generated/jusante/v1/run.js";
import { loadOptionsToMessage } from "../../../lib/contracts/load-options.js";
import { RUN_STATES } from "../../../lib/contracts/run-states.js";
import { failureOf } from "../failure.js";
import { file, readForm } from "./form.js";
import { oneOf, PAGE, readFields, readMessage, text } from "./input.js";
import type { Routes } from "./route.js";

const labelPair = text.regex(/^[^=]+=/, "must be KEY=VALUE").transform((pair) => pair.split(/=(.*)/s, 2));
const FILTER = {
  ...PAGE,
  state: oneOf(RUN_STATES).optional(),
  label: z.preprocess((given) => [given].flat(), z.array(labelPair)).default([]),
};

const json = text.transform((content, context): unknown => {
  try {
    return JSON.parse(content);
  } catch {
    context.addIssue("must be a SubmitRunRequest in JSON");
    return z.NEVER;
  }
});
const SUBMISSION = { request: json, scenarios: file, inflowKind: oneOf(["natural", "incremental"]).optional() };
/** The table travels on in one message. */
const MAX_TABLE_BYTES = 3 * 2 ** 20;

export const runRoutes: Routes = {
  "POST /runs": async ({ request, ingestion, transfer }) =>
    SubmitRunResponse.toJSON(
      await ingestion.submitRun(await submissionOf(request), request.isMultipart() ? transfer : {}),
    ),

  async "GET /runs"({ request, results }) {
    const { state, label, ...page } = readFields(request.query, FILTER);
    const filter = { state: state ? runStates.toCode(state) : RunState.UNSPECIFIED, labels: Object.fromEntries(label) };
    return ListRunsResponse.toJSON(await results.listRuns({ ...page, ...filter }));
  },

  "GET /runs/:id": async ({ id, results }) => GetRunResponse.toJSON(await results.getRun({ runId: id })),

  async "GET /runs/:id/watch"({ id, reply, results, transfer }) {
    const updates = results.watchRun({ runId: id }, { ...transfer, timeoutSeconds: Infinity });
    // Read before the status is sent, so that an unknown run is a 404.
    const first = await updates.next();
    reply.type("application/x-ndjson").header("x-accel-buffering", "no");
    return Readable.from(linesOf(first, updates));
  },

  "POST /runs/:id/cancel": async ({ id, ingestion }) =>
    CancelRunResponse.toJSON(await ingestion.cancelRun({ runId: id })),

  "GET /queue": async ({ results }) => GetQueueResponse.toJSON(await results.getQueue({})),
};

/** A JSON body, or a form that has that JSON and a hedge's table of scenarios. */
async function submissionOf(request: FastifyRequest): Promise<SubmitRunRequest> {
  if (!request.isMultipart()) return readMessage(request, "SubmitRunRequest", SubmitRunRequest);
  const { request: body, scenarios, ...form } = await readForm(request, SUBMISSION, MAX_TABLE_BYTES);
  const { inflows: scenarioTable, inflowKind: scenarioKind } = loadOptionsToMessage({ ...form, inflows: scenarios });
  return { ...readMessage({ body }, "SubmitRunRequest", SubmitRunRequest), scenarioTable, scenarioKind };
}

async function* linesOf(
  first: IteratorResult<WatchRunResponse>,
  rest: AsyncIterable<WatchRunResponse>,
): AsyncGenerator<string> {
  const line = (value: unknown) => `${JSON.stringify(value)}\n`;
  try {
    if (!first.done) yield line(WatchRunResponse.toJSON(first.value));
    for await (const update of rest) yield line(WatchRunResponse.toJSON(update));
  } catch (error) {
    yield line(failureOf(error).body);
  }
}
