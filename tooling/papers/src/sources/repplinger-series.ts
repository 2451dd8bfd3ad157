// Chapters 3 to 5: the Edgeworth series, and the fractional FFT.
import { edgeworth } from "@x/edgeworth";
import { type InstrumentSpec, type ModelSpec, PricingError, price, priceStrikes } from "@x/pricers";
import { decayIntegral, incompleteGamma, normalCdf } from "@x/special-fns";
import { errorText, evenly } from "../figures.js";
import { type Table, tableOf } from "../page.js";
import { printedRows } from "../printed.js";

const ORDERS: readonly number[] = [2, 3, 4, 5, 7, 10, 14, 20];
export const CURVE = { type: "flat", rate: 0.03653044 } as const;

function hjm(volatility: number, decay: number, count: number = 1): ModelSpec {
  return { type: "gaussian-hjm", factors: new Array(count).fill({ volatility, decay }) };
}

/** Yearly coupons of 4% and the principal, from a year after the expiry of 1. */
export function bondOf(years: number): { time: number; amount: number }[] {
  return evenly(2, years + 1, years).map((time, i) => ({ time, amount: i === years - 1 ? 1.04 : 0.04 }));
}

export function callOn(cashflows: readonly { time: number; amount: number }[], strike: number): InstrumentSpec {
  return { type: "coupon-bond-option", right: "call", expiry: 1, strike, cashflows };
}

function cumulantsOf(model: ModelSpec, instrument: InstrumentSpec, order: number): number[] {
  const { details } = price({ curve: CURVE, model, instrument, method: { type: "edgeworth", order } });
  return Array.from({ length: order }, (_, n) => details[`cumulant${n + 1}`]);
}

interface Law {
  readonly name: string;
  cumulants(): number[];
  cdf(x: number): number;
}

function chiSquare(degrees: number): Law {
  const cumulants = [degrees];
  while (cumulants.length < 20) cumulants.push(2 * cumulants.length * cumulants[cumulants.length - 1]);
  const cdf = (x: number): number => (x > 0 ? incompleteGamma(degrees / 2, x / 2).lower : 0);
  return { name: `χ², ${degrees} degrees`, cumulants: () => cumulants, cdf };
}

/** Under Ho and Lee's model a one-year bond is lognormal a year from now, with the model's own volatility. */
function lognormal(deviation: number): Law {
  const instrument = callOn([{ time: 2, amount: Math.exp(CURVE.rate + deviation ** 2 / 2) }], 1);
  return {
    name: `lognormal, σ = ${deviation}`,
    cumulants: () => cumulantsOf(hjm(deviation, 0), instrument, 20),
    cdf: (x) => normalCdf(Math.log(x) / deviation),
  };
}

export const LAWS: Table = tableOf(
  ["law", ...ORDERS.map(String)],
  [chiSquare(100), chiSquare(30), chiSquare(10), lognormal(0.05), lognormal(0.1)],
  (law) => {
    const cumulants = law.cumulants();
    const series = edgeworth(cumulants);
    const points = evenly(-3, 3, 25).map((z) => cumulants[0] + z * Math.sqrt(cumulants[1]));
    const worst = (order: number): number =>
      Math.max(...points.map((x) => Math.abs(series.cdf(x, order) - law.cdf(x))));
    return [law.name, ...ORDERS.map((order) => errorText(worst(order)))];
  },
);

const FACTOR = { volatility: 0.01, decay: 0.1 } as const;
const VARIANCE = { variance: 1, varianceMeanReversion: 1.5, longRunVariance: 1, volOfVariance: 0.8, correlation: 0.3 };
const SWAPTIONS: readonly (readonly [name: string, model: ModelSpec, expiry: number, tenor: number])[] = [
  ["Figure 5.2: 1x1", hjm(0.05, 0.4), 1, 1],
  ["Figure 5.3: 5x5", hjm(0.05, 0.5), 5, 5],
  ["Figure 5.4: 1x5", hjm(0.05, 0.6, 3), 1, 5],
  ["Hull–White 5x5", hjm(0.01, 0.1), 5, 5],
  ["Hull–White 10x20", hjm(0.01, 0.1), 10, 20],
  ["field 1x20", { type: "random-field", fields: [{ ...FACTOR, kernel: "smooth", correlationDecay: 0.3 }] }, 1, 20],
  ["`usv` 1x1", { type: "usv", factors: [{ ...FACTOR, ...VARIANCE }] }, 1, 1],
  ["`usv` 5x1", { type: "usv", factors: [{ ...FACTOR, ...VARIANCE }] }, 5, 1],
];

export const ORDER: Table = tableOf(["swaption", ...ORDERS.map(String), "critical order"], SWAPTIONS, (swaption) => {
  const [name, model, expiry, tenor] = swaption;
  const instrument: InstrumentSpec = {
    type: "swaption",
    side: "receiver",
    expiry,
    tenor,
    frequency: 1,
    fixedRate: 0.04,
  };
  const errorAt = (order?: number): string => {
    try {
      const { error, details } = price({ curve: CURVE, model, instrument, method: { type: "edgeworth", order } });
      return errorText(error, 1e-8) + (order ? "" : ` at ${details.order}`);
    } catch (error) {
      if (error instanceof PricingError) return "refused";
      throw error;
    }
  };
  return [name, ...ORDERS.map(errorAt), errorAt()];
});

export const STRIP: Table = tableOf(
  ["strikes", "from", "to", "largest distance from Black's formula"],
  [512],
  (count) => {
    const option = { type: "zero-bond-option", right: "call", expiry: 1, maturity: 2, strike: 1 } as const;
    const request = { curve: CURVE, model: hjm(0.2, 0.6), instrument: option };
    const rows = priceStrikes(
      { ...request, method: { type: "frft", tolerance: 1e-13 } },
      { from: 0.7, to: 1.3, count },
    );
    const gaps = rows.map(
      (row) => row.price - price({ ...request, instrument: { ...option, strike: row.strike } }).price,
    );
    return [String(count), "0.7", "1.3", errorText(Math.max(...gaps.map(Math.abs)))];
  },
);

export const PROBABILITIES: Table = tableOf(
  ["payment", "simulated interval, printed", "series, printed", "series", "true"],
  printedRows("repplinger"),
  (row) => {
    const [volatility, decay] = [0.05, 0.5];
    const model = hjm(volatility, decay);
    // Under the forward measure of one payment, each other's mean grows by the exponential of their covariance.
    const deviation = (tenor: number): number =>
      volatility * decayIntegral(decay, tenor) * Math.sqrt(decayIntegral(2 * decay, 1));
    const cashflows = bondOf(20).map(({ time, amount }) => ({
      time,
      amount: amount * Math.exp(deviation(time - 1) * deviation(Number(row.payment))),
    }));
    const series = edgeworth(cumulantsOf(model, callOn(cashflows, 1), 9)).tail(1, 9);
    // The chance of exercise is the slope of the forward price of the call in its strike.
    const [low, high] = [-1e-5, 1e-5].map((by) =>
      price({ curve: CURVE, model, instrument: callOn(cashflows, 1 + by) }),
    );
    const truth = ((low.price - high.price) * Math.exp(CURVE.rate)) / 2e-5;
    return [row.payment, `${row.lower} to ${row.upper}`, row.series, series.toFixed(6), truth.toFixed(6)];
  },
);
