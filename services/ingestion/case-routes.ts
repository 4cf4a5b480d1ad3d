import { status } from "@grpc/grpc-js";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { caseFromParts, caseToParts } from "../../lib/contracts/case.js";
import { Case as CaseMessage } from "../../lib/contracts/generated/jusante/v1/case.js";
import {
  type CreateCaseRequest,
  type IngestionServiceService,
  UpdateCaseRequest,
  type UploadHeader,
} from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { loadOptionsFromMessage, notesToMessage } from "../../lib/contracts/load-options.js";
import { originFromMessage, originToMessage } from "../../lib/contracts/origin.js";
import { containerOf } from "../../lib/formats/files/file-kind.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { Origin } from "../../lib/plan/origin.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { Reader } from "../../lib/platform/reader.js";
import { UploadBudget } from "../../lib/platform/upload-budget.js";
import { caseVersionToMessage, existingCase } from "../../lib/store/messages.js";
import { readOrigin } from "../../lib/store/origins.js";
import { receiptIdOf } from "../../lib/store/receipts.js";
import type { Store } from "../../lib/store/store.js";
import type { Read, Reading } from "./reader-thread.js";
import { checkCaseId } from "./requests.js";

type CaseRoutes = Pick<
  Routes<IngestionServiceService>,
  "uploadCase" | "createCase" | "updateCase" | "getCase" | "listCases"
>;

/** The least that a message counts towards the size limit, so that a stream of tiny ones reaches it too. */
const LEAST_MESSAGE_BYTES = 64;
/** As on most file systems. The name is quoted in errors and kept in the origin. */
const LONGEST_FILE_NAME = 255;
/** This much JSON is read in less time than a thread takes to start. */
const QUICK_JSON_BYTES = 4 * 2 ** 20;

export function caseRoutes(store: Store, maxUploadBytes: number): CaseRoutes {
  const reader = new Reader<Reading, Read>(new URL("./reader-thread.js", import.meta.url));
  const budget = new UploadBudget(maxUploadBytes);
  const receive = <Result>(call: (count: (bytes: number) => void) => Promise<Result>) =>
    budget.hold((take) => call(byteCounter(maxUploadBytes, take)));
  const add = async (key: string, caseId: string, input: Case, origin?: Origin) => ({
    caseVersion: caseVersionToMessage(
      await store.cases.add(caseId, input, origin, receiptIdOf(key, caseId, JSON.stringify(input))),
    ),
  });
  return {
    uploadCase: {
      role: "write",
      takesTables: true,
      handle: (requests, { idempotencyKey }) =>
        receive(async (count) => {
          const chunks: Uint8Array[] = [];
          let first: UploadHeader | undefined;
          for await (const { header, chunk } of requests) {
            if (header && !first) {
              first = header;
              checkCaseId(header.caseId);
            } else if (chunk && first) {
              count(chunk.length);
              chunks.push(chunk);
            } else throw outOfOrder();
          }
          if (!first) throw outOfOrder();
          const file = { name: first.fileName.slice(-LONGEST_FILE_NAME) || "upload", bytes: Buffer.concat(chunks) };
          if (first.byteCount > 0 && first.byteCount !== file.bytes.length) {
            throw new InputError([
              { place: "byteCount", cause: `is ${first.byteCount}, but ${file.bytes.length} bytes came` },
            ]);
          }
          const options = loadOptionsFromMessage(first.options);
          const hasTables = options.inflows || options.volumes || options.demand;
          const isSlow = hasTables || containerOf(file.bytes) || file.bytes.length > QUICK_JSON_BYTES;
          const loaded = await (isSlow ? reader.read({ file, options }) : loadCase(file, options));
          return {
            ...(await add(idempotencyKey, first.caseId, loaded.case, loaded.origin)),
            notes: notesToMessage(loaded.notes),
          };
        }),
    },

    updateCase: {
      role: "write",
      takesTables: true,
      async handle(request, { idempotencyKey }) {
        const { caseId, version } = request;
        const options = loadOptionsFromMessage(request.options);
        if (Object.values(options).every((option) => option === undefined)) {
          throw new InputError([{ place: "options", cause: "give a table or an option to update the case with" }]);
        }
        const receiptId = receiptIdOf(idempotencyKey, UpdateCaseRequest.encode(request).finish());
        for (;;) {
          // A repeat is read again for its notes alone, and a later version might refuse it.
          const base = (await store.cases.recall(receiptId)) ?? (await existingCase(store, caseId, version));
          const {
            case: updated,
            notes,
            origin,
          } = await reader.read({
            stored: await store.blobs.read<Case>(base.content),
            origin: await readOrigin(store.blobs, base.origin),
            options,
          });
          const stored = await (version
            ? store.cases.add(caseId, updated, origin, receiptId)
            : store.cases.addAfter(base, updated, origin, receiptId));
          if (stored) return { caseVersion: caseVersionToMessage(stored), notes: notesToMessage(notes) };
        }
      },
    },

    createCase: {
      role: "write",
      handle: (requests, { idempotencyKey }) =>
        receive(async (count) => {
          const parts: CaseMessage[] = [];
          let first: CreateCaseRequest | undefined;
          for await (const request of requests) {
            first ??= request;
            const part = request.part ?? CaseMessage.create();
            count(CaseMessage.encode(part).finish().length);
            parts.push(part);
          }
          const { caseId = "", partCount = 0, origin } = first ?? {};
          checkCaseId(caseId);
          if (partCount > 0 && partCount !== parts.length) {
            throw new InputError([{ place: "partCount", cause: `is ${partCount}, but ${parts.length} parts came` }]);
          }
          return add(idempotencyKey, caseId, caseFromParts(parts), origin && originFromMessage(origin));
        }),
    },

    getCase: {
      role: "read",
      async *handle({ caseId, version, withOrigin }) {
        const stored = await existingCase(store, caseId, version);
        const [first, ...rest] = caseToParts(await store.blobs.read<Case>(stored.content));
        yield { caseVersion: caseVersionToMessage(stored), part: first };
        for (const part of rest) yield { part };
        if (withOrigin) yield { origin: originToMessage(await readOrigin(store.blobs, stored.origin)) };
      },
    },

    listCases: {
      role: "read",
      async handle(request) {
        const { items, nextPageToken } = await store.cases.list(request.caseId, request);
        return { caseVersions: items.map(caseVersionToMessage), nextPageToken };
      },
    },
  };
}

/** Refuses as soon as the limit is passed, without reading the rest. */
function byteCounter(limit: number, take: (bytes: number) => void): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += Math.max(bytes, LEAST_MESSAGE_BYTES);
    if (total <= limit) return take(bytes);
    const mebibytes = Number((limit / 2 ** 20).toPrecision(4));
    throw new RpcError(status.RESOURCE_EXHAUSTED, `the case is over this server's limit of ${mebibytes} MiB`);
  };
}

function outOfOrder(): InputError {
  return new InputError([{ place: "upload", cause: "must be one header and then the file's chunks" }]);
}
