import { type ChannelOptions, experimental } from "@grpc/grpc-js";

const SCHEME = "polled-dns";
/** A new replica gets calls within this time, at the cost of one DNS query. */
const POLL_MILLISECONDS = 30_000;

/**
 * gRPC looks a name up again only when a connection drops, so a replica that is added would get no calls. The usual
 * cure, a maximum age of connections, will not do: in grpc-js the next keepalive ping then ends every open stream.
 */
class PolledDns implements experimental.Resolver {
  private readonly dns: experimental.Resolver;
  private poll?: NodeJS.Timeout;

  constructor(target: experimental.GrpcUri, listener: experimental.ResolverListener, options: ChannelOptions) {
    this.dns = experimental.createResolver({ ...target, scheme: "dns" }, listener, options);
  }

  static getDefaultAuthority({ path }: experimental.GrpcUri): string {
    return path;
  }

  updateResolution(): void {
    this.poll ??= setInterval(() => this.dns.updateResolution(), POLL_MILLISECONDS).unref();
    this.dns.updateResolution();
  }

  /** Also called on a channel that falls idle, which may wake again. */
  destroy(): void {
    clearInterval(this.poll);
    this.poll = undefined;
    this.dns.destroy();
  }
}

experimental.registerResolver(SCHEME, PolledDns);

/** The gRPC target that follows a HOST:PORT's addresses as they change. Any other form is gRPC's own to read. */
export function targetOf(address: string): string {
  return /^([^:]+|\[.+\]):\d+$/.test(address) ? `${SCHEME}:${address}` : address;
}
