import { setTimeout } from "node:timers/promises";
import type { Condition } from "../../contracts/generated/jusante/v1/status.js";
import type { Log } from "../telemetry/log.js";
import { observeServer, type ServerName } from "../telemetry/status-gauges.js";
import { bounded } from "./bounded.js";

const PAUSE_MILLISECONDS = 3000;

export function downBecause(name: string, error: unknown): Condition {
  return { name, up: false, cause: error instanceof Error ? error.message : String(error) };
}

/** Whether a service can use the servers that it needs. */
export class Readiness {
  private readonly probes = new Map<ServerName, () => Promise<unknown>>();
  private readonly areUp = new Map<ServerName, boolean>();

  /** @param report is told after each check whether every server is up. */
  constructor(
    private readonly log: Log,
    private readonly report: (isReady: boolean) => void,
  ) {}

  /**
   * The server counts as down until it is reached.
   * @param probe fails if the server cannot be used.
   */
  async dependOn<Server>(name: ServerName, opening: Promise<Server>, probe: (server: Server) => Promise<unknown>) {
    observeServer(name, () => this.areUp.get(name) ?? false);
    const server = await opening;
    this.probes.set(
      name,
      bounded(() => probe(server)),
    );
    return server;
  }

  /** Asks the server now. */
  async check(name: ServerName): Promise<Condition> {
    const probing = this.probes.get(name)?.() ?? Promise.reject(new Error("not yet reached"));
    const condition = await probing.then(
      () => ({ name, up: true, cause: "" }),
      (error) => downBecause(name, error),
    );
    const wasUp = this.areUp.get(name) ?? true;
    if (wasUp && !condition.up) this.log.warn({ cause: condition.cause }, `the ${name} is down`);
    if (!wasUp && condition.up) this.log.info(`the ${name} is up again`);
    this.areUp.set(name, Boolean(condition.up));
    this.report([...this.areUp.values()].every(Boolean));
    return condition;
  }

  /** Checks every server once before it resolves, and then again and again until `stopping`. */
  async watch(stopping: AbortSignal): Promise<void> {
    const look = () => Promise.all([...this.probes.keys()].map((name) => this.check(name)));
    const keepLooking = async () => {
      while (await setTimeout(PAUSE_MILLISECONDS, true, { signal: stopping }).catch(() => false)) await look();
    };
    await look();
    void keepLooking();
  }
}
