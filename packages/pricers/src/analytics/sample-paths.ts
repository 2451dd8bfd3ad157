import { visitPaths } from "@x/montecarlo";
import { discountFactors, modelDiscountFactors } from "../engine/discounts.js";
import { freshMarket, isShifted, type Market } from "../engine/market.js";
import { invalid, PricingError, toPricingError } from "../request/errors.js";
import { shown } from "../request/explain.js";
import { LIMITS } from "../request/limits.js";
import { type TradeRequest, validateEnvelope } from "../request/request.js";
import { horizonOf } from "./horizon.js";
import type { PathGrid, StateUnit } from "./paths/walk.js";

export interface PathOptions {
  /** In years; by default the instrument's last expiry, or else its last payment. */
  readonly horizon?: number;
  /** Equal time steps, at most 1,000 (200). */
  readonly steps?: number;
  /** At most 10,000 (20). More paths leave the first ones as they were. */
  readonly paths?: number;
  readonly seed?: number | string;
}

export interface SampledState {
  readonly name: string;
  readonly unit: StateUnit;
  /** For each path, the state at each time. */
  readonly paths: readonly Float64Array[];
}

export interface SamplePaths {
  readonly times: readonly number[];
  readonly states: readonly SampledState[];
}

const MOST_STEPS: number = 1000;
const MOST_PATHS: number = 10_000;
const MOST_VALUES: number = 5e7;

function requireCount(field: string, value: number, most: number): void {
  if (!(Number.isInteger(value) && value >= 1 && value <= most))
    throw invalid(field, `must be a whole number from 1 to ${most}, got ${shown(value)}`);
}

/** What a curve adds to the model's short rate: the gap between their forward rates, over a step around each time. */
function shiftsOf(market: Market, { times, length }: PathGrid): number[] {
  const edges = [0, ...times.map((time) => time + length / 2)];
  const [given, own] = [discountFactors(market, edges), modelDiscountFactors(market, edges)];
  return times.map((_, i) => Math.log((given[i] / given[i + 1]) * (own[i + 1] / own[i])) / (edges[i + 1] - edges[i]));
}

function sample(market: Market, grid: PathGrid, paths: number, seed: PathOptions["seed"]): SampledState[] {
  const { definition, model, spec } = market;
  if (!definition.walk) throw new PricingError("unsupported", "model", `model ${spec.type} has no sample paths`);
  const { states, walk } = definition.walk(model, grid, spec);
  const count = grid.times.length;
  if (states.length * paths * count > MOST_VALUES)
    throw invalid("paths", `times steps times the ${states.length} states may be at most ${MOST_VALUES}`);
  const shifts = isShifted(market) ? shiftsOf(market, grid) : undefined;
  const sampled = states.map(({ name, unit }) => ({
    name,
    unit,
    paths: Array.from({ length: paths }, () => new Float64Array(count)),
  }));
  let first = 0;
  visitPaths({ paths, seed }, (block, wanted) => {
    let step = 0;
    walk(block, (rows) => {
      states.forEach(({ name, isShortRate }, k) => {
        const [values, shift] = [block.values(rows[k]), isShortRate && shifts ? shifts[step] : 0];
        for (let path = 0; path < wanted; path++) {
          if (!Number.isFinite(values[path] + shift))
            throw new PricingError(
              "numerical-failure",
              "model",
              `model: the ${name.toLowerCase()} overflows on a path`,
            );
          sampled[k].paths[first + path][step] = values[path] + shift;
        }
      });
      step++;
    });
    first += wanted;
  });
  return sampled;
}

/**
 * Seeded risk-neutral paths of the main states of a request's model. A model of the whole curve gives the forward
 * rates for three months and for ten years from the horizon, compounded continuously.
 * @throws PricingError
 * @example samplePaths(request, { paths: 5, seed: 7 }).states[0].paths[0]
 */
export function samplePaths(request: TradeRequest, options: PathOptions = {}): SamplePaths {
  const market = freshMarket(validateEnvelope(request));
  const { horizon = horizonOf(request, market), steps = 200, paths = 20, seed } = options;
  if (!(typeof horizon === "number" && horizon > 0 && horizon <= LIMITS.years))
    throw invalid("horizon", `must be above 0 and at most ${LIMITS.years} years, got ${shown(horizon)}`);
  requireCount("steps", steps, MOST_STEPS);
  requireCount("paths", paths, MOST_PATHS);
  const times = Array.from({ length: steps + 1 }, (_, i) => horizon * (i / steps));
  try {
    return { times, states: sample(market, { times, length: horizon / steps }, paths, seed) };
  } catch (error) {
    throw toPricingError(error, "model");
  }
}
