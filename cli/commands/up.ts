import { resolve } from "node:path";
import { defaultFolder } from "../../lib/local/data-folder.js";
import { StartFailure } from "../../lib/local/managed-process.js";
import { runStack, type StackOptions } from "../../lib/local/stack.js";
import { print } from "../terminal/print.js";

type UpFlags = Pick<StackOptions, "host" | "port" | "consolePort" | "solvers" | "natsPort" | "natsUrl" | "mongoUrl"> & {
  dataDir?: string;
};

export async function upCommand({ dataDir, ...flags }: UpFlags): Promise<void> {
  const folder = resolve(dataDir ?? defaultFolder());
  const notify = (notice: string) => print(process.stderr, [notice]);
  const onReady = (address: string) => {
    notify(`Data and logs are in ${folder}`);
    print(process.stdout, [`Jusante is ready at ${address}`]);
  };
  try {
    await runStack({ ...flags, folder, signal: abortOnStopRequest(notify), notify, onReady });
  } catch (error) {
    if (error instanceof StartFailure) print(process.stderr, error.lastLines);
    throw error;
  }
}

/** Being told to stop is this command's normal end. A repeat changes nothing, as npm passes on a second Ctrl-C. */
function abortOnStopRequest(notify: (notice: string) => void): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      if (!controller.signal.aborted) notify("Stopping");
      controller.abort();
    });
  }
  return controller.signal;
}
