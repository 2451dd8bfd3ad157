// Gives every column of a table its role and its unit, from its headings, its cells and the user's choices.
import { type ColumnReading, quoted, type ReadOptions } from "../file.js";
import { headingKey } from "../table.js";
import type { CellKind } from "./body.js";
import { type Choice, chosenColumns, IGNORE } from "./choices.js";
import type { Column, HeadedTable } from "./header.js";
import { joined, NOTHING, type Statement, statementOf } from "./statement.js";
import { termOf } from "./terms.js";
import type { Name } from "./vocabulary.js";

/** A column takes the role of the first rule that it meets. */
export interface RoleRule<Role extends string> {
  readonly role: Role;
  /** Its heading must have one of these as its head; `none` is a heading with no name in it. */
  readonly heads?: readonly (Name | "none")[];
  readonly cells?: readonly CellKind[];
  readonly when?: (said: Statement, column: Column) => unknown;
}

export interface RoledColumn<Role extends string = string> extends Column {
  /** Undefined for a column that is not understood. */
  readonly role?: Role | "ignore";
  readonly said: Statement;
  readonly choice?: Choice;
  /** Tables that stand side by side repeat their first heading, and each is a block. */
  readonly block: number;
}

export interface RoledTable<Role extends string = string> extends Omit<HeadedTable, "columns"> {
  readonly columns: readonly RoledColumn<Role>[];
  /** What the titles state, and then the remarks. */
  readonly title: Statement;
}

/** What a reader has to say. It is filled as reading goes, so that `inspect` can show it even for a file that is refused. */
export interface Account {
  readonly notes: string[];
  columns?: readonly ColumnReading[];
}

const MOST_NAMED: number = 30;

function saidOf({ labels, cells }: Column, choice: Choice | undefined): Statement {
  const [main, ...further] = labels.map(statementOf);
  // Further rows may describe figures, and hold only the unit of a column of terms or names.
  const others = further.map((said) =>
    cells === "number"
      ? { ...said, head: said.head === "other" || said.head === "asOf" ? undefined : said.head }
      : { ...NOTHING, timeUnit: said.terms.length > 0 ? undefined : said.timeUnit },
  );
  const term = choice && termOf(choice.role);
  const told = choice ? [{ ...statementOf(choice.unit ?? ""), terms: term ? [term] : [], numbers: main.numbers }] : [];
  return joined([...told, main, ...others]);
}

/** The roles of a table's columns. A choice may also give a column of figures its maturity, as `Long=30y` does. */
export function withRoles<Role extends string>(
  headed: HeadedTable,
  rules: readonly RoleRule<Role>[],
  options: ReadOptions,
): RoledTable<Role> {
  const roleOf = (text: string): string | undefined =>
    rules.find(({ role }) => role.toLowerCase() === headingKey(text))?.role ?? termOf(text);
  const choices = chosenColumns(headed.columns, options, roleOf);
  const start = headed.columns.find(({ cells, heading }) => cells !== "empty" && heading !== "");
  const startKey = headingKey(start?.heading ?? "").replace(/\d$/, "");
  let block = 0;
  const columns = headed.columns.map((column): RoledColumn<Role> => {
    const choice = choices.get(column.index);
    const said = saidOf(column, choice);
    const isRepeat =
      start &&
      column !== start &&
      said.terms.length === 0 &&
      /\p{L}/u.test(startKey) &&
      headingKey(column.heading).replace(/\d$/, "") === startKey;
    const hasOwnDates =
      column.cells === "date" && headed.columns[column.index - 1]?.cells === "empty" && column.heading === "";
    if ((isRepeat && column.cells === start.cells) || hasOwnDates) block++;
    const role =
      choice && !termOf(choice.role)
        ? (choice.role as Role)
        : rules.find(
            ({ heads, cells, when }) =>
              (heads?.includes(said.head ?? "none") ?? true) &&
              (cells?.includes(column.cells) ?? true) &&
              (!when || when(said, column)),
          )?.role;
    return { ...column, role, said, choice, block };
  });
  // A remark below the figures may state their unit, but its prose does not say what they are.
  const remarks = headed.remarks.map(statementOf).map(
    ({ units, unitsByName, shift, frequency, names }): Statement => ({
      ...NOTHING,
      units,
      unitsByName,
      shift,
      frequency: names.includes("compounding") ? frequency : undefined,
    }),
  );
  return { ...headed, columns, title: joined([NOTHING, ...headed.titles.map(statementOf), ...remarks]) };
}

/** The columns that have one of these roles. */
export function having<Role extends string>(
  { columns }: Pick<RoledTable<Role>, "columns">,
  ...roles: readonly Role[]
): RoledColumn<Role>[] {
  return columns.filter(({ role }) => roles.includes(role as Role));
}

/** What became of a column that was used. */
export interface Use {
  readonly role: string;
  readonly unit?: string;
}

/** Every column with what became of it. Without `uses`, each shows the role that it was given. */
export function readingsOf(
  columns: readonly (Pick<Column, "index" | "heading"> & { readonly role?: string; readonly choice?: Choice })[],
  uses?: ReadonlyMap<number, Use>,
): ColumnReading[] {
  return columns.map(({ index, heading, role, choice }) => ({
    column: index + 1,
    heading,
    ...(uses ? uses.get(index) : role !== IGNORE && role && { role }),
    ...(choice && { choice: choice.text }),
  }));
}

/** A list for a message, cut short if it is long. */
export function listed(items: readonly string[], most: number = 12): string {
  const shown = items.slice(0, most);
  while (shown.length > 1 && shown.join().length > 600) shown.pop();
  return shown.join(", ") + (items.length > shown.length ? ", …" : "");
}

/** The note that names the columns that were not used, if there are any. */
export function ignoredNotes(name: string, ignored: readonly string[]): string[] {
  return ignored.length > 0
    ? [`${name}: ignored the column${ignored.length > 1 ? "s" : ""} ${listed(ignored.map(quoted), MOST_NAMED)}`]
    : [];
}

/** The note on the rows of a table that were totals or repeated headers. */
export function passedOverNote(name: string, count: number, firstLine: number): string {
  return `${name}: passed over ${count} of its rows as totals or headers, the first on line ${firstLine}`;
}

/** Enters in the account what became of each column and of the rows that held no figures. */
export function report(
  {
    table,
    columns,
    passedOver,
  }: Pick<HeadedTable, "table" | "passedOver"> & {
    readonly columns: readonly (Column & { readonly choice?: Choice })[];
  },
  uses: ReadonlyMap<number, Use>,
  account: Account,
): void {
  account.columns = readingsOf(columns, uses);
  const unused = columns.filter(
    ({ index, cells, choice }) => !uses.has(index) && cells !== "empty" && choice?.role !== IGNORE,
  );
  if (passedOver.length > 0) account.notes.push(passedOverNote(table.name, passedOver.length, passedOver[0]));
  account.notes.push(
    ...ignoredNotes(
      table.name,
      unused.map(({ heading, index }) => heading || `column ${index + 1}`),
    ),
  );
}
