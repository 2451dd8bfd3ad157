import type { StochasticVariance } from "@x/credit-spread";
import {
  type CashflowOption,
  type Usv,
  type UsvParameters,
  usv,
  usvClosedForm,
  usvEdgeworth,
  usvFourier,
  usvHalfSpacePrice,
  usvLogMoment,
  usvMonteCarlo,
  usvOvernight,
  usvOvernightMonteCarlo,
} from "@x/rates-models";
import { USV_GRID_TOLERANCE } from "@x/rates-models/internal";
import * as z from "zod/mini";
import { usvWalk } from "../analytics/paths/rates.js";
import { USV_BERMUDANS } from "../engine/methods/bermudan.js";
import { type BondTransform, fromBondTransform } from "../engine/methods/frft.js";
import { optionByOption, simulatedOneByOne } from "../engine/methods/strips.js";
import { changesOf, type WithTimes } from "../request/changes.js";
import { invalid } from "../request/errors.js";
import { anyNumber, choice, correlation, described, list, nonNegative } from "../request/fields.js";
import { LIMITS } from "../request/limits.js";
import type { OptionStrip } from "../resolve/claims.js";
import type { MethodSettings, MethodTable, MethodValuation, ModelDefinition, Pricer } from "./definition.js";

export interface UsvSpec extends WithTimes<UsvParameters> {
  readonly type: "usv";
}

/** Above this share of the price, the inversion's error is only a guess, which a short simulation can narrow. */
const VAGUE: number = 0.05;
const CHECKING_PATHS: number = 20_000;

function narrowed(model: Usv, option: CashflowOption, { price, error }: MethodValuation): number {
  const check = usvMonteCarlo(model, option, { paths: CHECKING_PATHS });
  return check.warnings?.length ? error : Math.min(error, Math.abs(check.price - price) + 4 * check.error);
}

function truePrice(
  model: Usv,
  option: CashflowOption,
  { tolerance, simulation, priceOnly, sensitivities }: MethodSettings,
): MethodValuation {
  const inverted = usvHalfSpacePrice(model, option, tolerance, sensitivities);
  if (inverted) {
    const vague = !priceOnly && inverted.error > Math.max(VAGUE * inverted.price, 1e4 * tolerance);
    return { ...inverted, error: vague ? narrowed(model, option, inverted) : inverted.error, method: "fourier" };
  }
  const valuation = usvMonteCarlo(model, option, simulation);
  const warning = "No single boundary decides exercise, so this is a simulation, and error is one standard error.";
  return { ...valuation, method: "monte-carlo", warnings: [warning, ...(valuation.warnings ?? [])] };
}

/** Each option of a strip is simulated on its own, for at least a step a month, so the strip's work is checked whole. */
function simulated(value: typeof usvMonteCarlo): Pricer<Usv, OptionStrip> {
  return (model, strip, settings) => {
    const { paths = 100_000, steps } = settings.simulation;
    const total = strip.options.reduce((sum, { option }) => sum + (steps ?? 12 * option.expiry), 0);
    const work = paths * total * (model.factors.length + model.jumps.length);
    if (work > LIMITS.pathSteps)
      throw invalid(
        "method.paths",
        `times the steps of every option and factor may be at most ${LIMITS.pathSteps.toExponential()}, got ${work.toExponential(1)}`,
      );
    return simulatedOneByOne(value)(model, strip, settings);
  };
}

const TRANSFORM: BondTransform<Usv> = fromBondTransform(usvLogMoment);

const OPTIONS: MethodTable<Usv, OptionStrip> = {
  auto: "fourier",
  fourier: optionByOption((model, option, { tolerance, sensitivities }) =>
    usvFourier(model, option, tolerance, sensitivities),
  ),
  edgeworth: optionByOption((model, option, { order, tolerance }) => usvEdgeworth(model, option, order, tolerance)),
  "monte-carlo": simulated(usvMonteCarlo),
};

