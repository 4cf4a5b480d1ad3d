import { Worker } from "node:worker_threads";
import type { Case } from "../case/case.js";
import type { PhaseListener } from "../optimise/run.js";
import { computeEnding } from "../planning/hedge/ending.js";
import { hedgeValid } from "../planning/hedge/hedge.js";
import type { HedgeOptions } from "../planning/hedge/options.js";
import type { Hedge } from "../planning/hedge/result.js";
import { type Valuation, type Valuer, valueUntaken } from "../planning/hedge/valuation.js";

/** Hedges a valid case on this thread and `threads − 1` others. */
export function hedgeInThreads(
  input: Case,
  options: HedgeOptions & { readonly threads: number },
  onPhase?: PhaseListener,
): Promise<Hedge> {
  return hedgeValid(input, options, onPhase, async (far, months, scenarios, valuing) => {
    const file = new URL("./valuation-thread.js", import.meta.url);
    const helpers = Array.from({ length: options.threads - 1 }, () => new Worker(file, { execArgv: [] }));
    try {
      return await computeEnding(far, months, scenarios, valuing, valuerWith(helpers));
    } finally {
      await Promise.all(helpers.map((helper) => helper.terminate()));
    }
  });
}

/** This thread makes plans too, which has the solver's code compiled by the time that the tree needs it. */
function valuerWith(helpers: readonly Worker[]): Valuer {
  const broken = new AbortController();
  for (const helper of helpers) helper.on("error", (error) => broken.abort(error));

  return async (later, all, options) => {
    const signal = AbortSignal.any(options.signal ? [options.signal, broken.signal] : [broken.signal]);
    const work = { later, all, taken: new Int32Array(new SharedArrayBuffer(4)) };
    const valuations: Valuation[] = [];
    let done = 0;
    let end = () => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const keep = (index: number, valuation: Valuation) => {
      if (signal.aborted) return;
      valuations[index] = valuation;
      done++;
      try {
        options.onMember?.(done, all.length);
      } catch (error) {
        broken.abort(error);
      }
      if (done === all.length) end();
    };
    const onMessage = (valued: Parameters<typeof keep>) => keep(...valued);
    signal.addEventListener("abort", end);
    for (const helper of helpers) helper.on("message", onMessage).postMessage(work);
    try {
      await valueUntaken(work, keep, signal);
      if (done < all.length && !signal.aborted) await ended;
      signal.throwIfAborted();
      return valuations;
    } finally {
      for (const helper of helpers) helper.off("message", onMessage);
    }
  };
}
