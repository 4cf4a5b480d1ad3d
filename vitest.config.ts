import { defineConfig } from "vitest/config";

/** These start no server and mock nothing, so a worker keeps its modules from one file to the next. */
const LIBRARY = "test/{case,formats,ipm,model,optimise,physics,plan,planning,sparse}/**/*.test.ts";
/** These rely on leases or time limits of a few seconds, so each has the machine to itself, after all the others. */
const ALONE = "test/services/{ensembles,faults,hedges,soak,solver}.test.ts";

// The limits only catch hangs: speed is measured in bench/.
const limits = { testTimeout: 120_000, hookTimeout: 120_000, expect: { poll: { timeout: 20_000 } } };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { ...limits, name: "library", include: [LIBRARY], isolate: false } },
      { test: { ...limits, name: "system", include: ["test/*/**/*.test.ts"], exclude: [LIBRARY, ALONE] } },
      { test: { ...limits, name: "alone", include: [ALONE], maxWorkers: 1, sequence: { groupOrder: 1 } } },
    ],
  },
});
