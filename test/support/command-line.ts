import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./scratch-folder.js";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts the built command line. `result` settles when it has ended. */
export function start(folder, ...words) {
  const child = spawn(process.execPath, [MAIN, ...words], {
    cwd: folder,
    env: { XDG_STATE_HOME: tmpdir(), ...process.env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return { child, result: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export function jusante(folder, ...words) {
  return start(folder, ...words).result;
}

/** A scratch folder that holds the case as case.json. */
export function folderWith(input) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "case.json"), JSON.stringify(input));
  return folder;
}
