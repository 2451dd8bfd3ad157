import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the built site be served from any folder.
  base: "./",
  resolve: { alias: { "#examples": fileURLToPath(new URL("../../examples", import.meta.url)) } },
  worker: { format: "es" },
  build: { assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
});
