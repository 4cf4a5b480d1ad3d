/** A healthy server answers in milliseconds, and a probe or a scrape waits five seconds or more. */
export const PATIENCE_SECONDS = 3;
/** Time for a status that has had to wait out its patience, within the ten seconds that Prometheus gives a scrape. */
export const STATUS_CALL = { timeoutSeconds: 8 };
/** A read that is lost for good must not hide a recovery. */
const LONGEST_SHARED_SECONDS = 30;

/**
 * Makes a read safe to repeat against a frozen server: each call fails after `PATIENCE_SECONDS`, and calls share the
 * read that is still under way, so that they do not pile up.
 */
export function bounded<Value>(read: () => Promise<Value>): () => Promise<Value> {
  let latest: { value: Promise<Value>; sharedUntil: number } | undefined;
  return () => {
    if (!latest || performance.now() > latest.sharedUntil) {
      const started = { value: read(), sharedUntil: performance.now() + 1000 * LONGEST_SHARED_SECONDS };
      const end = () => Object.assign(started, { sharedUntil: -1 });
      started.value.then(end, end);
      latest = started;
    }
    const { value } = latest;
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`no answer in ${PATIENCE_SECONDS} s`));
      const timer = setTimeout(giveUp, 1000 * PATIENCE_SECONDS);
      value.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  };
}
