// The credit curves of an ORE file: `CDS/CREDIT_SPREAD/ENTITY/SENIORITY/CURRENCY[/CLAUSE]/TERM`, the same under
// `HAZARD_RATE/RATE`, and `RECOVERY_RATE/RATE/ENTITY[/SENIORITY/CURRENCY[/CLAUSE]]`.
import { CellError } from "../file.js";
import type { OreDay, OreQuote } from "../ore.js";
import { attempted, creditSpecOf } from "./figures.js";
import { type NamedCreditCurve, withNames } from "./names.js";

export interface OreCredit {
  readonly curves: readonly NamedCreditCurve[];
  /** The lines that they were read from. */
  readonly sources: readonly OreQuote[];
}

interface NameQuotes {
  readonly key: readonly string[];
  readonly cds: OreQuote[];
  readonly hazard: OreQuote[];
  /** Upfront prices, which are not read. */
  readonly price: OreQuote[];
}

const KINDS: ReadonlyMap<string, "cds" | "hazard" | "price"> = new Map([
  ["CDS/CREDIT_SPREAD", "cds"],
  ["CDS/PRICE", "price"],
  ["HAZARD_RATE/RATE", "hazard"],
] as const);

/** Where the term is in a key. A running coupon may follow it. */
function termPlace(key: readonly string[]): number {
  return key.length > 6 && /^[\d.]+$/.test(key[key.length - 1]) ? key.length - 2 : key.length - 1;
}

/** Every name's curve on one day. A name that has both spreads and hazard rates takes its spreads. */
export function oreCredit(file: string, { date, quotes }: OreDay): OreCredit {
  const [names, recoveries] = [new Map<string, NameQuotes>(), new Map<string, OreQuote>()];
  for (const quote of quotes) {
    if (quote.key[0] === "RECOVERY_RATE") recoveries.set(quote.key.slice(2).join("/"), quote);
    const kind = KINDS.get(`${quote.key[0]}/${quote.key[1]}`);
    if (!kind || quote.key.length < 4) continue;
    const key = quote.key.slice(2, termPlace(quote.key));
    const own = names.get(key.join("/")) ?? { key, cds: [], hazard: [], price: [] };
    names.set(key.join("/"), own);
    own[kind].push(quote);
  }
  const sources: OreQuote[] = [];
  const curves = [...names.values()].map(({ key, cds, hazard }) => {
    const [type, own] = cds.length > 0 ? (["cds", cds] as const) : (["hazard", hazard] as const);
    const recovery = key.map((_, i) => recoveries.get(key.slice(0, key.length - i).join("/"))).find(Boolean);
    const figures = own.map(({ key: whole, line, value }) => ({
      term: whole[termPlace(whole)].toLowerCase(),
      line,
      value,
      usual: "decimal" as const,
    }));
    const outcome = attempted(file, key[0], () => {
      if (own.length === 0)
        throw new CellError("it has upfront prices, and only par spreads and hazard rates are read");
      return creditSpecOf(file, { type, figures, recoveries: recovery ? [recovery] : [] }, date);
    });
    if ("curve" in outcome) sources.push(...own, ...(recovery ? [recovery] : []));
    return { key, ...(key[2] && { currency: key[2] }), ...outcome };
  });
  return { curves: withNames(curves), sources };
}
