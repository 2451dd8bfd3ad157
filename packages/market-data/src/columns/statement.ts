// What a heading, a title or a cell of text states.
import type { Units } from "../file.js";
import { toDecimal } from "../numbers.js";
import { isNumeral, type Lexicon, lexiconOf, phraseAt, wholePhrase, wordsOf } from "./phrases.js";
import {
  CODES,
  IDLE,
  MONTH_LETTER_CODE,
  NAMES,
  type Name,
  NUMBER_WORDS,
  SHORT_TERMS,
  TERM_INDICES,
  TRAITS,
  type Traits,
} from "./vocabulary.js";

type TimeUnit = NonNullable<Traits["timeUnit"]>;
/** What the figures of a curve can be. */
export type Figure = "discount" | "zero" | "par" | "forward";

export interface Statement extends Traits {
  /** In the order of the text. */
  readonly names: readonly Name[];
  /** The name that says what the column is: the last one outside brackets, as in "swap tenor" or "term rate". */
  readonly head?: Name;
  /** The last such name outside brackets, as in "forward curve zero rate". */
  readonly figure?: Figure;
  /** A frequency that stands beside a word such as "compounded", and so cannot be that of the observations. */
  readonly compounding?: Traits["frequency"];
  /** Each unit with the name that it follows, for a title such as "Volatilities (bp), strikes (%)". */
  readonly unitsByName: readonly { readonly name?: Name; readonly units?: Units; readonly timeUnit?: TimeUnit }[];
  /** Lengths of time, as `10y` or `1y6m`. */
  readonly terms: readonly string[];
  /** The term of the floating rate, as in "EURIBOR 6M". */
  readonly indexTerm?: string;
  /** Numbers with no unit. */
  readonly numbers: readonly number[];
  /** The shift of a lognormal volatility, as a decimal. */
  readonly shift?: number;
  /** The words that are not in the vocabulary. */
  readonly rest: readonly string[];
  /** Whether it comes from a publisher's series code, and so is custom and not the file's own word. */
  readonly isCode?: boolean;
}

type Meaning = readonly [trait: keyof Traits | "name" | "idle", value: string];
type Draft = {
  -readonly [Key in keyof Statement]: Statement[Key] extends readonly (infer Item)[] ? Item[] : Statement[Key];
};

export const NOTHING: Statement = { names: [], unitsByName: [], terms: [], numbers: [], rest: [] };
const DATES: RegExp = /\d{4}[-/.年]\d\d?[-/.月]\d\d?日?|\b\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/g;
/** A unit of time belongs to a name that is at most this many words before it: "maturity, in months". */
const REACH: number = 3;

let known: Lexicon<Meaning> | undefined;

function lexicon(): Lexicon<Meaning> {
  known ??= lexiconOf<Meaning>([
    ...Object.entries(NAMES).map(([name, phrases]): [Meaning, string] => [["name", name], phrases]),
    ...Object.entries(TRAITS).flatMap(([trait, values]) =>
      Object.entries<string>(values).map(([value, phrases]): [Meaning, string] => [
        [trait as keyof Traits, value],
        phrases,
      ]),
    ),
    [["idle", ""], IDLE],
  ]);
  return known;
}

/** What one word says of a trait, as "mo" says months. */
export function traitOf<Trait extends keyof Traits>(trait: Trait, word: string | undefined): Traits[Trait] {
  return lexicon()
    .get(word ?? "")
    ?.find(([own]) => own === trait)?.[1] as Traits[Trait];
}

function codeWords(text: string): string | undefined {
  const code = text.toLowerCase().replace(/^(fred[/.:]|x(?=\.))| ?\(%\)$/g, "");
  if (code.length > 80) return undefined;
  const [, years, letter] = MONTH_LETTER_CODE.exec(code) ?? [];
  if (letter) return `${12 * Number(years) + letter.charCodeAt(0) - 96} months swap percent`;
  const found = CODES.find(([pattern]) => pattern.test(code));
  return found && code.replace(...found);
}

/** The number that starts at a word, in digits or spelled out, and how many words it takes. */
function numberAt(words: readonly string[], at: number): [value: number, length: number] | undefined {
  if (isNumeral(words[at])) return [Number(words[at]), 1];
  const [tens, ones] = [at, at + 1].map((i) =>
    Object.hasOwn(NUMBER_WORDS, words[i] ?? "") ? NUMBER_WORDS[words[i]] : 0,
  );
  return tens === 0 ? undefined : tens >= 20 && ones > 0 && ones < 10 ? [tens + ones, 2] : [tens, 1];
}

