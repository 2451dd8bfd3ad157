import { type PaymentStream, streamBounds, streamSimulation, streamValue, zeroBondTaylorBounds } from "@x/conditioning";
import type { DiscountCurve } from "@x/curves";
import {
  blackKarasinski,
  type LognormalRate,
  type LognormalRateParameters,
  lognormalBermudan,
  lognormalBermudanMonteCarlo,
  lognormalMonteCarlo,
  lognormalOptions,
  lognormalOvernight,
  lognormalOvernightMonteCarlo,
  lognormalRate,
} from "@x/rates-models";
import { ArgumentError } from "@x/solvers";
import * as z from "zod/mini";
import { lognormalRateWalk } from "../analytics/paths/rates.js";
import { conditionedOptions } from "../engine/methods/conditioned-options.js";
import { betweenBounds, dynamicsFields, simulated } from "../engine/methods/lognormal.js";
import type { InYears, WithTimes } from "../request/changes.js";
import { invalid } from "../request/errors.js";
import { choice, positive } from "../request/fields.js";
import type { BondClaim, OptionStrip } from "../resolve/claims.js";
import type { MethodTable, ModelDefinition } from "./definition.js";

export interface LognormalRateSpec extends WithTimes<LognormalRateParameters> {
  readonly type: "lognormal-rate";
  /** How it is fitted to a curve: a function of time is added to the rate (`shift`), or multiplies it (`scale`). */
  readonly fit?: "shift" | "scale";
}

/** Black and Karasinski's model. The curve sets its level, so it needs no `rate`. */
export interface BlackKarasinskiSpec extends Omit<LognormalRateSpec, "rate"> {
  readonly fit: "scale";
  readonly rate?: number;
}

function build(
  spec: InYears<LognormalRateSpec | BlackKarasinskiSpec>,
  curve: DiscountCurve | undefined,
): LognormalRate {
  if (spec.fit !== "scale") {
    if (spec.rate === undefined) throw invalid("model.rate", "is missing");
    return lognormalRate(spec);
  }
  if (!curve) throw invalid("curve", 'is missing: lognormal-rate with the fit "scale" needs one');
  try {
    return blackKarasinski(spec, curve);
  } catch (error) {
    throw error instanceof ArgumentError && error.field === "curve" ? invalid("curve", error.reason) : error;
  }
}

function streamOf({ cashflows, continuousCoupon }: BondClaim): PaymentStream {
  return { payments: cashflows, flow: continuousCoupon };
}

const COUPON_BONDS: MethodTable<LognormalRate, BondClaim> = {
  auto: "pde",
  pde({ process }, bond, { tolerance }) {
    const { value, error } = streamValue(process, streamOf(bond), tolerance);
    return { price: value, error };
  },
  conditioning: ({ process }, bond, { variable = "each-date" }) =>
    betweenBounds(streamBounds(process, streamOf(bond), { variable, maturity: bond.maturity })),
  "monte-carlo": ({ process }, bond, { simulation }) =>
    simulated(streamSimulation(process, streamOf(bond), simulation.steps), simulation),
};
const ZERO_BONDS: MethodTable<LognormalRate, BondClaim> = {
  ...COUPON_BONDS,
  "taylor-bounds"({ process }, { cashflows: [{ time, amount }] }) {
    const { value, lower, upper, clipped } = zeroBondTaylorBounds(process, time);
    return betweenBounds({ value: amount * value, lower: amount * lower, upper: amount * upper, clipped });
  },
};
const OPTIONS: MethodTable<LognormalRate, OptionStrip> = {
  auto: "pde",
  pde: (model, { options }, { tolerance }) => lognormalOptions(model, options, tolerance),
  conditioning: conditionedOptions,
  "monte-carlo": (model, { options }, { simulation }) => lognormalMonteCarlo(model, options, simulation),
};

export const LOGNORMAL_RATE: ModelDefinition<LognormalRateSpec, LognormalRate> = {
  type: "lognormal-rate",
  title: "Lognormal short rate",
  description: "A short rate that stays positive, r = r₀ exp(μt + Y) with dY = −a Y dt + σ dW, as in Black–Karasinski.",
  curve: "optional",
  schema: () =>
    z.strictObject({
      type: z.literal("lognormal-rate"),
      rate: z.optional(
        positive("Today's short rate r₀; its median under a stationary start. The fit scale needs none", [0.005, 0.1]),
      ),
      ...dynamicsFields("rate", [0.05, 0.6]),
      fit: z.optional(
        choice(["shift", "scale"], "Whether a curve adds to the rate (shift), or multiplies it as in Black–Karasinski"),
      ),
    }) as z.ZodMiniType<LognormalRateSpec>,
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        model: { type: "lognormal-rate", rate: 0.04, volatility: 0.25, meanReversion: 0.1 },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "Black–Karasinski Bermudan",
      request: {
        model: { type: "lognormal-rate", fit: "scale", rate: 0.04, volatility: 0.25, meanReversion: 0.1 },
        curve: { type: "zero", times: [1, 5, 10], rates: [0.035, 0.04, 0.043] },
        instrument: {
          type: "swaption",
          side: "payer",
          expiry: 1,
          tenor: 9,
          frequency: 1,
          fixedRate: 0.044,
          exercise: "bermudan",
        },
      },
    },
    {
      name: "Basu, Table 1",
      request: {
        model: { type: "lognormal-rate", rate: 0.07, drift: -0.5, volatility: 1 },
        instrument: { type: "zero-bond", maturity: 1 },
        method: { type: "conditioning" },
      },
    },
  ],
  walk: lognormalRateWalk,
  build,
  curveShapesLaw: ({ fit }) => fit === "scale",
  unusedFields: ({ fit }) => (fit === "scale" ? ["rate", "drift"] : []),
  discountError: 1e-9,
  discountFactors: (model, times) => model.discounts(times),
  methods: {
    "zero-bond": ZERO_BONDS,
    "coupon-bond": COUPON_BONDS,
    "zero-options": OPTIONS,
    "coupon-options": OPTIONS,
    "overnight-options": {
      auto: "pde",
      pde: (model, { options }, { tolerance }) => lognormalOvernight(model, options, tolerance),
      "monte-carlo": (model, { options }, { simulation }) => lognormalOvernightMonteCarlo(model, options, simulation),
    },
    bermudan: {
      auto: "pde",
      pde: (model, option, { tolerance }) => lognormalBermudan(model, option, tolerance),
      "monte-carlo": (model, option, { simulation }) => lognormalBermudanMonteCarlo(model, option, simulation),
    },
  },
};
