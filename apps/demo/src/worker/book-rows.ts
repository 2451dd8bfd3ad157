import type { ResultRow, Trade } from "@x/market-data";
import { bookPricer } from "@x/pricers";
import type { Report } from "./outcome.js";

export interface BookRow extends ResultRow {
  readonly line?: number;
  readonly instrument?: string;
  readonly notional?: number;
}

/** A row for each trade, whose request is whole. As on the command line, a failure names its line. */
export function priceRows(trades: readonly Trade[], report: Report<never>): BookRow[] {
  const price = bookPricer();
  return trades.map(({ id, line, request, failure, warnings = [] }, i): BookRow => {
    report({ share: i / trades.length, text: `${i} of ${trades.length} rows` });
    const row: ResultRow = failure ? { id, failure } : price(request);
    const { type, notional } = (request?.instrument ?? {}) as { type?: unknown; notional?: unknown };
    const trade = {
      line,
      instrument: typeof type === "string" ? type : undefined,
      notional: typeof notional === "number" ? notional : undefined,
    };
    if (!row.failure) return { ...row, ...trade, warnings: [...warnings, ...(row.warnings ?? [])] };
    const message = (line === undefined ? "" : `line ${line}: `) + row.failure.message;
    return { ...row, ...trade, failure: { message } };
  });
}
