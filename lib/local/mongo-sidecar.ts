// Runs beside mongod in its Kubernetes pod: see deploy/kubernetes/mongodb.yaml.
import { setUpMongo } from "./mongo-set-up.js";
import { LOOPBACK } from "./ports.js";

const { JUSANTE_MONGO_ROOT_PASSWORD: rootPassword, JUSANTE_MONGO_PASSWORD: password } = process.env;
if (!rootPassword || !password) {
  console.error("The secret named jusante needs JUSANTE_MONGO_ROOT_PASSWORD and JUSANTE_MONGO_PASSWORD.");
  process.exit(2);
}
const members = process.env.MONGO_MEMBERS?.split(",") ?? [];
const isFirstMember = members[0]?.startsWith(`${process.env.POD_NAME}.`);
await setUpMongo(
  { address: `${LOOPBACK}:27017`, rootPassword, password, ...(isFirstMember && { members }) },
  console.error,
);
console.log("MongoDB is set up.");
