import { randomUUID } from "node:crypto";
import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { caseFromParts, caseToParts } from "../contracts/case.js";
import {
  type CaseVersion,
  IngestionServiceService,
  ListCasesRequest,
  type ListCasesResponse,
  SubmitRunRequest,
  type UploadCaseResponse,
} from "../contracts/generated/jusante/v1/ingestion.js";
import {
  ListRunsRequest,
  type ListRunsResponse,
  ResultsServiceService,
  type WatchRunResponse,
} from "../contracts/generated/jusante/v1/results.js";
import type { Run } from "../contracts/generated/jusante/v1/run.js";
import { type GetStatusResponse, StatusServiceService } from "../contracts/generated/jusante/v1/status.js";
import { type HedgeRequest, hedgeToMessage } from "../contracts/hedge.js";
import { loadOptionsToMessage, notesFromMessage } from "../contracts/load-options.js";
import { optionsToMessage, type RunOptions } from "../contracts/options.js";
import { orderToMessage } from "../contracts/order.js";
import { originFromMessage, originToMessage } from "../contracts/origin.js";
import { readChunks, readParts } from "../contracts/parts.js";
import { planFromParts, progressFromMessage } from "../contracts/plan.js";
import { type LoadOptions, type Notes, resolveOptions } from "../formats/loading/options.js";
import type { Origin } from "../plan/origin.js";
import type { Plan, Progress } from "../plan/plan.js";
import { type Ensemble, type Order, policiesOf } from "../planning/ensemble.js";
import type { Hedge } from "../planning/hedge/result.js";
import { type Connection, connect, type Target } from "../platform/grpc/client.js";
import { STATUS_CALL } from "../platform/health/bounded.js";
import type { BackupSummary } from "../store/backup/verify.js";
import { Calls, given, type WriteOptions } from "./calls.js";
import { RetentionClient } from "./retention.js";
import { ScheduleClient } from "./schedules.js";
import { uploadRequests } from "./upload.js";

export interface RunRequest {
  readonly caseId: string;
  /** The latest if absent. */
  readonly caseVersion?: number;
  /** What listings call the run. */
  readonly name?: string;
  readonly options?: RunOptions;
  /** Makes the run a study or a backtest, with the order's own options. */
  readonly order?: Order;
  /** Makes the run a hedge. */
  readonly hedge?: HedgeRequest;
  /** Takes the place of the case's origin. */
  readonly origin?: Origin;
  readonly labels?: Record<string, string>;
  readonly idempotencyKey?: string;
}

export interface Watcher {
  /** Called for each change of state or of attempt. */
  readonly onRun?: (run: Run) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** Called as the members of a study or a backtest end, or the plans that value a hedge's final water. */
  readonly onMembers?: (ended: number, total: number) => void;
  /** Stops the watching, not the run. */
  readonly signal?: AbortSignal;
}

type NotedVersion = CaseVersion & { notes: Notes };

const TRANSFER = { timeoutSeconds: 600 };
/** What gRPC takes in one message. */
const MOST_REQUEST_BYTES = 4 * 2 ** 20;

export interface ClientOptions extends Omit<Target, "address"> {
  /** HOST:PORT. */
  readonly server: string;
}

/** The public services, in terms of cases and plans. */
export class Client {
  readonly retention: RetentionClient;
  readonly schedules: ScheduleClient;
  private readonly ingestion: Connection<typeof IngestionServiceService>;
  private readonly results: Connection<typeof ResultsServiceService>;
  private readonly target: Target;
  private readonly status: Connection<typeof StatusServiceService>;
  private readonly calls = new Calls();

