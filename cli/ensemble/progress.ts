import {
  hasFailed,
  type Member,
  nameOf,
  type Order,
  policiesOf,
  sizeOf,
  type YearListener,
} from "../../lib/planning/ensemble.js";
import { count, figure } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { canRedraw, progressBar, redrawnLine } from "../terminal/progress.js";

/** Shows that a run of hours is alive, without filling its log. */
const LOG_MILLISECONDS = 15_000;

interface EnsembleProgress {
  onMember?(done: number, total: number): void;
  onMonth?: YearListener;
  onEnded(member: Member): void;
  close(): void;
}

/** @param resumed How many members were finished before this run. */
export function ensembleProgress(stream: NodeJS.WriteStream, order: Order, resumed: number): EnsembleProgress {
  const noun = order.kind === "study" ? "scenario" : "year";
  const [policies, left] = [policiesOf(order), sizeOf(order) - resumed];
  // The bar is drawn on a terminal alone, and a log would stay empty through a long run.
  if (policies || !stream.isTTY) print(stream, [`Planning ${count(left, noun)}.`]);
  if (policies) return monthlyProgress(stream, policies, sizeOf(order), resumed);
  const bar = progressBar(stream, noun);
  if (left > 0) bar.show(0, left);
  return { onMember: (done) => bar.show(done - resumed, left), onEnded() {}, close: bar.close };
}

/** A line for each year that ends, and between them the month that each running year has reached. */
function monthlyProgress(
  stream: NodeJS.WriteStream,
  policies: readonly string[],
  years: number,
  resumed: number,
): EnsembleProgress {
  const { draw, close } = redrawnLine(stream);
  const running = new Map<number | string, string>();
  const started = performance.now();
  let loggedAt = Number.NEGATIVE_INFINITY;
  let ended = resumed;
  const overall = () => `${figure(ended)} of ${count(years, "year")} after ${duration(performance.now() - started)}`;
  return {
    onMonth(year, done, total) {
      const months = total / policies.length;
      const policy = Math.floor((done - 1) / months);
      running.set(year, `${year}: ${policies[policy]}, month ${done - policy * months} of ${months}`);
      const line = [overall(), ...running.values()].join("; ");
      if (canRedraw(stream)) return draw(line);
      if (performance.now() - loggedAt < LOG_MILLISECONDS) return;
      loggedAt = performance.now();
      print(stream, [line]);
    },
    onEnded(member) {
      running.delete(nameOf(member));
      ended++;
      close();
      print(stream, [`${nameOf(member)} ${hasFailed(member) ? "failed" : "finished"}: ${overall()}`]);
    },
    close,
  };
}

function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 120 ? `${seconds} s` : `${figure(seconds / 60)} min`;
}
