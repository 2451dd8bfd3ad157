import { readFileSync } from "node:fs";
import path from "node:path";

/**
 * The Open Source Risk Engine's example markets are not ours to ship, so `ORE_QUOTES` names them, joined as in `PATH`.
 * Returns the first of those files whose text matches.
 */
export function oreQuotes(wanted: RegExp): string | undefined {
  return (process.env.ORE_QUOTES ?? "")
    .split(path.delimiter)
    .filter((name) => name !== "")
    .map((name) => path.resolve(process.env.INIT_CWD ?? ".", name))
    .find((file) => wanted.test(readFileSync(file, "utf8")));
}
