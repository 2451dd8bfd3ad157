import {
  americanVolatilityPrice,
  conditionedVolatilityPrice,
  type LognormalVolatility,
  lognormalVolatilityPrice,
  martingaleDefect,
  volatilityPutSimulation,
} from "@x/conditioning";
import { assetDiscount } from "@x/conditioning/internal";
import { ArgumentError } from "@x/solvers";
import * as z from "zod/mini";
import { lognormalSvWalk } from "../analytics/paths/assets.js";
import { type AssetRatesSpec, assetRateFields, assetRatesOf, assetRatesSchema } from "../engine/methods/asset-rates.js";
import { simulated } from "../engine/methods/lognormal.js";
import { PricingError, toPricingError } from "../request/errors.js";
import { anyNumber, anySize, correlation, nonNegative, positive, withDefault } from "../request/fields.js";
import type { AssetOption } from "../resolve/claims.js";
import type { MethodSettings, MethodValuation, ModelDefinition } from "./definition.js";

export interface LognormalSvSpec
  extends Omit<LognormalVolatility, "meanReversion" | "riskFreeRate" | "stochasticRate"> {
  readonly type: "lognormal-sv";
  /** A constant rate. Give either this or `rates`. */
  readonly riskFreeRate?: number;
  readonly rates?: AssetRatesSpec;
  readonly meanReversion?: number;
}

const NOTABLE_DEFECT: number = 1e-6;
/** The accuracy, per unit of spot, of the true price that an approximation is measured against. */
const COARSE_TOLERANCE: number = 1e-6;
/** Greeks take some thirty American prices, and most of a grid's error cancels in their differences. */
const BUMPED_TOLERANCE: number = 1e-5;

function withDefect(valuation: MethodValuation, defect: number): MethodValuation {
  const warnings = [...(valuation.warnings ?? [])];
  if (defect > NOTABLE_DEFECT)
    warnings.push(
      `With positive correlation the discounted price loses ${defect.toPrecision(3)} of its mean by expiry (details.martingaleDefect), so put–call parity fails by that share of the spot.`,
    );
  return { ...valuation, details: { ...valuation.details, martingaleDefect: defect }, warnings };
}

function truePrice(model: LognormalVolatility, option: AssetOption, { tolerance }: MethodSettings): MethodValuation {
  const { value, error, martingaleDefect } = lognormalVolatilityPrice(model, option, tolerance / model.spot);
  return withDefect({ price: value, error }, martingaleDefect);
}

function americanPrice(model: LognormalVolatility, option: AssetOption, settings: MethodSettings): MethodValuation {
  if (model.stochasticRate)
    throw new PricingError("unsupported", "model.rates", "model.rates must be constant for an American option");
  const tolerance = Math.max(settings.tolerance / model.spot, settings.priceOnly ? BUMPED_TOLERANCE : 0);
  const { value, error, european, martingaleDefect } = americanVolatilityPrice(model, option, tolerance);
  const amounts = { europeanPrice: european, exercisePremium: value - european };
  return { price: value, error, amounts, details: { martingaleDefect } };
}

function conditionedPrice(
  model: LognormalVolatility,
  option: AssetOption,
  { priceOnly }: MethodSettings,
): MethodValuation {
  try {
    const { value, firstTerm, correction } = conditionedVolatilityPrice(model, option);
    if (priceOnly) return { price: value, error: 0 };
    const truth = lognormalVolatilityPrice(model, option, COARSE_TOLERANCE);
    const error = Math.abs(value - truth.value) + truth.error;
    return withDefect({ price: value, error, amounts: { firstTerm, correction } }, truth.martingaleDefect);
  } catch (error) {
    throw error instanceof ArgumentError ? toPricingError(error, "model") : error;
  }
}

/** The put is simulated, since its payoff is bounded. */
function simulatedPrice(model: LognormalVolatility, option: AssetOption, settings: MethodSettings): MethodValuation {
  const put = simulated(volatilityPutSimulation(model, option, settings.simulation.steps), settings.simulation);
  const defect = martingaleDefect(model, option.expiry).value;
  const parity = model.spot * (1 - defect) - option.strike * assetDiscount(model, option.expiry);
  return withDefect({ ...put, price: put.price + (option.right === "call" ? parity : 0) }, defect);
}

export const LOGNORMAL_SV: ModelDefinition<LognormalSvSpec, LognormalVolatility> = {
  type: "lognormal-sv",
  title: "Lognormal stochastic volatility",
  description: "An asset with the volatility σ exp(kV/2), where dV = (μ − a V) dt + dW is correlated with its returns.",
  curve: "unused",
  schema: () =>
    z.strictObject({
      type: z.literal("lognormal-sv"),
      spot: anySize(positive("Today's price of the asset", [0.5, 1.5])),
      riskFreeRate: z.optional(anyNumber("The risk-free rate, unless rates is given", [-0.01, 0.1])),
      volatility: nonNegative("Today's volatility σ; 0.2 is 20%", [0.05, 0.6]),
      volOfLogVariance: nonNegative("The volatility k of the logarithm of the variance", [0, 2.5]),
      meanReversion: withDefault(nonNegative("The speed a at which that logarithm returns, a year", [0, 3]), 0),
      correlation: correlation("Of the asset's returns with its variance"),
      drift: z.optional(anyNumber("The drift μ of V, a year (0)", [-1, 1])),
      rates: z.optional(assetRatesSchema()),
    }),
  presets: [
    {
      name: "One-year call with a skew",
      request: {
        model: {
          type: "lognormal-sv",
          spot: 1,
          riskFreeRate: 0.04,
          volatility: 0.2,
          volOfLogVariance: 1,
          meanReversion: 0.5,
          correlation: -0.5,
        },
        instrument: { type: "european-option", right: "call", expiry: 1, strike: 1 },
      },
    },
    {
      name: "Basu, Table 6.1",
      request: {
        model: {
          type: "lognormal-sv",
          spot: 1,
          riskFreeRate: 0.05,
          volatility: 0.1,
          volOfLogVariance: 1,
          correlation: -0.95,
        },
        instrument: { type: "european-option", right: "call", expiry: 1, strike: 1 },
        method: { type: "conditioning" },
      },
    },
  ],
  walk: lognormalSvWalk,
  build: ({ type: _type, meanReversion = 0, ...rest }) => ({ ...rest, meanReversion, ...assetRatesOf(rest) }),
  unit: ({ spot }) => spot,
  rateFields: assetRateFields,
  forward(model, expiry) {
    const discount = assetDiscount(model, expiry);
    return { forward: model.spot / discount, discount };
  },
  underlying: { level: "spot", volatility: () => ({ path: "volatility", isVariance: false }) },
  methods: {
    "spot-option": { auto: "pde", pde: truePrice, conditioning: conditionedPrice, "monte-carlo": simulatedPrice },
    "american-spot-option": { auto: "pde", pde: americanPrice },
  },
  greeks: (model, option, { tolerance }) =>
    option.kind === "american-spot-option"
      ? americanVolatilityPrice(model, option, tolerance / model.spot).greeks()
      : {},
};
