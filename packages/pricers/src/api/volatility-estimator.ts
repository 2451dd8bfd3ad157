// The normal volatilities of many rate options, roughly and very fast, to guide a calibration between true prices.
import type { DiscountCurve } from "@x/curves";
import { type DeviationEstimator, type FrozenRate, gaussianDeviations, usvDeviations } from "@x/rates-models/internal";
import { NumericalError } from "@x/solvers";
import { slopesOf } from "../analytics/implied-volatility.js";
import { marketOf } from "../engine/market.js";
import type { ModelSpec } from "../models/table.js";
import { PricingError } from "../request/errors.js";
import { validateModel } from "../request/request.js";
import type { RateOption } from "./repricer.js";

/** Undefined where the model is refused, or its transform cannot be solved. */
export type VolatilityEstimator = (model: ModelSpec) => number[] | undefined;

const FAMILIES: Readonly<Record<string, (rates: readonly FrozenRate[]) => DeviationEstimator<never>>> = {
  vasicek: gaussianDeviations,
  "gaussian-hjm": gaussianDeviations,
  "random-field": gaussianDeviations,
  usv: usvDeviations,
};

/** A strike further out than this many deviations is moved in, to where the estimate is still sharp. */
const FURTHEST_STRIKE: number = 2.75;

/** An option, with the normal volatility that it is quoted at. */
interface Quoted {
  readonly option: RateOption;
  readonly volatility: number;
}

/** What one strike of one rate adds to an option's volatility, for each unit of its deviation. */
interface Term {
  readonly rate: number;
  readonly strike: number;
  readonly share: number;
}

/** The options on one forward rate. The one nearest the money gives the weights. */
interface Smile {
  readonly index: number;
  readonly strikes: number[];
  nearest: readonly [Quoted, number];
  distance: number;
}

function frozenRate({ nearest: [{ option, volatility }, k], strikes }: Smile): FrozenRate {
  const { weight, option: bonds } = (option.options as NonNullable<RateOption["options"]>)[k];
  const { annuity, expiry } = option.optionlets[k];
  const curve = option.market.curve as DiscountCurve;
  return {
    expiry,
    tenors: bonds.cashflows.map(({ time }) => time - bonds.expiry),
    weights: bonds.cashflows.map(({ time, amount }) => (weight * amount * curve.discount(time)) / annuity),
    deviation: volatility * Math.sqrt(expiry),
    strikes,
  };
}

/** A cap's volatility is the mean of its caplets', weighted by their vegas. */
function termsOf(quoted: Quoted, smiles: Map<string, Smile>): Term[] {
  const { option, volatility } = quoted;
  const vegas = option.optionlets.map((one) => slopesOf(one, "normal", volatility).byVolatility + Number.MIN_VALUE);
  const total = vegas.reduce((sum, vega) => sum + vega, 0);
  return option.optionlets.map(({ expiry, forward, strike, annuity }, k) => {
    const [key, distance] = [`${expiry} ${forward} ${annuity}`, Math.abs(strike - forward)];
    const smile = smiles.get(key) ?? { index: smiles.size, strikes: [], nearest: [quoted, k], distance };
    smiles.set(key, smile);
    if (distance < smile.distance) Object.assign(smile, { nearest: [quoted, k], distance });
    const moved = Math.sign(strike - forward) * Math.min(distance, FURTHEST_STRIKE * volatility * Math.sqrt(expiry));
    return { rate: smile.index, strike: smile.strikes.push(moved) - 1, share: vegas[k] / total / Math.sqrt(expiry) };
  });
}

/** Undefined for a type of model, or an option, that has no such estimate. The options must share their curves. */
export function volatilityEstimator(
  type: ModelSpec["type"],
  quotes: readonly Quoted[],
): VolatilityEstimator | undefined {
  if (!(Object.hasOwn(FAMILIES, type) && quotes.every(({ option }) => option.options))) return undefined;
  const smiles = new Map<string, Smile>();
  const terms = quotes.map((quoted) => termsOf(quoted, smiles));
  const estimate = FAMILIES[type]([...smiles.values()].map(frozenRate));
  const { market } = quotes[0].option;
  return (spec) => {
    try {
      const deviations = estimate(marketOf(validateModel(spec, "model"), market.clock, market).model as never);
      const volatilities = terms.map((own) => {
        let sum = 0;
        for (const { rate, strike, share } of own) sum += share * deviations[rate][strike];
        return sum;
      });
      return volatilities.every(Number.isFinite) ? volatilities : undefined;
    } catch (error) {
      if (error instanceof PricingError || error instanceof NumericalError) return undefined;
      throw error;
    }
  };
}
