import type { BatchExecutor } from "@x/montecarlo";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import type { MethodSettings } from "../models/definition.js";
import type { MethodSpec } from "../request/method.js";
import type { ClaimKind } from "../resolve/claims.js";
import type { Market } from "./market.js";

const NO_SIMULATION_FIELDS: MethodSettings["simulation"] = {};

/** What a request's method asks of the pricer. `given` is false where the request names none. */
export function settingsOf(
  method: MethodSpec,
  { definition, spec }: Market,
  given: boolean,
  executor?: BatchExecutor,
  kind?: ClaimKind,
): MethodSettings {
  const unit = definition.unit?.(spec) ?? 1;
  const usual = kind === "bermudan" ? definition.earlyExerciseTolerance : undefined;
  const tolerance = unit * (method.tolerance ?? usual ?? DEFAULT_TOLERANCE);
  if (!given && !executor) return { tolerance, order: undefined, simulation: NO_SIMULATION_FIELDS };
  const { type, order, variable, ...fields } = method;
  const stopAt = type === "monte-carlo" && method.tolerance !== undefined ? tolerance : undefined;
  return { tolerance, order, variable, simulation: { ...fields, tolerance: stopAt, executor } };
}
