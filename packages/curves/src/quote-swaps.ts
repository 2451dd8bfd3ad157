// From the quotes of a curve, on real dates, to the swaps that the bootstrap solves.
import { ArgumentError, requireNumber } from "@x/solvers";
import { addBusinessDays, endsMonth, requireRolling, rolledDate } from "./calendar.js";
import { type Day, formatDate, parseDate } from "./date.js";
import { yearFraction, yearsBetween } from "./day-count.js";
import type { CurveQuote, QuotesCurveSpec } from "./discount-curve.js";
import type { ParSwap } from "./par-swap.js";
import { conventionsOf, type FullConventions } from "./rate-index.js";
import { monthsPerPeriod } from "./schedule.js";
import { addTerm, legDates, spotDate } from "./swap-dates.js";
import { splitTerm, type Term } from "./term.js";

export const MOST_QUOTES: number = 500;
const MOST_MONTHS: number = 1200;

interface Market {
  readonly today: Day;
  readonly spot: Day;
  readonly conventions: FullConventions;
}

function termOf(text: string, field: string): Term {
  const term = typeof text === "string" ? splitTerm(text) : undefined;
  if (term && term.months + term.days / 30 <= MOST_MONTHS) return term;
  throw new ArgumentError(field, `must be a term such as 6m or 10y, of at most 100 years, got ${shown(text)}`);
}

function shown(text: unknown): string {
  return JSON.stringify(typeof text === "string" ? text.slice(0, 40) : text);
}

function dateOf(text: string, field: string, after: Day, what: string): Day {
  const date = parseDate(text);
  if (date === undefined) throw new ArgumentError(field, `must be a date written YYYY-MM-DD, got ${shown(text)}`);
  if (date < after || date > after + 31 * MOST_MONTHS)
    throw new ArgumentError(field, `must lie in the 100 years from ${what}, ${formatDate(after)}, got ${text}`);
  return date;
}

/** Simple interest between two rolled dates, paid at the end. */
function onePeriod({ today, conventions }: Market, start: Day, end: Day, rate: number): ParSwap {
  if (!(end > start)) throw new ArgumentError("term", `must end on a business day after ${formatDate(start)}`);
  const payments = [yearsBetween(today, end)];
  const accruals = [yearFraction(start, end, conventions.floatDayCount)];
  const bounds = [yearsBetween(today, start), payments[0]];
  return { rate, fixedPayments: payments, accruals, bounds, floatingPayments: payments };
}

function swapOf({ today, spot, conventions }: Market, term: Term, rate: number): ParSwap {
  const { frequency, dayCount, floatFrequency, floatDayCount } = conventions;
  const end = addTerm(spot, term, conventions);
  if (!(rolledDate(end, conventions) > spot))
    throw new ArgumentError("term", `must end on a business day after ${formatDate(spot)}`);
  const life = { start: spot, end, monthEnds: conventions.endOfMonth && endsMonth(spot, conventions) };
  const fixed = legDates(conventions, life, frequency, dayCount);
  const floating = floatFrequency === frequency ? fixed : legDates(conventions, life, floatFrequency, floatDayCount);
  const years = (dates: readonly Day[]): number[] => dates.map((date) => yearsBetween(today, date));
  const fixedPayments = years(fixed.payments);
  const floatingPayments = floating === fixed ? fixedPayments : years(floating.payments);
  return { rate, fixedPayments, accruals: fixed.accruals, bounds: years(floating.bounds), floatingPayments };
}

function parSwapOf(quote: CurveQuote, market: Market): ParSwap {
  const { today, spot, conventions } = market;
  const after = (date: Day, term: Term): Day => rolledDate(addTerm(date, term, conventions), conventions);
  if (quote.type === "future") {
    const { price, convexity = 0 } = quote;
    requireNumber("price", price);
    requireNumber("convexity", convexity);
    const start = dateOf(quote.start, "start", today, "the valuation date");
    const end = dateOf(quote.end, "end", start + 1, "the day after the start");
    return onePeriod(market, start, end, (100 - price) / 100 - convexity);
  }
  requireNumber("rate", quote.rate);
  if (quote.type === "fra") {
    const start = after(spot, termOf(quote.start, "start"));
    return onePeriod(market, start, after(start, { months: 12 / conventions.floatFrequency, days: 0 }), quote.rate);
  }
  const term = termOf(quote.term, "term");
  if (quote.type === "swap") return swapOf(market, term, quote.rate);
  if (quote.type !== "deposit")
    throw new ArgumentError("type", `must be deposit, fra, future or swap, got ${shown(quote.type)}`);
  return term.months === 0 && term.days === 1
    ? onePeriod(market, today, addBusinessDays(today, 1, conventions.calendar), quote.rate)
    : onePeriod(market, spot, after(spot, term), quote.rate);
}

/** A quote as a message names it: "the 2y swap". */
export function quoteName(quote: CurveQuote): string {
  if (quote.type === "future") return `the future from ${quote.start}`;
  return quote.type === "fra" ? `the FRA from ${quote.start}` : `the ${quote.term} ${quote.type}`;
}

/** Each quote as a swap, in the order given. */
export function quoteSwaps(spec: QuotesCurveSpec, today: Day): ParSwap[] {
  const { quotes } = spec;
  if (!Array.isArray(quotes) || quotes.length === 0 || quotes.length > MOST_QUOTES)
    throw new ArgumentError("quotes", `must hold from 1 to ${MOST_QUOTES} quotes, got ${quotes?.length}`);
  const conventions = conventionsOf(spec);
  requireRolling(conventions);
  for (const lag of ["spotLag", "paymentLag"] as const) requireNumber(lag, conventions[lag], 0, 366);
  for (const field of ["frequency", "floatFrequency"] as const) monthsPerPeriod(conventions[field], field);
  const rolls = conventions.calendar !== undefined || spec.spotLag !== undefined;
  const market = {
    today,
    conventions,
    spot: rolls ? spotDate(today, conventions.spotLag, conventions.calendar) : today,
  };
  return quotes.map((quote, i) => {
    try {
      return parSwapOf(quote, market);
    } catch (error) {
      throw error instanceof ArgumentError ? new ArgumentError(`quotes[${i}].${error.field}`, error.reason) : error;
    }
  });
}
