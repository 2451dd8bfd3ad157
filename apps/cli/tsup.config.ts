import { defineConfig } from "tsup";

// Every devDependency is bundled, in pieces that a command loads only when it needs them: start-up time is mostly parsing.
export default defineConfig({
  entry: ["src/main.ts"],
  format: "esm",
  target: "node20",
  splitting: true,
  minify: true,
  clean: true,
  // Bundled CommonJS packages require Node's own modules.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
});
