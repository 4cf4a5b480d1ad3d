import { z } from "zod";
import { runKinds, runStates } from "../../../lib/contracts/enums.js";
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
import { RunKind, RunState } from "../../../lib/contracts/generated/jusante/v1/run.js";
import { loadOptionsToMessage } from "../../../lib/contracts/load-options.js";
import { RUN_KINDS, RUN_STATES } from "../../../lib/contracts/run-states.js";
import { lines, message } from "./content.js";
import { file, form } from "./form.js";
import { oneOf, PAGE, text } from "./input.js";
import { type Body, type Routes, route } from "./route.js";

const labelPair = text.regex(/^[^=]+=/, "must be KEY=VALUE").transform((pair) => pair.split(/=(.*)/s, 2));
const FILTER = {
  ...PAGE,
  state: oneOf(RUN_STATES).optional(),
  kind: oneOf(RUN_KINDS)
    .transform((word) => runKinds.toCode(word))
    .default(RunKind.UNSPECIFIED),
  schedule: text.default("").describe("Only the replans of this schedule"),
  submittedBy: text.default("").describe("Only those submitted with the token of this name"),
  idempotencyKey: text.default("").describe("Only the run that was submitted with this key"),
  label: z
    .preprocess((given) => [given].flat(), z.array(labelPair))
    .default([])
    .describe("KEY=VALUE. A run must have them all"),
};

const json = text.transform((content, context): unknown => {
  try {
    return JSON.parse(content);
  } catch {
    context.addIssue("must be a SubmitRunRequest in JSON");
    return z.NEVER;
  }
});
const SUBMISSION = {
  request: json.describe("A SubmitRunRequest in JSON, with a `hedge`"),
  scenarios: file.describe("The table of `jusante hedge --scenarios`"),
  inflowKind: oneOf(["natural", "incremental"]).optional().describe("What that table holds"),
};
/** The table travels on in one message. */
const MAX_TABLE_BYTES = 3 * 2 ** 20;

const [asJson, asForm] = [message({ SubmitRunRequest }), form(SUBMISSION, MAX_TABLE_BYTES)];

/** A JSON body, or a form that has that JSON and a hedge's table of scenarios. */
const submission: Body<SubmitRunRequest> = {
  content: (schemas) => ({ ...asJson.content(schemas), ...asForm.content(schemas) }),
  async read(request) {
    if (!request.isMultipart()) return asJson.read(request);
    const { request: body, scenarios, inflowKind } = await asForm.read(request);
    const table = loadOptionsToMessage({ inflows: scenarios, inflowKind });
    return { ...asJson.read({ body }), scenarioTable: table.inflows, scenarioKind: table.inflowKind };
  },
};

export const runRoutes: Routes = {
  "POST /runs": route({
    name: "submitRun",
    summary: "Start a plan, a hedge, a study or a backtest of a stored case",
    description: "With an `idempotencyKey`, it is safe to repeat. To hedge against a table of your own, send the form.",
    takes: submission,
    gives: message({ SubmitRunResponse }),
    handle: ({ request, body, ingestion, transfer }) =>
      ingestion.submitRun(body, request.isMultipart() ? transfer : {}),
  }),

  "GET /runs": route({
    name: "listRuns",
    summary: "List runs, newest first",
    query: FILTER,
    gives: message({ ListRunsResponse }),
    handle({ query: { state, label, ...page }, results }) {
      const filter = {
        state: state ? runStates.toCode(state) : RunState.UNSPECIFIED,
        labels: Object.fromEntries(label),
      };
      return results.listRuns({ ...page, ...filter });
    },
  }),

  "GET /runs/:id": route({
    name: "getRun",
    summary: "Get a run",
    gives: message({ GetRunResponse }),
    handle: ({ id, results }) => results.getRun({ runId: id }),
  }),

  "GET /runs/:id/watch": route({
    name: "watchRun",
    summary: "Follow a run to its end",
    description: "Each line is a WatchRunResponse. The last is the run in its final state; if it is not, watch again.",
    gives: lines({ WatchRunResponse }),
    handle: async ({ id, results, transfer }) =>
      results.watchRun({ runId: id }, { ...transfer, timeoutSeconds: Infinity }),
  }),

  "POST /runs/:id/cancel": route({
    name: "cancelRun",
    summary: "Cancel a run that has not ended",
    gives: message({ CancelRunResponse }),
    handle: ({ id, ingestion }) => ingestion.cancelRun({ runId: id }),
  }),

  "GET /queue": route({
    name: "getQueue",
    summary: "See the solvers, and the work that waits for them",
    gives: message({ GetQueueResponse }),
    handle: ({ results }) => results.getQueue({}),
  }),
};
