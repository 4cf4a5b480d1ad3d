import type { Case } from "../lib/case/case.js";
import { InputError } from "../lib/case/input-error.js";
import { withOrigin } from "../lib/formats/loading/origin.js";
import type { Origin } from "../lib/plan/origin.js";
import { checkOrder, type Order, sizeOf } from "../lib/planning/ensemble.js";
import { runOrder } from "../lib/threads/runners.js";
import type { InputFlags } from "./arguments.js";
import type { EnsembleFlags } from "./ensemble-flags.js";
import { concludeEnsemble } from "./ensemble-output.js";
import { abortOnInterrupt } from "./interrupt.js";
import { printNotes } from "./output.js";
import { count } from "./terminal/format.js";
import { print } from "./terminal/print.js";
import { progressBar } from "./terminal/progress.js";

/** Runs a study or a backtest of a valid case, in threads or on the services, and concludes it. */
export async function carryOut(
  input: Case,
  order: Order,
  origin: Origin,
  flags: EnsembleFlags & InputFlags,
): Promise<void> {
  const { server, tls, threads, out } = flags;
  if (server !== undefined) {
    checkOrder(input, order);
    const { runOnFleet } = await import("./remote/fleet.js");
    await runOnFleet(input, order, origin, { server, tls, out });
    return printNotes(origin.notes, flags);
  }
  if (tls) throw new InputError([{ place: "--tls", cause: "needs --server" }]);
  const signal = abortOnInterrupt();
  const noun = order.kind === "study" ? "scenario" : "year";
  // The bar is drawn on a terminal alone, and a log would stay empty through a long run.
  if (!process.stderr.isTTY) print(process.stderr, [`Planning ${count(sizeOf(order), noun)}.`]);
  const bar = progressBar(process.stderr, noun);
  bar.show(0, sizeOf(order));
  const result = await runOrder(input, order, { threads, signal, onMember: bar.show })
    .catch((error) => (signal.aborted ? undefined : Promise.reject(error)))
    .finally(bar.close);
  if (!result) return print(process.stderr, [`Interrupted: no ${order.kind} was written.`]);
  await concludeEnsemble(withOrigin(result, origin, order.options), out);
  printNotes(origin.notes, flags);
}
