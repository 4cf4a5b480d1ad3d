import type { BlobReference } from "./blobs.js";

/** The blobs that a document of any collection names. They are found by shape, so a new field cannot be forgotten. */
export function blobReferences(document: unknown): BlobReference[] {
  if (typeof document !== "object" || document === null || ArrayBuffer.isView(document)) return [];
  return isReference(document) ? [document] : Object.values(document).flatMap(blobReferences);
}

function isReference(value: object): value is BlobReference {
  const { sha256, key, chunks } = value as Record<string, unknown>;
  return typeof sha256 === "string" && typeof key === "string" && typeof chunks === "number";
}
