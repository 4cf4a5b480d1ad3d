import { freePort as anyFreePort } from "../../../lib/local/ports.js";

const SHARES = 8;
const ownShare = Number(process.env.VITEST_POOL_ID ?? 0) % SHARES;

/** A port looks free until its server starts, and while it restarts, so each test worker keeps to its own share. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = await anyFreePort();
    if (port % SHARES === ownShare) return port;
  }
}
