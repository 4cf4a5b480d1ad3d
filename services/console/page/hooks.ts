import { useEffect, useState } from "preact/hooks";

/** Feels live, while an open tab costs the services little. */
export const REFRESH_MILLISECONDS = 2000;

interface Loaded<Value> {
  value?: Value;
  error?: unknown;
}

/** Loads again whenever the key changes and, if live, every so often while the tab is in sight. */
export function useLoaded<Value>(key: string, load: () => Promise<Value>, { isLive = false } = {}): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  useEffect(() => {
    let isWanted = true;
    let timer: number | undefined;
    async function refresh() {
      if (!isLive || !document.hidden) {
        await load().then(
          (value) => isWanted && setLoaded({ value }),
          (error: unknown) => isWanted && setLoaded(({ value }) => ({ value, error })),
        );
      }
      if (isLive && isWanted) timer = setTimeout(refresh, REFRESH_MILLISECONDS);
    }
    refresh();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return loaded;
}

interface Action {
  isBusy: boolean;
  error: unknown;
  /** How many times it has succeeded. */
  count: number;
  perform(work: () => Promise<unknown>): Promise<void>;
}

export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>(undefined);
  const [count, setCount] = useState(0);
  async function perform(work: () => Promise<unknown>) {
    setBusy(true);
    setError(undefined);
    await work().then(() => setCount((before) => before + 1), setError);
    setBusy(false);
  }
  return { isBusy, error, count, perform };
}
