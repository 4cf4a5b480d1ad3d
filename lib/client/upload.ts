import { basename, resolve } from "node:path";
import type {
  LoadOptions as LoadOptionsMessage,
  UploadCaseRequest,
} from "../contracts/generated/jusante/v1/ingestion.js";
import { loadOptionsToMessage } from "../contracts/load-options.js";
import { PART_BYTES } from "../contracts/parts.js";
import { isFolder } from "../formats/files/files.js";
import { type LoadOptions, readSource, resolveOptions } from "../formats/loading/options.js";
import type { NamedBytes } from "../formats/tables/sheet.js";

/** The messages that carry a file, or a folder as a zip. */
export async function uploadRequests(path: string, caseId: string, given: LoadOptions): Promise<UploadCaseRequest[]> {
  const options = loadOptionsToMessage(await resolveOptions(given));
  const bytes = (await isFolder(path)) ? await zipFolder(path) : (await readSource(path)).bytes;
  return uploadMessages({ name: basename(resolve(path)), bytes }, caseId, options);
}

export function uploadMessages(
  { name, bytes }: NamedBytes,
  caseId: string,
  options: LoadOptionsMessage,
): UploadCaseRequest[] {
  const requests: UploadCaseRequest[] = [{ header: { caseId, fileName: name, byteCount: bytes.length, options } }];
  for (let start = 0; start < bytes.length; start += PART_BYTES) {
    requests.push({ chunk: Buffer.from(bytes.subarray(start, start + PART_BYTES)) });
  }
  return requests;
}

async function zipFolder(path: string): Promise<Uint8Array> {
  const [{ zipSync }, { readFolder }] = await Promise.all([import("fflate"), import("../formats/files/file-set.js")]);
  return zipSync(Object.fromEntries(await readFolder(path)), { level: 1 });
}
