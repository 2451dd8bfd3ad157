import { RATE_INDICES, type RateIndex, rateIndex } from "@x/curves";
import { ArgumentError } from "@x/solvers";
import type { ColumnReading, ReadOptions } from "../file.js";

export const MEASURES = ["price", "normalVolatility", "blackVolatility"] as const;
export type QuoteMeasure = (typeof MEASURES)[number];

/** The market's price or volatility of one option. Volatilities are decimals. */
export interface Quote {
  readonly id: string;
  readonly instrument: Record<string, unknown>;
  readonly measure: QuoteMeasure;
  readonly value: number;
  readonly weight?: number;
  /** The strike's distance from the forward rate. The instrument's own strike is then `atm`. */
  readonly strikeOffset?: number;
  /** What is added to the forward rate and the strike under a shifted Black volatility. */
  readonly shift?: number;
  /** For an option on a default swap: whose credit curve it is on, where the file says. */
  readonly creditName?: string;
}

export interface QuoteOptions extends ReadOptions {
  /** The day to take from a file of several; its latest by default. */
  readonly date?: string;
  /** Which of several sets: in a table the name on its rows, and in an ORE file a name such as `EUR-swaption-normal`. */
  readonly quoteSet?: string;
  /** What a matrix holds, where it does not say. */
  readonly volatility?: "normal" | "black";
  /** Payments a year, where a table does not say: 2 for swaptions and 4 for caps by default. */
  readonly frequency?: number;
  /** The shift of Black volatilities, as a decimal, where a table does not state it. */
  readonly shift?: number;
  /**
   * The index whose conventions the options follow, where the file does not say. In an ORE file it also picks the set, and
   * `default` is the index of the currency's default curve.
   */
  readonly index?: string;
  /** The least and the greatest distance from the forward rate at which an ORE file's smile is read; by default it is not. */
  readonly strikes?: readonly [least: number, most: number];
  /** For options on default swaps, whose `strikes` are spreads: keeps only those this far apart, from the least on. */
  readonly strikeStep?: number;
}

/** Quotes, with the name of the set where the file has several. */
export interface QuoteReading {
  readonly quotes: readonly Quote[];
  readonly quoteSet?: string;
  /** The discount curve for these quotes, where the same file holds one. */
  readonly curveName?: string;
  /** The curve of their floating rate in the same file, if that is another. */
  readonly projectionCurveName?: string;
  /** The day of the quotes, where the file gives it. */
  readonly date?: string;
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

export function atTheMoney(
  expiry: string | number,
  tenor: string | number,
  frequency: number | undefined,
  index?: string,
): Pick<Quote, "id" | "instrument"> {
  return {
    id: `${expiry}x${tenor}`,
    instrument: {
      type: "swaption",
      side: "payer",
      ...(index && { index }),
      expiry,
      tenor,
      ...(frequency && { frequency }),
      fixedRate: "atm",
    },
  };
}

/** The index that the option `index` names. */
export function indexNamed(name: string | undefined): RateIndex | undefined {
  const index = rateIndex(name ?? "");
  if (index || name === undefined || name === "default") return index;
  throw new ArgumentError(
    "index",
    `must be one of ${RATE_INDICES.join(", ")}, got ${JSON.stringify(name.slice(0, 40))}`,
  );
}

/** Payments a year, where nothing states them. */
export function usualFrequency(product: "swaption" | "cap", index: RateIndex | undefined): number {
  if (product === "swaption") return index ? 1 : 2;
  return index && !index.overnight ? index.floatFrequency : 4;
}

/** A quoted cap leaves out its first period, whose rate is already known, unless that rate is an overnight one. */
export function capTerms(frequency: number, index: RateIndex | undefined): { start: string | number } {
  if (index?.overnight) return { start: "0d" };
  return { start: Number.isInteger(12 / frequency) ? `${12 / frequency}m` : 1 / frequency };
}
