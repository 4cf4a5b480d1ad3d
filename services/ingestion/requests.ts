import { InputError, type InputProblem } from "../../lib/case/input-error.js";
import { quote } from "../../lib/case/validation/fault.js";
import type { RunOptions } from "../../lib/contracts/options.js";
import { optionProblems } from "../../lib/optimise/solve.js";
import type { Label } from "../../lib/store/run-document.js";

/** These bound a run's size, since it travels whole in events and in pages of listings. */
const MOST_BYTES = { caseId: 200, name: 200, idempotencyKey: 200, labelName: 63, labelValue: 256 };
const MOST_LABELS = 32;

export function checkCaseId(caseId: string): void {
  refuse(lineProblems("caseId", caseId));
}

export function checkSubmission(
  options: RunOptions,
  labels: readonly Label[],
  idempotencyKey: string,
  name: string,
): void {
  refuse([
    ...optionProblems(options),
    ...labelProblems(labels),
    ...lineProblems("name", name),
    ...tooLong("idempotencyKey", idempotencyKey, MOST_BYTES.idempotencyKey),
  ]);
}

function lineProblems(place: "caseId" | "name", text: string): InputProblem[] {
  const problems = tooLong(place, text, MOST_BYTES[place]);
  return /\p{Cc}/u.test(text) ? [...problems, { place, cause: "must not hold control characters" }] : problems;
}

function labelProblems(labels: readonly Label[]): InputProblem[] {
  if (labels.length > MOST_LABELS) {
    return [{ place: "labels", cause: `${labels.length} is over the limit of ${MOST_LABELS}` }];
  }
  return labels.flatMap(({ name, value }) => [
    ...(name === "" ? [{ place: "labels", cause: "a name is empty" }] : []),
    ...tooLong(`labels, the name ${quote(name)}`, name, MOST_BYTES.labelName),
    ...tooLong(`labels, the value of ${quote(name)}`, value, MOST_BYTES.labelValue),
  ]);
}

function tooLong(place: string, text: string, limit: number): InputProblem[] {
  const bytes = Buffer.byteLength(text);
  return bytes > limit ? [{ place, cause: `${bytes} bytes is over the limit of ${limit}` }] : [];
}

function refuse(problems: readonly InputProblem[]): void {
  if (problems.length > 0) throw new InputError(problems);
}
