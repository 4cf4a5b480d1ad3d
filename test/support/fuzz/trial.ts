import { InputError } from "../../../lib/case/input-error.js";
import { Random } from "../random.js";
import { damage } from "./damage.js";

/** A sound file, and the way from its bytes to a result. */
export interface Target {
  readonly name: string;
  readonly bytes: Uint8Array;
  read(bytes: Uint8Array): unknown;
}

/** What a figure that was never checked leaves in a message. */
const UNCHECKED = /\bundefined\b|Infinity|∞/;

export const damagedFile = ({ bytes }: Target, seed: number): Uint8Array => damage(bytes, new Random(seed));

/** Whether the file was read or refused. Any other outcome is thrown. */
export async function outcomeOf(target: Target, bytes: Uint8Array): Promise<"read" | "refused"> {
  try {
    const { notes, warnings } = Object(await target.read(bytes));
    const remarks = JSON.stringify([notes, warnings]);
    if (UNCHECKED.test(remarks)) throw new Error(`a note holds an unchecked figure: ${remarks.slice(0, 1000)}`);
    return "read";
  } catch (error) {
    const isClear =
      error instanceof InputError && error.problems.length > 0 && error.problems.every(({ cause }) => cause);
    if (isClear) return "refused";
    throw error;
  }
}
