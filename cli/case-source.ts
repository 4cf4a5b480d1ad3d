import { InputError } from "../lib/case/input-error.js";
import { isFolder } from "../lib/formats/files/files.js";
import { loadCase } from "../lib/formats/loading/load-case.js";
import { type LoadedCase, type LoadOptions, readSource } from "../lib/formats/loading/options.js";
import type { Origin } from "../lib/plan/origin.js";
import type { StoredCase } from "./remote/stored-case.js";
import type { RunFlags } from "./run-flags.js";

/** Where a command's case comes from: a file or a folder, or else the services. */
export interface CaseSource {
  load(options: LoadOptions): Promise<LoadedCase & { readonly origin: Origin }>;
  readonly stored?: StoredCase;
}

export async function caseSourceOf(path: string | undefined, flags: RunFlags): Promise<CaseSource> {
  if (path === undefined) {
    const { server = "", tls, caseId = "", caseVersion } = flags;
    const [{ withClient }, { storedSource }] = await Promise.all([
      import("./remote/connect.js"),
      import("./remote/stored-case.js"),
    ]);
    return withClient({ server, tls }, (client) => storedSource(client, caseId, caseVersion));
  }
  if (flags.caseId) throw new InputError([{ place: "--case-id", cause: "names a stored case, and a file was given" }]);
  // Read once, since it may be a pipe, and be loaded twice.
  const source = (await isFolder(path)) ? path : await readSource(path);
  return { load: (options) => loadCase(source, options) };
}
