import { say } from "./words.js";

/** After this, the same request is more likely the next day's than a second try. */
const REMEMBERED_HOURS = 12;

/** A request that failed, and may have been stored all the same. */
export class UnknownOutcome extends Error {
  constructor() {
    super(say("maybeStored"));
  }
}

/**
 * Sends writes under a key that the tab keeps until they succeed, even through a reload. The same request then goes
 * under the same key, and takes effect once.
 */
export async function writeOnce<Reply>(request: unknown[], write: (key: string) => Promise<Reply>): Promise<Reply> {
  const name = `unanswered ${JSON.stringify(request, describe)}`;
  const kept = sessionStorage.getItem(name) ?? "";
  const earlier = Date.now() - Number.parseInt(kept, 10) < REMEMBERED_HOURS * 3_600_000 ? kept : undefined;
  // `randomUUID` is missing from a page that is served without TLS.
  const key = earlier ?? [Date.now(), ...crypto.getRandomValues(new Uint32Array(4))].join("-");
  sessionStorage.setItem(name, key);
  try {
    const reply = await write(key);
    sessionStorage.removeItem(name);
    return reply;
  } catch (error) {
    const isTaken = Object(error).reply?.code === "ALREADY_EXISTS";
    if (isTaken || !(earlier || error instanceof UnknownOutcome)) sessionStorage.removeItem(name);
    throw error;
  }
}

function describe(_: string, value: unknown): unknown {
  if (value instanceof FormData) return [...value];
  return value instanceof File ? [value.name, value.size] : value;
}
