import { execFileSync } from "node:child_process";

/** The processes that are running, leaving out those that have ended and only wait to be reaped. */
function runningProcesses() {
  const table = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" });
  const rows = table.split("\n").map((line) => line.trim().split(/\s+/));
  return rows
    .filter(([, , state]) => state && !state.startsWith("Z"))
    .map(([pid, parent, , ...words]) => ({ pid: Number(pid), parent: Number(parent), command: words.join(" ") }));
}

export const childrenOf = (pid) => runningProcesses().filter(({ parent }) => parent === pid);

export const survivorsOf = (processes) =>
  runningProcesses().filter((found) =>
    processes.some(({ pid, command }) => pid === found.pid && command === found.command),
  );
