// The field that a book's heading names, or seems to name.
import { isNumeral, type Lexicon, lexiconOf, phraseAt, wordsOf } from "../columns/phrases.js";
import { statementOf, traitOf } from "../columns/statement.js";
import type { Traits } from "../columns/vocabulary.js";
import { headingKey } from "../table.js";
import { instrumentFields, isAmount, isTime, schemasOf } from "./fields.js";
import { BYSTANDERS, CURRENCIES, DOUBTFUL, HEADINGS, HOMONYMS } from "./vocabulary.js";

/** The roles of a book's columns that are no field of an instrument. */
export const OWN_ROLES: readonly string[] = ["id", "direction", "structure", "quantity", "name"];

export interface Heading extends Pick<Traits, "units" | "timeUnit" | "scale"> {
  readonly field: string;
  /** Whether it is another word for the field, and so gives way to a column that has the field's own name. */
  readonly isAlias?: boolean;
  /** For a column of yes and no, the words that they stand for. */
  readonly switches?: readonly [yes: string, no: string];
  /** The column that holds the unit of each cell. */
  readonly unitIndex?: number;
}

let byKey: ReadonlyMap<string, string> | undefined;
let phrases: Record<"fields" | "doubtful" | "bystanders" | "fillers", Lexicon<string>> | undefined;

/** The field or role that has this very name, in any case and punctuation. */
export function fieldNamed(text: string): string | undefined {
  byKey ??= new Map(
    ["id", ...[...instrumentFields().values()].flatMap((own) => [...own.keys()])].map((field) => [
      field.toLowerCase(),
      field,
    ]),
  );
  return byKey.get(headingKey(text));
}

function lexicons(): NonNullable<typeof phrases> {
  const isKnown = ([field]: [string, string]): boolean => OWN_ROLES.includes(field) || fieldNamed(field) !== undefined;
  const own = [...new Set([...instrumentFields().values()].flatMap((fields) => [...fields.keys()]))];
  phrases ??= {
    fields: lexiconOf([
      ...own.map((field): [string, string] => [field, field.toLowerCase()]),
      ...Object.entries(HEADINGS).filter(isKnown),
    ]),
    doubtful: lexiconOf(Object.entries(DOUBTFUL).filter(isKnown)),
    bystanders: lexiconOf([["", BYSTANDERS]]),
    fillers: lexiconOf([["", `${CURRENCIES}, in, to, s`]]),
  };
  return phrases;
}

/** The units of a heading that suit its field: "m" is months for an expiry, and millions for a notional. */
export function unitsFor(field: string, text: string): Omit<Heading, "field"> {
  const { units, timeUnit, scale } = statementOf(text);
  const schemas = schemasOf(field);
  const hasTime = /frequency$/i.test(field) ? !/ (per|a) year/i.test(text) : schemas.some(isTime);
  return { units, timeUnit: hasTime ? timeUnit : undefined, scale: isAmount(field) ? scale : undefined };
}

function isUnitWord(word: string): boolean {
  return (
    lexicons().fillers.has(word) ||
    Boolean(traitOf("units", word) ?? traitOf("timeUnit", word) ?? traitOf("scale", word))
  );
}

function outsideBrackets(heading: string): string[] {
  return wordsOf(
    heading
      .slice(0, 200)
      .replace(/\(.*\)|\[.*\]/g, " ")
      .replace(/basis points|per cent/i, "bp"),
  );
}

/** The field that a heading names, with the units that it states. */
export function headingOf(heading: string): Heading | undefined {
  const own = fieldNamed(heading);
  if (own)
    return heading.replace(/[ _-]/g, "").length === own.length
      ? { field: own }
      : { field: own, ...unitsFor(own, heading) };
  const words = outsideBrackets(heading);
  const { fields } = lexicons();
  // The longest name that leaves only units before and after it.
  for (let length = Math.min(words.length, 6); length > 0; length--)
    for (let from = 0; from + length <= Math.min(words.length, 10); from++) {
      const key = words.slice(from, from + length).join("");
      const [field] = fields.get(key) ?? fields.get(`=${key}`) ?? [];
      const rest = words.toSpliced(from, length);
      if (!field || !rest.every(isUnitWord)) continue;
      const units = unitsFor(field, `${rest.join(" ")} ${/\(.*\)|\[.*\]/.exec(heading.slice(0, 200))?.[0] ?? ""}`);
      const isUnsuited =
        rest.some((word) => !lexicons().fillers.has(word)) && !(units.units ?? units.timeUnit ?? units.scale);
      if (!isUnsuited) return { field, isAlias: true, ...units };
    }
  return undefined;
}

/** Whether one slip of the fingers makes one text of the other. */
function differsByOneSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  return (
    isSwap ||
    [
      [1, 1],
      [1, 0],
      [0, 1],
    ].some(([i, j]) => a.slice(at + i) === b.slice(at + j))
  );
}

/** The fields that an unknown heading holds among other words, or misspells. */
export function resembledFields(heading: string): string[] {
  const { fields, doubtful, bystanders } = lexicons();
  const words = outsideBrackets(heading).slice(0, 12);
  if (words.some((_, at) => phraseAt(bystanders, words, at))) return [];
  const key = words.filter((word) => !isUnitWord(word) && !isNumeral(word)).join("");
  const slips =
    key.length < 5
      ? []
      : [...fields].flatMap(([name, own]) =>
          name.length > 5 && name[0] !== "=" && differsByOneSlip(key, name) ? own : [],
        );
  const parts = words
    .flatMap((_, at) => [fields, doubtful].flatMap((lexicon) => phraseAt(lexicon, words, at)?.meanings ?? []))
    .filter((field) => !HOMONYMS.includes(field));
  const isOfTime = words.slice(-1).some((word) => word.length > 2 && traitOf("timeUnit", word));
  return [...new Set([...(doubtful.get(`=${key}`) ?? []), ...parts, ...slips])].filter(
    (field) => !isOfTime || schemasOf(field).some(isTime),
  );
}
