import type { BlobReference } from "../blobs.js";
import { blobReferences } from "../references.js";
import { hasEnded, type RunDocument } from "../run-document.js";
import type { Stored } from "./file.js";

/** Something that a document is of no use without. */
export type Need = { name: string } & (
  | { kind: "blob"; blob: BlobReference }
  /** Without a version, any will do. */
  | { kind: "case"; caseId: string; version?: number }
  | { kind: "batches"; members: number }
);

export const blobName = (key: string) => `blob ${key}`;
export const caseName = (caseId: string, version?: number) =>
  version ? `version ${version} of case ${caseId}` : `case ${caseId}`;

/** Tells a document from all others. Runs refer to a case by its id and version. */
export function nameOf(collection: string, { _id, caseId, version }: Partial<Stored>): string {
  return collection === "cases" ? caseName(caseId, version) : `${collection}/${_id}`;
}

/** The one statement of what refers to what, for both the writer of a backup and its check. */
export function needsOf(collection: string, document: Stored): Need[] {
  const needs: Need[] = blobReferences(document).map((blob) => ({ kind: "blob", name: blobName(blob.key), blob }));
  const needCase = (caseId: string, version?: number) =>
    needs.push({ kind: "case", name: caseName(caseId, version), caseId, version });
  if (collection === "schedules") needCase(document.definition?.caseId);
  // A feed with no figures may hold only the refusal of data for an unknown case.
  if (collection === "feeds" && document.content) needCase(document._id);
  if (collection === "runs") {
    const run = document as RunDocument;
    needCase(run.caseId, run.caseVersion);
    // Before it is queued its batches are still being made, and once it has ended its result holds them all.
    if (run.ensemble && run.model && !hasEnded(run)) {
      needs.push({ kind: "batches", name: "some of its batches", members: run.ensemble.members });
    }
  }
  return needs;
}
