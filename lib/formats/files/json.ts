import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../case/input-error.js";
import { printable } from "../../case/printable.js";
import { type Fault, quote } from "../../case/validation/fault.js";
import { lineAndColumn } from "./text.js";

/** Far deeper than any of our formats, and shallow enough that parsing cannot overflow the stack. */
const MAX_DEPTH = 32;
const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*"?)|\b(?:NaN|Infinity)\b/g;

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: "expected a number, or text in straight double quotes",
  PropertyNameExpected: "expected a field name in double quotes, with no comma after the last field",
  ValueExpected: "expected a value, with no comma after the last one",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
  InvalidCommentToken: "comments are not allowed",
  UnexpectedEndOfComment: "comments are not allowed",
  UnexpectedEndOfString: "expected a closing quote",
  UnexpectedEndOfNumber: "expected more digits",
  InvalidUnicode: "expected four hexadecimal digits after \\u",
  InvalidEscapeCharacter: "a backslash in text must be doubled",
  InvalidCharacter: "a tab or other control character in text must be escaped",
};

export interface ParsedJson {
  readonly value: unknown;
  /** Finds repeated fields. JSON.parse would silently keep the last. */
  readonly repeatedFields: Fault[];
}

/**
 * Parses strict JSON. NaN and Infinity, which Python writes, are read as infinite for the caller to refuse by name.
 * @throws {InputError} at the first fault of syntax, past which nothing can be trusted.
 */
export function parseJson(text: string): ParsedJson {
  try {
    return parseStrictly(text);
  } catch (faultAsWritten) {
    try {
      return parseStrictly(text.replace(STRING_OR_NON_FINITE, (_, string) => string ?? "1e999"));
    } catch {
      throw faultAsWritten;
    }
  }
}

function parseStrictly(text: string): ParsedJson {
  const refusal = (offset: number, cause: string) => new InputError([{ place: lineAndColumn(text, offset), cause }]);
  if (text.trim() === "") throw refusal(0, "the file is empty");

  const repeatedFields: Fault[] = [];
  const open: Set<string>[] = [];
  const enter = (offset: number) => {
    if (open.push(new Set()) > MAX_DEPTH) throw refusal(offset, `nested more than ${MAX_DEPTH} levels deep`);
  };
  const leave = () => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(field, _offset, _length, line, _column, path) {
        const fields = open[open.length - 1];
        if (fields.has(field))
          repeatedFields.push({ path: [...path(), field], cause: `duplicate field, given again on line ${line + 1}` });
        fields.add(field);
      },
      onError(code, offset, length) {
        const found = offset < text.length ? quote(text.slice(offset, offset + length)) : "the end of the file";
        throw refusal(offset, `invalid JSON at ${found}: ${SYNTAX_FAULTS[printParseErrorCode(code)] ?? "unexpected"}`);
      },
    },
    { disallowComments: true },
  );
  return { value: JSON.parse(text), repeatedFields };
}

/** JSON with a line for each field and for each element of a list, so that `grep` and `diff` work plant by plant. */
export function formatJson(document: object): string {
  const inline = (value: unknown) => printable(JSON.stringify(value));
  const fields = Object.entries(document).map(([field, value]) => {
    const isList = Array.isArray(value) && value.length > 0;
    return `  ${inline(field)}: ${isList ? `[\n    ${value.map(inline).join(",\n    ")}\n  ]` : inline(value)}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}
