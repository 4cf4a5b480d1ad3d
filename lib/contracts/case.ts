import { type Case, caseSchema } from "../case/case.js";
import { validateCase } from "../case/validation/validation.js";
import { headVolumes, quantities } from "./enums.js";
import { Case as CaseMessage } from "./generated/jusante/v1/case.js";
import { merge, split } from "./parts.js";
import { translationOf } from "./translation.js";

const translation = translationOf<Case, CaseMessage>(caseSchema.omit({ $schema: true }), {
  headAt: headVolumes,
  quantity: quantities,
});

/** A case as messages that each fit in a gRPC call. */
export function caseToParts(input: Case): CaseMessage[] {
  return split(translation.toMessage(input), () => CaseMessage.create());
}

/**
 * The valid case that the parts make up.
 * @throws {InputError} with the problems that the same case would have as a file.
 */
export function caseFromParts(parts: readonly CaseMessage[]): Case {
  return validateCase(translation.fromMessage(merge(parts, () => CaseMessage.create())));
}
