// The case is large and the same for every task, so it comes once, as the thread's data.
import { parentPort } from "node:worker_threads";
import { workerData } from "piscina";
import { type Member, type Order, solveMembers } from "../planning/ensemble.js";

export const members = (order: Order): Promise<Member[]> =>
  solveMembers(workerData, order, undefined, (...progress) => parentPort?.postMessage(progress));
