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
}

/** Quotes, with the name of the set where the file has several. */
export interface QuoteReading {
  readonly quotes: readonly Quote[];
  readonly quoteSet?: string;
  /** The discount curve for these quotes, where the same file holds one. */
  readonly curveName?: string;
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

export function atTheMoney(
  expiry: string | number,
  tenor: string | number,
  frequency: number,
): Pick<Quote, "id" | "instrument"> {
  return {
    id: `${expiry}x${tenor}`,
    instrument: { type: "swaption", side: "payer", expiry, tenor, frequency, fixedRate: "atm" },
  };
}

/** Payments a year, where nothing states them. */
export const USUAL_FREQUENCY: Readonly<Record<"swaption" | "cap", number>> = { swaption: 2, cap: 4 };

/** A quoted cap leaves out its first period, whose rate is already known. */
export function capTerms(frequency: number): { start: string | number } {
  return { start: Number.isInteger(12 / frequency) ? `${12 / frequency}m` : 1 / frequency };
}
