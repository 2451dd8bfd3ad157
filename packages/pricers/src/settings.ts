import type { BatchExecutor } from "@x/montecarlo";
import type { MethodSettings } from "./definition.js";
import type { Market } from "./market.js";
import type { MethodSpec } from "./schema/method.js";

const DEFAULT_TOLERANCE: number = 1e-8;
const NO_SIMULATION_FIELDS: MethodSettings["simulation"] = {};

/** What a request's method asks of the pricer. `given` is false where the request names none. */
export function settingsOf(
  method: MethodSpec,
  { definition, spec }: Market,
  given: boolean,
  executor?: BatchExecutor,
): MethodSettings {
  const unit = definition.unit?.(spec) ?? 1;
  const tolerance = unit * (method.tolerance ?? DEFAULT_TOLERANCE);
  if (!given && !executor) return { tolerance, order: undefined, simulation: NO_SIMULATION_FIELDS };
  const { type, order, ...fields } = method;
  const stopAt = type === "monte-carlo" && method.tolerance !== undefined ? tolerance : undefined;
  return { tolerance, order, simulation: { ...fields, tolerance: stopAt, executor } };
}
