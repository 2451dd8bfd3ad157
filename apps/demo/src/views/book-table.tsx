import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { fixed, scientific } from "../figures.js";
import { type Stat, Stats } from "../widgets/panel.js";
import { type Column, moneyWriter, TradeTable } from "../widgets/trade-table.js";
import type { BookRow } from "../worker/book-rows.js";

function summaryOf(rows: readonly BookRow[]): { stats: Stat[]; columns: Column<BookRow>[] } {
  const failed = rows.filter(({ failure }) => failure).length;
  const hasGreeks = rows.some(({ greeks }) => greeks);
  const write = moneyWriter(rows, 2);
  const total = (figure: (row: BookRow) => number | undefined): string =>
    write(rows.reduce((sum, row) => sum + (figure(row) ?? 0), 0));
  const remark = failed > 0 ? "without the bad rows" : undefined;
  const greeks: Column<BookRow>[] = [
    { heading: "DV01", figureOf: (row) => row.greeks?.dv01, write },
    { heading: "Theta", figureOf: (row) => row.greeks?.theta, write },
  ];
  return {
    stats: [
      { name: "Present value", text: total(({ price }) => price), remark },
      ...(hasGreeks ? [{ name: "DV01", text: total((row) => row.greeks?.dv01), remark }] : []),
      { name: "Priced", text: fixed(rows.length - failed, 0) },
      { name: "Bad rows", text: fixed(failed, 0) },
    ],
    columns: [
      { heading: "Price", figureOf: ({ price }) => price, write },
      { heading: "Error", figureOf: ({ error }) => error, write: scientific },
      ...(hasGreeks ? greeks : []),
    ],
  };
}

export function BookTable({ rows }: { readonly rows: readonly BookRow[] }): VNode {
  const { stats, columns } = useMemo(() => summaryOf(rows), [rows]);
  return (
    <>
      <Stats stats={stats} />
      <TradeTable rows={rows} columns={columns} />
    </>
  );
}
