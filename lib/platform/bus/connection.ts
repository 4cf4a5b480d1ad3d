import { unescape as percentDecode } from "node:querystring";
import { connect, type NatsConnection } from "nats";
import { type Config, ConfigError } from "../config.js";

/** Connects to any of the comma-separated servers, and from then on reconnects for ever. */
export function connectNats(name: string, { natsUrl, natsToken, natsTls }: Config): Promise<NatsConnection> {
  const urls = natsUrl.split(",").map((entry) => {
    const url = URL.parse(entry.includes("://") ? entry.trim() : `nats://${entry.trim()}`);
    if (!url?.host) throw new ConfigError("JUSANTE_NATS_URL: must be like nats://host:4222");
    return url;
  });
  // The client ignores a URL's scheme and credentials.
  const [user, pass] = [urls[0].username, urls[0].password].map((part) => percentDecode(part));
  const needsTls = natsTls !== undefined || urls.some(({ protocol }) => protocol === "tls:");
  const tls = { ca: natsTls?.ca?.toString(), cert: natsTls?.cert?.toString(), key: natsTls?.key?.toString() };
  return connect({
    name: `jusante-${name}`,
    servers: urls.map(({ host }) => host),
    ...(pass ? { user, pass } : { token: natsToken ?? (user || undefined) }),
    ...(needsTls && { tls }),
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
    pingInterval: 10_000,
    timeout: 5000,
    noAsyncTraces: true,
  });
}
