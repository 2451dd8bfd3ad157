// Lengths of time in cells and headings.
import { parseTerm } from "@x/curves";
import { DAYS_A_YEAR } from "@x/curves/internal";
import { CellError, type TermUnit } from "../file.js";
import { statementOf, timesAYear, traitOf } from "./statement.js";
import { FREQUENCY_LETTERS, SHORT_TERMS } from "./vocabulary.js";

const LONGEST_TERM: number = 40;
const PART: string = "\\d+(?:\\.\\d+)? ?(?:d|w|m|mo|y|yr)?";
const PAIR: RegExp = /* @__PURE__ */ new RegExp(`^(${PART})(?: ?(?:x|×|into|[-_/]) ?|(?<=[a-z]) ?)(${PART})$`, "i");

/** The term that is all of a cell, as `parseTerm` knows it: `6M`, `1,5 Y`, `O/N`, `10-year`, `2 Jahre`. */
export function termOf(cell: string): string | undefined {
  if (cell.length > LONGEST_TERM) return undefined;
  const text = cell.toLowerCase().replace(",", ".");
  if (parseTerm(text) !== undefined) return text;
  const short = text.replace(/[-/ ]/g, "");
  if (Object.hasOwn(SHORT_TERMS, short)) return SHORT_TERMS[short];
  const [, count, word] = /^(\d+(?:\.\d+)?)[-_ ]?([^\d\s.%_-]+)(?:\(s\)|\.)?$/.exec(text.normalize("NFKC")) ?? [];
  const unit = count && (word === "a" ? "years" : traitOf("timeUnit", word.replace("(s)", "").replace("ñ", "n")));
  return unit ? `${count}${unit[0]}` : undefined;
}

/** The one term that a cell holds, also inside a code or among words: `DGS10`, `UST_5Y`, "Two-year bond". */
export function hiddenTermOf(cell: string): string | undefined {
  const { terms } = statementOf(cell);
  return termOf(cell) ?? (terms.length === 1 ? terms[0] : undefined);
}

/** The expiry and the tenor of a label such as `1Yx5Y`, `3m10y` or `5 into 10`. */
export function pairOf(cell: string): [expiry: string, tenor: string] | undefined {
  const [, first, second] = (cell.length <= LONGEST_TERM && PAIR.exec(cell)) || [];
  if (!first || termOf(cell)) return undefined;
  const isBare = [first, second].map((part) => /\d ?$/.test(part));
  if (isBare.includes(true) && !(isBare[0] && isBare[1] && /x|×|into/i.test(cell))) return undefined;
  return [first, second].map((part, i) => part.toLowerCase().replace(" ", "") + (isBare[i] ? "y" : "")) as [
    string,
    string,
  ];
}

/** A term in years; NaN if the text is none. */
export function yearsOf(term: string): number {
  return parseTerm(term) ?? Number.NaN;
}

/** The payments a year that a cell means: `2`, `6M`, `Semi-annual`, `S/A`, `Q`. */
export function frequencyOf(cell: string): number | undefined {
  if (/^\d{1,3}(\.0+)?$/.test(cell)) return Number(cell);
  const [term, letters] = [termOf(cell), cell.toLowerCase().replace(/[./]/g, "")];
  const { frequency, rest } = statementOf(cell);
  if (term) return 1 / yearsOf(term);
  return Object.hasOwn(FREQUENCY_LETTERS, letters)
    ? FREQUENCY_LETTERS[letters]
    : rest.length === 0
      ? timesAYear(frequency)
      : undefined;
}

/** A count of some unit, in years. */
export function inYears(count: number, unit: TermUnit): number {
  return unit === "years" ? count : unit === "months" ? count / 12 : ((unit === "weeks" ? 7 : 1) * count) / DAYS_A_YEAR;
}

const LONGEST_BARE_YEARS: number = 100;
/** Insurers' curves run year by year to this. */
const LONGEST_YEARLY_CURVE: number = 150;

/** Refuses bare numbers that are more likely days or months than years. `flag` is what settles them. */
export function requireYears(counts: readonly number[], flag: string): void {
  const longest = counts.reduce((most, count) => Math.max(most, count), 0);
  const isNear = (count: number, unit: number): boolean => Math.abs(count / unit - Math.round(count / unit)) < 0.1;
  const areQuarters =
    counts.includes(12) && counts.every((count) => count < (longest < 24 ? 3 : 12) || count % 3 === 0);
  const areDays =
    (longest >= 60 || counts.includes(14)) &&
    counts.every((count) => count < 4 || count % 7 === 0 || isNear(count, 30.4));
  const isWhole = counts.every(Number.isInteger);
  const isYearly = longest === LONGEST_YEARLY_CURVE && counts.includes(longest - 1) && isWhole;
  if ((longest > LONGEST_BARE_YEARS && !isYearly) || (isWhole && (areQuarters || areDays) && !counts.includes(10)))
    throw new CellError(`terms of up to ${longest} have no unit, and do not look like years; say which with ${flag}`);
}
