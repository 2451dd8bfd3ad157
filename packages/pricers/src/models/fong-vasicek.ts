import type { StochasticVariance } from "@x/credit-spread";
import {
  affineBermudan,
  affineDiscountFactors,
  affineFourier,
  type CashflowOption,
  type FongVasicek,
  type FongVasicekParameters,
  fongVasicek,
  fongVasicekEdgeworth,
  hasOneExerciseRate,
} from "@x/rates-models";
import * as z from "zod/mini";
import { affineWalk } from "../analytics/paths/rates.js";
import {
  AFFINE_BONDS,
  AFFINE_OPTIONS,
  AFFINE_OVERNIGHT,
  AFFINE_TRANSFORM,
  frobeniusBond,
  frobeniusOptions,
} from "../engine/methods/affine.js";
import { FONG_VASICEK_BERMUDANS } from "../engine/methods/bermudan.js";
import { optionByOption } from "../engine/methods/strips.js";
import { anyNumber, correlation, nonNegative, plausibly, withDefault } from "../request/fields.js";
import type { BondClaim, OptionStrip } from "../resolve/claims.js";
import type { MethodSettings, MethodTable, MethodValuation, ModelDefinition } from "./definition.js";

export interface FongVasicekSpec extends FongVasicekParameters {
  readonly type: "fong-vasicek";
}

function truePrice(
  model: FongVasicek,
  option: CashflowOption,
  { tolerance, sensitivities }: MethodSettings,
): MethodValuation {
  if (hasOneExerciseRate(option))
    return { ...affineFourier(model, option, tolerance, sensitivities), method: "fourier" };
  // With several exercise rates the transform has no one boundary to invert at. The PDE does not mind.
  const { right, expiry: time, strike, cashflows } = option;
  return { ...affineBermudan(model, { right, exercises: [{ time, strike }], cashflows }, tolerance), method: "pde" };
}

function riskNeutralVariance(spec: FongVasicekSpec): StochasticVariance | undefined {
  const { variance: initial, varianceMeanReversion, volOfVariance: volatility, varianceRiskPremium = 0 } = spec;
  const meanReversion = varianceMeanReversion + volatility * varianceRiskPremium;
  const longRun = (varianceMeanReversion * spec.longRunVariance) / meanReversion;
  return meanReversion > 0 ? { type: "cir", initial, meanReversion, longRun, volatility } : undefined;
}

const BONDS: MethodTable<FongVasicek, BondClaim> = { ...AFFINE_BONDS, frobenius: frobeniusBond };
const OPTIONS: MethodTable<FongVasicek, OptionStrip> = {
  ...AFFINE_OPTIONS,
  frobenius: frobeniusOptions,
  edgeworth: optionByOption((model, option, { order, tolerance }) =>
    fongVasicekEdgeworth(model, option, order, tolerance),
  ),
};

export const FONG_VASICEK: ModelDefinition<FongVasicekSpec, FongVasicek> = {
  type: "fong-vasicek",
  title: "Fong–Vasicek",
  description: "A short rate with stochastic variance, dr = α (r̄ − r) dt + √v dW and dv = γ (v̄ − v) dt + ξ √v dZ.",
  curve: "optional",
  schema: () =>
    z.strictObject({
      type: z.literal("fong-vasicek"),
      rate: anyNumber("Today's short rate", [-0.01, 0.1]),
      meanReversion: nonNegative("The speed α at which the rate returns, a year", [0.05, 1]),
      longRunRate: anyNumber("The level r̄ that it returns to", [-0.01, 0.1]),
      variance: plausibly(
        nonNegative("Today's variance v of the rate; 1e-4 is 100 bp a year", [1e-5, 6e-4]),
        [0, 0.09],
      ),
      varianceMeanReversion: nonNegative("The speed γ at which the variance returns, a year", [0.3, 3]),
      longRunVariance: plausibly(nonNegative("The level v̄ that it returns to", [1e-5, 6e-4]), [0, 0.09]),
      volOfVariance: nonNegative("ξ, which multiplies √v", [0, 0.04]),
      correlation: correlation("Between the rate and its variance"),
      rateRiskPremium: withDefault(anyNumber("λ, which adds λ·v to the rate's drift", [-5, 5]), 0),
      varianceRiskPremium: withDefault(anyNumber("η, which adds ξ·η to the variance's speed", [-5, 5]), 0),
    }),
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        model: {
          type: "fong-vasicek",
          rate: 0.04,
          meanReversion: 0.3,
          longRunRate: 0.04,
          variance: 1.5e-4,
          varianceMeanReversion: 1,
          longRunVariance: 1.5e-4,
          volOfVariance: 0.015,
          correlation: 0.3,
        },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "Tahani and Li, Table 4",
      request: {
        model: {
          type: "fong-vasicek",
          rate: 0.08,
          meanReversion: 2,
          longRunRate: 0.095,
          variance: 0.015,
          varianceMeanReversion: 2,
          longRunVariance: 0.015,
          volOfVariance: 0.0001,
          correlation: 0.6,
          rateRiskPremium: 0.2,
          varianceRiskPremium: 0.1,
        },
        instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity: 6, strike: 0.623595273365 },
      },
    },
  ],
  walk: affineWalk,
  variance: riskNeutralVariance,
  build: fongVasicek,
  discountFactors: affineDiscountFactors,
  transform: AFFINE_TRANSFORM.transform,
  methods: {
    "zero-bond": BONDS,
    "coupon-bond": BONDS,
    "zero-options": { ...OPTIONS, frft: AFFINE_TRANSFORM.frft },
    "coupon-options": { ...OPTIONS, auto: optionByOption(truePrice) },
    bermudan: FONG_VASICEK_BERMUDANS,
    "overnight-options": AFFINE_OVERNIGHT,
  },
};
