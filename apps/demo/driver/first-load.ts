import { readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { BUILT_SITE } from "./site.js";

/** In gzipped kilobytes. */
export interface Load {
  /** All that a view needs to work out and show its figures: the page, its styles, and the workers' code. */
  readonly first: number;
  /** The chart library, which is asked for only once there are figures to draw. */
  readonly charts: number;
}

export const FIRST_LOAD_KILOBYTES: number = 300;

/** The size of the files at some addresses, each counted once. */
export function loadOf(urls: readonly string[]): Load {
  const files = [...new Set(urls.map((url) => new URL(url).pathname.slice(1) || "index.html"))];
  if (!files.some((file) => file.includes("worker"))) throw new Error("the worker's script was not seen to load");
  const sizeOf = (isCharts: boolean): number =>
    files
      .filter((file) => file.startsWith("assets/plot-") === isCharts)
      .reduce((sum, file) => sum + gzipSync(readFileSync(path.join(BUILT_SITE, file))).length / 1000, 0);
  return { first: sizeOf(false), charts: sizeOf(true) };
}
