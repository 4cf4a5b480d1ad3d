/** A quarter of what gRPC takes in one message by default. */
export const PART_BYTES = 2 ** 20;
/** A request's tables travel in one message. A year of ONS's daily file takes 16, and may be given twice. */
export const TABLE_MEBIBYTES = 48;

type Lists = Record<string, unknown[]>;

/**
 * Splits a message into parts that merge back into it: its lists are spread over them, and the rest is in the first.
 */
export function split<Message extends object>(whole: Message, blank: () => Message): Message[] {
  const lists = listsOf(whole);
  let part: Message = { ...whole, ...Object.fromEntries(lists.map(([field]) => [field, []])) };
  const parts = [part];
  let bytes = sizeBound(part);
  for (const [field, elements] of lists) {
    for (const element of elements) {
      const size = sizeBound(element);
      if (bytes + size > PART_BYTES) {
        part = blank();
        parts.push(part);
        bytes = 0;
      }
      (part as Lists)[field].push(element);
      bytes += size;
    }
  }
  return parts;
}

/** The first part, with the lists of all the parts joined in order. */
export function merge<Message extends object>(parts: readonly Message[], blank: () => Message): Message {
  const first = parts[0] ?? blank();
  const joined = listsOf(first).map(([field]) => [field, parts.flatMap((part) => (part as Lists)[field])]);
  return { ...first, ...Object.fromEntries(joined) };
}

/** A document's JSON, split to fit in messages. */
export function jsonChunks(document: object): Buffer[] {
  return chunksOf(Buffer.from(JSON.stringify(document)));
}

/** Views of the bytes, each small enough for a message. */
export function chunksOf({ buffer, byteOffset, length }: Uint8Array): Buffer[] {
  const bytes = Buffer.from(buffer, byteOffset, length);
  return Array.from({ length: Math.ceil(length / PART_BYTES) }, (_, index) =>
    bytes.subarray(index * PART_BYTES, (index + 1) * PART_BYTES),
  );
}

/** The parts of a case or a plan, out of the messages that carry them. */
export async function readParts<Part>(messages: AsyncIterable<{ part?: Part }>): Promise<Part[]> {
  const parts: Part[] = [];
  for await (const { part } of messages) if (part) parts.push(part);
  return parts;
}

/** The document that `jsonChunks` split. */
export async function readChunks<Document>(messages: AsyncIterable<{ chunk: Buffer }>): Promise<Document> {
  const chunks: Buffer[] = [];
  for await (const { chunk } of messages) chunks.push(chunk);
  return JSON.parse(Buffer.concat(chunks).toString());
}

function listsOf(message: object): [field: string, elements: unknown[]][] {
  return Object.entries(message).filter(([, value]) => Array.isArray(value));
}

/** An upper bound on the encoded size, which is far cheaper than encoding. */
function sizeBound(value: unknown): number {
  const framing = 10;
  if (typeof value === "string") return framing + 3 * value.length;
  if (typeof value !== "object" || value === null) return framing;
  if (Array.isArray(value) && typeof value[0] === "number") return framing + 8 * value.length;
  if (Array.isArray(value)) return value.reduce<number>((sum, element) => sum + sizeBound(element), framing);
  // Keys count, since those of a map are sent.
  return Object.entries(value).reduce((sum, [key, field]) => sum + sizeBound(key) + sizeBound(field), framing);
}
