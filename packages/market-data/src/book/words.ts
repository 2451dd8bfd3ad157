// Cells such as "Sell", "Pay fixed" or "Bermudan payer swaption".
import { type Lexicon, lexiconOf, phraseAt, wordsOf } from "../columns/phrases.js";
import { CellError, quoted } from "../file.js";
import { instrumentFields, keywordsOf } from "./fields.js";
import { CURRENCIES, WORDS } from "./vocabulary.js";

/** A field and its value. The field `sign` is that of the notional. */
export type Fact = readonly [field: string, value: string];

/** The roles whose cells are read word by word, whichever of them the heading names. */
export const WORD_ROLES: readonly string[] = ["type", "side", "right", "exercise", "direction"];

let known: Lexicon<Fact> | undefined;

function allows(type: string | undefined, [field, value]: Fact): boolean {
  if (field === "sign" || field === "idle") return true;
  const types = type === undefined ? [...instrumentFields().values()] : [instrumentFields().get(type)];
  return types.some((fields) => keywordsOf(fields?.get(field)).includes(value));
}

function lexicon(): Lexicon<Fact> {
  known ??= lexiconOf<Fact>([
    ...[...instrumentFields().values()].flatMap((fields) =>
      WORD_ROLES.flatMap((field) =>
        keywordsOf(fields.get(field)).map((value): [Fact, string] => [[field, value], wordsOf(value).join("")]),
      ),
    ),
    ...Object.entries(WORDS)
      .map(([fact, phrases]): [Fact, string] => [fact.split("=") as [string, string], phrases])
      .filter(([fact]) => allows(undefined, fact)),
    [["idle", ""], CURRENCIES],
  ]);
  return known;
}

/** All that each phrase of a cell may mean; undefined if a word is unknown, or if none means anything. */
export function meaningsOf(cell: string): (readonly Fact[])[] | undefined {
  const words =
    cell.length > 100 || /[^\w\s().,/-]/.test(cell.normalize("NFKC"))
      ? []
      : wordsOf(cell).filter((word) => !"()".includes(word));
  const phrases: (readonly Fact[])[] = [];
  for (let at = 0; at < words.length; ) {
    const phrase = phraseAt(lexicon(), words, at);
    if (!phrase) return undefined;
    if (phrase.meanings[0][0] !== "idle") phrases.push(phrase.meanings);
    at += phrase.length;
  }
  return phrases.length > 0 ? phrases : undefined;
}

/** The one type of instrument that a cell names. */
export function typeIn(cell: string): string | undefined {
  if (instrumentFields().has(cell)) return cell;
  const types = new Set(
    meaningsOf(cell)?.flatMap((meanings) => meanings.find(([field]) => field === "type")?.[1] ?? []),
  );
  return types.size === 1 ? [...types][0] : undefined;
}

/** What a cell under a heading of some role says of a trade of this type; undefined if it has an unknown word. */
export function factsOf(cell: string, role: string, type: string): Fact[] | undefined {
  if (role === "direction" && /^[-+]?1(\.0*)?$/.test(cell)) return [["sign", String(Number(cell))]];
  return meaningsOf(cell)?.map((meanings) => {
    const fact =
      meanings.find((one) => allows(type, one) && one[0] === role) ?? meanings.find((one) => allows(type, one));
    if (!fact) throw new CellError(`${quoted(cell)} has no meaning for a ${type}`);
    return fact;
  });
}