function schema(): z.ZodMiniType<UsvSpec> {
  const factor = z.strictObject({
    volatility: nonNegative("The factor's volatility σ at a variance of 1; 0.01 is 100 bp a year", [0.001, 0.03]),
    decay: anyNumber("The rate β at which it falls with maturity", [0, 1]),
    variance: nonNegative("Today's variance v, which multiplies σ²", [0.25, 2.5]),
    varianceMeanReversion: nonNegative("The speed κ at which the variance returns, a year", [0.2, 3]),
    longRunVariance: nonNegative("The level θ that it returns to", [0.25, 2.5]),
    volOfVariance: nonNegative("η, which multiplies √v", [0, 2]),
    correlation: correlation("Between forward rates and the variance"),
    kernel: z.optional(choice(["exponential", "smooth"], "The kernel that correlationDecay applies to (exponential)")),
    correlationDecay: z.optional(nonNegative("The kernel's γ (0); above 0 the factor is a random field", [0, 2])),
    changes: changesOf({
      volatility: nonNegative("σ from then on", [0.001, 0.03]),
      volOfVariance: nonNegative("η from then on", [0, 2]),
      correlation: correlation("ρ from then on"),
    }),
  });
  const jump = z.strictObject({
    intensity: nonNegative("Jumps a year", [0, 4]),
    mean: anyNumber("The mean jump of the shortest forward rate", [-0.02, 0.02]),
    volatility: nonNegative("The standard deviation of that jump", [0.001, 0.02]),
    decay: anyNumber("The rate at which a jump falls with maturity", [0, 1]),
  });
  return z.strictObject({
    type: z.literal("usv"),
    factors: list(factor, LIMITS.factors, "The factors, independent of one another"),
    jumps: z.optional(
      described(z.array(jump).check(z.maxLength(LIMITS.factors)), "Kinds of jump in the forward curve"),
    ),
  });
}

function soleVariance({ factors }: UsvSpec): StochasticVariance | undefined {
  if (factors.length > 1 || factors[0].changes?.some((change) => change.volOfVariance !== undefined)) return undefined;
  const [{ variance, varianceMeanReversion, longRunVariance, volOfVariance }] = factors;
  return {
    type: "cir",
    initial: variance,
    meanReversion: varianceMeanReversion,
    longRun: longRunVariance,
    volatility: volOfVariance,
  };
}

const MARKET_FACTOR: UsvSpec["factors"][number] = {
  volatility: 0.01,
  decay: 0.1,
  variance: 1,
  varianceMeanReversion: 0.8,
  longRunVariance: 1,
  volOfVariance: 1,
  correlation: 0.3,
};

export const USV: ModelDefinition<UsvSpec, Usv> = {
  type: "usv",
  title: "Unspanned stochastic volatility",
  description:
    "Forward rates with stochastic variance, df(t,s) = drift dt + Σ σ exp(−β (s − t)) √v dW and dv = κ (θ − v) dt + η √v dZ.",
  curve: "required",
  schema,
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: { type: "usv", factors: [MARKET_FACTOR] },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "A volatile bond option, after Repplinger's chapter 7",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: {
          type: "usv",
          factors: [{ ...MARKET_FACTOR, volatility: 0.2, decay: 0.6, varianceMeanReversion: 1.5, volOfVariance: 0.8 }],
        },
        instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity: 2, strike: 0.96 },
      },
    },
    {
      name: "A random field with jumps, 5-year cap",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: {
          type: "usv",
          factors: [{ ...MARKET_FACTOR, kernel: "smooth", correlationDecay: 0.5 }],
          jumps: [{ intensity: 1, mean: 0.002, volatility: 0.005, decay: 0.3 }],
        },
        instrument: { type: "cap", start: 0.25, maturity: 5, frequency: 4, strike: 0.045 },
      },
    },
  ],
  walk: usvWalk,
  variance: soleVariance,
  build: usv,
  earlyExerciseTolerance: USV_GRID_TOLERANCE,
  transform: TRANSFORM.transform,
  methods: {
    "zero-options": {
      ...OPTIONS,
      frft: TRANSFORM.frft,
      "closed-form": optionByOption((model, option, { tolerance }) => usvClosedForm(model, option, tolerance)),
    },
    "overnight-options": {
      auto: "fourier",
      fourier: optionByOption((model, option, { tolerance }) => usvOvernight(model, option, tolerance)),
      "monte-carlo": simulated(usvOvernightMonteCarlo),
    },
    bermudan: USV_BERMUDANS,
    "coupon-options": { ...OPTIONS, auto: optionByOption(truePrice) },
  },
};
