import type { PillarDv01, PricingResult, QuoteVega } from "../results/result.js";

/** The sums over some trades of one currency. A sensitivity is there if any trade has it. */
export interface BookTotals {
  readonly trades: number;
  readonly price: number;
  /** The sum of the trades' errors. */
  readonly error: number;
  readonly dv01?: number;
  readonly theta?: number;
  readonly vega01?: number;
  /** Over all names; `creditRiskByName` sums each apart. */
  readonly cs01?: number;
  /** By curve, and then by rising time. */
  readonly dv01ByPillar: readonly PillarDv01[];
  /** Swaptions and then caps, by rising expiry and tenor. */
  readonly vega01ByQuote: readonly QuoteVega[];
  readonly parameters: Readonly<Record<string, number>>;
}

/** Adds up the entries that have the same key. */
function summed<Field extends string, Entry extends Readonly<Record<Field, number>>>(
  entries: readonly Entry[],
  field: Field,
  keyOf: (entry: Entry) => string,
): Entry[] {
  const sums = new Map<string, { first: Entry; sum: number }>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const known = sums.get(key);
    if (known) known.sum += entry[field];
    else sums.set(key, { first: entry, sum: entry[field] });
  }
  return [...sums.values()].map(({ first, sum }) => ({ ...first, [field]: sum }));
}

/**
 * Adds up the prices and the Greeks of trades that were priced on the same curves and volatilities.
 * @example bookTotals(priceAll(requests).filter((row) => "price" in row)).vega01ByQuote
 */
export function bookTotals(results: readonly PricingResult[]): BookTotals {
  const sum = (part: (result: PricingResult) => number | undefined): number =>
    results.reduce((total, result) => total + (part(result) ?? 0), 0);
  const greeks = (["dv01", "theta", "vega01", "cs01"] as const)
    .filter((name) => results.some((result) => result.greeks?.[name] !== undefined))
    .map((name) => [name, sum((result) => result.greeks?.[name])]);
  const pillars = results.flatMap((result) => result.greeks?.dv01ByPillar ?? []);
  const vegas = results.flatMap((result) => result.greeks?.vega01ByQuote ?? []);
  const parameters = results
    .flatMap((result) => Object.entries(result.greeks?.parameters ?? {}))
    .map(([path, derivative]) => ({ path, derivative }));
  return {
    trades: results.length,
    price: sum(({ price }) => price),
    error: sum(({ error }) => error),
    ...Object.fromEntries(greeks),
    dv01ByPillar: summed(pillars, "dv01", ({ curve, time }) => `${curve} ${time}`).sort(
      (a, b) => a.curve.localeCompare(b.curve) || a.time - b.time,
    ),
    vega01ByQuote: summed(vegas, "vega01", ({ type, expiry, tenor }) => `${type} ${expiry} ${tenor}`).sort(
      (a, b) => (a.type ?? "").localeCompare(b.type ?? "") || a.expiry - b.expiry || a.tenor - b.tenor,
    ),
    parameters: Object.fromEntries(
      summed(parameters, "derivative", ({ path }) => path).map(({ path, derivative }) => [path, derivative]),
    ),
  };
}
