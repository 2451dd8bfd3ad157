import { defineConfig, type Options } from "tsup";

const shared: Options = { target: "es2022", platform: "neutral" };

export default defineConfig([
  // Node loads one file fastest: ESM, CommonJS and types from `src/index.ts`.
  {
    ...shared,
    entry: ["src/index.ts"],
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
