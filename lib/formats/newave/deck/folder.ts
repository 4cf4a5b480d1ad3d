import { InputError } from "../../../case/input-error.js";
import type { FileSet } from "../../files/file-set.js";

const MARK_OF_A_DECK = /^(caso\.dat|(arquivos|dger|confhd)\.(dat|d\d+))$/i;

/** The folders that hold a deck, `.` being the top one. */
export function findDecks(files: FileSet): string[] {
  const marks = [...files.keys()].map(split).filter(({ name }) => MARK_OF_A_DECK.test(name));
  return [...new Set(marks.map(({ folder }) => folder))].sort();
}

/** The files of one deck, found whatever their letter case. */
export class DeckFolder {
  readonly names: readonly string[];
  private readonly folder: string;

  constructor(
    private readonly files: FileSet,
    choice?: string,
  ) {
    this.folder = choose(findDecks(files), choice);
    this.names = [...files.keys()].map(split).flatMap(({ folder, name }) => (folder === this.folder ? [name] : []));
  }

  find(wanted: string): { name: string; bytes: Uint8Array } | undefined {
    const [first, ...others] = this.names
      .filter((name) => name.toLowerCase() === wanted.toLowerCase())
      .map((name) => ({ name, bytes: this.files.get(this.pathOf(name)) as Uint8Array }));
    const rival = others.find(({ bytes }) => Buffer.compare(bytes, first.bytes) !== 0);
    if (!rival) return first;
    const cause = `${rival.name} has the same name but other content; remove the one that is not meant`;
    throw new InputError([{ place: first.name, cause }]);
  }

  private pathOf(name: string): string {
    return this.folder === "." ? name : `${this.folder}/${name}`;
  }
}

function choose(decks: string[], choice: string | undefined): string {
  const refusal = (cause: string) => new InputError([{ place: "deck", cause }]);
  if (decks.length === 0) throw refusal("no NEWAVE deck is here: there is no caso.dat, arquivos.dat or dger.dat");
  if (choice !== undefined && decks.includes(choice)) return choice;
  const matches = decks.filter((deck) => deck.toLowerCase().includes(choice?.toLowerCase() ?? ""));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) throw refusal(`none is named ${JSON.stringify(choice)}; choose from: ${decks.join(", ")}`);
  throw refusal(`there are ${matches.length} decks; say which with --deck: ${matches.join(", ")}`);
}

function split(path: string): { folder: string; name: string } {
  const slash = path.lastIndexOf("/");
  return { folder: slash < 0 ? "." : path.slice(0, slash), name: path.slice(slash + 1) };
}
