import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages: string = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  // Tests import the sources, so an edit shows without a build. Only the apps' tests run built files.
  resolve: {
    alias: [
      { find: /^@x\/([a-z-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
      { find: /^@x\/([a-z-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["{packages,apps,tooling}/*/test/**/*.test.ts"],
    globalSetup: ["tooling/build/src/kernel-for-tests.ts"],
    setupFiles: ["tooling/checks/test/seed.ts"],
    // The default leaves one core idle, which on a small machine is half of them.
    maxWorkers: "100%",
    reporters: ["dot"],
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