/** The term that starts at a word: "10 yr", "two-year", "1y6m", or the other way round, "Y10". */
function termAt(words: readonly string[], at: number): [term: string, length: number] | undefined {
  const [count, length = 0] = numberAt(words, at) ?? [];
  if (count === undefined) {
    const unit = isNumeral(words[at + 1]) && !traitOf("timeUnit", words[at + 2]) && traitOf("timeUnit", words[at]);
    return unit && Number(words[at + 1]) < 1000 ? [`${Number(words[at + 1])}${unit[0]}`, 2] : undefined;
  }
  const unit = traitOf("timeUnit", words[at + length]);
  if (!unit) return undefined;
  const months = Number(words[at + length + 1]);
  return unit === "years" && months < 12 && traitOf("timeUnit", words[at + length + 2]) === "months"
    ? [`${count}y${months}m`, length + 3]
    : [`${count}${unit[0]}`, length + 1];
}

/** A shift with no unit is told by its size, for shifts lie between 0.2% and 20%. */
export function shiftOf(value: number, units: Units | undefined): number {
  return toDecimal(value, units ?? (value < 0.2 ? "decimal" : value < 20 ? "percent" : "bp"));
}

function isBesideShift(words: readonly string[], from: number, to: number, hasUnits: boolean): boolean {
  const before = words
    .slice(Math.max(from - 5, 0), from)
    .filter((word) => !/^(of|by|is|at|size|%|bps?|[()])$/.test(word));
  return (
    /^(shift|displacement)$/.test(before.at(-1) ?? "") ||
    (hasUnits && [before.at(-1), before.at(-2), words[to]].some((word) => /^(shift|displace)/.test(word ?? "")))
  );
}

/** A meaning, the word that it ends at, and how many brackets are open there. */
interface Hit {
  readonly trait: Meaning[0];
  readonly value: string;
  readonly at: number;
  readonly depth: number;
}

/** The last of some hits that lies in the fewest brackets. */
function outermost(hits: readonly Hit[]): Hit | undefined {
  return hits.reduce<Hit | undefined>((best, hit) => (best && best.depth < hit.depth ? best : hit), undefined);
}

/** Settles the names and traits of a draft. The first value of a trait stands. */
function settle(draft: Draft, hits: readonly Hit[]): Draft {
  const names = hits.filter(({ trait }) => trait === "name");
  for (const { trait, value, at } of hits) {
    if (trait === "name" || trait === "idle") continue;
    const isWeak = /^(daily|monthly)$/.test(draft[trait] ?? "") || value === "shifted";
    if (isWeak || draft[trait] === undefined) Object.assign(draft, { [trait]: value });
    const before = names.findLast((name) => name.at <= at);
    const name = before?.value as Name | undefined;
    if (trait === "units") draft.unitsByName.push({ name, units: value as Units });
    if (trait === "timeUnit" && before && at - before.at <= REACH)
      draft.unitsByName.push({ name, timeUnit: value as TimeUnit });
    if (trait === "frequency" && names.some((one) => one.value === "compounding" && Math.abs(one.at - at) <= 2))
      draft.compounding ??= value as Traits["frequency"];
  }
  draft.names = names.map(({ value }) => value as Name);
  const head = outermost(names);
  // "Change in yield" is a change, wherever the word stands.
  draft.head = (names.find(({ value, depth }) => value === "other" && depth === head?.depth) ?? head)?.value as
    | Name
    | undefined;
  const figure = outermost(names.filter(({ value }) => /^(discount|zero|par|forward)$/.test(value)))?.value as
    | Figure
    | undefined;
  draft.figure = figure === "zero" && draft.head === "price" ? "discount" : figure;
  return draft;
}

