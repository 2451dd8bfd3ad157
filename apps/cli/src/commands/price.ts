import { type Pool, priceChunks } from "@x/batch";
import type { DataStream } from "@x/market-data";
import { sizeOf, streamFile } from "../files.js";
import { loadDefaults } from "../market.js";
import type { PoolFlags, PricingFlags } from "../options.js";
import { writeOutput } from "../output.js";
import { type FailureTally, failureTally } from "../pipeline/failures.js";
import { printerOf } from "../pipeline/format.js";
import { packed } from "../pipeline/packed.js";
import { passedOverTally, readPieces } from "../pipeline/read.js";
import type { BookChunk, PricedPart } from "../pipeline/task.js";
import { withPool } from "../pool.js";
import { startProgress } from "../progress.js";
import type { ExitStatus } from "../terminal.js";

/** A longer book is worth threads whatever it holds, so they start while the other files are read. */
const LARGE_BYTES: number = 2 ** 20;

async function priceFile(
  file: DataStream,
  size: number | undefined,
  flags: PricingFlags & { readonly plot?: string; readonly id?: string },
  pool: Pool,
  tally: FailureTally,
): Promise<void> {
  const loaded = await loadDefaults(flags);
  if (flags.plot !== undefined || flags.id !== undefined)
    await (await import("./boundary-plot.js")).drawBoundary(file.name, flags, loaded);
  const defaults = packed(loaded);
  const { isTable, pieces } = await readPieces(file, flags, size === undefined);
  const { print, text } = printerOf(flags, isTable);
  const [progress, passedOver] = [startProgress(), passedOverTally(file.name)];
  let [rows, bytes] = [0, 0];

  async function* chunks(): AsyncGenerator<BookChunk> {
    for await (const piece of pieces) yield { kind: "book", piece, defaults, isTable, print };
  }
  const report = ({ piece }: BookChunk, share: number): void =>
    progress.update(rows, size && (bytes + share * piece.bytes) / size);
  async function* parts(): AsyncGenerator<PricedPart> {
    for await (const { chunk, to, count, output } of priceChunks<BookChunk, PricedPart>(chunks(), pool, report)) {
      tally.countPart(output);
      passedOver.count(output.passedOver);
      rows += output.length;
      if (to === count) bytes += chunk.piece.bytes;
      yield output;
    }
    passedOver.finish();
  }
  await writeOutput(text(parts()), flags.output).finally(progress.close);
}

export async function runPrice(path: string, flags: PricingFlags & PoolFlags): Promise<ExitStatus> {
  const [file, size, tally] = [streamFile(path), sizeOf(path), failureTally(flags)];
  await withPool(flags, (size ?? 0) > LARGE_BYTES, (pool) => priceFile(file, size, flags, pool, tally)).finally(
    file.close,
  );
  return tally.finish();
}
