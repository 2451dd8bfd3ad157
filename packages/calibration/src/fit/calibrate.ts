import { type FittedModelSpec, type ModelSpec, modelParameters, PricingError } from "@x/pricers";
import { repricer } from "@x/pricers/internal";
import { FittingError, someOf } from "../fitting-error.js";
import { type ChangeTimes, changedModel } from "./changes.js";
import {
  type Constraints,
  type Coordinate,
  coordinatesOf,
  modelAt,
  smileParameters,
  spreadPoint,
} from "./coordinates.js";
import { estimatedProblem, isCube, searchCube } from "./cube-search.js";
import { jacobianAt, type Problem, rmsOf } from "./least-squares.js";
import {
  checkQuotes,
  fittedValue,
  type Named,
  type Priced,
  priceQuotes,
  type Quote,
  type QuoteMeasure,
  type QuotePlace,
  type Setting,
  targetsOf,
  thinned,
} from "./quotes.js";
import { screened } from "./screening.js";
import { type CalibrationProgress, problemOf, type Search, searchFit } from "./search.js";
import { checkSelection, type QuoteSelection } from "./selection.js";
import { type FittedParameter, parameterWarnings, statusesOf } from "./verdict.js";

export type { CalibrationProgress };

/** What to fit, and how. The curves, the valuation date and the method are those of a pricing request. */
export interface CalibrationRequest extends Setting, Constraints, QuoteSelection {
  /** The first start. It also sets the model's shape: its factors, and whether they have a correlation matrix. */
  readonly model: ModelSpec;
  readonly quotes: readonly Quote[];
  /** Gives each volatility an entry of `changes` at these times, beside those that it has, and fits them. */
  readonly changes?: ChangeTimes;
  /**
   * How many starts to try, the given one included; they end early at a perfect fit. By default, one for every three
   * parameters, two more unless two agree, and up to 40 while the fit is nearly perfect.
   */
  readonly starts?: number;
  /** The most iterations of one search (100). */
  readonly iterations?: number;
  /** Called after each iteration. It may throw, to end the calibration. */
  onProgress?(progress: CalibrationProgress): void;
}

/** The same for a model whose level the curves set, and which leaves out the fields for that. */
export interface FittedCalibrationRequest extends Omit<CalibrationRequest, "model"> {
  readonly model: FittedModelSpec;
}

/** A quote beside the fitted model's figure for it, both in the quote's own unit. */
export interface FittedQuote extends QuotePlace {
  readonly id: string;
  readonly measure: QuoteMeasure;
  readonly market: number;
  /** Null where the model's price implies no volatility. */
  readonly fitted: number | null;
  readonly residual: number | null;
  /** 0 for a quote that was left out. */
  readonly weight: number;
}

/** The outcome of `calibrate`. */
export interface Calibration {
  readonly model: ModelSpec;
  /** Whether the search ended at a minimum. It may be a local one, and the fit may still be poor. */
  readonly converged: boolean;
  /** The unweighted root mean square of the fitted quotes' residuals. */
  readonly rmsError: number;
  /** The unit of `rmsError`; with quotes of several measures, it is a share of the typical quote of each. */
  readonly rmsMeasure: QuoteMeasure | "relative";
  readonly parameters: readonly FittedParameter[];
  readonly quotes: readonly FittedQuote[];
  readonly warnings: readonly string[];
  /** What was left out or held, as asked or by default. */
  readonly notes: readonly string[];
}

const NO_EFFECT: number = 1e-7;
const POOR_FIT: number = 0.1;

function requireCount(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new FittingError(`${name} must be a whole number from 1 to ${most}, got ${value}`);
}

/** The coordinates that move some quote. Two points are asked, for a volatility of 0 hides its factor's other parameters. */
function effective(coordinates: readonly Coordinate[], [few, all]: readonly Problem[]): Coordinate[] {
  const idle = new Set(coordinates);
  const points = [spreadPoint(coordinates, 0), coordinates.map(({ start }) => start)];
  let hasAsked = false;
  for (const [x, problem] of [
    [points[0], few],
    [points[0], all],
    [points[1], all],
  ] as const) {
    const here = idle.size > 0 && problem.residuals(x);
    if (!here) continue;
    hasAsked = true;
    for (const [k, coordinate] of coordinates.entries()) {
      if (!idle.has(coordinate)) continue;
      const moved =
        Math.min(x[k] + 0.3, coordinate.upper) > x[k] + 0.1 ? Math.min(x[k] + 0.3, coordinate.upper) : x[k] - 0.3;
      const there = moved >= coordinate.lower && problem.residuals(x.with(k, moved));
      if (!there || there.some((residual, i) => Math.abs(residual - here[i]) > NO_EFFECT)) idle.delete(coordinate);
    }
  }
  return coordinates.filter((coordinate) => !hasAsked || !idle.has(coordinate));
}

function quoteWarnings(fitted: readonly FittedQuote[], rows: readonly Priced[]): string[] {
  const blank = fitted.filter((quote) => quote.weight > 0 && quote.fitted === null).map(({ id }) => id);
  const doubtful = rows.flatMap((row, i) =>
    "failure" in row ? [] : row.warnings.map((text) => ({ id: fitted[i].id, text })),
  );
  const ids = [...new Set(doubtful.map(({ id }) => id))];
  return [
    ...(blank.length > 0
      ? [`The fitted model's price implies no such volatility for ${someOf(blank)}; quote prices instead.`]
      : []),
    ...(ids.length > 0 ? [`Pricing warned at ${someOf(ids)}; first: ${doubtful[0].text}`] : []),
  ];
}

