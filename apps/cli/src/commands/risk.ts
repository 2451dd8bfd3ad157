import { bookRisk, type Pool, revalueBook } from "@x/batch";
import { type DataStream, openPiece, type Trade, workbookOf } from "@x/market-data";
import { sizeOf, streamFile } from "../files.js";
import { loadDefaults } from "../market.js";
import { isWorkbook, type PoolFlags, type PricingFlags } from "../options.js";
import { writeOutput } from "../output.js";
import { type FailureTally, failureTally } from "../pipeline/failures.js";
import { completed, type FailedRow, placed } from "../pipeline/price.js";
import { passedOverTally, readPieces } from "../pipeline/read.js";
import { withPool } from "../pool.js";
import { startProgress } from "../progress.js";
import { loadMoves } from "../risk/history.js";
import { type RiskReport, riskSheets, riskText, tailLines } from "../risk/report.js";
import { type ExitStatus, note } from "../terminal.js";

interface RiskFlags extends PricingFlags, PoolFlags {
  readonly confidence: number;
  readonly days?: number;
}

const MOST_FAILURES: number = 1000;

async function reportOf(
  file: DataStream,
  size: number | undefined,
  flags: RiskFlags,
  pool: Pool,
  tally: FailureTally,
): Promise<RiskReport> {
  const defaults = await loadDefaults(flags);
  const moves = await loadMoves(flags, defaults, flags.days ?? Number.POSITIVE_INFINITY);
  const { pieces } = await readPieces(file, flags);
  const [progress, passedOver, book] = [startProgress(), passedOverTally(file.name), bookRisk(moves)];
  const waiting = new Map<number, Trade>();
  const failures: FailedRow[] = [];
  let [read, known, bytes, done, failed] = [0, 0, 0, 0, 0];

  async function* requests(): AsyncGenerator<unknown> {
    for await (const piece of pieces) {
      const open = openPiece(piece);
      const trades = Array.from({ length: open.count }, (_, record) => open.trade(record) ?? []).flat();
      passedOver.count(open.passedOver);
      [known, bytes] = [known + trades.length, bytes + piece.bytes];
      for (const trade of trades.map((given) => completed(given, defaults))) {
        waiting.set(read++, trade);
        yield trade.request && { ...trade.request, greeks: false };
      }
    }
  }
  const report = (trades: number): void => progress.update(done, size && (trades / known) * (bytes / size));
  try {
    for await (const result of revalueBook(requests(), moves, pool, report)) {
      const trade = waiting.get(done) as Trade;
      waiting.delete(done++);
      const row = placed(trade, result);
      tally.count(row);
      if ("failure" in row) {
        if (++failed <= MOST_FAILURES) failures.push(row);
      } else if ("profits" in result) book.add({ ...result, warnings: row.warnings });
    }
  } finally {
    progress.close();
  }
  passedOver.finish();
  if (failed === done) throw new Error(`${file.name}: no trade could be priced, so there is no risk to report`);
  return { date: defaults.valuationDate, ...book.summary(flags.confidence), failed, failures };
}

export async function runRisk(path: string, flags: RiskFlags): Promise<ExitStatus> {
  if (!(flags.curve ?? flags.market))
    throw new Error("risk needs --curve FILE or --market FILE, with two or more days in it");
  // The report's table does not show failures, so standard error always names them.
  const [file, tally] = [streamFile(path), failureTally({ format: "csv" })];
  await withPool(flags, false, async (pool) => {
    const report = await reportOf(file, sizeOf(path), flags, pool, tally);
    await writeOutput(
      [isWorkbook(flags) ? await workbookOf(riskSheets(report)) : riskText(report, flags.format)],
      flags.output,
    );
    if (flags.format === "csv") note(...tailLines(report).map((cells) => cells.join(": ")), ...report.warnings);
  }).finally(file.close);
  return tally.finish();
}
