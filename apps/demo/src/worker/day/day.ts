// A day's market and a book on it, as plain data.
import type { Market, MarketTrade, NamedCreditCurve, Quote } from "@x/market-data";
import type { TradeRequest } from "@x/pricers";

export type PartName = "curve" | "swaptions" | "caps" | "book" | "creditCurves" | "creditOptions";

/** What completes a trade's request. */
export interface Rates {
  /** The index that is shown. A curve such as the Treasury's has none, and then there is no `market`. */
  readonly index?: string;
  readonly parts: Pick<TradeRequest, "valuationDate" | "curve" | "projectionCurve" | "volatilities">;
  readonly market?: Omit<Market, "notes">;
}

/** A trade whose request lacks only the parts that it shares with the others on its index. */
export interface DayTrade extends MarketTrade {
  /** Whether it is on the curves that are shown. */
  readonly isShown: boolean;
}

export interface Source {
  /** Undefined for the sample. */
  readonly file?: string;
  /** How much of it there is, such as "100 quotes". */
  readonly size: string;
}

/** What became of one file. */
export interface FileReport {
  readonly name: string;
  readonly notes: readonly string[];
  readonly failure?: string;
}

export interface Day {
  readonly rates: Rates;
  readonly trades: readonly DayTrade[];
  /** The sample's credit curves stay on the sample's rates. */
  readonly credit: {
    readonly rates: Rates;
    readonly curves: readonly NamedCreditCurve[];
    readonly options: readonly Quote[];
  };
  /** Those that can be chosen. */
  readonly indices: readonly string[];
  readonly sources: Readonly<Partial<Record<PartName, Source>>>;
  readonly reports: readonly FileReport[];
}
