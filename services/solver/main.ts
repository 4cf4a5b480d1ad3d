import { AssemblyServiceService } from "../../lib/contracts/generated/jusante/internal/v1/assembly.js";
import { AttemptServiceService } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import { BatchServiceService } from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import { ModelAssembled } from "../../lib/contracts/generated/jusante/v1/events.js";
import { machineMemory } from "../../lib/optimise/tree-size.js";
import { runService } from "../../lib/platform/service.js";
import { answerDiscovery } from "../../lib/platform/solver-discovery.js";
import { attemptRun } from "./attempt.js";
import { BatchSolver } from "./batch.js";
import { Capacity } from "./capacity.js";
import { IDENTITY } from "./solver.js";
import { WorkerPool } from "./worker-pool.js";

await runService("solver", async (service) => {
  const { config, log } = service;
  const results = service.connect(AttemptServiceService, config.resultsAddress);
  const batches = service.connect(BatchServiceService, config.resultsAddress);
  const assembly = service.connect(AssemblyServiceService, config.assemblyAddress);
  const capacity = new Capacity(config.solverThreads, Math.min(config.solverMemoryBytes, machineMemory()), (need) =>
    log.info({ runId: need.runId, bytes: need.bytes }, "waiting for memory"),
  );
  const pool = new WorkerPool(capacity);
  service.onStop(() => pool.close());

  // Half of the time to stop is for finishing the job in hand, and half for handing it back.
  const outOfTime = new AbortController();
  service.stopping.addEventListener("abort", () => setTimeout(() => outOfTime.abort(), 500 * config.stopSeconds));

  const bus = await service.bus();
  const solver = { results, batches, assembly, pool, bus, log, outOfTime: outOfTime.signal };
  const batchSolver = new BatchSolver(solver);
  const work = (event: ModelAssembled) =>
    capacity.hold(event.runId, () => (event.turn ? batchSolver.takeTurn(event) : attemptRun(event.runId, solver)));
  answerDiscovery(bus, () => ({
    name: IDENTITY.solver,
    version: IDENTITY.solverVersion,
    threads: config.solverThreads,
    runIds: capacity.runIds,
    startedAt: new Date(performance.timeOrigin),
  }));
  bus.consume("jusante.model.assembled", ModelAssembled, work, {
    concurrency: config.solverThreads,
    hasRoom: () => capacity.hasRoom,
  });
});
