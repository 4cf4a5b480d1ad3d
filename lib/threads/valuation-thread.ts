import { parentPort } from "node:worker_threads";
import { type SharedValuing, valueUntaken } from "../planning/hedge/valuation.js";

parentPort?.on("message", (work: SharedValuing) => valueUntaken(work, (...valued) => parentPort?.postMessage(valued)));
