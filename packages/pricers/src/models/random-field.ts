import { type GaussianModel, type RandomFieldParameters, randomField } from "@x/rates-models";
import * as z from "zod/mini";
import { gaussianWalk } from "../analytics/paths/rates.js";
import { GAUSSIAN_METHODS, GAUSSIAN_TRANSFORM } from "../engine/methods/gaussian.js";
import { changesOf, type WithTimes } from "../request/changes.js";
import { anyNumber, choice, list, nonNegative, withDefault } from "../request/fields.js";
import { LIMITS } from "../request/limits.js";
import type { ModelDefinition } from "./definition.js";

export interface RandomFieldSpec extends WithTimes<RandomFieldParameters> {
  readonly type: "random-field";
}

export const RANDOM_FIELD: ModelDefinition<RandomFieldSpec, GaussianModel> = {
  type: "random-field",
  title: "Random field",
  description:
    "Normal forward rates with a shock for every maturity, df(t,s) = drift dt + Σ σ exp(−β (s − t)) dW(t,s), correlated by a kernel.",
  curve: "required",
  schema: () =>
    z.strictObject({
      type: z.literal("random-field"),
      fields: list(
        z.strictObject({
          volatility: nonNegative("The field's volatility σ; 0.01 is 100 bp a year", [0.001, 0.03]),
          decay: anyNumber("The rate β at which it falls with maturity", [0, 1]),
          kernel: choice(
            ["exponential", "smooth"],
            "The correlation of maturities d apart: exp(−γ d), or (1 + γ d) exp(−γ d)",
          ),
          correlationDecay: nonNegative("The kernel's γ; 0 makes the field one factor", [0, 2]),
          changes: changesOf({ volatility: nonNegative("The volatility from then on", [0.001, 0.03]) }),
        }),
        LIMITS.factors,
        "The fields, independent of one another",
      ),
      correlate: withDefault(
        choice(["forwards", "bonds"], "Whether the kernel correlates forward rates or the returns of bonds"),
        "forwards",
      ),
    }),
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: {
          type: "random-field",
          fields: [{ volatility: 0.012, decay: 0.08, kernel: "exponential", correlationDecay: 0.15 }],
        },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "Correlated bonds, as in Repplinger's chapter 6",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: {
          type: "random-field",
          fields: [{ volatility: 0.012, decay: 0.2, kernel: "smooth", correlationDecay: 0.2 }],
          correlate: "bonds",
        },
        instrument: { type: "swaption", side: "receiver", expiry: 1, tenor: 10, frequency: 2, fixedRate: 0.04 },
      },
    },
  ],
  walk: gaussianWalk,
  build: randomField,
  transform: GAUSSIAN_TRANSFORM.transform,
  methods: GAUSSIAN_METHODS,
};
