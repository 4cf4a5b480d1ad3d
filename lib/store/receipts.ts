import { createHash } from "node:crypto";

/** A repeat comes soon after its write, so a document need only know its latest ones. */
export const KEPT_RECEIPTS = 100;

/** Stored in the same change as the write that it stands for, so that a repeat of that write is known for one. */
export interface Receipt {
  id: string;
  /** The version, revision or replan that the write was answered with. */
  number: number;
}

export interface Receipted {
  receipts?: Receipt[];
}

/** The same for a write and its repeats. The same key with another request is another write. */
export function receiptIdOf(idempotencyKey: string, ...request: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of [idempotencyKey, ...request]) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

export function answerTo({ receipts }: Receipted, receiptId: string | undefined): number | undefined {
  return receipts?.find(({ id }) => id === receiptId)?.number;
}

/** The part of an update that keeps a receipt. */
export function keeping(id: string | undefined, number: number) {
  return id === undefined ? {} : { $push: { receipts: { $each: [{ id, number }], $slice: -KEPT_RECEIPTS } } };
}
