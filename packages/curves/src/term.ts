import { DAYS_A_YEAR } from "./day-count.js";

/** A length of time as the market writes it: weeks are held as days, and years as months. */
export interface Term {
  readonly months: number;
  readonly days: number;
}

const AMOUNT: string = "(\\d+(?:\\.\\d+)?|\\.\\d+) ?";
const TERM: RegExp = /* @__PURE__ */ new RegExp(
  `^(?:${AMOUNT}(?:y|yrs?|years?) ?)?(?:${AMOUNT}(?:m|mos?|mths?|months?) ?)?` +
    `(?:${AMOUNT}(?:w|wks?|weeks?) ?)?(?:${AMOUNT}(?:d|days?))?$`,
  "i",
);

/**
 * The months and days of a term, or undefined if the text is none.
 * @example splitTerm("1Y3M") // { months: 15, days: 0 }
 */
export function splitTerm(text: string): Term | undefined {
  const match = TERM.exec(text.trim());
  if (!match || match[0] === "") return undefined;
  const [, years = 0, months = 0, weeks = 0, days = 0] = match;
  return { months: 12 * Number(years) + Number(months), days: 7 * Number(weeks) + Number(days) };
}

/**
 * A term such as "5y", "6m", "2w", "10d", "1Y3M" or "3 Mo" in years, or undefined if the text is none.
 * A month is 1/12 of a year and a day is 1/365.
 * @example parseTerm("18m") // 1.5
 */
export function parseTerm(text: string): number | undefined {
  const term = splitTerm(text);
  return term && term.months / 12 + term.days / DAYS_A_YEAR;
}
