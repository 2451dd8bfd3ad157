import { defineConfig } from "tsup";

/** ESM, CommonJS and types from `src/index.ts`. */
export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  dts: !process.argv.includes("--no-dts"),
  clean: true,
});
