// What the page reads of the API's replies. Protobuf's JSON leaves out whatever is empty, zero or false.

export interface Problem {
  place?: string;
  cause: string;
}

export interface Notes {
  summary?: string[];
  leftOut?: string[];
  warnings?: string[];
  brief?: string[];
}

export interface Origin {
  version?: string;
  source?: { name: string; sha256: string };
  options?: Record<string, string | number | boolean>;
  tables?: { name: string; sha256: string; role: string }[];
  notes?: Notes;
}

export interface CaseVersion {
  caseId: string;
  version: number;
}

export type RunState =
  `RUN_STATE_${"ACCEPTED" | "QUEUED" | "SOLVING" | "FINISHED" | "REJECTED" | "FAILED" | "CANCELLED"}`;
export type PlanStatus =
  `PLAN_STATUS_${"OPTIMAL" | "INFEASIBLE" | "ITERATION_LIMIT" | "TIME_LIMIT" | "CANCELLED" | "STALLED"}`;

export interface HedgeSettings {
  months?: number;
  scenarioModel?: string;
  scenarioCount?: number;
  seed?: number;
  risk?: { alpha?: number; lambda?: number };
}

export interface PlanSummary {
  status: PlanStatus;
  cost?: number;
  iterations?: number;
  solveSeconds?: number;
}

export interface HedgeSummary extends PlanSummary {
  expectedCost?: number;
  totalSeconds?: number;
  scenarios: number;
  horizon: { start: string; months: number };
  prices?: { id: string; marginalCost?: number }[];
}

export interface Run {
  id: string;
  name?: string;
  submittedBy?: string;
  caseId: string;
  caseVersion?: number;
  labels?: Record<string, string>;
  state: RunState;
  plan?: PlanSummary;
  reason?: string;
  problems?: Problem[];
  acceptedAt: string;
  ensemble?: {
    kind: `ENSEMBLE_KIND_${"STUDY" | "BACKTEST"}`;
    members: number;
    endedMembers?: number;
    failedMembers?: number;
    policyCount?: number;
  };
  hedge?: { summary?: HedgeSummary; endingPlans?: { ended: number; total: number } };
  origin?: Origin;
  replan?: { notes?: string[]; warnings?: string[] };
}

export interface Progress {
  iteration: number;
  primalInfeasibility?: number;
  dualInfeasibility?: number;
  barrier?: number;
}

export interface Schedule {
  definition: {
    name: string;
    caseId: string;
    cron: string;
    timeZone: string;
    replanOnData?: boolean;
    hedge?: HedgeSettings;
  };
  paused?: boolean;
  nextAt?: string;
  lastRun?: Run;
  delay?: { since: string; cause: string };
  dataRefusal?: string;
}

export interface Queue {
  waitingRuns?: number;
  solvers?: { name: string; version: string; threads: number; runIds?: string[]; startedAt: string }[];
}

export const isUnderWay = ({ state }: Run): boolean =>
  state === "RUN_STATE_ACCEPTED" || state === "RUN_STATE_QUEUED" || state === "RUN_STATE_SOLVING";
