// Which cells of a table hold whose spread at which term. Terms may run down, with the names in a column or across, or
// they may run across, with a name on each row.
import { flagFor } from "../columns/choices.js";
import { nameOf } from "../columns/header.js";
import { having } from "../columns/roles.js";
import { CellError, KindError } from "../file.js";
import { headingKey } from "../table.js";
import { type CreditColumn, type CreditTable, HAZARD, NAME_HEADINGS } from "./roles.js";

/** The column of one figure a row, or a bid's and an ask's. Its heading may give the term or the name. */
export interface Source {
  readonly columns: readonly CreditColumn[];
  readonly term?: string;
  readonly name?: string;
}

export interface CreditShape {
  readonly type: "cds" | "hazard";
  readonly sources: readonly Source[];
  /** Undefined if the terms run across. */
  readonly maturity?: CreditColumn;
  readonly date?: CreditColumn;
  /** The entity's column, if there is one. */
  readonly name?: CreditColumn;
}

export const NOT_A_CREDIT_CURVE: string =
  'this is not a credit curve: expected "term" against "spread" or "hazard rate"';
/** What a heading may say beside whose column it is. */
const NO_NAME: RegExp =
  /\(.*\)|\[.*\]|%|\b(cds|par|credit|quoted?|conventional|conv|market|px|spreads?|sprd|hazard|rates?|values?|levels?|(in )?bps?|pct|mid|last|close|bid|ask|offer)\b/gi;

function nameIn({ labels }: CreditColumn): string {
  const bare = (label: string): string =>
    label
      .slice(0, 200)
      .replace(/_|(?<=[a-z])(?=Spread|Rate)/g, " ")
      .replace(NO_NAME, "")
      .trim();
  return labels.map(bare).find(Boolean) ?? "";
}

/** Of the columns for one figure: the chosen one, else the mid or the last price, else the bid with the ask. */
function bestOf(columns: readonly CreditColumn[]): CreditColumn[] {
  const on = (...sides: readonly (string | undefined)[]): CreditColumn[] =>
    columns.filter(({ said }) => sides.includes(said.side));
  const chosen = columns.filter(({ choice }) => choice?.role === "spread" || choice?.role === "hazard");
  const best = [chosen, on("mid"), on(undefined), on("last"), columns].find((some) => some.length > 0) ?? [];
  if (
    best.length === 1 ||
    (best.length === 2 &&
      best.every(({ said }) => on("bid", "ask").length === 2 && said.side) &&
      on("bid").length === 1)
  )
    return [...best];
  throw new CellError(
    `${nameOf(best[0])} and ${nameOf(best[1])} may each be the quote; say ${flagFor(best[1], "ignore")}, or that of the other`,
  );
}

function groupedBy(
  columns: readonly CreditColumn[],
  keyOf: (column: CreditColumn) => string,
): [string, CreditColumn[]][] {
  const groups = new Map<string, CreditColumn[]>();
  for (const column of columns) if (!groups.get(keyOf(column))?.push(column)) groups.set(keyOf(column), [column]);
  return [...groups].map(([key, own]) => [key, bestOf(own)]);
}

function nameColumn(table: CreditTable): CreditColumn | undefined {
  const rank = ({ choice, heading }: CreditColumn): number =>
    choice ? -1 : NAME_HEADINGS.findIndex((pattern) => pattern.test(headingKey(heading)));
  const [headed] = having(table, "name").sort((a, b) => rank(a) - rank(b));
  const [first] = table.columns.filter(
    ({ role, cells }) => role !== "date" && role !== "maturity" && cells !== "empty",
  );
  return headed ?? (first?.cells === "text" && !first.role ? first : undefined);
}

export function creditShape(table: CreditTable): CreditShape {
  const [spreads, hazards] = [having(table, "spread"), having(table, "hazard")].map((some) =>
    some.filter(({ cells, said }) => cells !== "empty" || said.terms.length > 0),
  );
  const isChosen = ({ choice }: CreditColumn): boolean => choice !== undefined;
  const isHazard =
    hazards.length > 0 &&
    (hazards.some(isChosen) || !spreads.some(({ said, choice }) => choice || said.head === "spread"));
  const stated = isHazard ? hazards : spreads;
  const isTitled =
    table.titles.some((title) => HAZARD.test(title)) && !spreads.some(({ said }) => said.head === "spread");
  const type = isHazard || isTitled ? "hazard" : "cds";
  const [name, dates, maturities] = [nameColumn(table), having(table, "date"), having(table, "maturity")];
  const across = stated.filter(({ said }) => said.terms.length === 1);
  if (across.length > 0 && maturities.length === 0) {
    const sources = groupedBy(across, ({ said }) => said.terms[0]).map(([term, columns]) => ({ term, columns }));
    return { type, sources, name, date: dates[0] };
  }
  const unknown = table.columns.filter(({ role, cells }) => !role && cells === "number");
  const maturity =
    maturities.find(isChosen) ??
    maturities.find(({ cells }) => cells === "term") ??
    maturities[0] ??
    dates.findLast(({ said }) => said.head !== "asOf");
  if (!maturity || stated.length + unknown.length === 0) throw new KindError(table.table.name, NOT_A_CREDIT_CURVE);
  const date = dates.find(
    (column) =>
      column !== maturity &&
      (column.said.head === "asOf" || name || new Set(column.sample).size < column.sample.length),
  );
  const figures = stated.length > 0 ? stated : unknown;
  if (name || figures.some(isChosen)) return { type, sources: [{ columns: bestOf(figures) }], maturity, name, date };
  const sources = groupedBy(figures, nameIn).map(([own, columns]) => ({ name: own, columns }));
  return { type, sources, maturity, date };
}
