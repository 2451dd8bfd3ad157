// Each method set against the true price, which is that of `auto`.
import {
  listModels,
  type MethodSpec,
  type MethodType,
  methodsFor,
  modelParameters,
  type PricingFailure,
  type PricingRequest,
  type PricingResult,
  price,
  priceAll,
  varianceDensity,
  withValue,
} from "@x/pricers";
import type { Report } from "./outcome.js";

export type Attempt = { readonly asked: MethodType } & (
  | PricingFailure
  | (PricingResult & { readonly distance: number; readonly milliseconds: number })
);

/** A result at one setting `x`: an order, a maturity or a number of paths. */
export interface Trial {
  readonly x: number;
  readonly method: MethodType;
  readonly error: number;
  /** The price and its bounds, each less the true price. */
  readonly distance: number;
  readonly lower?: number;
  readonly upper?: number;
}

export interface Example {
  readonly name: string;
  readonly request: PricingRequest;
}

export type StudyName = "edgeworth" | "bounds" | "density";

const BOUNDING: readonly MethodType[] = ["conditioning", "taylor-bounds"];
/** A browser's clock is coarse and a first run mostly times the compiler, so quick methods run in rounds this long. */
const ROUND_MILLISECONDS: number = 10;
const ROUNDS: number = 4;
const NUDGES: number = 50;
/** The first method also warms the code that all of them share. */
const FIRST_ROUNDS: number = 20;
const ORDERS: readonly number[] = Array.from({ length: 11 }, (_, i) => i + 2);
const PATH_COUNTS: readonly number[] = Array.from({ length: 21 }, (_, i) => 2 * Math.round(2 ** (8 + i / 2)));
const BOUND_POINTS: number = 16;
/** A study goes no further once one of its prices has taken this long. */
const SLOW_MILLISECONDS: number = 1500;

/** The request's settings are kept for its own method. */
function by(request: PricingRequest, type: MethodType, settings?: Partial<MethodSpec>): PricingRequest {
  return { ...request, method: { ...(request.method?.type === type && request.method), ...settings, type } };
}

/** Copies of a request whose models differ by a hair, so that no cache can answer for the next. */
function nudged(request: PricingRequest): PricingRequest[] {
  const free = modelParameters(request.model).filter(
    ({ value, minimum, maximum }) => value > minimum && value < maximum && value !== 0,
  );
  return Array.from({ length: NUDGES }, (_, i) =>
    free.reduce((copy, { path, value }) => withValue(copy, `model.${path}`, value * (1 - 1e-13 * (i + 1))), request),
  );
}

function timed(request: PricingRequest, rounds: number): PricingFailure | (PricingResult & { milliseconds: number }) {
  const began = performance.now();
  const [row] = priceAll([request]);
  if ("failure" in row) return row;
  let milliseconds = performance.now() - began;
  if (milliseconds > 10 * ROUND_MILLISECONDS) return { ...row, milliseconds };
  // The first run may have fallen between two ticks of the clock.
  milliseconds = Math.max(milliseconds, ROUND_MILLISECONDS);
  const copies = nudged(request);
  let turn = 0;
  for (let round = 0; round < rounds && performance.now() - began < 30 * ROUND_MILLISECONDS; round++) {
    const start = performance.now();
    let runs = 0;
    for (; performance.now() - start < ROUND_MILLISECONDS; runs++) price(copies[turn++ % NUDGES]);
    milliseconds = Math.min(milliseconds, (performance.now() - start) / runs);
  }
  return { ...row, milliseconds };
}

export function compare(request: PricingRequest, report: Report<Attempt[]>): Attempt[] {
  const methods = methodsFor(request);
  const attempts: Attempt[] = [];
  let truth = Number.NaN;
  for (const asked of methods) {
    // The next method may take seconds, so what there is must show now.
    const value = attempts.length > 0 ? attempts : undefined;
    report({ value, share: attempts.length / methods.length, text: asked }, true);
    const row = timed(by(request, asked), asked === "auto" ? FIRST_ROUNDS : ROUNDS);
    if (asked === "auto") {
      if ("failure" in row) throw row.failure;
      truth = row.price;
    }
    attempts.push("failure" in row ? { ...row, asked } : { ...row, asked, distance: row.price - truth });
  }
  return attempts;
}

