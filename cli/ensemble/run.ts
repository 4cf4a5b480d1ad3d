import type { Case } from "../../lib/case/case.js";
import { withOrigin } from "../../lib/formats/loading/origin.js";
import type { Origin } from "../../lib/plan/origin.js";
import { checkOrder, type Ensemble, type Member, type Order, policiesOf, sizeOf } from "../../lib/planning/ensemble.js";
import { runOrder } from "../../lib/threads/runners.js";
import type { InputFlags } from "../arguments.js";
import type { CaseSource } from "../case-source.js";
import { abortOnInterrupt } from "../interrupt.js";
import { printNotes } from "../output.js";
import { writeReport } from "../report-output.js";
import { count, figure } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { Checkpoint } from "./checkpoint.js";
import type { EnsembleFlags } from "./flags.js";
import { concludeEnsemble } from "./output.js";
import { ensembleProgress } from "./progress.js";

const tell = (line: string) => print(process.stderr, [line]);

/** Runs a study or a backtest of a valid case, in threads or on the services, and concludes it. */
export async function carryOut(
  input: Case,
  order: Order,
  origin: Origin,
  flags: EnsembleFlags & InputFlags,
  stored?: CaseSource["stored"],
): Promise<void> {
  const { server, threads, out, report } = flags;
  const conclude = async (result: Ensemble) => {
    await concludeEnsemble(result, out);
    if (report) await writeReport(result, report, flags, out === "-" ? process.stderr : process.stdout);
    printNotes(origin.notes, flags);
  };
  if (server !== undefined) {
    const { runOnFleet } = await import("../remote/fleet.js");
    const result = await runOnFleet({ input, origin, stored }, order, { ...flags, server });
    return result && conclude(result);
  }
  checkOrder(input, order);
  const checkpoint = await Checkpoint.beside([out, report], input, order, tell);
  const result = await runHere(input, order, threads, checkpoint);
  if (!result) return;
  await conclude(withOrigin(result, origin, order.options));
  await checkpoint?.discard();
}

/** Shows progress, and keeps members as they end. There is no result if it is interrupted. */
async function runHere(input: Case, order: Order, threads?: number, checkpoint?: Checkpoint) {
  const signal = abortOnInterrupt();
  const noun = order.kind === "study" ? "scenario" : "year";
  const finished = checkpoint?.members ?? [];
  const share = (members: readonly Member[]) => `${figure(members.length)} of ${count(sizeOf(order), noun)}`;
  if (checkpoint?.otherLines.length)
    tell(
      `Not using ${count(checkpoint.otherLines.length, "result")} in ${checkpoint.path}: the case, options, ${noun}s or version differ.`,
    );
  if (finished.length > 0) tell(`Resuming with ${share(finished)} from ${checkpoint?.path}.`);
  if (!checkpoint && policiesOf(order)) tell("Without --out FILE, an interruption loses the finished years.");

  const { close, onEnded, ...listeners } = ensembleProgress(process.stderr, order, finished.length);
  const onFinished = (member: Member) => {
    checkpoint?.keep(member);
    onEnded(member);
  };
  const result = await runOrder(input, order, { threads, signal, finished, onFinished, ...listeners })
    .catch((error) => (signal.aborted ? undefined : Promise.reject(error)))
    .finally(close);
  if (result) return result;
  tell(`Interrupted: no ${order.kind} was written.`);
  if (checkpoint?.members.length)
    tell(`Kept ${share(checkpoint.members)} in ${checkpoint.path}. Give the same command again to run the rest.`);
}
