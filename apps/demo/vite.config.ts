import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import { licenceNotices } from "../../tooling/build/src/licences.js";
import { sampleOf } from "./src/worker/day/read.js";

const bundled: Set<string> = new Set();

/** Notes what each bundle holds. The page's is made last, and writes the notices of all. */
function licences(isPage: boolean): Plugin {
  return {
    name: "licences",
    generateBundle(_, bundle): void {
      for (const output of Object.values(bundle))
        for (const file of output.type === "chunk" ? output.moduleIds : output.originalFileNames)
          if (!file.startsWith("\0")) bundled.add(file);
      if (isPage)
        this.emitFile({ type: "asset", fileName: "THIRD-PARTY-LICENSES.txt", source: licenceNotices(bundled) });
    },
  };
}

function example(name: string): { name: string; text: string } {
  return { name, text: readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8") };
}

/** The sample is read here, so that the page opens without the file readers. */
const SAMPLE_FILES: readonly File[] = ["market.csv", "sofr-book.csv", "cds-spreads.csv", "cds-option-quotes.csv"].map(
  (name) => new File([example(name).text], name),
);

export default defineConfig({
  // Relative addresses let the built site be served from any folder.
  base: "./",
  define: {
    SAMPLE_DAY: await sampleOf(SAMPLE_FILES),
    EXAMPLE_FILES: {
      curve: example("treasury-par-yields.csv"),
      book: example("book.csv"),
      quotes: example("swaption-volatilities.csv"),
    },
  },
  plugins: [licences(true)],
  worker: { format: "es", plugins: () => [licences(false)] },
  build: { assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
});
