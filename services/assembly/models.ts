import { InputError } from "../../lib/case/input-error.js";
import { validateCase } from "../../lib/case/validation/validation.js";
import { caseToParts } from "../../lib/contracts/case.js";
import type { Case as CaseMessage } from "../../lib/contracts/generated/jusante/v1/case.js";
import type { RunOptions } from "../../lib/contracts/options.js";
import { buildThesisModel, buildTreeModel, certain } from "../../lib/model/model.js";
import { gridOf } from "../../lib/physics/grid.js";
import type { BlobReference, Blobs } from "../../lib/store/blobs.js";
import { Workspace } from "../../lib/wasm/workspace.js";

/** Runs tend to repeat a few cases, and each model is held whole in memory. */
const KEPT_MODELS = 8;

const keyOf = (content: BlobReference, { method }: RunOptions) => `${content.key} ${method}`;

/** Cases from which a program has been built under a method, ready to send. The most recently used are cached. */
export class Models {
  private readonly recent = new Map<string, Promise<CaseMessage[]>>();

  constructor(private readonly blobs: Blobs) {}

  has(content: BlobReference, options: RunOptions): boolean {
    return this.recent.has(keyOf(content, options));
  }

  /** @throws InputError if the case cannot be solved, and UnreadableError if it cannot be read. */
  async get(content: BlobReference, options: RunOptions): Promise<CaseMessage[]> {
    const key = keyOf(content, options);
    const model = this.recent.get(key) ?? this.build(content, options);
    this.recent.delete(key);
    this.recent.set(key, model);
    if (this.recent.size > KEPT_MODELS) this.recent.delete([...this.recent.keys()][0]);
    try {
      return await model;
    } catch (error) {
      this.recent.delete(key);
      throw error;
    }
  }

  private async build(content: BlobReference, { method }: RunOptions): Promise<CaseMessage[]> {
    // Again, since the release that stored the case may have had other rules.
    const input = validateCase(await this.blobs.read(content));
    const workspace = Workspace.acquire();
    try {
      (method === "thesis" ? buildThesisModel : buildTreeModel)(certain(gridOf(input)), workspace);
    } catch (error) {
      const cause = `its program cannot be built: ${error instanceof Error ? error.message : error}`;
      throw new InputError([{ place: "case", cause }]);
    }
    workspace.release();
    return caseToParts(input);
  }
}
