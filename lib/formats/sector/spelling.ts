// How the sector shortens a plant's name.
import { fold } from "../tables/names.js";

const FILLERS = new Set(["uhe", "usina", "de", "da", "do", "das", "dos"]);
const IN_FULL = new Map(
  Object.entries({ i: "1", ii: "2", iii: "3", iv: "4", sta: "santa", sto: "santo", slt: "salto", gov: "governador" }),
);
/** A deck has twelve columns for a name, so one of about that length may have been shortened to fit. */
const CRAMPED_LENGTH = 11;

function wordsIn(name: string): string[] {
  return fold(name.slice(0, 100))
    .replace(/(\p{L})(\d)/gu, "$1 $2")
    .split(" ")
    .filter((word) => !FILLERS.has(word))
    .map((word) => IN_FULL.get(word) ?? word);
}

/** The same for "Serra da Mesa" and "SERRA MESA", or for "Sta. Clara II" and "SANTA CLARA 2". */
export function spellingOf(name: string): string {
  return wordsIn(name).join("");
}

/** Whether a name is another with initials for its first words ("A. VERMELHA") or, in a deck, with words cut short. */
export function abbreviates(short: string, full: string, isInDeck = false): boolean {
  const [parts, words] = [wordsIn(short), wordsIn(full)];
  if (parts.length !== words.length || parts.length < 2) return false;
  const isCramped = isInDeck && short.length >= CRAMPED_LENGTH;
  return parts.every((part, position) => {
    if (part === words[position]) return true;
    if (/\d/.test(part) || !words[position].startsWith(part)) return false;
    return part.length === 1 ? position < parts.length - 1 : isCramped;
  });
}
