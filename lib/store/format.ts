import { status } from "@grpc/grpc-js";
import { MongoServerError } from "mongodb";
import { RpcError } from "../platform/grpc/rpc-error.js";

const FORMAT_VERSION = 1;

/** What every stored document carries. */
export interface Versioned {
  formatVersion: number;
}

/** Part of the filter of every update, so that no release changes a document that it cannot read. */
export const THIS_FORMAT = { formatVersion: FORMAT_VERSION } as const;

/** Stored data that this release cannot use. Trying again will not help. */
export class UnreadableError extends RpcError {
  constructor(details: string) {
    super(status.FAILED_PRECONDITION, details);
  }
}

export function readable<Document extends Versioned>(document: Document): Document {
  if (document.formatVersion === FORMAT_VERSION) return document;
  throw new UnreadableError(
    `a stored document has format version ${document.formatVersion}, and this Jusante reads version ${FORMAT_VERSION}; upgrade Jusante`,
  );
}

/** How every collection is opened, whatever the URL says. */
export const DURABLE = {
  // Acknowledged only once it would survive a crash. With no time limit, it waits for ever for a majority that is gone.
  writeConcern: { w: "majority", journal: true, wtimeoutMS: 10_000 },
  // A secondary may not yet have what another service has just announced.
  readPreference: "primary",
  ignoreUndefined: true,
} as const;
/** For writes whose loss costs only a repetition. */
export const REPEATABLE = { writeConcern: { w: 1, journal: false } } as const;

export function isDuplicateKey(error: unknown): boolean {
  return error instanceof MongoServerError && error.code === 11000;
}
