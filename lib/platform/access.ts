import { createHash, timingSafeEqual } from "node:crypto";
import { type Metadata, ServerInterceptingCall, type ServerInterceptor, status } from "@grpc/grpc-js";
import { type Config, ConfigError, isLoopback } from "./config.js";
import { RpcError } from "./grpc/rpc-error.js";

/** A write token also reads. The service token opens only the routes between services. */
export type Role = "read" | "write" | "service";

type Settings = Pick<Config, "host" | "readTokens" | "writeTokens" | "serviceToken"> &
  Partial<Pick<Config, "writerNames">>;

/** Who may call which route. A route that was given no rule is refused. */
export class Access {
  private readonly rules = new Map<string, readonly Role[] | "open">();
  private readonly holders: readonly { role: Role; digest: Buffer }[];
  readonly hasClientTokens: boolean;

  /** @throws ConfigError if the host is not loopback and there is no token at all. */
  constructor(private readonly config: Settings) {
    const holders = (role: Role, tokens: string[]) => tokens.map((token) => ({ role, digest: digestOf(token) }));
    const clients = [...holders("read", config.readTokens), ...holders("write", config.writeTokens)];
    this.hasClientTokens = clients.length > 0;
    this.holders = [...clients, ...holders("service", config.serviceToken ? [config.serviceToken] : [])];
    if (this.holders.length === 0) {
      this.requireLoopback("JUSANTE_SERVICE_TOKEN, and JUSANTE_WRITE_TOKENS or JUSANTE_READ_TOKENS");
    }
  }

  /** @throws ConfigError if the route would be open where it must not be. */
  restrict(path: string, role: Role): void {
    if (role === "service") {
      if (this.holders.length > 0 && !this.config.serviceToken) {
        throw new ConfigError("JUSANTE_SERVICE_TOKEN: must be set when clients need tokens");
      }
      this.rules.set(path, this.config.serviceToken ? ["service"] : "open");
    } else if (this.hasClientTokens) {
      this.rules.set(path, [role, "write"]);
    } else {
      this.requireLoopback("JUSANTE_WRITE_TOKENS or JUSANTE_READ_TOKENS");
      this.rules.set(path, "open");
    }
  }

  admitAnyToken(path: string): void {
    const isOpen = !this.hasClientTokens && isLoopback(this.config.host);
    this.rules.set(path, isOpen ? "open" : ["read", "write", "service"]);
  }

  admitAnyone(path: string): void {
    this.rules.set(path, "open");
  }

  /** Refuses on the headers alone, before any of the request is read. */
  interceptor(onRefusal: (path: string, refusal: RpcError) => void): ServerInterceptor {
    return ({ path }, call) =>
      new ServerInterceptingCall(call, {
        start: (listen) =>
          listen({
            onReceiveMetadata: (metadata, proceed) => {
              const refusal = this.refusal(path, bearerToken(metadata));
              if (!refusal) return proceed(metadata);
              onRefusal(path, refusal);
              call.sendStatus(refusal);
            },
          }),
      });
  }

  refusal(path: string, token: string | undefined): RpcError | undefined {
    const admitted = this.rules.get(path) ?? [];
    if (admitted === "open") return undefined;
    if (!token) return new RpcError(status.UNAUTHENTICATED, "this route needs a bearer token");
    const digest = digestOf(token);
    const held = this.holders.filter((holder) => timingSafeEqual(holder.digest, digest));
    if (held.length === 0) return new RpcError(status.UNAUTHENTICATED, "the token is not known");
    if (held.some(({ role }) => admitted.includes(role))) return undefined;
    return new RpcError(status.PERMISSION_DENIED, `this route needs a ${admitted[0]} token`);
  }

  /** The name of a write token, if it has one. */
  nameOf(token: string | undefined): string | undefined {
    if (!token) return undefined;
    const digest = digestOf(token);
    const writers = this.holders.filter(({ role }) => role === "write");
    return this.config.writerNames?.[writers.findIndex((writer) => timingSafeEqual(writer.digest, digest))];
  }

  private requireLoopback(variables: string): void {
    if (isLoopback(this.config.host)) return;
    throw new ConfigError(`JUSANTE_HOST: refusing to listen beyond loopback without credentials; set ${variables}`);
  }
}

/** Digests have one length, so comparing them tells nothing of a token's. */
function digestOf(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}

export function bearerToken(metadata: Metadata): string | undefined {
  return tokenOfHeader(String(metadata.get("authorization")[0]));
}

export function tokenOfHeader(authorization = ""): string | undefined {
  return /^Bearer +([\x21-\x7e]+)$/i.exec(authorization)?.[1];
}
