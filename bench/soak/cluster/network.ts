import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { LOOPBACK } from "../../../lib/local/ports.js";
import type { Member } from "./member.js";

/** A row of /proc/net/tcp, with its local port, remote port and inode. */
const ESTABLISHED = /:(\w{4}) \w{8}:(\w{4}) 01(?: +\S+){5} +(\d+)/g;

interface Partition {
  /** The caller is undefined if it is not a member. */
  separates(caller: Member | undefined, callee: Member): boolean;
  heldBytes: number;
  /** What is to be delivered when it heals. */
  held: (() => void)[];
}

/**
 * Relays in front of the servers' ports. A partition holds back bytes and closes nothing, so that each side meets
 * silence, as it would on a real network, and gets the late bytes when the partition heals.
 */
export class Network {
  private readonly relays: Server[] = [];
  private readonly sockets = new Set<Socket>();
  private readonly partitions = new Set<Partition>();
  private callers = { readAt: 0, byPorts: new Map<string, Member | undefined>() };

  constructor(private readonly members: () => readonly Member[]) {}

  async relay(publicPort: number, callee: Member, port: number): Promise<void> {
    const relay = createServer({ noDelay: true }, (inward) => {
      const onward = connect({ host: LOOPBACK, port, noDelay: true });
      const [ports, openedAt] = [`${inward.remotePort} ${publicPort}`, performance.now()];
      const obstacle = () =>
        [...this.partitions].find(({ separates }) => separates(this.callerOf(ports, openedAt), callee));
      this.forward(inward, onward, obstacle);
      this.forward(onward, inward, obstacle);
    });
    this.relays.push(relay);
    await once(relay.listen(publicPort, LOOPBACK), "listening");
  }

  partition(separates: Partition["separates"]): { heldBytes(): number; heal(): void } {
    const partition: Partition = { separates, heldBytes: 0, held: [] };
    this.partitions.add(partition);
    return {
      heldBytes: () => partition.heldBytes,
      heal: () => {
        this.partitions.delete(partition);
        for (const deliver of partition.held) deliver();
      },
    };
  }

  close(): void {
    for (const relay of this.relays) relay.close();
    for (const socket of this.sockets) socket.destroy();
  }

  /** Reading the kernel's tables is slow, so it is done again only for a connection that is newer than the last reading. */
  private callerOf(ports: string, openedAt: number): Member | undefined {
    if (this.callers.readAt < openedAt) this.callers = { readAt: performance.now(), byPorts: ownersOf(this.members()) };
    return this.callers.byPorts.get(ports);
  }

  private forward(from: Socket, to: Socket, obstacle: () => Partition | undefined): void {
    let holder: Partition | undefined;
    const pass = (deliver: () => void, bytes: number) => {
      // Whatever follows held bytes waits behind them.
      if (!holder || !this.partitions.has(holder)) holder = obstacle();
      if (!holder) return deliver();
      holder.heldBytes += bytes;
      holder.held.push(deliver);
    };
    this.sockets.add(from);
    from.on("data", (bytes) => pass(() => to.write(bytes), bytes.length));
    from.on("error", () => {});
    from.on("close", () => {
      this.sockets.delete(from);
      pass(() => to.end(), 0);
    });
  }
}

/** Every caller has the same address, so it is known by the process that holds its socket. */
function ownersOf(members: readonly Member[]): Map<string, Member | undefined> {
  const holders = new Map<string | undefined, Member>();
  for (const member of members) {
    const folder = `/proc/${member.pid}/fd`;
    for (const file of unlessGone(() => readdirSync(folder)) ?? []) {
      holders.set(
        unlessGone(() => readlinkSync(`${folder}/${file}`)),
        member,
      );
    }
  }
  const rows = readFileSync("/proc/net/tcp", "utf8").matchAll(ESTABLISHED);
  const portOf = (hexadecimal: string) => Number.parseInt(hexadecimal, 16);
  return new Map(
    [...rows].map(([, from, to, inode]) => [`${portOf(from)} ${portOf(to)}`, holders.get(`socket:[${inode}]`)]),
  );
}

function unlessGone<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
