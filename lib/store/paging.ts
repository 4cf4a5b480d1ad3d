import { randomBytes } from "node:crypto";
import type { Collection, Filter } from "mongodb";
import { InputError } from "../case/input-error.js";
import { readable, type Versioned } from "./format.js";

/** About a screenful, for a request that names no size. */
const USUAL_PAGE_SIZE = 50;
/** Keeps a page of runs with the longest labels under gRPC's 4 MB. */
const LARGEST_PAGE_SIZE = 200;
const ID = /^[0-9a-f]{24}$/;

export interface PageRequest {
  readonly pageSize: number;
  readonly pageToken: string;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly nextPageToken: string;
}

let lastTick = 0;

/** Sorts by time of creation: to the millisecond between processes, and strictly within one. */
export function newId(): string {
  lastTick = Math.max(Date.now() * 256, lastTick + 1);
  return lastTick.toString(16).padStart(14, "0") + randomBytes(5).toString("hex");
}

/** Newest first. A page starts after an id, not at an offset, so new documents shift nothing. */
export async function readPage<Item extends Versioned & { _id: string }>(
  collection: Collection<Item>,
  filter: Filter<Item>,
  { pageSize, pageToken }: PageRequest,
  projection: Record<string, 0> = {},
): Promise<Page<Item>> {
  if (pageToken && !ID.test(pageToken)) {
    throw new InputError([{ place: "pageToken", cause: "is not the token of an earlier page" }]);
  }
  const size = Math.min(pageSize || USUAL_PAGE_SIZE, LARGEST_PAGE_SIZE);
  const after = pageToken ? { _id: { $lt: pageToken } } : {};
  const found = await collection
    .find<Item>({ ...filter, ...after }, { projection, sort: { _id: -1 }, limit: size + 1 })
    .toArray();
  return { items: found.slice(0, size).map(readable), nextPageToken: found.length > size ? found[size - 1]._id : "" };
}
