import type { ConditioningVariable } from "@x/conditioning";
import * as z from "zod/mini";
import { choice, described, positive, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";

export const METHOD_TYPES = [
  "auto",
  "closed-form",
  "fourier",
  "frft",
  "frobenius",
  "quadrature",
  "pde",
  "edgeworth",
  "stochastic-duration",
  "conditioning",
  "taylor-bounds",
  "laplace-density",
  "variance-proxy",
  "monte-carlo",
] as const;

export type MethodType = (typeof METHOD_TYPES)[number];
export type NamedMethod = Exclude<MethodType, "auto">;

export interface MethodSpec {
  readonly type: MethodType;
  /** The accuracy to aim at, per unit of notional (1e-8). For `monte-carlo`, the standard error to stop at. */
  readonly tolerance?: number;
  readonly order?: number;
  /** For `conditioning` of a bond with coupons or a recovery: what each discount factor is conditioned on (`each-date`). */
  readonly variable?: ConditioningVariable;
  readonly paths?: number;
  readonly steps?: number;
  readonly seed?: number | string;
  readonly sequence?: "pseudo-random" | "sobol";
  readonly antithetic?: boolean;
  readonly controlVariates?: boolean;
}

export function methodSchema(): z.ZodMiniType<MethodSpec> {
  return z.strictObject({
    type: choice(METHOD_TYPES, "How to price. auto is the model's true price by the fastest route"),
    tolerance: z.optional(
      positive(
        "The accuracy to aim at, per unit of notional; for monte-carlo, the standard error to stop at",
        [1e-10, 1e-4],
      ),
    ),
    order: z.optional(
      wholeNumber(1, LIMITS.order, "frobenius: the Gauss–Laguerre nodes; edgeworth: the highest cumulant", [2, 30]),
    ),
    variable: z.optional(
      choice(
        ["each-date", "double-integral", "maturity"],
        "conditioning: what a bond's discount factors are conditioned on; the last two are Basu's",
      ),
    ),
    paths: z.optional(
      wholeNumber(4, LIMITS.paths, "monte-carlo: paths, each antithetic twin counting as one", [1000, 1e6]),
    ),
    steps: z.optional(wholeNumber(1, LIMITS.steps, "monte-carlo: time steps over the whole life of a path", [10, 500])),
    seed: z.optional(described(z.union([z.number(), z.string()]), "monte-carlo: the same seed gives the same result")),
    sequence: z.optional(
      choice(["pseudo-random", "sobol"], "monte-carlo: sobol is scrambled Sobol points with a Brownian bridge"),
    ),
    antithetic: z.optional(described(z.boolean(), "monte-carlo: whether each path has a mirrored twin (true)")),
    controlVariates: z.optional(described(z.boolean(), "monte-carlo: whether to use control variates (true)")),
  });
}
