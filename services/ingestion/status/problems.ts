import type { Findings, GetStatusResponse, StatusProblem } from "../../../lib/contracts/generated/jusante/v1/status.js";

/** The alert rules in deploy/monitoring have the same limits. */
const LONGEST_WAIT_SECONDS = 1800;
const LONGEST_UNPUBLISHED_SECONDS = 60;
/** A disk is low when it is under both: a share would cry wolf on a large disk, and an amount on a small one. */
const LEAST_FREE = { share: 0.1, bytes: 5 * 2 ** 30 };

/** What someone has to attend to, with the likelier causes of the others first. */
export function problemsOf(status: Omit<GetStatusResponse, "problems">): StatusProblem[] {
  const { store, bus, services, solvers, queue, events, disk } = status;
  const problems: StatusProblem[] = [];
  const add = (kind: string, message: string) => problems.push({ kind, message });
  const addEach = (kind: string, subject: string, { count = 0, first }: Findings = { first: [] }) => {
    for (const { name, cause } of first) add(kind, `${subject} ${name}: ${cause}`);
    if (count > first.length) add(kind, `And ${count - first.length} more of this kind`);
  };

  const { freeBytes = Infinity, sizeBytes = 0 } = disk ?? {};
  if (freeBytes < Math.min(LEAST_FREE.share * sizeBytes, LEAST_FREE.bytes)) {
    add("DiskLow", `MongoDB's disk has ${Math.floor(freeBytes / 2 ** 20)} MiB free`);
  }
  if (!store?.up) add("StoreDown", `The store (MongoDB) is down: ${store?.cause}`);
  if (!bus?.up) add("BusDown", `The bus (NATS) is down: ${bus?.cause}`);
  for (const { name, up, cause } of services) if (!up) add("ServiceDown", `The ${name} service is down: ${cause}`);
  if (solvers?.threads === 0) add("NoSolver", "No solver is running");
  const [waited, unpublishedFor] = [queue?.oldestSeconds ?? 0, events?.oldestSeconds ?? 0];
  if (waited > LONGEST_WAIT_SECONDS) {
    add("RunWaiting", `Run ${queue?.oldestRunId} has waited for ${Math.floor(waited / 60)} min`);
  }
  if (unpublishedFor > LONGEST_UNPUBLISHED_SECONDS) {
    add("EventsUnpublished", `A run that ended ${Math.floor(unpublishedFor / 60)} min ago still has no event`);
  }
  addEach("ReplanMissed", "Schedule", status.missedReplans);
  addEach("DataRefused", "Data was refused for case", status.refusedData);
  return problems;
}
