import { bookRows, csvLine, workbookOf } from "@x/market-data";
import { type Hedge, hedgeBook } from "@x/pricers";
import { loadDefaults } from "../market.js";
import { isWorkbook, type PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { failureTally } from "../pipeline/failures.js";
import { completed, placed } from "../pipeline/price.js";
import { readWhole } from "../pipeline/read.js";
import { figure, tableText } from "../table.js";
import { type ExitStatus, note } from "../terminal.js";

function asTable({ hedges, risks }: Hedge): string {
  const rows = hedges.map(({ id, instrument }) => {
    const { side, fixedRate, strike, notional } = instrument as {
      side?: string;
      fixedRate?: number;
      strike?: number;
      notional: number;
    };
    const rate = fixedRate ?? strike;
    return [id, side ?? "", rate === undefined ? "" : (100 * rate).toFixed(4), figure(notional)];
  });
  const figures = (...headings: string[]): { heading: string; figures: true }[] =>
    headings.map((heading) => ({ heading, figures: true }));
  return [
    tableText([{ heading: "id" }, { heading: "side" }, ...figures("rate (%)", "notional")], rows),
    tableText(
      [{ heading: "largest bucket" }, ...figures("before", "after")],
      risks.map(({ name, measure, before, after }) => [`${name}, ${measure}`, figure(before), figure(after, 2)]),
    ),
  ].join("\n");
}

async function printed(hedge: Hedge, flags: PricingFlags): Promise<string | Uint8Array> {
  const { format } = flags;
  if (isWorkbook(flags)) return workbookOf([{ name: "hedges", rows: bookRows(hedge.hedges) }]);
  if (format === "table") return asTable(hedge);
  if (format === "json") return jsonText(hedge.hedges.map(({ id, instrument }) => ({ id, instrument })));
  return bookRows(hedge.hedges).map(csvLine).join("");
}

export async function runHedge(path: string, flags: PricingFlags): Promise<ExitStatus> {
  const defaults = await loadDefaults(flags);
  const trades = (await readWhole(path, flags)).map((trade) => completed(trade, defaults));
  const hedge = hedgeBook(trades.map(({ request }) => request));
  const rows = trades.map((trade, i) => placed(trade, hedge.results[i]));
  // The hedges do not show failures, so standard error always names them.
  const tally = failureTally({ format: "csv" });
  for (const row of rows) tally.count(row);
  if (rows.every((row) => "failure" in row))
    throw new Error(`${path}: no trade could be priced, so there is nothing to hedge`);
  const warned = rows.filter((row) => "warnings" in row && row.warnings.length > 0).length;
  if (warned > 0) note(`${warned} of the trades carry warnings, which \`tenor price --greeks\` shows`);
  note(...hedge.warnings.map((warning) => `warning: ${warning}`));
  await writeOutput([await printed(hedge, flags)], flags.output);
  if (flags.format !== "table")
    note(
      ...hedge.risks.map(
        ({ name, measure, before, after }) =>
          `${name}: the largest ${measure} falls from ${figure(before)} to ${figure(after, 2)}`,
      ),
    );
  return tally.finish();
}
