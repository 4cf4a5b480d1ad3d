import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { placeOf } from "../case/validation/fault.js";
import { validateCase } from "../case/validation/validation.js";
import { readAtMost } from "./files/files.js";
import { parseJson } from "./files/json.js";
import { decodeText } from "./files/text.js";

const MAX_MEBIBYTES = 64;
const MAX_BYTES = MAX_MEBIBYTES * 2 ** 20;

/**
 * Reads and validates a case file.
 * @throws {InputError} if the file cannot be read or is not a valid case.
 */
export async function readCase(path: string): Promise<Case> {
  return parseCase(await readAtMost(path, MAX_BYTES + 1));
}

/**
 * Parses and validates a case from JSON text, or from its bytes in UTF-8 or UTF-16.
 * @throws {InputError} with every problem found, each with its place and cause.
 */
export function parseCase(content: Uint8Array | string): Case {
  if (Buffer.byteLength(content) > MAX_BYTES) {
    throw new InputError([{ place: "file", cause: `its size is over the limit of ${MAX_MEBIBYTES} MiB` }]);
  }
  const { value, repeatedFields } = parseJson(decodeText(content));
  const problems = repeatedFields.map(({ path, cause }) => ({ place: placeOf(value, path), cause }));
  let valid: Case;
  try {
    valid = validateCase(value);
  } catch (error) {
    throw error instanceof InputError ? new InputError([...problems, ...error.problems]) : error;
  }
  if (problems.length > 0) throw new InputError(problems);
  return valid;
}
