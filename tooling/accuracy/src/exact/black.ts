// The models that end in Black's or Bachelier's formula, in double-double.
import type { InstrumentSpec, ModelSpec, PricingRequest } from "@x/pricers";
import type { Route, Truth } from "../sweep.js";
import {
  black,
  decayed,
  exp,
  log,
  minus,
  normal,
  normalDensity,
  over,
  phi,
  plus,
  positivePart,
  product,
  sqrt,
  sum,
  times,
  truthOf,
  type Wide,
  wide,
} from "./arithmetic.js";
import { curveOf, type Discount, squaredExposure, vasicekDiscount } from "./claims.js";

type Model<Type> = Extract<ModelSpec, { type: Type }>;
type Instrument<Type> = Extract<InstrumentSpec, { type: Type }>;

function bachelier(gain: Wide, variance: Wide): Wide {
  const deviation = sqrt(variance);
  if (deviation.high === 0) return positivePart(gain);
  const d = over(gain, deviation);
  return plus(times(gain, normal(d)), times(deviation, normalDensity(d)));
}

function quotedSwaption(request: PricingRequest): Truth {
  const model = request.model as Model<"black" | "bachelier">;
  const { side, fixedRate, frequency = 1, ...terms } = request.instrument as Instrument<"swaption">;
  const [expiry, count, discount] = [
    Number(terms.expiry),
    Number(terms.tenor) * frequency,
    curveOf(request) as Discount,
  ];
  const bonds = Array.from({ length: count }, (_, i) => discount(plus(expiry, over(i + 1, frequency))));
  const annuity = over(sum(bonds), frequency);
  const forward = over(minus(discount(expiry), bonds[count - 1]), annuity);
  const [strike, sign] = [fixedRate === "atm" ? forward : fixedRate, side === "payer" ? 1 : -1];
  const variance = product(model.volatility, model.volatility, expiry);
  const value =
    model.type === "black"
      ? black(sign, plus(forward, model.shift ?? 0), plus(strike, model.shift ?? 0), variance)
      : bachelier(times(sign, minus(forward, strike)), variance);
  return truthOf(times(annuity, value));
}

/** ∫₀ᵀ e^(−k·s) B(s) ds, where B(s) = ∫₀ˢ e^(−a·u) du. Dividing by a of 1e-9 costs 9 of the 32 digits. */
function overlap(k: number, a: number, expiry: number): Wide {
  const at = (rate: Wide | number): Wide => times(expiry, phi(1, times(rate, expiry)));
  if (a * expiry > 1e-14) return over(minus(at(k), at(plus(k, a))), a);
  return product(expiry, expiry, minus(phi(1, times(k, expiry)), phi(2, times(k, expiry))));
}

/** Under Longstaff–Schwartz, or under `spread-sv` with a constant variance. */
function lognormalSpreadOption({ model, instrument }: PricingRequest): Truth {
  const { spread, rates } = model as Model<"spread-sv" | "longstaff-schwartz">;
  const option = instrument as { right: string; expiry: number; strike: number };
  const [sign, expiry] = [option.right === "call" ? 1 : -1, option.expiry];
  const {
    meanReversion: a = 0,
    longRunRate = 0,
    volatility = 0,
    correlation = 0,
  } = rates.type === "vasicek" ? rates : {};
  const discount = vasicekDiscount(rates.rate, a, longRunRate, volatility)(expiry);
  const [cash, link] = [times(discount, option.strike), times(correlation, volatility)];
  if (model.type === "longstaff-schwartz") {
    const { meanReversion: k, longRunLogSpread, volatility: s } = model;
    const variance = product(s, s, decayed(2 * k, expiry));
    const pull = product(minus(longRunLogSpread, log(spread)), k, decayed(k, expiry));
    const growth = exp(sum([pull, times(0.5, variance), product(-s, link, overlap(k, a, expiry))]));
    return truthOf(black(sign, product(discount, spread, growth), cash, variance));
  }
  const { initial } = (model as Model<"spread-sv">).variance;
  const variance = sum([
    times(initial, expiry),
    product(2, link, sqrt(initial), overlap(0, a, expiry)),
    product(volatility, volatility, squaredExposure(a, expiry)),
  ]);
  return truthOf(black(sign, wide(spread), cash, variance));
}

export const BY_EXACT_QUOTE: Route = { against: "double-double", truth: quotedSwaption };
export const BY_EXACT_SPREAD: Route = { against: "double-double", truth: lognormalSpreadOption };
