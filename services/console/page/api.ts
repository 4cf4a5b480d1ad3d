import type { Problem, Progress, Run } from "./messages.js";
import { UnknownOutcome, writeOnce } from "./repeat.js";
import { say } from "./words.js";

interface ErrorReply {
  code: string;
  message: string;
  problems: Problem[];
  idempotencyKey?: string;
}

export class ApiError extends Error {
  constructor(readonly reply: ErrorReply) {
    super(reply.message);
  }
}

/** Kept for this tab alone, and sent only by the page's own script, as a cookie would not be. */
export const token = {
  get: (): string | null => sessionStorage.getItem("token"),
  set: (value: string): void => sessionStorage.setItem("token", value),
  forget: (): void => sessionStorage.removeItem("token"),
};

/** Sent to the window when the services want a token, or another one. */
export const TOKEN_REFUSED = "token-refused";

/** A template tag that keeps each value within its own part of an address. */
export const route = (parts: TemplateStringsArray, ...values: string[]): string =>
  String.raw(parts, ...values.map(encodeURIComponent));

async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  if (token.get()) headers.set("authorization", `Bearer ${token.get()}`);
  const response = await fetch(`api/v1/${path}`, { ...init, headers }).catch(() => {
    throw init.method ? new UnknownOutcome() : new Error(say("unreachable"));
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(TOKEN_REFUSED));
  // A proxy in between may answer in words of its own.
  const { error }: { error?: ErrorReply } = await response.json().catch(() => ({}));
  if (error?.problems ? error.idempotencyKey : init.method && response.status >= 500) throw new UnknownOutcome();
  throw error?.problems ? new ApiError(error) : new Error(`HTTP ${response.status} ${response.statusText}`);
}

export const get = async <Reply>(path: string): Promise<Reply> => (await request(path)).json();
export const getFile = async (path: string): Promise<Blob> => (await request(path)).blob();
export const remove = (path: string): Promise<unknown> => request(path, { method: "DELETE" });

/** Posts that belong together are given the key of one `writeOnce`. */
export async function post<Reply>(path: string, body?: FormData | object, key?: string): Promise<Reply> {
  if (key === undefined) return writeOnce([path, body], (key) => post(path, body, key));
  const isJson = body !== undefined && !(body instanceof FormData);
  const headers = { "idempotency-key": key, ...(isJson && { "content-type": "application/json" }) };
  const response = await request(path, { method: "POST", headers, body: isJson ? JSON.stringify(body) : body });
  return response.json().catch(() => Promise.reject(new UnknownOutcome()));
}

/** Every page of a list. */
export async function getAll<Item>(path: string, field: string): Promise<Item[]> {
  const items: Item[] = [];
  let pageToken: string | undefined;
  do {
    const query = new URLSearchParams({ pageSize: "200", ...(pageToken && { pageToken }) });
    const page = await get<Record<string, Item[] | undefined> & { nextPageToken?: string }>(`${path}?${query}`);
    items.push(...(page[field] ?? []));
    pageToken = page.nextPageToken;
  } while (pageToken);
  return items;
}

export async function* watch(runId: string, signal: AbortSignal): AsyncGenerator<{ run?: Run; progress?: Progress }> {
  const { body } = await request(route`runs/${runId}/watch`, { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines.filter(Boolean)) {
      const update: { run?: Run; progress?: Progress; error?: ErrorReply } = JSON.parse(line);
      if (update.error) throw new ApiError(update.error);
      yield update;
    }
  }
}

export async function download(path: string, name: string): Promise<void> {
  const href = URL.createObjectURL(await getFile(path));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
