import { existsSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

const shared: Options = { target: "es2022", platform: "neutral" };

/** `internal` is what the other packages need and users do not. */
const ENTRIES: string[] = ["src/index.ts", "src/internal.ts"].filter((file) => existsSync(file));

export default defineConfig([
  // Node loads few files fastest: ESM, CommonJS and types for each entry point. The two entries share one copy of the
  // code, so that its classes and caches are the same through both.
  {
    ...shared,
    entry: ENTRIES,
    splitting: ENTRIES.length > 1,
    format: ["esm", "cjs"],
    dts: !process.argv.includes("--no-dts"),
    clean: ["!modules/**"],
  },
  // A bundler drops most when each source file stays a module. It finds these by the `module` condition.
  {
    ...shared,
    entry: ["src/**/*.ts", "!src/**/*.d.ts"],
    format: "esm",
    bundle: false,
    outDir: "dist/modules",
    clean: true,
    silent: true,
  },
]);