function scan(words: readonly string[]): Draft {
  const draft: Draft = { names: [], unitsByName: [], terms: [], numbers: [], rest: [] };
  const hits: Hit[] = [];
  let depth = 0;
  const take = ([trait, value]: Meaning, at: number): void => void hits.push({ trait, value, at, depth });
  for (const meaning of wholePhrase(lexicon(), words)) take(meaning, 0);
  for (let at = 0; at < words.length; ) {
    const [word, phrase] = [words[at], phraseAt(lexicon(), words, at)];
    const [term, termLength = 0] = termAt(words, at) ?? [];
    if (word === "(" || word === ")") {
      depth = Math.max(depth + (word === "(" ? 1 : -1), 0);
      at++;
    } else if (term && termLength >= (phrase?.length ?? 0)) {
      const isOfIndex = [words[at - 1], words[at + termLength]].some((near) => TERM_INDICES.test(near ?? ""));
      if (isOfIndex && !term.endsWith("y")) draft.indexTerm ??= term;
      else draft.terms.push(term);
      at += termLength;
    } else if (phrase) {
      at += phrase.length;
      for (const meaning of phrase.meanings) take(meaning, at);
    } else if (isNumeral(word)) {
      // The unit of a number, as in "shift 3%", is not that of the column.
      const units = traitOf("units", words[at + 1]);
      const end = at + (units ? 2 : 1);
      const before = traitOf("units", words[at - 1] === ")" ? words[at - 2] : undefined);
      if (isBesideShift(words, at, end, units !== undefined)) draft.shift ??= shiftOf(Number(word), units ?? before);
      else if (!units || Number(word) >= 1900) draft.numbers.push(Number(word));
      at = Number(word) >= 1900 ? at + 1 : end;
    } else draft.rest.push(words[at++]);
  }
  if (draft.terms.length === 0 && draft.indexTerm) draft.terms.push(draft.indexTerm);
  return settle(draft, hits);
}

/**
 * What a text states.
 * @example statementOf("Two-year zero rate (%)") // head "rate", names zero…, terms ["2y"], units "percent"
 */
export function statementOf(text: string): Statement {
  if (text === "") return NOTHING;
  const code = /\d|^\w+$/.test(text) || MONTH_LETTER_CODE.test(text.toLowerCase()) ? codeWords(text) : undefined;
  if (code) return { ...scan(wordsOf(code)), isCode: true };
  // In a code such as GOVY2D the last letter is as likely to mean daily as days.
  const words = wordsOf(text.replace(DATES, " ").replace(/^([A-Z]{3,}\d\d?)D$/, "$1"));
  const draft = scan(words);
  const short = [words.join(""), words[0], words.at(-1)].find(
    (word, i) => Object.hasOwn(SHORT_TERMS, word ?? "") && (i === 0 || word !== "on" || text.includes("ON")),
  );
  if (short && draft.terms.length === 0) draft.terms.push(SHORT_TERMS[short]);
  return draft;
}

/** Several statements as one. Where they differ, the earlier stands. */
export function joined(statements: readonly Statement[]): Statement {
  if (statements.length === 1) return statements[0];
  const filled = statements.map((one) => Object.entries(one).filter(([, value]) => value !== undefined));
  return {
    ...(Object.fromEntries(filled.reverse().flat()) as unknown as Statement),
    names: statements.flatMap(({ names }) => names),
    unitsByName: statements.flatMap(({ unitsByName }) => unitsByName),
    terms: statements.find(({ terms }) => terms.length > 0)?.terms ?? [],
    numbers: statements[0]?.numbers ?? [],
    rest: statements.flatMap(({ rest }) => rest),
  };
}

/** The unit that a title gives to one of `own`, or else one that it gives to none of `others`. */
export function titleUnits(title: Statement, own: readonly Name[], others?: readonly Name[]): Units | undefined {
  const stated = title.unitsByName.filter(({ units }) => units);
  return (
    stated.find(({ name }) => name && own.includes(name)) ??
    stated.find(({ name }) => others && !(name && others.includes(name)))
  )?.units;
}

/** The unit of time that a title gives to one of these names. */
export function titleTimeUnit(title: Statement, own: readonly Name[]): TimeUnit | undefined {
  return title.unitsByName.find(({ name, timeUnit }) => timeUnit && name && own.includes(name))?.timeUnit;
}

/** Payments or compounding periods a year; undefined for continuous and simple interest. */
export function timesAYear(frequency: Traits["frequency"]): number | undefined {
  const counts: Partial<Record<string, number>> = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12, daily: 365 };
  return counts[frequency ?? ""];
}

/** `read`, remembering its results, for columns that repeat their cells. */
export function remembering<Value>(read: (cell: string) => Value, most: number = 4096): (cell: string) => Value {
  const seen = new Map<string, Value>();
  return (cell: string): Value => {
    const known = seen.get(cell);
    if (known !== undefined) return known;
    const value = read(cell);
    if (seen.size < most) seen.set(cell, value);
    return value;
  };
}
