import { InputError } from "../case/input-error.js";
import { type Origin, originSchema } from "../plan/origin.js";
import { type Origin as OriginMessage, SourceNotes } from "./generated/jusante/v1/origin.js";
import { translationOf } from "./translation.js";

const translation = translationOf<Origin, OriginMessage>(originSchema);

/** The names become fields of a run's document, which travels whole in events and listings. */
const OPTION_NAME = /^[a-z][a-z\d]{0,39}$/i;
const MOST_OPTIONS = 24;

export const originToMessage = translation.toMessage;

/** @throws {InputError} if a client's account of how it made a case or a run cannot be kept. */
export function originFromMessage(message: OriginMessage): Origin {
  const { data, error } = originSchema.safeParse(
    translation.fromMessage({ ...message, notes: message.notes ?? SourceNotes.create() }),
  );
  const names = Object.keys(data?.options ?? {});
  if (!error && names.length <= MOST_OPTIONS && names.every((name) => OPTION_NAME.test(name))) return data;
  const cause = `must be at most ${MOST_OPTIONS} numbers, strings or bools, each named by up to 40 letters and digits`;
  throw new InputError([{ place: "origin, options", cause }]);
}
