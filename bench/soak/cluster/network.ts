import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { LOOPBACK } from "../../../lib/local/ports.js";
import type { Member } from "./member.js";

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

  constructor(private readonly members: () => readonly Member[]) {}

  async relay(publicPort: number, callee: Member, port: number): Promise<void> {
    const relay = createServer({ noDelay: true }, (inward) => {
      const onward = connect({ host: LOOPBACK, port, noDelay: true });
      const callerPort = inward.remotePort;
      let found: { caller?: Member } | undefined;
      const obstacle = () =>
        [...this.partitions].find(({ separates }) => {
          found ??= { caller: ownerOf(callerPort, publicPort, this.members()) };
          return separates(found.caller, callee);
        });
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
function ownerOf(port: number | undefined, calledPort: number, members: readonly Member[]): Member | undefined {
  const portOf = (address = "") => Number.parseInt(address.split(":")[1], 16);
  const rows = readFileSync("/proc/net/tcp", "utf8").split("\n");
  const inode = rows
    .map((row) => row.trim().split(/\s+/))
    .find(([, local, remote]) => portOf(local) === port && portOf(remote) === calledPort)?.[9];
  return members.find(({ pid }) => {
    const folder = `/proc/${pid}/fd`;
    const files = unlessGone(() => readdirSync(folder)) ?? [];
    return files.some((file) => unlessGone(() => readlinkSync(`${folder}/${file}`)) === `socket:[${inode}]`);
  });
}

function unlessGone<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
