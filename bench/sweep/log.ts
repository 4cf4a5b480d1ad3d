import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Case } from "../../lib/case/case.js";
import type { Plan } from "../../lib/plan/plan.js";
import { printHead, printRow } from "../table.js";

type Result = Pick<Plan, "status" | "iterations">;

/** The outcome of each plan or hedge of a sweep, with what a checker finds in it. */
export class SweepLog {
  private readonly failures: string[] = [];
  private readonly iterations = new Map<string, number[]>();
  /** The checker is another process, so it takes one result while the next is solved. */
  private checking: Promise<string[]> = Promise.resolve([]);
  private count = 0;

  constructor(private readonly checker: string | undefined) {}

  async add({ name, group }: { name: string; group: string }, input: Case, result: Result): Promise<void> {
    this.count++;
    this.iterations.set(group, [...(this.iterations.get(group) ?? []), result.iterations]);
    this.fail([...(await this.checking), ...(result.status === "optimal" ? [] : [`${name}: ${result.status}`])]);
    if (this.checker) this.checking = faultsOf(this.checker, name, input, result);
  }

  /** Prints how it went, and returns what failed. */
  async conclude(groupHeading: string): Promise<string[]> {
    this.fail(await this.checking);
    printHead([groupHeading, "Cases", "Median iterations", "Most"]);
    for (const [group, counts] of this.iterations) {
      counts.sort((left, right) => left - right);
      printRow([group, counts.length, counts[counts.length >> 1], counts[counts.length - 1]]);
    }
    console.log(
      `\n${this.failures.length} failures in ${this.count} cases${this.checker ? ", each one checked" : ""}.`,
    );
    return this.failures;
  }

  /** A sweep is long, so it tells of a failure at once. */
  private fail(failures: readonly string[]): void {
    for (const failure of failures) console.error(`At case ${this.count}: ${failure}`);
    this.failures.push(...failures);
  }
}

async function faultsOf(checker: string, name: string, input: Case, result: Result): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), "jusante-sweep-"));
  const files = [join(folder, "case.json"), join(folder, "result.json")];
  await Promise.all([input, result].map((content, index) => writeFile(files[index], JSON.stringify(content))));
  const faults = await promisify(execFile)(checker, files).then(
    () => [],
    (error) => [`${name}: ${error.stdout || error.message}`],
  );
  await rm(folder, { recursive: true });
  return faults;
}
