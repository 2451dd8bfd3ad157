import {
  type LongstaffSchwartz,
  type LongstaffSchwartzParameters,
  longstaffSchwartz,
  longstaffSchwartzAmerican,
  longstaffSchwartzGreeks,
  longstaffSchwartzMonteCarlo,
  longstaffSchwartzPrice,
} from "@x/credit-spread";
import * as z from "zod/mini";
import { longstaffSchwartzWalk } from "../analytics/paths/assets.js";
import {
  ratesOf,
  ratesSchema,
  type SpreadRatesSpec,
  spreadMethod,
  spreadRateFields,
  spreadSchema,
} from "../engine/methods/spreads.js";
import { toPricingError } from "../request/errors.js";
import { anyNumber, nonNegative } from "../request/fields.js";
import type { ModelDefinition } from "./definition.js";

export interface LongstaffSchwartzSpec extends Omit<LongstaffSchwartzParameters, "rates"> {
  readonly type: "longstaff-schwartz";
  readonly rates: SpreadRatesSpec;
}

function forwardOf(model: LongstaffSchwartz, expiry: number): { forward: number; discount: number } {
  try {
    return { forward: model.forward(expiry), discount: model.rates.discount(expiry) };
  } catch (error) {
    throw toPricingError(error, "model");
  }
}

export const LONGSTAFF_SCHWARTZ: ModelDefinition<LongstaffSchwartzSpec, LongstaffSchwartz> = {
  type: "longstaff-schwartz",
  title: "Longstaff–Schwartz",
  description:
    "A credit spread whose logarithm reverts, d ln S = k (L − ln S) dt + s dW, with constant or Vasicek rates.",
  curve: "unused",
  schema: () =>
    z.strictObject({
      type: z.literal("longstaff-schwartz"),
      spread: spreadSchema(),
      meanReversion: nonNegative("The speed k at which the log spread returns, a year", [0, 3]),
      longRunLogSpread: anyNumber("The level L that it returns to; −3.9 is 200 bp", [-6, -2]),
      volatility: nonNegative("The volatility s of the log spread", [0.1, 1]),
      rates: ratesSchema(),
    }),
  presets: [
    {
      name: "One-year call on a 200 bp spread",
      request: {
        model: {
          type: "longstaff-schwartz",
          spread: 0.02,
          meanReversion: 0.3,
          longRunLogSpread: -4.1,
          volatility: 0.33,
          rates: { type: "constant", rate: 0.04 },
        },
        instrument: { type: "spread-option", right: "call", expiry: 1, strike: 0.022 },
      },
    },
    {
      name: "A call worth less than its payoff today",
      request: {
        model: {
          type: "longstaff-schwartz",
          spread: 0.05,
          meanReversion: 1.5,
          longRunLogSpread: -3.7,
          volatility: 0.5,
          rates: {
            type: "vasicek",
            rate: 0.04,
            meanReversion: 0.3,
            longRunRate: 0.04,
            volatility: 0.01,
            correlation: -0.3,
          },
        },
        instrument: { type: "spread-option", right: "call", expiry: 1, strike: 0.025 },
      },
    },
  ],
  walk: longstaffSchwartzWalk,
  build: ({ spread, meanReversion, longRunLogSpread, volatility, rates }) =>
    longstaffSchwartz({ spread, meanReversion, longRunLogSpread, volatility, rates: ratesOf(rates) }),
  methods: {
    "spread-option": {
      auto: "closed-form",
      "closed-form": spreadMethod(longstaffSchwartzPrice),
      "monte-carlo": spreadMethod((model, option, { simulation }) =>
        longstaffSchwartzMonteCarlo(model, option, simulation),
      ),
    },
    "american-spread-option": {
      auto: "pde",
      pde: spreadMethod((model, option, { tolerance }) => longstaffSchwartzAmerican(model, option, tolerance)),
    },
  },
  rateFields: spreadRateFields,
  forward: forwardOf,
  transform(model, { expiry }) {
    const half = model.logVariance(expiry) / 2;
    return {
      ...forwardOf(model, expiry),
      logMoment(re, im, out) {
        out.re = half * (re * (re - 1) - im * im);
        out.im = half * im * (2 * re - 1);
        return true;
      },
    };
  },
  greeks: (model, option, { tolerance }) =>
    option.kind === "spread-option"
      ? longstaffSchwartzGreeks(model, option)
      : longstaffSchwartzAmerican(model, option, tolerance).greeks(),
  underlying: { level: "spread", volatility: () => ({ path: "volatility", isVariance: false }) },
};
