import { InputError } from "../../../case/input-error.js";
import { type Columns, spillFrom } from "./spill.js";
import { asLetters, rowsOf } from "./text.js";

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)([eEdD][-+]?\d+)?$/;

/** A line of a deck's text file. Columns are byte offsets from 0, and `to` is not included. */
export class DeckLine {
  constructor(
    readonly file: string,
    /** Counted from 1, as in an editor. */
    readonly lineNumber: number,
    readonly content: string,
    private readonly packedColumns?: Columns,
  ) {}

  /** The same line, for fields that follow one another in these columns with no blank column between them. */
  packed(from: number, to: number): DeckLine {
    return new DeckLine(this.file, this.lineNumber, this.content, [from, to]);
  }

  get place(): string {
    return `${this.file}, line ${this.lineNumber}`;
  }

  get isBlank(): boolean {
    return this.content.trim() === "";
  }

  /** Whether the line is the `999` or `9999` that closes a block. */
  get isEnd(): boolean {
    return /^ {0,3}9999?(\s|$)/.test(this.content);
  }

  error(cause: string): InputError {
    return new InputError([{ place: this.place, cause }]);
  }

  text(from: number, to?: number): string {
    return this.content.slice(from, to).trim();
  }

  /** Text for people to read. One deck mixes Latin-1 with UTF-8. */
  name(from: number, to?: number): string {
    return asLetters(this.content.slice(from, to)).trim();
  }

  /** A number that is already split from the line, as in the free format of modif.dat. */
  parse(word: string | undefined, what: string): number {
    if (!word) throw this.error(`${what} is missing`);
    const value = DECIMAL.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
    if (!Number.isFinite(value)) throw this.error(`${what} must be a number, not ${JSON.stringify(word.slice(0, 40))}`);
    return value;
  }

  /** The text of a field for a number, which is refused if part of the number lies outside it. */
  figure(from: number, to: number, what: string): string {
    const spill = spillFrom(this.content, [from, to], this.packedColumns);
    if (spill === undefined) return this.text(from, to);
    const typed = JSON.stringify(spill.slice(0, 40));
    throw this.error(`${what} must lie within columns ${from + 1} to ${to}, but ${typed} spills out of them`);
  }

  number(from: number, to: number, what: string, least?: number, most?: number): number {
    const value = this.optionalNumber(from, to, what, least, most);
    if (value === undefined) throw this.error(`${what} (columns ${from + 1} to ${to}) is missing`);
    return value;
  }

  optionalNumber(from: number, to: number, what: string, least = -Infinity, most = Infinity): number | undefined {
    const word = this.figure(from, to, what);
    if (word === "") return undefined;
    const field = `${what} (columns ${from + 1} to ${to})`;
    const value = this.parse(word, field);
    if (value >= least && value <= most) return value;
    const range = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
    throw this.error(`${field} must be ${range}, not ${value}`);
  }

  integer(from: number, to: number, what: string, least = 0, most = Infinity): number {
    const value = this.number(from, to, what, least, most);
    if (Number.isInteger(value)) return value;
    throw this.error(`${what} (columns ${from + 1} to ${to}) must be a whole number, not ${value}`);
  }

  optionalInteger(from: number, to: number, what: string, least?: number, most?: number): number | undefined {
    return this.figure(from, to, what) === "" ? undefined : this.integer(from, to, what, least, most);
  }
}

/** A deck's text file, read from top to bottom. */
export class DeckFile {
  readonly lines: readonly DeckLine[];
  private position = 0;

  constructor(
    readonly name: string,
    bytes: Uint8Array,
  ) {
    this.lines = rowsOf(name, bytes).map((content, index) => new DeckLine(name, index + 1, content));
    const binary = this.lines.find((line) => line.content.includes("\0"));
    if (binary) throw binary.error("holds zero bytes, so the file is damaged or is not text");
  }

  /** The line of that number, counted from 1. */
  line(lineNumber: number, what: string): DeckLine {
    const line = this.lines[lineNumber - 1];
    if (line) return line;
    const place = `${this.name}, line ${this.lines.length + 1}`;
    throw new InputError([{ place, cause: `the file ends before ${what}` }]);
  }

  skip(headerLines: number): this {
    this.position += headerLines;
    return this;
  }

  peek(): DeckLine | undefined {
    return this.lines[this.position];
  }

  next(what: string): DeckLine {
    return this.line(++this.position, what);
  }

  /** The lines that are not blank, from here to the end of the file. */
  rest(): DeckLine[] {
    const lines = this.lines.slice(this.position);
    this.position = this.lines.length;
    return lines.filter((line) => !line.isBlank);
  }

  /** The rows of a file with semicolons between its fields, but for the comments, which start with `&`. */
  records(): { line: DeckLine; keyword: string; fields: string[] }[] {
    return this.lines.flatMap((line) => {
      const [keyword, ...fields] = line
        .name(0)
        .split(";")
        .map((field) =>
          field
            .trim()
            .replace(/^"(.*)"$/, "$1")
            .trim(),
        );
      const isData = !keyword.startsWith("&") && [keyword, ...fields].some(Boolean);
      return isData ? [{ line, keyword: keyword.toUpperCase(), fields }] : [];
    });
  }

  /** The lines that are not blank up to the closing 999 or 9999, without which the file is truncated. */
  *block(what: string): Generator<DeckLine> {
    for (;;) {
      const line = this.next(`the 999 or 9999 that closes ${what}`);
      if (line.isEnd) return;
      if (!line.isBlank) yield line;
    }
  }
}
