import { createRequire } from "node:module";
import path from "node:path";
import { instrumentJsonSchemas } from "@x/pricers";
import { defineConfig, type Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const batch: string = path.dirname(createRequire(import.meta.url).resolve("@x/batch/package.json"));
const piscina: string = createRequire(path.join(batch, "package.json")).resolve("piscina");

/** Threads and Redis have bundles of their own, which a single price never reads. The paths are those from bin/. */
const APART: Readonly<Record<string, string>> = {
  piscina: "../dist/libraries/threads.js",
  bullmq: "../dist/libraries/redis.js",
  ioredis: "../dist/libraries/redis.js",
};

const setApart: Plugin = {
  name: "set-apart",
  setup(build) {
    build.onResolve({ filter: /^(piscina|bullmq|ioredis)$/ }, ({ path: name }) => ({
      path: APART[name],
      external: true,
    }));
  },
};

/** One bundle with BullMQ and ioredis, so that they share the class of a connection. */
const redisEntry: Plugin = {
  name: "redis-entry",
  setup(build) {
    build.onLoad({ filter: /batch[\\/]dist[\\/]index\.cjs$/ }, () => ({
      contents: `const { Queue, Worker } = require("bullmq"); module.exports = { Queue, Worker, Redis: require("ioredis") };`,
      resolveDir: batch,
    }));
  },
};

/** Deriving the instruments' fields from their schemas is most of the time that a short book takes to read, so the build does it. */
const derivedCatalogue: Plugin = {
  name: "derived-catalogue",
  setup(build) {
    build.onResolve({ filter: /^@x\/pricers$/ }, ({ importer }) =>
      /[\\/]market-data[\\/]dist[\\/]/.test(importer) ? { path: "pricers", namespace: "derived" } : undefined,
    );
    build.onLoad({ filter: /^pricers$/, namespace: "derived" }, () => ({
      contents: `export * from "@x/pricers";
        export const instrumentJsonSchemas = () => JSON.parse(${JSON.stringify(JSON.stringify(instrumentJsonSchemas()))});`,
      resolveDir: batch,
    }));
  },
};

const shared: Options = { format: "cjs", target: "node20", minify: true, metafile: true };

// Every devDependency is bundled. A module behind `import()` is still run only when a command needs it.
export default defineConfig([
  {
    ...shared,
    entry: ["src/main.ts"],
    esbuildPlugins: [setApart, derivedCatalogue],
    esbuildOptions(options) {
      // bin/bundle.js runs the file as a script, which has `require` but no `import()`.
      options.supported = { "dynamic-import": false };
      options.logOverride = { "empty-import-meta": "silent" };
    },
  },
  {
    ...shared,
    // Piscina starts each thread from the worker.js beside it.
    entry: { threads: piscina, worker: path.join(piscina, "../worker.js"), redis: path.join(batch, "dist/index.cjs") },
    // Optional native speed-ups, which both libraries do without.
    external: ["@napi-rs/nice", "msgpackr-extract"],
    esbuildPlugins: [redisEntry],
    outDir: "dist/libraries",
    outExtension: () => ({ js: ".js" }),
  },
]);
