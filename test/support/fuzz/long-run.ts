// The child of bench/fuzz.ts. It names each file before reading it, so that a crash or a hang can be traced to one.
import { fuzzTargets } from "./targets.js";
import { damagedFile, outcomeOf } from "./trial.js";

const [firstSeed, seeds] = process.argv.slice(2, 4).map(Number);
const targets = (await fuzzTargets()).filter(({ name }) => name.includes(process.argv[4]));
const tell = (message) => new Promise((resolve) => process.send(message, resolve));

/** Processor time, which other work on the machine does not add to. */
async function timed(work) {
  const start = process.cpuUsage();
  const outcome = await work();
  const { user, system } = process.cpuUsage(start);
  return { outcome, milliseconds: (user + system) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 };
}

for (const target of targets) {
  await target.read(target.bytes);
  await tell({ file: target.name, ...(await timed(() => target.read(target.bytes))), outcome: "sound" });
}
for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
  for (const target of targets) {
    const [file, bytes] = [`${target.name} with seed ${seed}`, damagedFile(target, seed)];
    await tell({ file });
    await tell({
      file,
      ...(await timed(() => outcomeOf(target, bytes).catch((error) => String(error?.stack ?? error)))),
    });
  }
}
process.disconnect();
