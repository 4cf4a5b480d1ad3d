import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../test/support/random.js";
import { type ReplicatedCluster, SOAKED_SERVICES } from "./cluster/cluster.js";
import type { Member, ServerGroup } from "./cluster/member.js";
import { poll, until } from "./waiting.js";

/** Longer than any election, or than a busy server goes without writing. */
const EFFECT_SECONDS = 60;

export interface Fault {
  readonly kind: keyof typeof STRIKES;
  /** What it hits, such as "NATS leader". */
  readonly target: string;
  /** Waits until its target is fit to be hit. */
  aim(): Promise<Aim>;
}

interface Aim {
  readonly member: Member;
  /** Those that a partition separates it from; everyone if absent. */
  readonly peers?: readonly Member[];
  /** Lets the fault last, and tells whether the others took over where they had to. */
  last(): Promise<boolean>;
}

type Strike = (aim: Aim, cluster: ReplicatedCluster, signal: AbortSignal) => Promise<boolean>;

/** Each undoes its fault, and tells whether the fault was seen to take effect. */
const STRIKES = {
  kill: ({ member, last }) => member.killDuring(async (wasKilled) => (await last()) && wasKilled),

  async freeze({ member, last }) {
    member.signal("SIGSTOP");
    try {
      return (await last()) && member.isFrozen;
    } finally {
      member.signal("SIGCONT");
    }
  },

  async partition({ member, peers, last }, { network }, signal) {
    const isBeyond = (other?: Member) => other !== member && (!peers || peers.some((peer) => peer === other));
    const { heldBytes, heal } = network.partition(
      (caller, callee) => (caller === member && isBeyond(callee)) || (callee === member && isBeyond(caller)),
    );
    try {
      return (await last()) && Boolean(await poll(heldBytes, signal, EFFECT_SECONDS));
    } finally {
      heal();
    }
  },

  async "full disk"({ member }, _, signal) {
    const errorsBefore = member.diskErrors;
    const hasMetIt = async () => {
      // Again and again, since the server frees room as it deletes files.
      await member.disk?.fill();
      return member.diskErrors > errorsBefore;
    };
    try {
      return Boolean(await poll(hasMetIt, signal, EFFECT_SECONDS));
    } finally {
      await member.disk?.free();
    }
  },
} satisfies Record<string, Strike>;

export function strike({ kind }: Fault, aim: Aim, cluster: ReplicatedCluster, signal: AbortSignal): Promise<boolean> {
  return STRIKES[kind](aim, cluster, signal);
}

/**
 * Three lists of faults, for NATS, MongoDB and the services, to be struck side by side. Each round has every kind of
 * fault once for each group of servers, so that two of a group's three are always left. Every third round hits followers.
 */
export function drawFaults(cluster: ReplicatedCluster, rounds: number, seed: number, signal: AbortSignal): Fault[][] {
  const random = new Random(seed);
  /** From well within a lease to past its end. */
  const drawPause = () => {
    const milliseconds = random.between(500, 5000);
    return () => sleep(milliseconds, true, { signal });
  };

  function serverFault(group: ServerGroup, kind: Fault["kind"], hitsLeader: boolean): Fault {
    const [pause, follower, keepsClients] = [drawPause(), random.pick([0, 1]), random.chance(0.7)];
    async function aim(): Promise<Aim> {
      const leader = await whole(group, signal);
      const followers = group.members.filter((member) => member !== leader);
      const isReplaced = async () => Boolean(await poll(() => leaderAmong(group, followers), signal, EFFECT_SECONDS));
      return {
        member: hitsLeader ? leader : followers[follower],
        peers: keepsClients ? group.members : undefined,
        last: async () => (await Promise.all([pause(), !hitsLeader || isReplaced()]))[1],
      };
    }
    return { kind, target: `${group.name} ${hitsLeader ? "leader" : "follower"}`, aim };
  }

  function serviceFault(kind: Fault["kind"], name: string): Fault {
    const [member, last] = [random.pick(cluster.services.filter(({ program }) => program.name === name)), drawPause()];
    return { kind, target: "Service", aim: async () => ({ member, last }) };
  }

  const inRounds = (draw: (round: number) => Fault[]) =>
    Array.from({ length: rounds }, (_, round) => random.shuffled(draw(round))).flat();
  const kinds = ["kill", "freeze", "partition"] as const;
  const ofServers = [cluster.nats, cluster.mongo].map((group) => {
    const all = group.members[0].disk ? ([...kinds, "full disk"] as const) : kinds;
    return inRounds((round) => all.map((kind) => serverFault(group, kind, round % 3 !== 2)));
  });
  const ofServices = inRounds(() => [
    ...SOAKED_SERVICES.map((name) => serviceFault("kill", name)),
    serviceFault("freeze", random.pick(SOAKED_SERVICES)),
    serviceFault("partition", random.pick(SOAKED_SERVICES)),
  ]);
  return [...ofServers, ofServices];
}

/** Waits until all three servers are healthy, and gives their leader. */
export function whole(group: ServerGroup, signal: AbortSignal): Promise<Member> {
  const leaderOfAll = async () => {
    for (const member of group.members) if (!(await group.isHealthy(member))) throw new Error(`${member.name} is not`);
    return leaderAmong(group, group.members);
  };
  return until(`${group.name} to be healthy`, leaderOfAll, signal);
}

async function leaderAmong(group: ServerGroup, members: readonly Member[]): Promise<Member | undefined> {
  const claims = await Promise.all(members.map((member) => group.leads(member)));
  return members[claims.indexOf(true)];
}
