import { defineConfig } from "vitest/config";
import { NO_CALLS_HOME } from "./scripts/deploy/wrangler.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Generous, because a busy machine must not fail a test: no test here measures speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Importing everything anew for each file would take a fifth of the run.
    isolate: false,
    maxWorkers: 2,
    env: NO_CALLS_HOME,
  },
});
