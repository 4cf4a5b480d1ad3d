import { availableParallelism } from "node:os";
import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import {
  failedMembers,
  type Member,
  nameOf,
  namesOf,
  type Order,
  splitOrder,
  type YearListener,
} from "../planning/ensemble.js";

export interface ThreadOptions {
  /** At most this many, and never more than the machine has cores, which is the default. */
  readonly threads?: number;
  /** Called as each member ends. */
  readonly onMember?: (done: number, total: number) => void;
  /** Aborting stops the threads at once, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Lets a long study or backtest go on from where an earlier one stopped. */
export interface ResumeOptions<Result> {
  /** Called with each member as it ends, well or not. The run waits for it, and rejects if it does. */
  readonly onFinished?: (member: Result) => unknown;
  /**
   * Members from an earlier run of the same case with the same options, which is not checked. Their years or scenarios
   * are not run again, and those that are not asked for are ignored.
   */
  readonly finished?: readonly Result[];
}

export interface OrderOptions extends ThreadOptions, ResumeOptions<Member> {
  readonly onMonth?: YearListener;
}

export function checkThreads(threads = 1): void {
  if (!(Number.isInteger(threads) && threads > 0))
    throw new InputError([{ place: "threads", cause: "must be a whole number above 0" }]);
}

/**
 * Solves an order's members and returns them in its order. One that throws, or crashes its thread, counts as failed.
 */
export async function inThreads(input: Case, order: Order, options: OrderOptions): Promise<Member[]> {
  const { threads = availableParallelism(), finished = [], onFinished, onMember, onMonth, signal } = options;
  checkThreads(threads);
  const names = namesOf(order);
  const members = new Map(finished.map((member) => [nameOf(member), member]));
  const inOrder = () => names.flatMap((name) => members.get(name) ?? []);
  const tasks = splitOrder(order, 1).filter((_, index) => !members.has(names[index]));
  const { Piscina } = await import("piscina");
  signal?.throwIfAborted();
  if (tasks.length === 0) return inOrder();
  const size = Math.min(threads, availableParallelism(), tasks.length);
  const pool = new Piscina({
    filename: new URL("./member-thread.js", import.meta.url).href,
    workerData: input,
    minThreads: size,
    maxThreads: size,
  });
  let [taken, done] = [0, names.length - tasks.length];
  let isOver = false;
  // One task in flight for each thread: nothing waits in the pool, so an abort has nothing to drain.
  const feed = async () => {
    while (taken < tasks.length) {
      const task = tasks[taken++];
      const [member]: Member[] = await pool
        .run(task, { name: "members", signal })
        .catch((error) => failedMembers(task, error instanceof Error ? error.message : String(error)));
      signal?.throwIfAborted();
      if (isOver) return;
      members.set(nameOf(member), member);
      await onFinished?.(member);
      // Another thread's listener may have aborted meanwhile.
      signal?.throwIfAborted();
      done++;
      onMember?.(done, names.length);
    }
  };
  try {
    // A thread that cannot start fails no task of its own: without this, they would all wait for ever.
    const broken = new Promise<never>((_, reject) => {
      pool.on("error", reject).on("message", (progress: Parameters<YearListener>) => {
        try {
          // A thread's last message may arrive after its result.
          if (!isOver && !members.has(progress[0])) onMonth?.(...progress);
        } catch (error) {
          reject(error);
        }
      });
    });
    await Promise.race([broken, Promise.all(Array.from({ length: size }, feed))]);
    return inOrder();
  } finally {
    isOver = true;
    await pool.destroy();
  }
}
