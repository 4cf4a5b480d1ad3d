import { setTimeout as sleep } from "node:timers/promises";
import { type Db, MongoClient, MongoServerError } from "mongodb";

export interface MongoSetUp {
  /** Of a mongod on this machine: only a local client may create the first user. */
  readonly address: string;
  /** Of the user `root`, which is for people. */
  readonly rootPassword: string;
  /** Of the user `jusante`, which is for the services. */
  readonly password: string;
  /** The addresses of the replica set's members, if this server is the one to start the set. */
  readonly members?: readonly string[];
}

/** MongoDB's error codes. */
const [AUTHENTICATION_FAILED, ROLE_EXISTS, USER_EXISTS] = [18, 51002, 51003];

/** All that the services do. They cannot drop a collection, see another database or manage the server. */
const PRIVILEGES = [
  {
    resource: { db: "jusante", collection: "" },
    actions: ["find", "insert", "update", "remove", "createIndex", "listCollections", "dbStats"],
  },
];

/** Brings a server to where the services can use it, from any state, and waits for the other members if it must. */
export async function setUpMongo(setUp: MongoSetUp, notify: (notice: string) => void): Promise<void> {
  for (;;) {
    try {
      if (await step(setUp)) return;
    } catch (error) {
      notify(`MongoDB is not set up yet: ${error}`);
    }
    await sleep(1000);
  }
}

/** @returns whether nothing is left to do. */
async function step({ address, rootPassword, password, members }: MongoSetUp): Promise<boolean> {
  const asRoot = await logIn(address, "root", rootPassword);
  // In a volume from before there were two users, `jusante` is the administrator.
  const client = asRoot ?? (await logIn(address, "jusante", password)) ?? clientOf(address);
  try {
    const admin = client.db("admin");
    const { isWritablePrimary, setName } = await admin.command({ hello: 1 });
    if (isWritablePrimary && asRoot) await grantLeastRights(admin, password);
    else if (isWritablePrimary) await admin.command({ createUser: "root", pwd: rootPassword, roles: ["root"] });
    else if (members && !setName) {
      await admin.command({
        replSetInitiate: { _id: "jusante", members: members.map((host, _id) => ({ _id, host })) },
      });
    }
    // The primary's work reaches a secondary by replication.
    const { users } = asRoot ? await admin.command({ usersInfo: "jusante" }) : { users: [] };
    return users[0]?.roles[0]?.role === "jusante";
  } finally {
    await client.close();
  }
}

async function grantLeastRights(admin: Db, password: string): Promise<void> {
  const role = { privileges: PRIVILEGES, roles: [] };
  const user = { pwd: password, roles: ["jusante"] };
  (await admin.command({ createRole: "jusante", ...role }).catch(tolerate(ROLE_EXISTS))) ??
    (await admin.command({ updateRole: "jusante", ...role }));
  (await admin.command({ createUser: "jusante", ...user }).catch(tolerate(USER_EXISTS))) ??
    (await admin.command({ updateUser: "jusante", ...user }));
}

function clientOf(address: string, auth?: { username: string; password: string }): MongoClient {
  return new MongoClient(`mongodb://${address}`, { auth, directConnection: true, serverSelectionTimeoutMS: 5000 });
}

async function logIn(address: string, username: string, password: string): Promise<MongoClient | undefined> {
  return clientOf(address, { username, password }).connect().catch(tolerate(AUTHENTICATION_FAILED));
}

/** For `catch`: gives undefined for one of the server's refusals, and throws any other error. */
function tolerate(code: number) {
  return (error: unknown): undefined => {
    if (!(error instanceof MongoServerError && error.code === code)) throw error;
  };
}
