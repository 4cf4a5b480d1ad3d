import { status } from "@grpc/grpc-js";
import type { FastifyRequest } from "fastify";
import { isLoopback } from "../../lib/platform/config.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";

/** On every reply. The page and the reports bring policies of their own. */
export const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
};

/** Browsers say where a request comes from, and no page can make them lie. Other clients say nothing. */
export function requireOwnSite({ headers }: FastifyRequest): void {
  const { "sec-fetch-site": site, origin, host } = headers;
  const isOwn = site ? site === "same-origin" || site === "none" : !origin || URL.parse(origin)?.host === host;
  if (!isOwn) throw new RpcError(status.PERMISSION_DENIED, "requests from another site are refused");
}

/** Guards against DNS rebinding: a site whose name resolves to this machine can be told apart only by that name. */
export function requireLoopbackName({ headers }: FastifyRequest): void {
  const name = URL.parse(`http://${headers.host}`)?.hostname.replace(/^\[|\]$/g, "");
  if (name && isLoopback(name)) return;
  throw new RpcError(
    status.PERMISSION_DENIED,
    "with no tokens set, the console answers only to localhost and loopback addresses",
  );
}
