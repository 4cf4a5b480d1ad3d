// Plans a deck's first 12 months over and over, for the seconds that each message asks, and answers with its plans a second.
import { loadCase, solve } from "../../dist/lib/index.js";

const { case: input } = await loadCase(process.argv[2], { months: 12 });

process.on("message", async (seconds) => {
  const started = performance.now();
  let plans = 0;
  for (; performance.now() - started < 1000 * seconds; plans++) await solve(input);
  process.send((1000 * plans) / (performance.now() - started));
});
