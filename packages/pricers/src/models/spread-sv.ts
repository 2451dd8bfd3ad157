import {
  type SpreadOption,
  type SpreadSv,
  type SpreadValuation,
  type SpreadVariance,
  type StochasticVariance,
  spreadAmerican,
  spreadClosedForm,
  spreadFourier,
  spreadGreeks,
  spreadLaplaceDensity,
  spreadMonteCarlo,
  spreadPde,
  spreadPrice,
  spreadSv,
  spreadTransform,
  spreadVarianceProxy,
} from "@x/credit-spread";
import * as z from "zod/mini";
import { spreadSvWalk } from "../analytics/paths/assets.js";
import {
  ratesOf,
  ratesSchema,
  type SpreadRatesSpec,
  spreadMethod,
  spreadRateFields,
  spreadSchema,
} from "../engine/methods/spreads.js";
import { requireWithoutCredit } from "../request/errors.js";
import {
  correlation,
  described,
  nonNegative,
  plausibly,
  positive,
  type TypicalRange,
  withDefault,
} from "../request/fields.js";
import type { AssetOption } from "../resolve/claims.js";
import type { ModelDefinition, Preset, Pricer } from "./definition.js";

export interface SpreadSvSpec {
  readonly type: "spread-sv";
  readonly spread: number;
  readonly variance: SpreadVariance;
  readonly rates: SpreadRatesSpec;
}

const VARIANCES: TypicalRange = [0.02, 0.8];
/** The steep smiles of short options on credit indices are fitted by speeds over 100 and volatilities over 50. */
const [FASTEST_VARIANCE, WILDEST_VARIANCE]: readonly number[] = [1000, 200];
const INITIAL: string = "Today's variance of the log spread; 0.16 is a volatility of 40%";

function varianceSchema(): z.ZodMiniType<SpreadVariance> {
  const stochastic = <Type extends StochasticVariance["type"]>(
    type: Type,
    speeds: TypicalRange,
    noise: string,
    noises: TypicalRange,
  ) =>
    z.strictObject({
      type: z.literal(type),
      initial: (type === "three-halves" ? positive : nonNegative)(INITIAL, VARIANCES),
      meanReversion: plausibly(nonNegative("The speed κ at which the variance returns", speeds), [0, FASTEST_VARIANCE]),
      longRun: nonNegative("The level θ that it returns to", VARIANCES),
      volatility:
        type === "gaussian" ? nonNegative(noise, noises) : plausibly(nonNegative(noise, noises), [0, WILDEST_VARIANCE]),
      correlation: withDefault(correlation("Between the spread and its variance"), 0),
    });
  const variants = z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("constant"), initial: nonNegative(INITIAL, VARIANCES) }),
    stochastic("gaussian", [0.2, 5], "ξ in dv = κ (θ − v) dt + ξ dU", [0.01, 0.3]),
    stochastic("cir", [0.2, 5], "ξ in dv = κ (θ − v) dt + ξ √v dU", [0.1, 1.5]),
    stochastic("three-halves", [2, 25], "ξ in dv = κ (θ − v) v dt + ξ v^1.5 dU", [0.5, 6]),
  ]);
  return described(variants, "The variance of the log spread: constant, gaussian, cir or three-halves");
}

function toTolerance(
  method: (model: SpreadSv, option: SpreadOption, tolerance: number) => SpreadValuation,
): Pricer<SpreadSv, AssetOption> {
  return spreadMethod((model, option, { tolerance }) => method(model, option, tolerance));
}

const FLAT: SpreadRatesSpec = { type: "constant", rate: 0.04 };
const CIR_VARIANCE: SpreadVariance = {
  type: "cir",
  initial: 0.16,
  meanReversion: 1.5,
  longRun: 0.2,
  volatility: 0.6,
  correlation: -0.4,
};

function oneYearCall(name: string, variance: SpreadVariance, rates: SpreadRatesSpec): Preset<SpreadSvSpec> {
  return {
    name,
    request: {
      model: { type: "spread-sv", spread: 0.02, variance, rates },
      instrument: { type: "spread-option", right: "call", expiry: 1, strike: 0.022 },
    },
  };
}

export const SPREAD_SV: ModelDefinition<SpreadSvSpec, SpreadSv> = {
  type: "spread-sv",
  title: "Credit spread with stochastic variance",
  description:
    "A traded spread, dS/S = r dt + √v dW, with constant, Gaussian, CIR or 3/2 variance and constant or Vasicek rates.",
  curve: "unused",
  schema: () =>
    z.strictObject({
      type: z.literal("spread-sv"),
      spread: z.optional(spreadSchema()),
      variance: varianceSchema(),
      rates: z.optional(ratesSchema()),
    }) as z.ZodMiniType<SpreadSvSpec>,
  presets: [
    oneYearCall("One-year call, CIR variance", CIR_VARIANCE, FLAT),
    oneYearCall(
      "One-year call, 3/2 variance",
      { ...CIR_VARIANCE, type: "three-halves", meanReversion: 8, volatility: 3 },
      FLAT,
    ),
    oneYearCall("One-year call, correlated Vasicek rates", CIR_VARIANCE, {
      type: "vasicek",
      rate: 0.04,
      meanReversion: 0.3,
      longRunRate: 0.04,
      volatility: 0.01,
      correlation: -0.3,
    }),
    {
      name: "Boafo-Yirenkyi, section 5.7",
      request: {
        model: {
          type: "spread-sv",
          spread: 0.3,
          variance: { type: "gaussian", initial: 0.6, meanReversion: 0.5, longRun: 0.6, volatility: 0.2 },
          rates: { type: "constant", rate: 0.06 },
        },
        instrument: { type: "spread-option", right: "call", expiry: 0.5, strike: 0.1 },
      },
    },
  ],
  walk: spreadSvWalk,
  variance: ({ variance }) => (variance.type === "constant" ? undefined : variance),
  build(spec) {
    const { spread, variance, rates } = requireWithoutCredit(spec, ["spread", "rates"]);
    return spreadSv({ spread, variance, rates: ratesOf(rates) });
  },
  methods: {
    "spread-option": {
      auto: toTolerance(spreadPrice),
      "closed-form": toTolerance(spreadClosedForm),
      fourier: toTolerance(spreadFourier),
      pde: toTolerance(spreadPde),
      "laplace-density": toTolerance(spreadLaplaceDensity),
      "variance-proxy": toTolerance(spreadVarianceProxy),
      "monte-carlo": spreadMethod((model, option, { simulation }) => spreadMonteCarlo(model, option, simulation)),
    },
    "american-spread-option": { auto: "pde", pde: toTolerance(spreadAmerican) },
  },
  rateFields: spreadRateFields,
  forward({ spread, rates }, expiry) {
    const discount = rates.discount(expiry);
    return { forward: spread / discount, discount };
  },
  transform: (model, { expiry }) => spreadTransform(model, expiry),
  greeks: (model, option, { tolerance }) =>
    option.kind === "spread-option"
      ? spreadGreeks(model, option, tolerance)
      : spreadAmerican(model, option, tolerance).greeks(),
  underlying: { level: "spread", volatility: () => ({ path: "variance.initial", isVariance: true }) },
};
