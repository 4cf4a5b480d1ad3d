import type { InputProblem } from "../case/input-error.js";
import type { RunKindWord, RunStateWord } from "../contracts/enums.js";
import type { EndingPlans } from "../contracts/generated/jusante/v1/hedge.js";
import type { StartingVolumes } from "../contracts/generated/jusante/v1/replan.js";
import type { RunOptions } from "../contracts/options.js";
import type { Plan, Progress } from "../plan/plan.js";
import type { Order } from "../planning/ensemble.js";
import type { BlobReference } from "./blobs.js";
import type { Versioned } from "./format.js";
import type { StoredHedge, StoredHedgeRequest } from "./hedges.js";
import type { StoredOrigin } from "./origins.js";

export const OPEN_STATES = ["accepted", "queued", "solving"] as const;
export const ENDED_STATES = ["finished", "failed", "rejected", "cancelled"] as const;

/** A pair and not a field, so that a name with a dot or a dollar sign stays text in a query. */
export interface Label {
  name: string;
  value: string;
}

export interface Attempt {
  solver: string;
  solverVersion: string;
  startedAt: Date;
  endedAt?: Date;
  /** Why it ended without a plan. */
  reason?: string;
}

export interface StoredPlan extends Pick<Plan, "status" | "cost" | "iterations" | "solveSeconds"> {
  /** For a hedge: its scenarios' means, which are all that the next replan needs of it, and are never served. */
  content: BlobReference;
  hedge?: StoredHedge;
}

/** What a study or a backtest adds to its run. Its members are in its batches. */
export interface StoredEnsemble {
  kind: Order["kind"];
  order: BlobReference;
  members: number;
  /** Of a backtest of policies. */
  policyCount?: number;
  /** For display only: a crash can leave it too low, so the batches decide when all members have ended. */
  endedMembers: number;
  /** The number of its current message in the solvers' queue. A message with another number is stale. */
  turn: number;
  result?: BlobReference;
  failedMembers?: number;
}

/** A schedule's decision to replan. It is stored before its run. */
export interface Firing {
  number: number;
  causes: ("time" | "data" | "trigger")[];
  dueAt?: Date;
  mergedTimes: number;
  /** Whoever triggered it, or else the schedule's creator. */
  submittedBy?: string;
  /** The schedule's last run with an optimal plan. */
  previousRunId?: string;
}

/** Reservoirs whose starting volumes go back to the same earlier month. */
export interface UnobservedVolumes {
  /** The last month at whose start they were observed, or given by the case. */
  knownAt: string;
  /** Whether that month's volumes were taken for a later one's, with no plan for the months between. */
  isStale: boolean;
  plants: string[];
}

/** The idempotency key of a firing's one run. */
export const firingKey = (scheduleId: string, { number }: Firing) => `schedules/${scheduleId}/${number}`;

/** The case whose versions are what a schedule's replans solve. */
export const replannedCaseId = (scheduleName: string) => `schedules/${scheduleName}`;

/** Why a schedule made a run, and from what. */
export interface Replan extends Firing {
  schedule: string;
  sourceCaseId: string;
  sourceCaseVersion: number;
  dataRevision: number;
  startingVolumes?: StartingVolumes;
  unobservedVolumes?: UnobservedVolumes[];
  notes?: string[];
  warnings?: string[];
}

/** What a client asked for. It never changes, but for an ensemble's progress. */
export interface RunRequest {
  caseId: string;
  caseVersion: number;
  options: RunOptions;
  labels: Label[];
  name?: string;
  /** A token's name. */
  submittedBy?: string;
  origin?: StoredOrigin;
  ensemble?: StoredEnsemble;
  hedge?: StoredHedgeRequest;
  /** Set if a schedule made the run. */
  replan?: Replan;
  idempotency?: { key: string; requestSha256: string };
  /** In W3C's form, so that work picked up long after still joins the run's trace. */
  traceparent?: string;
  tracestate?: string;
}

/** The whole record of a run: every step is one atomic change to it. */
export interface RunDocument extends RunRequest, Versioned {
  _id: string;
  /** The search keys. A run of an earlier release has none until `addSearchKeys` reaches it. */
  shortId?: string;
  kind?: RunKindWord;
  state: RunStateWord;
  acceptedAt: Date;
  queuedAt?: Date;
  endedAt?: Date;
  /** How many times the building of its model began. */
  assemblies?: number;
  /** The validated case that the solvers get, with the run's options. */
  model?: BlobReference;
  /** The number of the latest attempt. It is a fencing token: writes by earlier attempts are refused. */
  attempt: number;
  attempts: Attempt[];
  /** Attempts that failed or lost their lease. Those that a solver handed back are not counted. */
  failures: number;
  /** The latest attempt's last iterations. Read only for those who watch. */
  progress?: Progress[];
  /** How far the latest attempt at a hedge has come with the plans that value the water left. */
  endingPlans?: EndingPlans;
  /** Handed in by the latest attempt. It is the outcome only once the run is finished. */
  plan?: StoredPlan;
  reason?: string;
  problems?: InputProblem[];
  /** When the sweeper takes over if nothing else happens. Set from acceptance until the end is published. */
  dueAt?: Date;
  /** The creation time of the stream that took the run's event, so that a recreated stream gets it again. */
  publishedIn?: string;
  /** Set while the run may not be deleted. */
  pinnedAt?: Date;
}

export function hasEnded({ state }: RunDocument): boolean {
  return !OPEN_STATES.some((open) => open === state);
}

export function labelsOf(labels: Record<string, string>): Label[] {
  return Object.keys(labels)
    .sort()
    .map((name) => ({ name, value: labels[name] }));
}