function errorOf(
  quotes: readonly Named[],
  fitted: readonly FittedQuote[],
): Pick<Calibration, "rmsError" | "rmsMeasure"> {
  const used = quotes.filter(({ weight }) => weight > 0);
  const residuals = fitted.filter(({ weight }) => weight > 0).map(({ residual, market }) => residual ?? market);
  if (used.every(({ measure }) => measure === used[0].measure))
    return { rmsError: rmsOf(residuals), rmsMeasure: used[0].measure };
  const unweighted = targetsOf(used.map((quote) => ({ ...quote, weight: 1 })));
  return { rmsError: rmsOf(residuals.map((residual, i) => residual * unweighted[i].scale)), rmsMeasure: "relative" };
}

function known(place: QuotePlace): QuotePlace {
  return Object.fromEntries(Object.entries(place).filter(([, value]) => Number.isFinite(value)));
}

function searchOf(search: Omit<Search, "modelAt">): Search {
  return { ...search, modelAt: (x) => modelAt(search.model, search.coordinates, x) };
}

function fit(request: CalibrationRequest): Calibration {
  checkQuotes(request.quotes);
  checkSelection(request);
  const [notes, warnings]: string[][] = [[], []];
  const starts = request.starts === undefined ? undefined : requireCount("starts", request.starts, 100);
  const iterations = requireCount("iterations", request.iterations ?? 100, 10_000);
  const pricing = { ...request, repricer: repricer(), recent: new Map() };
  modelParameters(request.model);
  const quotes = screened(request.quotes, request.model, pricing, { notes, warnings });
  const given = changedModel(request.model, request.changes, quotes, request.valuationDate);
  const used = quotes.filter(({ weight }) => weight > 0);
  const held = used.every(({ place }) => place.strikeOffset === 0) ? smileParameters(given, request) : [];
  if (held.length > 0)
    warnings.push(
      `All the quotes are at the money, so they cannot tell a changing volatility from a stochastic one. These keep their starting values, and prices away from the money rest on them: ${held.join(", ")}.`,
    );
  const candidates = coordinatesOf(given, { ...request, fix: [...(request.fix ?? []), ...held] }, notes);
  const targets = targetsOf(used);
  const within = modelAt(
    given,
    candidates,
    candidates.map(({ start }) => start),
  );
  const { onProgress } = request;
  const wide = searchOf({ model: within, pricing, coordinates: candidates, starts, iterations, onProgress });
  const rough = isCube(targets) ? estimatedProblem(wide, targets) : undefined;
  const few = thinned(targets, 4);
  const coordinates = effective(candidates, rough ? [rough, rough] : [problemOf(wide, few), problemOf(wide, targets)]);
  const search = searchOf({ ...wide, coordinates });
  const estimated = rough && (coordinates.length === candidates.length ? rough : estimatedProblem(search, targets));
  const solution = (estimated && searchCube(search, targets, estimated)) ?? searchFit(search, targets);
  if (!solution) {
    const rows = priceQuotes(targets, within, pricing);
    const [reason] = rows.flatMap((row, i) =>
      "failure" in row ? [`quote ${targets[i].id}: ${row.failure.message}`] : [],
    );
    throw new FittingError(`no start can be priced; ${reason}`);
  }
  const model = search.modelAt(solution.x);
  const rows = priceQuotes(quotes, model, pricing);
  const fitted = quotes.map((quote, i): FittedQuote => {
    const { id, measure, value: market, weight, place } = quote;
    const value = fittedValue(quote, rows[i]) ?? null;
    return {
      id,
      measure,
      market,
      fitted: value,
      residual: value === null ? null : value - market,
      weight,
      ...known(place),
    };
  });
  const sloped = estimated ?? problemOf(search, targets);
  const jacobian =
    solution.jacobian ?? jacobianAt(sloped, solution.x, sloped.residuals(solution.x) ?? solution.residuals);
  const statuses = statusesOf(search.coordinates, solution, jacobian);
  const values = modelParameters(model);
  const parameters = modelParameters(given).map(({ path, value: start }, i): FittedParameter => {
    const isIt = (coordinate: Coordinate): boolean => coordinate.path === path;
    const status = statuses[search.coordinates.findIndex(isIt)] ?? (candidates.some(isIt) ? "unused" : "fixed");
    return { path, start, value: values[i].value, status };
  });
  if (!solution.converged)
    warnings.push(
      `The fit did not converge: it was still improving after ${iterations} iterations. Start again from this model, or allow more.`,
    );
  if (solution.rms > POOR_FIT)
    warnings.push(`The fit is poor: the residuals are ${Math.round(100 * solution.rms)}% of a typical quote.`);
  warnings.push(...parameterWarnings(parameters), ...quoteWarnings(fitted, rows));
  const converged = solution.converged && fitted.every((quote) => quote.weight === 0 || quote.fitted !== null);
  return { model, converged, ...errorOf(quotes, fitted), parameters, quotes: fitted, warnings, notes };
}

/**
 * Fits a model's parameters to option quotes by weighted least squares. It is synchronous, and the same request always
 * gives the same fit.
 * @throws FittingError for quotes or settings that cannot be used.
 * @example
 * calibrate({
 *   curve: { type: "flat", rate: 0.04 },
 *   model: { type: "gaussian-hjm", factors: [{ volatility: 0.02, decay: 0.1 }] },
 *   quotes: [{ instrument: swaption, measure: "normalVolatility", value: 0.008 }],
 *   fix: ["decay"],
 * }).model
 */
export function calibrate(request: CalibrationRequest | FittedCalibrationRequest): Calibration {
  try {
    return fit(request as CalibrationRequest);
  } catch (error) {
    throw error instanceof PricingError ? new FittingError(error.message) : error;
  }
}
