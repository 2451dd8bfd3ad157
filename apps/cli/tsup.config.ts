import { defineConfig } from "tsup";

// Every devDependency is bundled. A module behind `import()` is still run only when a command needs it.
export default defineConfig({
  entry: ["src/main.ts"],
  format: "cjs",
  target: "node20",
  clean: true,
  minify: true,
  esbuildOptions(options) {
    // bin/bundle.js runs the file as a script, which has `require` but no `import()`.
    options.supported = { "dynamic-import": false };
  },
});
