import { type MethodSpec, PricingError, type PricingRequest, type PricingResult, price } from "@x/pricers";
import { arbitrageIn } from "./arbitrage.js";
import { type Random, randomFrom } from "./random.js";

/** A price by another route, with that route's own uncertainty (four standard errors for a simulation). */
export interface Truth {
  readonly price: number;
  readonly error: number;
  /** What rounding to a double took from `price`. */
  readonly remainder?: number;
}

export interface Route {
  /** The route, in a few words. */
  readonly against: string;
  /** Undefined when the route does not reach this case. A slow route may stop once its error is below `aim`. */
  truth(request: PricingRequest, aim?: number): Truth | undefined;
}

/** One row of the accuracy tables: a method of a model, set against another route. */
export interface Sweep extends Route {
  readonly model: string;
  /** What is priced, if the model has several rows for one method. */
  readonly subject?: string;
  readonly method: MethodSpec;
  /** Cases in a full run, which should take a few seconds. CI runs about a twentieth of them. */
  readonly cases: number;
  /** Set if the route is the same method on a finer grid, which tests `error` but is not independent. */
  readonly refines?: boolean;
  /** A second route, for a first that is too blunt to test `error`. */
  readonly sharper?: Route;
  /** A request with a notional of 1, from the model's documented domain, corners included. */
  request(random: Random): PricingRequest;
  /** A figure other than the price, with its error. `tolerance` does not apply to it. */
  figure?(result: PricingResult): Truth;
}

/** A stated error, beside the miss that a far sharper route found. */
export interface Trial {
  readonly error: number;
  readonly miss: number;
}

export interface Outcome {
  readonly sweep: Sweep;
  compared: number;
  refused: number;
  warned: number;
  /** The largest distance from the truth, over all results and over those with no warning. */
  worst: number;
  worstUnwarned: number;
  /** Results within the two routes' errors together (three of them for a simulation). */
  agreed: number;
  readonly errors: number[];
  readonly trials: Trial[];
  /** Each NaN, crash, arbitrage, or miss past the tolerance without a warning. */
  readonly faults: string[];
}

const TOLERANCE: number = 1e-8;
const STANDARD_ERRORS_COVERED: number = 3;
const STANDARD_ERRORS_MISSED: number = 5;
const SHARPNESS: number = 10;
/** As a share of `error`: enough to tell a miss of a hundredth of it from none. */
const AIM: number = 0.005;

/** The truth as another method of the same model gives it. */
export function byMethod(method: MethodSpec): Sweep["truth"] {
  return (request) => {
    try {
      const result = price({ ...request, method });
      const simulated = result.method === "monte-carlo";
      return simulated && result.warnings.length > 0
        ? undefined
        : { price: result.price, error: (simulated ? 4 : 1) * result.error };
    } catch (error) {
      if (error instanceof PricingError) return undefined;
      throw error;
    }
  };
}

/** The default method again, aimed at a far smaller error. */
export function byFinerGrid(tolerance: number): Route {
  return { against: `a finer grid (${tolerance.toExponential()})`, truth: byMethod({ type: "auto", tolerance }) };
}

function distanceOf(found: Truth, { price, remainder = 0 }: Truth): number {
  return Math.abs(found.price - price - remainder);
}

/**
 * A case tests `error` if the route is ten times sharper than it, or than the miss: asking only the first would drop
 * the very cases whose `error` is far too small. An option that both routes find worthless tests nothing.
 */
export function trialOf(found: Truth, truth: Truth): Trial | undefined {
  const miss = distanceOf(found, truth);
  const isWorthless = found.price === 0 && Math.abs(truth.price) <= truth.error;
  return !isWorthless && SHARPNESS * truth.error <= Math.max(found.error, miss)
    ? { error: found.error, miss }
    : undefined;
}

function record(outcome: Outcome, request: PricingRequest, result: PricingResult): void {
  const { sweep } = outcome;
  const simulated = result.method === "monte-carlo";
  const warned = result.warnings.length > 0;
  const fault = (what: string): number => outcome.faults.push(`${what}: ${JSON.stringify(request)}`);
  const note = (what: string): unknown => process.env.VERBOSE && console.log(`${what}: ${JSON.stringify(request)}`);
  const reach = (simulated ? STANDARD_ERRORS_MISSED : 1) * result.error;
  const arbitrage = warned ? undefined : arbitrageIn(request, result, reach + TOLERANCE);
  if (arbitrage) fault(arbitrage);
  const found = sweep.figure?.(result) ?? result;
  const [truth, sharper] = [sweep, sweep.sharper].map((route) => route?.truth(request, AIM * found.error));
  const sharpest = sharper && !(truth && truth.error < sharper.error) ? sharper : truth;
  const trial = sharpest && !simulated ? trialOf(found, sharpest) : undefined;
  if (trial) outcome.trials.push(trial);
  if (trial && !(trial.miss <= trial.error)) note(`not covered, ${trial.miss} > ${trial.error}`);
  const allowed = (simulated ? reach : 0) + (request.method?.tolerance ?? TOLERANCE);
  if (sharpest && !warned && !sweep.figure && !(distanceOf(found, sharpest) <= allowed + sharpest.error))
    fault(`missed by ${distanceOf(found, sharpest).toExponential(1)}`);
  if (!truth) return;
  const distance = distanceOf(found, truth);
  outcome.compared++;
  outcome.errors.push(found.error);
  outcome.worst = Math.max(outcome.worst, distance);
  if (warned) outcome.warned++;
  else outcome.worstUnwarned = Math.max(outcome.worstUnwarned, distance);
  if (distance <= (simulated ? STANDARD_ERRORS_COVERED : 1) * found.error + truth.error) outcome.agreed++;
  else note(`no agreement, ${distance} > ${found.error} + ${truth.error}`);
}

export function runSweep(sweep: Sweep, cases: number, seed: string): Outcome {
  const outcome: Outcome = {
    sweep,
    compared: 0,
    refused: 0,
    warned: 0,
    worst: 0,
    worstUnwarned: 0,
    agreed: 0,
    errors: [],
    trials: [],
    faults: [],
  };
  for (let i = 0; i < cases; i++) {
    const method = sweep.method.type === "monte-carlo" ? { ...sweep.method, seed: `${seed}-${i}` } : sweep.method;
    const request = { ...sweep.request(randomFrom(`${seed}/${sweep.model}/${sweep.subject}/${i}`)), method };
    try {
      record(outcome, request, price(request));
    } catch (error) {
      if (error instanceof PricingError) outcome.refused++;
      else outcome.faults.push(`${error}: ${JSON.stringify(request)}`);
      if (process.env.VERBOSE) console.log(`${error}: ${JSON.stringify(request)}`);
    }
  }
  return outcome;
}
