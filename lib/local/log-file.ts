import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname } from "node:path";

/** Bounds the disk that a program's log takes: this file and the one before it. */
const LARGEST_BYTES = 20 * 2 ** 20;

/** Returns what appends a line to the file. A full file becomes PATH.1, in place of the one before. */
export function logFile(path: string, largestBytes = LARGEST_BYTES): (line: string) => void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  let bytes = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return (line) => {
    try {
      if (bytes >= largestBytes) {
        bytes = 0;
        renameSync(path, `${path}.1`);
      }
      appendFileSync(path, `${line}\n`, { mode: 0o600 });
      bytes += Buffer.byteLength(line) + 1;
    } catch {
      // A log that cannot be written must not stop the services.
    }
  };
}
