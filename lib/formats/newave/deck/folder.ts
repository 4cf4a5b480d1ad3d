import { InputError } from "../../../case/input-error.js";
import type { FileSet } from "../../files/file-set.js";
import { otherModelIn } from "./other-models.js";

const MARK_OF_A_DECK = /^(caso\.dat|(arquivos|dger|confhd)\.(dat|d\d+))$/i;

/** The folders that hold a deck, `.` being the top one. */
export function findDecks(files: FileSet): string[] {
  const isDeck = (names: string[]) => names.some((name) => MARK_OF_A_DECK.test(name)) && !otherModelIn(names);
  return [...namesByFolder(files)].flatMap(([folder, names]) => (isDeck(names) ? [folder] : [])).sort();
}

/** The files of one deck, found whatever their letter case. */
export class DeckFolder {
  readonly names: readonly string[];
  private readonly folder: string;

  constructor(
    private readonly files: FileSet,
    choice?: string,
  ) {
    this.folder = choose(files, choice);
    this.names = namesByFolder(files).get(this.folder) ?? [];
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

function choose(files: FileSet, choice: string | undefined): string {
  const decks = findDecks(files);
  const refusal = (cause: string) => new InputError([{ place: "deck", cause }]);
  if (decks.length === 0) {
    const other = [...namesByFolder(files).values()].map(otherModelIn).find(Boolean);
    throw refusal(other ?? "no NEWAVE deck is here: there is no caso.dat, arquivos.dat or dger.dat");
  }
  if (choice !== undefined && decks.includes(choice)) return choice;
  const matches = decks.filter((deck) => deck.toLowerCase().includes(choice?.toLowerCase() ?? ""));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) throw refusal(`none is named ${JSON.stringify(choice)}; choose from: ${decks.join(", ")}`);
  throw refusal(`there are ${matches.length} decks; say which with --deck: ${matches.join(", ")}`);
}

function namesByFolder(files: FileSet): Map<string, string[]> {
  const folders = new Map<string, string[]>();
  for (const path of files.keys()) {
    const slash = path.lastIndexOf("/");
    const folder = slash < 0 ? "." : path.slice(0, slash);
    const names = folders.get(folder) ?? [];
    names.push(path.slice(slash + 1));
    folders.set(folder, names);
  }
  return folders;
}
