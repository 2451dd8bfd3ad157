// Tables that list several curves, series or sets of quotes one below another.
import type { Row } from "../csv.js";
import type { Column } from "./header.js";
import { wordsOf } from "./phrases.js";
import { remembering } from "./statement.js";

export interface Group<Own extends Row> {
  /** Its cells in the columns that tell the groups apart; empty if there is only one. */
  readonly name: string;
  readonly rows: readonly Own[];
}

/** No more columns than this are tried as names. */
const MOST_KEYS: number = 40;

/**
 * Rows by the names in some of their columns. The columns in `naming` always count. One of `others` counts only if it
 * tells apart rows that have the same `placeOf`, for a ticker that differs on every row names no curve.
 */
export function groupsOf<Own extends Row>(
  rows: readonly Own[],
  placeOf: (row: Own) => string,
  naming: readonly Column[],
  others: readonly Column[],
): { groups: Group<Own>[]; keys: Column[] } {
  const nameOf = (row: Own, keys: readonly Column[]): string =>
    keys
      .map(({ index }) => row.cells[index] ?? "")
      .join(" ")
      .trim();
  // Case and punctuation do not make another name.
  const plain = remembering((name) =>
    name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_]|\.$/g, ""),
  );
  const distinct = (keyOf: (row: Own) => string): number => new Set(rows.map(keyOf)).size;
  const variety = (column: Column): number => distinct((row) => plain(nameOf(row, [column])));
  const keys = naming.slice(0, MOST_KEYS).filter((column) => variety(column) > 1);
  const places = (some: readonly Column[]): number => distinct((row) => `${placeOf(row)} ${plain(nameOf(row, some))}`);
  let known = places(keys);
  const candidates =
    known === rows.length ? [] : others.slice(0, MOST_KEYS).map((column) => ({ column, count: variety(column) }));
  for (const { column } of candidates.sort((a, b) => a.count - b.count)) {
    const more = known < rows.length ? places([...keys, column]) : known;
    if (more > known) keys.push(column);
    known = more;
  }
  const byName = new Map<string, Own[]>();
  for (const row of rows) {
    const name = plain(nameOf(row, keys));
    if (!byName.get(name)?.push(row)) byName.set(name, [row]);
  }
  return { groups: [...byName.values()].map((own) => ({ name: nameOf(own[0], keys), rows: own })), keys };
}

/** The things that a name means: those that have that very name, or else those whose names hold all its words. */
export function named<Thing extends { readonly name: string }>(things: readonly Thing[], wanted: string): Thing[] {
  const keyOf = (name: string): string[] => wordsOf(name).filter((word) => !"(%)".includes(word));
  const words = keyOf(wanted);
  const exact = things.filter(
    ({ name }) => name === wanted || (words.length > 0 && keyOf(name).join("") === words.join("")),
  );
  return exact.length > 0 || words.length === 0
    ? exact
    : things.filter(({ name }) => words.every((word) => keyOf(name).includes(word)));
}
