import { FileError, readTrades, type Trade } from "@x/market-data";
import { loadFile } from "../files.js";
import type { PricingFlags } from "../options.js";
import { note } from "../terminal.js";

const CHUNK_ROWS: number = 1000;

/** The trades of a file, in order, some at a time. */
export async function* readChunks(path: string, flags: PricingFlags): AsyncGenerator<readonly Trade[]> {
  const file = await loadFile(path);
  const { trades, notes, isTable } = await readTrades(file, flags);
  note(...notes);
  if (isTable && flags.model === undefined)
    throw new FileError(file.name, "a book names no model; give one with --model FILE (`tenor models` lists them)");
  for (let at = 0; at < trades.length; at += CHUNK_ROWS) yield trades.slice(at, at + CHUNK_ROWS);
}
