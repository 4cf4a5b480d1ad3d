import { InputError } from "../../case/input-error.js";

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Any other encoding is refused, not guessed. */
export function decodeText(content: Uint8Array | string): string {
  return (typeof content === "string" ? content : decode(content)).replace(/^\uFEFF+/, "");
}

/** The place of an offset in a text, as an editor shows it. */
export function lineAndColumn(text: string, offset: number): string {
  let [line, lineStart] = [1, 0];
  for (const lineEnd of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = lineEnd.index + lineEnd[0].length;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** Puts a file's name before the place of each problem that `read` finds. */
export function withinFile<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ place, cause }) => ({ place: `${name}, ${place}`, cause })));
  }
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const place = lineAndColumn(text, text.indexOf("\uFFFD"));
    throw new InputError([{ place, cause: `is not ${encoding} text; save the file as UTF-8` }]);
  }
}

/** With no byte-order mark, a zero byte in the first character means UTF-16, and two in a row mean UTF-32. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new InputError([{ place: "line 1, column 1", cause: "is UTF-32 or not text; save the file as UTF-8" }]);
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return "UTF-16LE";
  if ((first === 0xfe && second === 0xff) || first === 0) return "UTF-16BE";
  return "UTF-8";
}
