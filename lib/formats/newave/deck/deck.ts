import { InputError } from "../../../case/input-error.js";
import type { FileSet } from "../../files/file-set.js";
import { DeckFile } from "./file.js";
import { DeckFolder } from "./folder.js";
import { readSettings, type Settings } from "./settings.js";
import type { Study } from "./study.js";

/** The line of the index file (arquivos.dat) that names each file: its labels vary, its order does not. */
const INDEX_LINES = {
  dger: 1,
  sistema: 2,
  confhd: 3,
  modif: 4,
  conft: 5,
  term: 6,
  clast: 7,
  exph: 8,
  expt: 9,
  patamar: 10,
  manutt: 18,
  vazpast: 20,
  c_adic: 23,
  gtminpat: 25,
  dsvagua: 28,
  penalid: 29,
  curva: 30,
  agrint: 31,
  adterm: 32,
  ghmin: 33,
  sar: 34,
  cvar: 35,
  ree: 36,
  re: 37,
} as const;

export type Role = keyof typeof INDEX_LINES;

/** One NEWAVE deck: its files by their role, its general settings, and what its readers have to report. */
export class Deck {
  readonly folder: DeckFolder;
  readonly settings: Settings;
  readonly study: Study;
  readonly notes: { leftOut: string[]; warnings: string[] } = { leftOut: [], warnings: [] };
  private readonly index: DeckFile;

  /** @param physicalOnly Whether to leave out the load levels, the operating limits and the deck's own penalties. */
  constructor(
    files: FileSet,
    choice?: string,
    readonly physicalOnly = false,
  ) {
    this.folder = new DeckFolder(files, choice);
    this.index = this.readIndex();
    this.settings = readSettings(this.text("dger"));
    this.study = this.settings.study;
  }

  /** The name that the index gives to a file, which need not be present. */
  nameOf(role: Role): string {
    return this.index.lines[INDEX_LINES[role] - 1]?.name(30) ?? "";
  }

  text(role: Role): DeckFile {
    const line = this.index.line(INDEX_LINES[role], `the name of the ${role} file`);
    const file = this.folder.find(this.nameOf(role));
    if (file) return new DeckFile(file.name, file.bytes);
    throw line.error(`the ${role} file, ${JSON.stringify(this.nameOf(role))}, is missing from the deck`);
  }

  /** Nothing if the file is absent or blank. */
  optionalText(role: Role): DeckFile | undefined {
    const file = this.folder.find(this.nameOf(role)) && this.text(role);
    return file?.lines.some((line) => !line.isBlank) ? file : undefined;
  }

  /** A file of limits, if dger.dat switches it on. A deck that lacks it can still be planned, with a warning. */
  switchedText(role: keyof Settings["uses"]): DeckFile | undefined {
    if (!this.settings.uses[role]) return undefined;
    return this.optionalText(role) ?? this.warnOfAbsence(this.nameOf(role) || `${role}.dat`);
  }

  /** The name of the file of special electrical constraints, which need not be present. */
  get electricalName(): string {
    return this.indexedNames().get("RESTRICAO-ELETRICA-ESPECIAL") ?? "restricao-eletrica.csv";
  }

  /** That file, if dger.dat switches it on. */
  electricalText(): DeckFile | undefined {
    if (!this.settings.usesElectricalFormulas) return undefined;
    const file = this.folder.find(this.electricalName);
    const text = file && new DeckFile(file.name, file.bytes);
    return text?.lines.some((line) => !line.isBlank) ? text : this.warnOfAbsence(this.electricalName);
  }

  /** From version 29, indices.csv names further files, each under a key. */
  indexedNames(): Map<string, string> {
    const file = this.folder.find("indices.csv");
    const records = file ? new DeckFile(file.name, file.bytes).records() : [];
    return new Map(records.flatMap(({ keyword, fields: [, name] }) => (name ? [[keyword, name.toLowerCase()]] : [])));
  }

  /** Notes something that the case lacks, if there is any plant or item to name. */
  noteLeftOut(what: string, items: Iterable<string | number>): void {
    const list = [...items].join(", ");
    if (list) this.notes.leftOut.push(`${what}: ${list}`);
  }

  binary(role: "hidr" | "vazoes"): { name: string; bytes: Uint8Array } {
    const extension = this.nameOf("dger").split(".").at(-1);
    const file = this.folder.find(`${role}.dat`) ?? this.folder.find(`${role}.${extension}`);
    if (file) return file;
    throw new InputError([{ place: `${role}.dat`, cause: "the file is missing from the deck" }]);
  }

  private warnOfAbsence(name: string): undefined {
    const cause = `${this.nameOf("dger")} switches on ${name}, which is absent or blank`;
    this.notes.warnings.push(`${cause}, so the plan has none of its limits`);
  }

  private readIndex(): DeckFile {
    const caso = this.folder.find("caso.dat");
    const line = caso && new DeckFile(caso.name, caso.bytes).line(1, "the name of the index file");
    const name = line?.name(0) ?? this.folder.names.find((name) => /^arquivos\./i.test(name)) ?? "arquivos.dat";
    const index = this.folder.find(name);
    if (index) return new DeckFile(index.name, index.bytes);
    const cause = `the index file, ${JSON.stringify(name.slice(0, 80))}, is missing from the deck`;
    throw new InputError([{ place: line?.place ?? "caso.dat", cause }]);
  }
}
