import {
  creditSpreadOf,
  defaultableBond,
  defaultableBondBounds,
  defaultableBondMonteCarlo,
  defaultableZeroTaylorBounds,
  type LognormalHazard,
  type LognormalHazardParameters,
  type LossRisk,
  lognormalHazard,
  portfolioLosses,
  portfolioLossesMonteCarlo,
  portfolioMonteCarlo,
  portfolioValue,
} from "@x/credit-spread";
import * as z from "zod/mini";
import { hazardWalk } from "../analytics/paths/rates.js";
import { betweenBounds, dynamicsFields } from "../engine/methods/lognormal.js";
import type { WithTimes } from "../request/changes.js";
import { requireWithoutCredit } from "../request/errors.js";
import { anyNumber, correlation, described, nonNegative, positive, withDefault } from "../request/fields.js";
import type { BondClaim, PortfolioClaim } from "../resolve/claims.js";
import type { MethodTable, MethodValuation, ModelDefinition, Pricer } from "./definition.js";

export interface LognormalHazardSpec extends WithTimes<LognormalHazardParameters> {
  readonly type: "lognormal-hazard";
}

/** Adds the true chance of survival to maturity, and the spread that the method's own price implies. */
function withCredit(pricer: Pricer<LognormalHazard, BondClaim>): Pricer<LognormalHazard, BondClaim> {
  return (model, bond, settings): MethodValuation => {
    const valuation = pricer(model, bond, settings);
    if (settings.priceOnly) return valuation;
    const details: Record<string, number> = {
      ...valuation.details,
      survivalProbability: model.survival(bond.maturity, Math.min(settings.tolerance, 1e-8)),
    };
    const spread = creditSpreadOf(model, bond, valuation.price);
    if (spread !== undefined) details.creditSpread = spread;
    return { ...valuation, details };
  };
}

const COUPON_BONDS: MethodTable<LognormalHazard, BondClaim> = {
  auto: "pde",
  pde: withCredit((model, bond, { tolerance }) => defaultableBond(model, bond, tolerance)),
  conditioning: withCredit((model, bond, { variable }) => betweenBounds(defaultableBondBounds(model, bond, variable))),
  "monte-carlo": withCredit((model, bond, { simulation }) => defaultableBondMonteCarlo(model, bond, simulation)),
};
const ZERO_BONDS: MethodTable<LognormalHazard, BondClaim> = {
  ...COUPON_BONDS,
  "taylor-bounds": withCredit((model, { maturity }) => betweenBounds(defaultableZeroTaylorBounds(model, maturity))),
};

export function withLosses(value: MethodValuation, { distribution, warnings, ...amounts }: LossRisk): MethodValuation {
  return { ...value, amounts, lossDistribution: distribution, warnings: [...(value.warnings ?? []), ...warnings] };
}

const PORTFOLIOS: MethodTable<LognormalHazard, PortfolioClaim> = {
  auto: "pde",
  pde(model, portfolio, { tolerance, priceOnly }) {
    const value = portfolioValue(model, portfolio, tolerance);
    return priceOnly ? value : withLosses(value, portfolioLosses(model, portfolio));
  },
  "monte-carlo"(model, portfolio, { simulation, priceOnly }) {
    const value = portfolioMonteCarlo(model, portfolio, simulation);
    return priceOnly ? value : withLosses(value, portfolioLossesMonteCarlo(model, portfolio, simulation));
  },
};

const TYPICAL: LognormalHazardSpec = {
  type: "lognormal-hazard",
  riskFreeRate: 0.04,
  hazard: 0.02,
  volatility: 0.6,
  meanReversion: 0.2,
};

export const LOGNORMAL_HAZARD: ModelDefinition<LognormalHazardSpec, LognormalHazard> = {
  type: "lognormal-hazard",
  title: "Lognormal hazard rate",
  description: "Bonds default at the intensity λ = λ₀ exp(μt + Y), with dY = −a Y dt + σ dW.",
  curve: "unused",
  schema: () =>
    z.strictObject({
      type: z.literal("lognormal-hazard"),
      riskFreeRate: z.optional(anyNumber("The risk-free short rate; today's, if it is stochastic", [-0.01, 0.1])),
      hazard: z.optional(
        positive("Today's default intensity λ₀, a year; its median under a stationary start", [0.001, 0.15]),
      ),
      ...dynamicsFields("hazard", [0.1, 1.2]),
      stochasticRate: z.optional(
        described(
          z.strictObject({
            meanReversion: nonNegative("The speed at which the risk-free rate returns, a year", [0, 1]),
            longRunRate: anyNumber("The level that it returns to", [-0.01, 0.1]),
            volatility: nonNegative("Its volatility; 0.01 is 100 bp a year", [0.001, 0.03]),
            correlation: withDefault(correlation("Its correlation with the hazard"), 0),
          }),
          "Makes the risk-free rate a Vasicek process",
        ),
      ),
    }) as z.ZodMiniType<LognormalHazardSpec>,
  presets: [
    {
      name: "10-year bond with 40% recovery",
      request: {
        model: TYPICAL,
        instrument: { type: "coupon-bond", maturity: 10, couponRate: 0.055, frequency: 2, recovery: 0.4 },
      },
    },
    {
      name: "Rates that fall as the hazard rises",
      request: {
        model: {
          ...TYPICAL,
          stochasticRate: { meanReversion: 0.1, longRunRate: 0.04, volatility: 0.01, correlation: -0.4 },
        },
        instrument: { type: "coupon-bond", maturity: 10, couponRate: 0.055, frequency: 2, recovery: 0.4 },
      },
    },
    {
      name: "Portfolio of 100 issuers",
      request: {
        model: TYPICAL,
        instrument: {
          type: "bond-portfolio",
          bonds: [
            { maturity: 5, couponRate: 0.05, frequency: 2, recovery: 0.4, issuers: 70, hazard: 0.01 },
            { maturity: 7, couponRate: 0.08, frequency: 2, recovery: 0.4, issuers: 30, hazard: 0.06 },
          ],
          hazardCorrelation: 0.5,
        },
      },
    },
    {
      name: "Basu, Table 4.2",
      request: {
        model: { type: "lognormal-hazard", riskFreeRate: 0.05, hazard: 0.07, volatility: 0.75, meanReversion: 1 },
        instrument: { type: "coupon-bond", maturity: 1, couponRate: 0.04, frequency: "continuous", recovery: 0.5 },
        method: { type: "conditioning" },
      },
    },
  ],
  walk: hazardWalk,
  build: (spec) => lognormalHazard(requireWithoutCredit(spec, ["riskFreeRate", "hazard"])),
  defaultable: true,
  rateFields: ({ stochasticRate }) =>
    stochasticRate ? ["riskFreeRate", "stochasticRate.longRunRate"] : ["riskFreeRate"],
  methods: { "zero-bond": ZERO_BONDS, "coupon-bond": COUPON_BONDS, "bond-portfolio": PORTFOLIOS },
};
