// The traded instrument that stands for each bucket of risk, on a notional of 1 and at the money.
import { type CurveQuote, type Day, formatDate, type QuotesCurveSpec } from "@x/curves";
import { conventionsOf, DAYS_A_YEAR, pillarOf, quoteName, quoteSwaps } from "@x/curves/internal";
import type { InstrumentSpec, Swap } from "../request/instrument.js";
import type { QuoteVega } from "../results/result.js";
import type { Bucket } from "../volatilities/nodes.js";
import type { Surface } from "../volatilities/surface.js";
import { inYears } from "../volatilities/swaption-cube.js";

export interface NamedInstrument {
  readonly name: string;
  readonly instrument: InstrumentSpec;
}

const AT_PAR = { type: "swap", side: "payer", fixedRate: "atm" } as const;

/** For each pillar, in their order, the swap of its quote. A deposit, a FRA or a future is a swap of one period. */
export function quoteHedges(curve: QuotesCurveSpec, today: Day): NamedInstrument[] {
  const { type: _type, date: _date, interpolation: _interpolation, quotes, ...conventions } = curve;
  const { index, floatDayCount } = conventionsOf(curve);
  const dateAt = (time: number): string => formatDate(today + Math.round(DAYS_A_YEAR * time));
  const termsOf = (quote: CurveQuote, [start, end]: readonly number[]): Pick<Swap, "tenor"> & Partial<Swap> =>
    quote.type === "swap"
      ? { tenor: quote.term }
      : {
          start: dateAt(start),
          tenor: dateAt(end),
          frequency: 1,
          floatFrequency: 1,
          dayCount: floatDayCount,
          paymentLag: 0,
        };
  return quoteSwaps(curve, today)
    .map((swap, i) => ({ swap, quote: quotes[i] }))
    .sort((a, b) => pillarOf(a.swap) - pillarOf(b.swap))
    .map(({ swap, quote }) => ({
      name: quoteName(quote).replace("the ", index ? `${index.name} ` : ""),
      instrument: { ...AT_PAR, ...conventions, ...termsOf(quote, swap.bounds) } as Swap,
    }));
}

/** The par swap to a pillar, in years, with about `frequency` payments a year. */
export function swapTo(time: number, frequency: number): NamedInstrument {
  const periods = Math.max(Math.round(time * frequency), 1);
  const own = Math.abs(periods - time * frequency) < 1e-9 ? frequency : periods / time;
  return { name: `${inYears(time)} swap`, instrument: { ...AT_PAR, index: "term", tenor: time, frequency: own } };
}

export function zeroBondTo(time: number): NamedInstrument {
  return { name: `${inYears(time)} zero bond`, instrument: { type: "zero-bond", maturity: time } };
}

/** The option of a bucket's quotes, at the money. */
export function optionAt({ type, expiry, tenor }: QuoteVega, surface: Surface): NamedInstrument {
  const buckets: readonly Bucket[] = type
    ? surface.caplets().spans.flatMap(({ bucket }) => bucket ?? [])
    : surface.swaptions().levels.rows.flatMap(({ nodes }) => nodes.map(({ bucket }) => bucket));
  const { instrument } = buckets.find((one) => one.expiry === expiry && one.tenor === tenor) as Bucket;
  const name = type ? `${inYears(expiry)} cap` : `${inYears(expiry)}x${inYears(tenor)} swaption`;
  return { name: [instrument.index, name].filter(Boolean).join(" "), instrument };
}
