import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { fixed, priceText } from "../figures.js";
import { nameOf } from "../words.js";
import type { BookRow } from "../worker/book-rows.js";
import { Table } from "./panel.js";

export interface Column<Row> {
  readonly heading: string;
  figureOf(row: Row): number | undefined;
  write(value: number): string;
}

interface TradeTableProps<Row> {
  readonly rows: readonly Row[];
  /** Those between the notional and the method. */
  readonly columns: readonly Column<Row>[];
}

const PAGE_ROWS: number = 100;
const LONGEST_TEXT: number = 400;
const NOTIONAL: Column<BookRow> = {
  heading: "Notional",
  figureOf: ({ notional }) => notional,
  write: (value) => fixed(value, Number.isInteger(value) ? 0 : 2),
};

function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

export function tradeName({ id, line }: Pick<BookRow, "id" | "line">): string {
  return clipped(String(id ?? (line === undefined ? "" : `Line ${line}`)));
}

/** Sums of money have few decimals, unless the whole book is in units of notional. */
export function moneyWriter(rows: readonly BookRow[], decimals: number): (amount: number) => string {
  return rows.some(({ price = 0 }) => Math.abs(price) >= 1000) ? (amount) => fixed(amount, decimals) : priceText;
}

export function TradeTable<Row extends BookRow>({ rows, columns: own }: TradeTableProps<Row>): VNode {
  const failed = useMemo(() => rows.filter(({ failure }) => failure), [rows]);
  const [onlyFailed, setOnlyFailed] = useState(false);
  const [wantedPage, setPage] = useState(0);
  const listed = onlyFailed && failed.length > 0 ? failed : rows;
  const pages = Math.ceil(listed.length / PAGE_ROWS);
  const page = Math.max(Math.min(wantedPage, pages - 1), 0);
  const shown = listed.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const columns = [NOTIONAL, ...own];
  function cell(row: Row, { heading, figureOf, write }: Column<Row>): VNode {
    const value = figureOf(row);
    return (
      <td key={heading} class={value !== undefined && value < 0 ? "figure negative" : "figure"} data-value={value}>
        {value === undefined ? "" : write(value)}
      </td>
    );
  }
  return (
    <>
      <Table
        class="trades"
        headings={["Trade", "Instrument", ...columns.map(({ heading }) => `>${heading}`), "Method"]}
      >
        {shown.flatMap((row, i) => {
          const { instrument = "", method = "", failure, warnings = [] } = row;
          return [
            <tr key={i} class={failure ? "failed" : warnings.length > 0 ? "warned" : undefined}>
              <th scope="row">{tradeName(row)}</th>
              <td>{nameOf(clipped(instrument))}</td>
              {failure ? (
                <td class="remark" colSpan={columns.length + 1}>
                  <strong>Not priced.</strong> {clipped(failure.message)}
                </td>
              ) : (
                <>
                  {columns.map((column) => cell(row, column))}
                  <td>{nameOf(method)}</td>
                </>
              )}
            </tr>,
            warnings.length > 0 && (
              <tr key={`${i} warnings`} class="warnings">
                <td colSpan={columns.length + 3}>{clipped(warnings.join(" "))}</td>
              </tr>
            ),
          ];
        })}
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
