import { parseTerm } from "@x/curves";
import { FileError, quoted } from "../file.js";
import type { OreQuote } from "../ore.js";
import { CONVENTIONS } from "../ore-curves.js";
import { atTheMoney, type Quote, type QuoteOptions, type QuoteReading } from "./quote.js";

function setOf([kind, type, currency, , , strike]: readonly string[]): string | undefined {
  const measure = type === "RATE_NVOL" ? "normal" : type === "RATE_LNVOL" ? "black" : undefined;
  const product =
    kind === "CAPFLOOR" && strike ? "cap" : kind === "SWAPTION" && strike === "ATM" ? "swaption" : undefined;
  return measure && product && CONVENTIONS[currency] && `${currency}-${product}-${measure}`;
}

/** One set of the volatilities in an ORE file. */
export function fromOre(name: string, all: readonly OreQuote[], options: QuoteOptions): QuoteReading {
  const dates = [...new Set(all.map(({ date }) => date))].sort();
  const day = options.date ?? dates[dates.length - 1];
  const today = all.filter(({ date }) => date === day);
  const sets = [...new Set(today.flatMap(({ key }) => setOf(key) ?? []))].sort().reverse();
  const words = (options.quoteSet ?? "").toLowerCase().split("-");
  const rank = (set: string): number => 2 * Number(set.includes("swaption")) + Number(set.includes("normal"));
  const quoteSet = sets
    .filter((set) => words.every((word) => set.toLowerCase().includes(word)))
    .sort((a, b) => rank(b) - rank(a))[0];
  if (!quoteSet)
    throw new FileError(
      name,
      sets.length > 0
        ? `it has no quotes ${options.quoteSet}, only ${sets.join(", ")}`
        : `it has no volatilities for ${day}; its latest date is ${dates.at(-1)}`,
    );
  const measure = quoteSet.endsWith("normal") ? "normalVolatility" : "blackVolatility";
  const [currency] = quoteSet.split("-");
  const years = (term: string): number => parseTerm(term) ?? Number.NaN;
  const quotes = today
    .filter(({ key }) => setOf(key) === quoteSet)
    .sort(
      (a, b) =>
        years(a.key[3]) - years(b.key[3]) || years(a.key[4]) - years(b.key[4]) || Number(a.key[7]) - Number(b.key[7]),
    )
    .map(({ key, value, line }): Quote => {
      const [first, second] = [key[3].toLowerCase(), key[4].toLowerCase()];
      if (key[0] === "SWAPTION")
        return {
          ...atTheMoney(first, second, options.frequency ?? CONVENTIONS[key[2]]?.fixedFrequency ?? 1),
          measure,
          value,
        };
      const strike = key[5] === "1" ? "atm" : Number(key[7]);
      if (!(years(second) > 0) || (strike !== "atm" && !Number.isFinite(strike)))
        throw new FileError(
          name,
          `${quoted(key.join("/"))} is not CAPFLOOR/TYPE/CURRENCY/TERM/INDEX TERM/ATM/RELATIVE/STRIKE`,
          line,
        );
      return {
        id: `${first}@${strike}`,
        instrument: { type: "cap", start: second, maturity: first, frequency: 1 / years(second), strike },
        measure,
        value,
      };
    });
  const others = options.quoteSet ? "" : ` (FILE#NAME picks among ${sets.join(", ")})`;
  return {
    quotes,
    quoteSet,
    curveName: today.some(({ key }) => key[0] === "IR_SWAP" && key[2] === currency && key[4] === "1D")
      ? `${currency}-1D`
      : undefined,
    notes: [`${name}: read ${quotes.length} ORE quotes ${quoteSet} for ${day}, decimals${others}`],
  };
}