function trialOf(x: number, result: PricingResult, truth: PricingResult): Trial {
  const gap = (bound?: number): number | undefined => (bound === undefined ? bound : bound - truth.price);
  const { method, error, lower, upper } = result;
  return {
    x,
    method,
    error,
    distance: result.price - truth.price,
    lower: gap(lower),
    upper: gap(upper),
  };
}

/** Settings that the method refuses are left out, unless it refuses them all. */
function study(
  request: PricingRequest,
  settings: readonly number[],
  requestAt: (x: number) => PricingRequest,
  report: Report<Trial[]>,
): Trial[] {
  const truth = price(by(request, "auto"));
  const trials: Trial[] = [];
  let failure: PricingFailure["failure"] | undefined;
  for (const [i, x] of settings.entries()) {
    const start = performance.now();
    const [row] = priceAll([requestAt(x)]);
    if ("failure" in row) failure ??= row.failure;
    else trials.push(trialOf(x, row, truth));
    if (trials.length > 3 && performance.now() - start > SLOW_MILLISECONDS) break;
    if (trials.length > 1) report({ value: trials, share: (i + 1) / settings.length });
  }
  if (failure && trials.length === 0)
    throw failure.path.startsWith("method") ? { ...failure, code: "unsupported" } : failure;
  return trials;
}

export function edgeworthOrders(request: PricingRequest, report: Report<Trial[]>): Trial[] {
  return study(request, ORDERS, (order) => by(request, "edgeworth", { order }), report);
}

export function convergence(request: PricingRequest, report: Report<Trial[]>): Trial[] {
  // A good control variate leaves too little noise to see.
  const plain = { tolerance: undefined, controlVariates: request.method?.controlVariates ?? false };
  return study(request, PATH_COUNTS, (paths) => by(request, "monte-carlo", { ...plain, paths }), report);
}

/** The bounds on a bond's price, for maturities up to its own. */
export function bounds(request: PricingRequest, report: Report<Trial[]>): Trial[] {
  const methods = methodsFor(request).filter((type) => BOUNDING.includes(type));
  if (methods.length === 0 || !("maturity" in request.instrument))
    throw { code: "unsupported", message: "No method bounds the price of this instrument under this model." };
  const { maturity } = request.instrument;
  const last = typeof maturity === "number" && maturity > 0 ? maturity : 10;
  const trials: Trial[] = [];
  for (let i = 1; i <= BOUND_POINTS; i++) {
    const x = (last * i) / BOUND_POINTS;
    const shorter = withValue(request, "instrument.maturity", x);
    const truth = price(by(shorter, "auto"));
    for (const row of priceAll(methods.map((type) => by(shorter, type))))
      if (!("failure" in row)) trials.push(trialOf(x, row, truth));
    report({ value: trials, share: i / BOUND_POINTS });
  }
  return trials;
}

function hasDensity(request: PricingRequest): boolean {
  try {
    return varianceDensity(request).points.length > 0;
  } catch {
    return false;
  }
}

/** For each study, a preset that it applies to. */
export function studyPresets(_input: null): Record<StudyName, Example | undefined> {
  const examples = listModels().flatMap(({ title, presets }) =>
    presets.map(({ name, request }) => ({ name: `${title}: ${name}`, request })),
  );
  const withMethod = (type: MethodType): Example | undefined =>
    examples.find(({ request }) => methodsFor(request).includes(type));
  return {
    edgeworth: withMethod("edgeworth"),
    bounds: withMethod("taylor-bounds"),
    density: examples.find(({ request }) => hasDensity(request)),
  };
}
