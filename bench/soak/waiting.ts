import { setTimeout as sleep } from "node:timers/promises";

/** Only catches a hang, so it is far above what any recovery takes. */
export const PATIENCE_SECONDS = 180;

/** Asks until the answer is truthy, and gives undefined if it never is. An error counts as "not yet". */
export async function poll<Answer>(
  ask: () => Answer | Promise<Answer>,
  signal: AbortSignal,
  seconds = PATIENCE_SECONDS,
): Promise<Answer | undefined> {
  const deadline = performance.now() + 1000 * seconds;
  while (performance.now() < deadline) {
    signal.throwIfAborted();
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch {}
    await sleep(250);
  }
  return undefined;
}

/** As `poll`, for what must happen. The error says what did not, and why the last try failed. */
export async function until<Answer>(what: string, ask: () => Answer | Promise<Answer>, signal: AbortSignal) {
  let cause = "";
  const noting = async () => {
    try {
      return await ask();
    } catch (error) {
      cause = ` (${error})`;
      return undefined;
    }
  };
  const answer = await poll(noting, signal);
  if (!answer) throw new Error(`waited ${PATIENCE_SECONDS} s for ${what}${cause}`);
  return answer;
}
