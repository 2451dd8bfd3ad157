// The user's own word on what columns hold: `--columns HEADING=FIELD,HEADING=ignore`.
import { ArgumentError } from "@x/solvers";
import type { ColumnReading, ReadOptions } from "../file.js";
import { headingKey } from "../table.js";
import type { Column } from "./header.js";

/** One entry of the option: `Size=notional:millions`. */
export interface Choice {
  /** The entry as it was written. */
  readonly text: string;
  readonly heading: string;
  readonly role: string;
  readonly unit?: string;
}

export const IGNORE: string = "ignore";
/** A heading may itself hold commas and equals signs. */
const ENTRY: RegExp = /\s*(.+?)\s*=\s*([\w. -]+?)(?::\s*([\w%-]+))?\s*(?:,|$)/y;
const LONGEST_OPTION: number = 20_000;
const UNIT: RegExp =
  /^(%|percent|bp|decimal|days|weeks|months|years|thousands|millions|billions|continuous|simple|annual|semiannual|quarterly|monthly)$/;

export function choicesOf(columns: ReadOptions["columns"] = ""): Choice[] {
  const choices: Choice[] = [];
  if (columns.length > LONGEST_OPTION)
    throw new ArgumentError("--columns", `may be at most ${LONGEST_OPTION} characters long`);
  for (let at = 0; at < columns.length; at = ENTRY.lastIndex) {
    ENTRY.lastIndex = at;
    const [, heading, role, unit] = ENTRY.exec(columns) ?? [];
    if (!heading)
      throw new ArgumentError(
        "--columns",
        `takes HEADING=FIELD,HEADING=ignore, got ${JSON.stringify(columns.slice(at, at + 60))}`,
      );
    if (unit && !UNIT.test(unit))
      throw new ArgumentError(
        "--columns",
        `has no unit "${unit}", only ${UNIT.source.slice(4, -2).replaceAll("|", ", ")}`,
      );
    choices.push({ text: `${heading}=${role}${unit ? `:${unit}` : ""}`, heading, role, unit });
  }
  return choices;
}

type Headed = Pick<Column, "index" | "labels">;

/** The columns that a choice means: those with its very heading, else with that heading in any spelling, else by number. */
function columnsMeant({ heading }: Choice, columns: readonly Headed[]): readonly Headed[] {
  const key = headingKey(heading);
  const tests: ((column: Headed) => boolean)[] = [
    ({ labels }) => labels.some((label) => label.toLowerCase() === heading.toLowerCase()),
    ({ index }) => key === `column${index + 1}`,
    ({ labels }) => /\p{L}/u.test(key) && labels.some((label) => headingKey(label) === key),
  ];
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? [];
}

/**
 * The choice for each column that has one, with its role as `roleOf` spells it. A command may read several files, so a
 * choice whose heading or role this reader does not know is left for another.
 */
export function chosenColumns(
  columns: readonly Headed[],
  options: ReadOptions,
  roleOf: (text: string) => string | undefined,
): Map<number, Choice> {
  const chosen = new Map<number, Choice>();
  for (const choice of choicesOf(options.columns)) {
    const role = choice.role.toLowerCase() === IGNORE ? IGNORE : roleOf(choice.role);
    if (role) for (const { index } of columnsMeant(choice, columns)) chosen.set(index, { ...choice, role });
  }
  return chosen;
}

/** The flag that gives a column a role, ready to be typed. */
export function flagFor({ heading, index }: Pick<Column, "heading" | "index">, role: string): string {
  const entry = `${heading === "" || heading.length > 60 || /['\n]/.test(heading) ? `column${index + 1}` : heading}=${role}`;
  return `--columns ${/^[\w=:./+-]+$/.test(entry) && !entry.startsWith("-") ? entry : `'${entry}'`}`;
}

/**
 * The entries of the `columns` option that settled no column of the files that were read, as a mistyped one does not.
 * @example unusedColumns("Size=notional,Szie=ignore", book.columns) // ["Szie=ignore"]
 */
export function unusedColumns(columns: string | undefined, readings: readonly ColumnReading[]): string[] {
  return choicesOf(columns)
    .map(({ text }) => text)
    .filter((text) => !readings.some(({ choice }) => choice === text));
}
