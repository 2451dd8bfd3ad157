import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { fixed, priceText, scientific } from "../figures.js";
import { type Stat, Stats, Table } from "../widgets/panel.js";
import { nameOf } from "../words.js";
import type { BookRow } from "../worker/files.js";

const PAGE_ROWS: number = 100;
const LONGEST_TEXT: number = 400;

function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** Sums of money have two decimals, unless the whole book is in units of notional. */
function summaryOf(rows: readonly BookRow[]): {
  stats: Stat[];
  money(amount: number): string;
  failed: BookRow[];
  hasGreeks: boolean;
} {
  const failed = rows.filter(({ failure }) => failure);
  const hasGreeks = rows.some(({ greeks }) => greeks);
  const money = rows.some(({ price = 0 }) => Math.abs(price) >= 1000)
    ? (amount: number) => fixed(amount, 2)
    : priceText;
  const total = (figure: (row: BookRow) => number | undefined): string =>
    money(rows.reduce((sum, row) => sum + (figure(row) ?? 0), 0));
  const remark = failed.length > 0 ? "without the bad rows" : undefined;
  const stats: Stat[] = [
    { name: "Present value", text: total(({ price }) => price), remark },
    ...(hasGreeks ? [{ name: "DV01", text: total(({ greeks }) => greeks?.dv01), remark }] : []),
    { name: "Priced", text: fixed(rows.length - failed.length, 0) },
    { name: "Bad rows", text: fixed(failed.length, 0) },
  ];
  return { stats, money, failed, hasGreeks };
}

export function BookTable({ rows }: { readonly rows: readonly BookRow[] }): VNode {
  const { stats, money, failed, hasGreeks } = useMemo(() => summaryOf(rows), [rows]);
  const [onlyFailed, setOnlyFailed] = useState(false);
  const [wantedPage, setPage] = useState(0);
  const listed = onlyFailed && failed.length > 0 ? failed : rows;
  const pages = Math.ceil(listed.length / PAGE_ROWS);
  const page = Math.max(Math.min(wantedPage, pages - 1), 0);
  const shown = listed.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const figure = (value: number | undefined, write: (value: number) => string): VNode => (
    <td class={value !== undefined && value < 0 ? "figure negative" : "figure"} data-value={value}>
      {value === undefined ? "" : write(value)}
    </td>
  );
  return (
    <>
      <Stats stats={stats} />
      <Table
        class="trades"
        headings={[
          "Trade",
          "Instrument",
          ">Notional",
          ">Price",
          ">Error",
          ...(hasGreeks ? [">DV01", ">Theta"] : []),
          "Method",
        ]}
      >
        {shown.flatMap(
          ({ id, line, instrument = "", notional, price, error, greeks, method = "", failure, warnings = [] }, i) => [
            <tr key={i} class={failure ? "failed" : warnings.length > 0 ? "warned" : undefined}>
              <th scope="row">{clipped(String(id ?? (line === undefined ? "" : `Line ${line}`)))}</th>
              <td>{nameOf(clipped(instrument))}</td>
              {failure ? (
                <td class="remark" colSpan={hasGreeks ? 6 : 4}>
                  <strong>Not priced.</strong> {clipped(failure.message)}
                </td>
              ) : (
                <>
                  {figure(notional, (value) => fixed(value, Number.isInteger(value) ? 0 : 2))}
                  {figure(price, money)}
                  {figure(error, scientific)}
                  {hasGreeks && figure(greeks?.dv01, money)}
                  {hasGreeks && figure(greeks?.theta, money)}
                  <td>{nameOf(method)}</td>
                </>
              )}
            </tr>,
            warnings.length > 0 && (
              <tr key={`${i} warnings`} class="warnings">
                <td colSpan={hasGreeks ? 8 : 6}>{clipped(warnings.join(" "))}</td>
              </tr>
            ),
          ],
        )}
      </Table>
      <div class="actions">
        {failed.length > 0 && (
          <label class="switch">
            <input type="checkbox" checked={onlyFailed} onChange={() => setOnlyFailed(!onlyFailed)} /> Only bad rows
          </label>
        )}
        {pages > 1 && (
          <>
            <button type="button" disabled={page === 0} onClick={() => setPage(page - 1)}>
              Previous
            </button>
            <span role="status">
              Page {page + 1} of {pages}
            </span>
            <button type="button" disabled={page === pages - 1} onClick={() => setPage(page + 1)}>
              Next
            </button>
          </>
        )}
      </div>
    </>
  );
}
