import { readFileSync } from "node:fs";
import { defineConfig } from "vite";

function example(name: string): { name: string; text: string } {
  return { name, text: readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8") };
}

export default defineConfig({
  // Relative addresses let the built site be served from any folder.
  base: "./",
  define: {
    EXAMPLE_FILES: {
      curve: example("treasury-par-yields.csv"),
      book: example("book.csv"),
      quotes: example("swaption-volatilities.csv"),
    },
  },
  worker: { format: "es" },
  build: { assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
});
