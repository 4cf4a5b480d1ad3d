import { createHash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import { resolve } from "node:path";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { writeWhole } from "../../lib/formats/files/files.js";
import { jusanteVersion } from "../../lib/formats/loading/origin.js";
import { hasFailed, type Member, nameOf, namesOf, type Order, splitOrder } from "../../lib/planning/ensemble.js";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

/**
 * The finished members of a study or a backtest, in a file beside its result, so that the same command can go on after
 * an interruption. A line is a hash and a member's JSON. The hash covers the member and all that it was made from, so a
 * line that is damaged, or is of another case, options or version, is never used.
 */
export class Checkpoint {
  /** Those of this order that the file holds. */
  readonly members: Member[] = [];
  /** Whole lines of other runs, which stay in the file. */
  readonly otherLines: string[] = [];
  private readonly tasks: Map<number | string, string>;
  private hasWarned = false;

  private constructor(
    readonly path: string,
    input: Case,
    order: Order,
    private readonly warn: (line: string) => void,
  ) {
    const common = sha256(jusanteVersion() + JSON.stringify(input));
    const names = namesOf(order);
    this.tasks = new Map(
      splitOrder(order, 1).map((task, index) => [names[index], sha256(common + JSON.stringify(task))]),
    );
  }

  /** Beside the first of the outputs that is an ordinary file, if any is. */
  static async beside(outputs: (string | undefined)[], input: Case, order: Order, warn: (line: string) => void) {
    for (const output of outputs) {
      if (output === undefined || output === "-" || resolve(output).startsWith("/dev/")) continue;
      if ((await stat(output).catch(() => undefined))?.isFile() === false) continue;
      const checkpoint = new Checkpoint(`${output}.partial`, input, order, warn);
      await checkpoint.read();
      return checkpoint;
    }
  }

  /** A member that failed is not kept, so that it is tried again. A full disk does not stop the run. */
  keep(member: Member): void {
    if (hasFailed(member)) return;
    try {
      // The line break comes first, to end a line that a crash left unfinished.
      appendFileSync(this.path, `\n${this.lineOf(member)}`);
      this.members.push(member);
    } catch (error) {
      if (!this.hasWarned) this.warn(`WARNING: finished work cannot be kept: ${(error as Error).message}`);
      this.hasWarned = true;
    }
  }

  /** To be called once the result is safely written. */
  async discard(): Promise<void> {
    if (this.otherLines.length > 0) await writeWhole(this.path, `\n${this.otherLines.join("\n")}`);
    else if (this.members.length > 0) await rm(this.path, { force: true });
  }

  private async read(): Promise<void> {
    const text = await readFile(this.path, "utf8").catch(({ code, message }) =>
      code === "ENOENT" || code === "ENAMETOOLONG" ? "" : this.refuse(`cannot be read: ${message}`),
    );
    if (!/^\s*([\da-f]{64} |[\da-f]*\s*$)/.test(text))
      this.refuse("is where finished work is kept, but holds something else");
    for (const line of new Set(text.split("\n").map((line) => line.trim()))) {
      const member = memberIn(line);
      if (member && line === this.lineOf(member)) this.members.push(member);
      else if (member) this.otherLines.push(line);
    }
  }

  private lineOf(member: Member): string {
    const json = JSON.stringify(member);
    return `${sha256(this.tasks.get(nameOf(member)) + json)} ${json}`;
  }

  private refuse(cause: string): never {
    throw new InputError([{ place: this.path, cause: `${cause}; move it, or give another --out` }]);
  }
}

function memberIn(line: string): Member | undefined {
  try {
    return JSON.parse(/^\S+ (\{.*)$/s.exec(line)?.[1] ?? "");
  } catch {
    return undefined;
  }
}