  constructor({ server, token, tls }: ClientOptions) {
    const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(server)?.[1]);
    if (!(port >= 1 && port <= 65_535)) throw new InputError([{ place: "server", cause: "must be HOST:PORT" }]);
    // gRPC's own complaint would quote the token.
    if (token && !/^[!-~]+$/.test(token)) {
      throw new InputError([{ place: "token", cause: "must be printable ASCII with no spaces" }]);
    }
    const target = { address: server, token, tls };
    this.target = target;
    this.ingestion = connect(IngestionServiceService, target);
    this.results = connect(ResultsServiceService, target);
    this.status = connect(StatusServiceService, target);
    this.retention = new RetentionClient(target, this.calls);
    this.schedules = new ScheduleClient(target, this.calls);
  }

  /** Takes whatever `loadCase` does. The server reads it. */
  async uploadFile(path: string, caseId = "", options: LoadOptions = {}, write?: WriteOptions): Promise<NotedVersion> {
    const requests = await uploadRequests(path, caseId, options);
    return noted(await this.calls.write((key) => this.ingestion.uploadCase(requests, { ...TRANSFER, ...key }), write));
  }

  /** Starts from the latest version, unless one is named. */
  async updateCase(caseId: string, options: LoadOptions, version = 0, write?: WriteOptions): Promise<NotedVersion> {
    const request = { caseId, version, options: loadOptionsToMessage(await resolveOptions(options)) };
    return noted(await this.calls.write((key) => this.ingestion.updateCase(request, { ...TRANSFER, ...key }), write));
  }

  async createCase(input: Case, caseId = "", origin?: Origin, write?: WriteOptions): Promise<CaseVersion> {
    const [first, ...rest] = caseToParts(input);
    const requests = [
      { caseId, part: first, partCount: 1 + rest.length, origin: origin && originToMessage(origin) },
      ...rest.map((part) => ({ caseId: "", part, partCount: 0 })),
    ];
    const stored = await this.calls.write((key) => this.ingestion.createCase(requests, { ...TRANSFER, ...key }), write);
    return given(stored.caseVersion);
  }

  /** The latest version, unless one is named. */
  async getCase(caseId: string, version = 0): Promise<Case> {
    return caseFromParts(
      await this.calls.throughOutages(() =>
        readParts(this.ingestion.getCase({ caseId, version, withOrigin: false }, TRANSFER)),
      ),
    );
  }

  /** The same, with the version's number and how it was made. */
  getCaseWithOrigin(caseId: string, version = 0): Promise<{ version: number; case: Case; origin: Origin }> {
    return this.calls.throughOutages(async () => {
      const messages = [];
      for await (const message of this.ingestion.getCase({ caseId, version, withOrigin: true }, TRANSFER))
        messages.push(message);
      const origin = messages.at(-1)?.origin;
      if (!origin) throw new Error("the server cannot give a case's origin, and needs an upgrade");
      const input = caseFromParts(messages.flatMap(({ part }) => part ?? []));
      return { version: given(messages[0].caseVersion).version, case: input, origin: originFromMessage(origin) };
    });
  }

  listCases(request: Partial<ListCasesRequest> = {}): Promise<ListCasesResponse> {
    return this.calls.throughOutages(() => this.ingestion.listCases(ListCasesRequest.create(request)));
  }

  /** There is always an idempotency key, so that a call repeated after an outage makes no second run. */
  async submitRun({
    caseId,
    caseVersion = 0,
    name,
    options = {},
    order,
    hedge,
    origin,
    labels = {},
    idempotencyKey,
  }: RunRequest): Promise<Run> {
    const request = SubmitRunRequest.create({
      caseId,
      caseVersion,
      name,
      ...(order ? orderToMessage(order) : { options: optionsToMessage(options) }),
      hedge: hedge && hedgeToMessage(hedge),
      origin: origin && originToMessage(origin),
      labels,
      idempotencyKey: idempotencyKey || randomUUID(),
    });
    if ((hedge || order) && SubmitRunRequest.encode(request).finish().length > MOST_REQUEST_BYTES) {
      const cause = "are over the 4 MB of a request, which holds about 500,000 inflows";
      throw new InputError([{ place: "scenarios", cause }]);
    }
    const run = given((await this.calls.write(() => this.ingestion.submitRun(request), request)).run);
    const lacksPolicies = order && policiesOf(order) && !run.ensemble?.policyCount;
    if (!lacksPolicies && (!hedge || run.hedge)) return run;
    // A server that does not know the fields takes the request for a plan, or for a backtest of a forecaster.
    await this.cancelRun(run.id);
    const [task, kind] = hedge ? ["hedge", "a hedge"] : ["compare policies", "a backtest of policies"];
    throw new Error(`the server cannot ${task}, and needs an upgrade; run ${run.id} is not ${kind}`);
  }

  async cancelRun(runId: string): Promise<Run> {
    return given((await this.calls.write((key) => this.ingestion.cancelRun({ runId }, key))).run);
  }

  async getRun(runId: string): Promise<Run> {
    return given((await this.calls.throughOutages(() => this.results.getRun({ runId }))).run);
  }

  listRuns(request: Partial<ListRunsRequest> = {}): Promise<ListRunsResponse> {
    return this.calls.throughOutages(() => this.results.listRuns(ListRunsRequest.create(request)));
  }

  /** Follows a run to its end, through restarts of the services, and reports each event to the watcher once. */
  async waitForRun(runId: string, { onRun, onProgress, onMembers, signal }: Watcher = {}): Promise<Run> {
    let latest: Run | undefined;
    let iteration = 0;
    const take = ({ run, progress }: WatchRunResponse) => {
      if (run) {
        const isNewAttempt = run.attempts.length !== latest?.attempts.length;
        if (isNewAttempt) iteration = 0;
        if (isNewAttempt || run.state !== latest?.state) onRun?.(run);
        const { ensemble } = run;
        if (ensemble && ensemble.endedMembers !== latest?.ensemble?.endedMembers) {
          onMembers?.(ensemble.endedMembers, ensemble.members);
        }
        const plans = run.hedge?.endingPlans;
        if (plans && plans.ended !== latest?.hedge?.endingPlans?.ended) onMembers?.(plans.ended, plans.total);
        latest = run;
      } else if (progress && progress.iteration > iteration) {
        iteration = progress.iteration;
        onProgress?.(progressFromMessage(progress));
      }
    };
    await this.calls.follow(() => this.results.watchRun({ runId }, { timeoutSeconds: Infinity, signal }), take);
    if (!latest?.endedAt) throw new Error(`the server stopped reporting on run ${runId} before its end`);
    return latest;
  }

  async getPlan(runId: string): Promise<Plan> {
    return planFromParts(await this.calls.throughOutages(() => readParts(this.results.getPlan({ runId }, TRANSFER))));
  }

  getHedge(runId: string): Promise<Hedge> {
    return this.calls.throughOutages(() => readChunks(this.results.getHedge({ runId }, TRANSFER)));
  }

  /** The result of a finished study or backtest. */
  getEnsemble(runId: string): Promise<Ensemble> {
    return this.calls.throughOutages(() => readChunks(this.results.getEnsemble({ runId }, TRANSFER)));
  }

  /** Writes a verified backup of the store. After an outage it starts again. */
  async backup(path: string, signal?: AbortSignal): Promise<BackupSummary> {
    // Loaded here, since it brings MongoDB's driver with it.
    const { saveBackup } = await import("./backup.js");
    return this.calls.throughOutages(() => saveBackup(this.target, path, signal));
  }

  /** Asked once, since an outage is what the caller wants to hear of. */
  getStatus(): Promise<GetStatusResponse> {
    return this.calls.once(() => this.status.getStatus({}, STATUS_CALL));
  }

  close(): void {
    this.ingestion.close();
    this.results.close();
    this.status.close();
    this.retention.close();
    this.schedules.close();
  }
}

function noted({ caseVersion, notes }: UploadCaseResponse): NotedVersion {
  return { ...given(caseVersion), notes: notesFromMessage(notes) };
}
