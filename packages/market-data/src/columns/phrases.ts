// Text as words, and the longest known phrase at each place.

/** Phrases by their letters and digits alone, each with all that it means. */
export type Lexicon<Meaning> = ReadonlyMap<string, readonly Meaning[]>;

const LONGEST_TEXT: number = 1000;
const LONGEST_PHRASE: number = 5;
const WORD: RegExp = /\d+(?:\.\d+)?|[a-z]+|[%()]|[\u0400-\u04ff\u3040-\ud7ff]+/g;

function folded(text: string): string {
  return /[^\n -~]/.test(text) ? text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "") : text;
}

/**
 * The words, numbers and brackets of a text, in lower case and without accents.
 * @example wordsOf("zeroRate_10Y [%]") // ["zero", "rate", "10", "y", "(", "%", ")"]
 */
export function wordsOf(text: string): string[] {
  return (
    folded(text.slice(0, LONGEST_TEXT))
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .replace(/(?<![\d,])(\d+),(\d\d?)(?![\d,])|(?<!\d)(0)_(\d)/g, "$1$3.$2$4")
      .replaceAll("[", "(")
      .replaceAll("]", ")")
      .toLowerCase()
      .match(WORD) ?? []
  );
}

export function isNumeral(word: string | undefined): boolean {
  return word !== undefined && word[0] >= "0" && word[0] <= "9";
}

/** A lexicon from meanings and their lists of phrases. */
export function lexiconOf<Meaning>(entries: Iterable<readonly [Meaning, string]>): Lexicon<Meaning> {
  const lexicon = new Map<string, Meaning[]>();
  for (const [meaning, phrases] of entries)
    for (const key of folded(phrases).replace(/\s/g, "").split(","))
      if (!lexicon.get(key)?.push(meaning)) lexicon.set(key, [meaning]);
  return lexicon;
}

/** The meanings of a phrase that counts only as a whole text. What stands in brackets after it does not matter. */
export function wholePhrase<Meaning>(lexicon: Lexicon<Meaning>, words: readonly string[]): readonly Meaning[] {
  const bare = words.filter((word) => word !== "(" && word !== ")");
  const before = words.slice(0, Math.max(words.indexOf("("), 0));
  return lexicon.get(`=${bare.join("")}`) ?? lexicon.get(`=${before.join("")}`) ?? [];
}

/** The longest phrase that starts at a word, or undefined if none does. */
export function phraseAt<Meaning>(
  lexicon: Lexicon<Meaning>,
  words: readonly string[],
  at: number,
): { readonly length: number; readonly meanings: readonly Meaning[] } | undefined {
  let found: ReturnType<typeof phraseAt<Meaning>>;
  for (let length = 1, key = ""; length <= LONGEST_PHRASE && at + length <= words.length; length++) {
    key += words[at + length - 1];
    const meanings = lexicon.get(key);
    if (meanings) found = { length, meanings };
  }
  return found;
}
