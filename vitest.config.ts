import { defineConfig } from "vitest/config";

/** These start no server and wait on no lease, so they can share the cores. The others have the machine to themselves. */
const SERVERLESS = "test/{case,formats,ipm,model,optimise,physics,plan,planning,sparse}/**/*.test.ts";

// The limits only catch hangs: speed is measured in bench/.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { ...limits, name: "library", include: [SERVERLESS], maxWorkers: "100%" } },
      {
        test: {
          ...limits,
          name: "system",
          include: ["test/*/**/*.test.ts"],
          exclude: [SERVERLESS],
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
