import { type CsvCell, csvLine, type MarketTrade, workbookOf } from "@x/market-data";
import { type Explanation, explainAll, type TwoDays } from "@x/pricers";
import { loadDefaults } from "../market.js";
import { isWorkbook, type PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { currencyGroups } from "../pipeline/buckets.js";
import { failureTally } from "../pipeline/failures.js";
import { completed, type FailedRow, placed } from "../pipeline/price.js";
import { readWhole } from "../pipeline/read.js";
import { figure, footnotes, tableText } from "../table.js";
import type { ExitStatus } from "../terminal.js";

interface ExplainFlags extends PricingFlags {
  readonly from: string;
  readonly to: string;
}

const FIGURES = ["price", "previousPrice", "paid", "change", "time", "curve", "volatility", "remainder"] as const;
type Sums = Record<(typeof FIGURES)[number], number>;
type Explained = Explanation & { readonly index?: string };
type Row = Explained | FailedRow;

function totalsOf(rows: readonly Row[]): (Sums & { readonly id: string; readonly currency?: string })[] {
  return currencyGroups(rows.filter((row): row is Explained => !("failure" in row))).map(([currency, own]) => ({
    id: `total ${currency}`.trim(),
    ...(currency && { currency }),
    ...(Object.fromEntries(FIGURES.map((name) => [name, own.reduce((sum, row) => sum + row[name], 0)])) as Sums),
  }));
}

function asTable(rows: readonly Row[], { from, to }: ExplainFlags): string {
  const [warnings, totals] = [footnotes(), totalsOf(rows)];
  const shown = ["previousPrice", "price", "paid", "change", "time", "curve", "volatility", "remainder"] as const;
  const largest = Math.max(
    ...totals.map(({ price }) => Math.abs(price)),
    ...rows.slice(0, 1000).map((row) => ("price" in row ? Math.abs(row.price) : 0)),
  );
  // Amounts of money are shown to the cent, and those per unit of notional to eight places.
  const places = largest >= 1000 ? 2 : 8;
  const amount = (value: number): string => {
    const rounded = Number(value.toFixed(places));
    return rounded === 0 ? "0" : figure(rounded, Math.floor(Math.log10(Math.abs(rounded))) + 1 + places);
  };
  const hasPaid = rows.some((row) => "paid" in row && row.paid !== 0);
  const cellsOf = (sums: Sums): string[] =>
    shown.map((name) => (name === "paid" && !hasPaid ? "" : amount(sums[name])));
  const scope = rows.some((row) => "failure" in row) ? "without the rows that failed" : "";
  const cells = [
    ...rows.map((row, i) =>
      "failure" in row
        ? [String(row.id ?? i + 1), "failed", ...shown.slice(1).map(() => ""), row.failure.message]
        : [String(row.id ?? i + 1), ...cellsOf(row), warnings.mark(row.warnings)],
    ),
    ...totals.map((total) => [total.id, ...cellsOf(total), scope]),
  ];
  const headings = [from, to, ...shown.slice(2)].map((heading) => ({ heading, figures: true }));
  return tableText([{ heading: "id" }, ...headings, { heading: "notes" }], cells) + warnings.text();
}

function gridOf(rows: readonly Row[]): CsvCell[][] {
  const cellsOf = (row: Row): CsvCell[] =>
    "failure" in row
      ? [row.id, ...FIGURES.map(() => undefined), "", row.failure.message]
      : [row.id, ...FIGURES.map((name) => row[name]), row.warnings.join(" "), ""];
  return [["id", ...FIGURES, "warnings", "failure"], ...rows.map(cellsOf)];
}

async function printed(rows: readonly Row[], flags: ExplainFlags): Promise<string | Uint8Array> {
  const { format, from, to } = flags;
  const totals = totalsOf(rows);
  if (isWorkbook(flags))
    return workbookOf([
      { name: "trades", rows: gridOf(rows) },
      {
        name: "totals",
        rows: [["id", ...FIGURES], ...totals.map((total) => [total.id, ...FIGURES.map((name) => total[name])])],
      },
    ]);
  if (format === "table") return asTable(rows, flags);
  if (format === "csv") return gridOf(rows).map(csvLine).join("");
  const sums = totals.map(({ id: _, ...own }) => own);
  return jsonText({ from, to, ...(sums.length === 1 ? sums[0] : { byCurrency: sums }), trades: rows });
}

export async function runExplain(path: string, flags: ExplainFlags): Promise<ExitStatus> {
  if (!(flags.from < flags.to)) throw new Error(`--to must come after --from, ${flags.from}, got ${flags.to}`);
  if (flags.date) throw new Error("explain takes its days from --from and --to, so leave --date out");
  if (!(flags.market ?? flags.curve))
    throw new Error("explain needs --market FILE or --curve FILE, with both days in it");
  const [first, second] = [
    await loadDefaults({ ...flags, date: flags.from }),
    await loadDefaults({ ...flags, date: flags.to }),
  ];
  const trades = (await readWhole(path, flags)).map((trade): [MarketTrade, MarketTrade] => [
    completed(trade, first),
    completed(trade, second),
  ]);
  const explained = explainAll(
    trades.map(([from, to]) => ({ from: from.request, to: to.request }) as unknown as TwoDays),
  );
  const rows = trades.map(
    ([from, to], i): Row => placed<Explanation>(from.failure || !to.failure ? from : to, explained[i]),
  );
  const tally = failureTally(flags);
  for (const row of rows) tally.count(row);
  await writeOutput([await printed(rows, flags)], flags.output);
  return tally.finish();
}
