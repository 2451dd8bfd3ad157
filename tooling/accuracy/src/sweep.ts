import { type MethodSpec, PricingError, type PricingRequest, type PricingResult, price } from "@x/pricers";
import { arbitrageIn } from "./arbitrage.js";
import { type Random, randomFrom } from "./random.js";

/** A price by another route, with that route's own uncertainty (four standard errors for a simulation). */
export interface Truth {
  readonly price: number;
  readonly error: number;
}

/** One row of the accuracy table: a method of a model, set against an independent route. */
export interface Sweep {
  readonly model: string;
  /** What is priced, if the model has several rows for one method. */
  readonly subject?: string;
  readonly method: MethodSpec;
  /** The independent route, in a few words. */
  readonly against: string;
  /** Cases in a full run, which should take under 20 s. CI runs a twentieth of them. */
  readonly cases: number;
  /** A request with a notional of 1, from the model's documented domain, corners included. */
  request(random: Random): PricingRequest;
  /** Undefined when the route does not reach this case. */
  truth(request: PricingRequest): Truth | undefined;
}

export interface Outcome {
  readonly sweep: Sweep;
  compared: number;
  refused: number;
  warned: number;
  /** The largest distance from the truth, over all results and over those with no warning. */
  worst: number;
  worstUnwarned: number;
  /** Results whose `error` (three of them for a simulation) covered that distance. */
  covered: number;
  readonly errors: number[];
  /** Each NaN, crash, arbitrage, or miss past the tolerance without a warning. */
  readonly faults: string[];
}

const TOLERANCE: number = 1e-8;
const STANDARD_ERRORS_COVERED: number = 3;
const STANDARD_ERRORS_MISSED: number = 5;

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

function record(outcome: Outcome, request: PricingRequest, result: PricingResult): void {
  const simulated = result.method === "monte-carlo";
  const warned = result.warnings.length > 0;
  const fault = (what: string): number => outcome.faults.push(`${what}: ${JSON.stringify(request)}`);
  const reach = (simulated ? STANDARD_ERRORS_MISSED : 1) * result.error;
  const arbitrage = warned ? undefined : arbitrageIn(request, result, reach + TOLERANCE);
  if (arbitrage) fault(arbitrage);
  const truth = outcome.sweep.truth(request);
  if (!truth) return;
  const distance = Math.abs(result.price - truth.price);
  outcome.compared++;
  outcome.errors.push(result.error);
  outcome.worst = Math.max(outcome.worst, distance);
  if (warned) outcome.warned++;
  else outcome.worstUnwarned = Math.max(outcome.worstUnwarned, distance);
  if (distance <= (simulated ? STANDARD_ERRORS_COVERED : 1) * result.error + truth.error) outcome.covered++;
  else if (process.env.VERBOSE)
    console.log(`${distance} > ${result.error} + ${truth.error} ${result.warnings}: ${JSON.stringify(request)}`);
  if (!warned && !(distance <= (simulated ? reach : 0) + (request.method?.tolerance ?? TOLERANCE) + truth.error))
    fault(`missed by ${distance.toExponential(1)}`);
}

export function runSweep(sweep: Sweep, cases: number, seed: string): Outcome {
  const outcome: Outcome = {
    sweep,
    compared: 0,
    refused: 0,
    warned: 0,
    worst: 0,
    worstUnwarned: 0,
    covered: 0,
    errors: [],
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
