import type { Progress } from "../../lib/plan/plan.js";
import { count, figure } from "./format.js";
import { print } from "./print.js";

interface ProgressDisplay {
  show(progress: Progress): void;
  close(): void;
}

/** Looks live, without a write for each iteration of a fast solve. */
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\u001b[K";

const COLUMNS: [heading: string, width: number, cell: (progress: Progress) => string][] = [
  ["iter", 4, ({ iteration }) => String(iteration)],
  ["phase", 11, ({ phase }) => phase],
  ["objective", 14, ({ objective }) => objective.toExponential(7)],
  ["primal", 8, ({ primalInfeasibility }) => primalInfeasibility.toExponential(1)],
  ["dual", 8, ({ dualInfeasibility }) => dualInfeasibility.toExponential(1)],
  ["barrier", 8, ({ barrier }) => barrier.toExponential(1)],
  ["p.step", 6, ({ primalStep }) => primalStep.toFixed(3)],
  ["d.step", 6, ({ dualStep }) => dualStep.toFixed(3)],
  ["shift", 7, ({ hessianShift }) => (hessianShift === 0 ? "-" : hessianShift.toExponential(1))],
];

/** A row for each iteration, which suits a log as well as a terminal. */
export function iterationTable(stream: NodeJS.WriteStream): ProgressDisplay {
  print(stream, [COLUMNS.map(([heading, width]) => heading.padStart(width)).join(" ")]);
  return {
    show: (progress) => print(stream, [COLUMNS.map(([, width, cell]) => cell(progress).padStart(width)).join(" ")]),
    close: () => print(stream, [""]),
  };
}

export function statusLine(stream: NodeJS.WriteStream): ProgressDisplay {
  const { draw, close } = redrawnLine(stream);
  return {
    show({ iteration, phase, primalInfeasibility }) {
      const task = phase === "diagnosis" ? "Looking for limits that conflict" : "Solving";
      draw(`${task}: iteration ${iteration}, largest error ${primalInfeasibility.toExponential(1)}`);
    },
    close,
  };
}

/** How many of a study's or a backtest's members have ended. */
export function progressBar(stream: NodeJS.WriteStream, noun: string) {
  const { draw, close } = redrawnLine(stream);
  const started = performance.now();
  return {
    show(done: number, total: number): void {
      const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
      const secondsLeft = ((performance.now() - started) / 1000) * (total / done - 1);
      const estimate = done > 0 ? `, about ${figure(Math.ceil(secondsLeft))} s left` : "";
      draw(`[${bar}] ${figure(done)} of ${count(total, noun)}${estimate}`);
    },
    close,
  };
}

/** The plans that value the water left, if the run is a hedge that makes any, and then the run's own iterations. */
export function runProgress(stream: NodeJS.WriteStream, verbose = false) {
  let bar: ReturnType<typeof progressBar> | undefined;
  let display: ProgressDisplay | undefined;
  return {
    onMember(done: number, total: number): void {
      if (!bar) print(stream, [`Valuing the water left at the end, with ${count(total, "plan")}.`]);
      bar ??= progressBar(stream, "plan");
      bar.show(done, total);
    },
    onProgress(progress: Progress): void {
      if (!display) bar?.close();
      display ??= verbose ? iterationTable(stream) : statusLine(stream);
      display.show(progress);
    },
    close: () => (display ?? bar)?.close(),
  };
}

export const canRedraw = (stream: NodeJS.WriteStream): boolean => Boolean(stream.isTTY) && process.env.TERM !== "dumb";

/** One line that is redrawn on a terminal and then removed. Anywhere else, nothing. */
export function redrawnLine(stream: NodeJS.WriteStream): { draw(line: string): void; close(): void } {
  if (!canRedraw(stream)) return { draw() {}, close() {} };
  let drawnAt = Number.NEGATIVE_INFINITY;
  return {
    draw(line) {
      if (performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
      drawnAt = performance.now();
      // A line that wraps cannot be redrawn.
      stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    },
    close: () => void stream.write(CLEAR_LINE),
  };
}
