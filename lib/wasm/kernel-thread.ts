// The entry point of one of a `KernelThreads`.
import { workerData } from "node:worker_threads";
import { instantiate } from "./instance.js";
import type { ThreadSetting } from "./kernel-threads.js";
import { TaskBoard } from "./task-board.js";

const { modules, memory, buffers }: ThreadSetting = workerData;
new TaskBoard(buffers).serve(modules.flatMap((module) => Object.values(instantiate(module, memory))));
