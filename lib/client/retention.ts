import { type ApplyRetentionResponse, RetentionServiceService } from "../contracts/generated/jusante/v1/retention.js";
import type { Run } from "../contracts/generated/jusante/v1/run.js";
import { type Connection, connect, type Target } from "../platform/grpc/client.js";
import { type Calls, given } from "./calls.js";

/** The first pass over years of runs is long. */
export const RETENTION_SECONDS = 3600;

/** Deleting runs and cases, and keeping runs from it. */
export class RetentionClient {
  private readonly retention: Connection<typeof RetentionServiceService>;

  constructor(
    target: Target,
    private readonly calls: Calls,
  ) {
    this.retention = connect(RetentionServiceService, target);
  }

  /** @returns the run as it was. */
  async deleteRun(runId: string): Promise<Run> {
    return given((await this.calls.once(() => this.retention.deleteRun({ runId }))).run);
  }

  async pinRun(runId: string): Promise<Run> {
    return given((await this.calls.throughOutages(() => this.retention.pinRun({ runId }))).run);
  }

  async unpinRun(runId: string): Promise<Run> {
    return given((await this.calls.throughOutages(() => this.retention.unpinRun({ runId }))).run);
  }

  /** Every version, unless one is named. @returns those that were deleted. */
  async deleteCase(caseId: string, version?: number): Promise<number[]> {
    const options = { timeoutSeconds: RETENTION_SECONDS };
    return (await this.calls.once(() => this.retention.deleteCase({ caseId, version }, options))).versions;
  }

  /** With no `days`, applies the services' own rule. */
  apply({ days, dryRun = false }: { days?: number; dryRun?: boolean } = {}): Promise<ApplyRetentionResponse> {
    const options = { timeoutSeconds: RETENTION_SECONDS };
    return this.calls.once(() => this.retention.applyRetention({ days, dryRun }, options));
  }

  close(): void {
    this.retention.close();
  }
}
