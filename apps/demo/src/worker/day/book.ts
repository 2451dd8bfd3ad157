// A book on a day's market: at the quotes, or under a fitted model.
import { resultsToCsv, type Trade } from "@x/market-data";
import {
  type BookTotals,
  type BoundaryLine,
  bookTotals,
  exerciseBoundary,
  type ModelSpec,
  type PricingResult,
  type TradeRequest,
} from "@x/pricers";
import { type BookRow, priceRows } from "../book-rows.js";
import type { Report } from "../outcome.js";
import type { DayTrade, Rates } from "./day.js";

export interface BookInput {
  readonly rates: Rates;
  readonly trades: readonly DayTrade[];
  /** With none, a European is priced at its quote, and early exercise under one Gaussian factor fitted to the trade. */
  readonly model?: ModelSpec;
  readonly greeks?: boolean;
}

export interface DayBook {
  readonly rows: readonly BookRow[];
  /** Of the trades on the index that is shown. */
  readonly totals: BookTotals;
  /** How many trades were priced on other curves. */
  readonly elsewhere: number;
  readonly csv: string;
}

const NO_QUOTES: Rates["parts"]["volatilities"] = { quotes: [] };

/** The model was fitted to the rate options of one index, so no other trade takes it. */
function modelled(trade: DayTrade, { rates, model, greeks = false }: BookInput): Trade {
  const { request, index, isShown } = trade;
  if (!request) return trade;
  const parts = isShown ? rates.parts : index && { volatilities: NO_QUOTES, ...rates.market?.indices[index] };
  return {
    ...trade,
    request: { ...parts, ...(isShown && model && !request.creditCurve && { model }), ...request, greeks },
  };
}

export function priceDay(input: BookInput, report: Report<DayBook>): DayBook {
  const rows = priceRows(
    input.trades.map((trade) => modelled(trade, input)),
    report,
  );
  const own = rows.filter(({ failure }, i) => !failure && input.trades[i].isShown);
  return {
    rows,
    totals: bookTotals(own as PricingResult[]),
    elsewhere: rows.filter(({ failure }) => !failure).length - own.length,
    csv: resultsToCsv(rows),
  };
}

/** The boundary of the first of the trades. */
export function boundaryOf(input: BookInput): BoundaryLine[] {
  const { request, failure } = modelled(input.trades[0], input);
  if (failure) throw new Error(failure.message);
  return exerciseBoundary(request as unknown as TradeRequest);
}
