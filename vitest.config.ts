import path from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "scripts/build-for-tests.ts",
    // Keeps the tests out of the user's own cache.
    env: { SMPI_CACHE_DIR: path.resolve("dist/test-cache") },
    // Workers mostly wait for the processes that they start.
    maxWorkers: "100%",
    // Most tests start real processes; the limit only catches hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
