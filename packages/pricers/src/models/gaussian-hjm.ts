import { type GaussianHjm, type GaussianHjmParameters, gaussianHjm } from "@x/rates-models";
import * as z from "zod/mini";
import { gaussianWalk } from "../analytics/paths/rates.js";
import { HJM_BERMUDANS } from "../engine/methods/bermudan.js";
import { GAUSSIAN_METHODS, GAUSSIAN_TRANSFORM } from "../engine/methods/gaussian.js";
import { changesOf, type WithTimes } from "../request/changes.js";
import { anyNumber, correlation, list, nonNegative } from "../request/fields.js";
import { LIMITS } from "../request/limits.js";
import type { ModelDefinition } from "./definition.js";

export interface GaussianHjmSpec extends WithTimes<GaussianHjmParameters> {
  readonly type: "gaussian-hjm";
}

export const GAUSSIAN_HJM: ModelDefinition<GaussianHjmSpec, GaussianHjm> = {
  type: "gaussian-hjm",
  title: "Gaussian HJM",
  description:
    "Normal forward rates, df(t,s) = drift dt + Σ σ exp(−β (s − t)) dW. One factor is Hull–White, two are G2++.",
  curve: "required",
  schema: () =>
    z.strictObject({
      type: z.literal("gaussian-hjm"),
      factors: list(
        z.strictObject({
          volatility: nonNegative("The factor's volatility σ; 0.01 is 100 bp a year", [0.001, 0.03]),
          decay: anyNumber("The rate β at which it falls with maturity", [0, 1]),
          changes: changesOf({ volatility: nonNegative("The volatility from then on", [0.001, 0.03]) }),
        }),
        LIMITS.factors,
        "The factors",
      ),
      correlation: z.optional(
        list(
          list(correlation("Between two factors"), LIMITS.factors, "One row"),
          LIMITS.factors,
          "The factors' correlation matrix (the identity)",
        ),
      ),
    }),
  presets: [
    {
      name: "Two factors, 5 into 5 payer swaption",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: {
          type: "gaussian-hjm",
          factors: [
            { volatility: 0.012, decay: 0.5 },
            { volatility: 0.009, decay: 0.05 },
          ],
          correlation: [
            [1, -0.7],
            [-0.7, 1],
          ],
        },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "Hull–White, 5-year cap",
      request: {
        curve: { type: "flat", rate: 0.04 },
        model: { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] },
        instrument: { type: "cap", start: 0.25, maturity: 5, frequency: 4, strike: 0.045 },
      },
    },
  ],
  walk: gaussianWalk,
  build: gaussianHjm,
  transform: GAUSSIAN_TRANSFORM.transform,
  methods: { ...GAUSSIAN_METHODS, bermudan: HJM_BERMUDANS },
};
