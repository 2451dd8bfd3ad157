// All that a worker does. The page imports only the types of this file.
import {
  type JsonSchema,
  listModels,
  type ModelInfo,
  type PricingRequest,
  type PricingResult,
  price,
  requestJsonSchema,
  type TradeRequest,
  type YieldCurve,
  yieldCurve,
} from "@x/pricers";

export interface Catalogue {
  readonly models: readonly ModelInfo[];
  readonly schema: JsonSchema;
}

export interface TimedResult extends PricingResult {
  readonly milliseconds: number;
  /** The first run of a method mostly times the compiler. */
  readonly isFirstRun: boolean;
}

const CURVE_TIMES: readonly number[] = [
  ...Array.from({ length: 24 }, (_, month) => (month + 1) / 12),
  ...Array.from({ length: 56 }, (_, i) => 2.5 + i / 2),
];

const routesTaken: Set<string> = new Set();

type AnyCall = (...given: never[]) => unknown;
type Later<Call extends AnyCall> = (...given: Parameters<Call>) => Promise<Awaited<ReturnType<Call>>>;

/** A job whose code is fetched when it first runs, which keeps the first load small. */
function later<Name extends string, Module extends Readonly<Record<Name, AnyCall>>>(
  load: () => Promise<Module>,
  name: Name,
): Later<Module[Name]> {
  return (async (...given: never[]) => (await load())[name](...given)) as Later<Module[Name]>;
}

export const JOBS = {
  catalogue: (_input: null): Catalogue => ({ models: listModels(), schema: requestJsonSchema() }),
  price(request: PricingRequest): TimedResult {
    const start = performance.now();
    const result = price(request);
    const milliseconds = performance.now() - start;
    const route = `${request.model.type} ${request.instrument.type} ${result.method}`;
    const isFirstRun = !routesTaken.has(route);
    routesTaken.add(route);
    return { ...result, milliseconds, isFirstRun };
  },
  greeks: (request: PricingRequest): PricingResult => price({ ...request, greeks: true }),
  curve: (request: Omit<TradeRequest, "instrument">): YieldCurve => yieldCurve(request as TradeRequest, CURVE_TIMES),
  paths: later(() => import("./model-views.js"), "paths"),
  smile: later(() => import("./model-views.js"), "smile"),
  density: later(() => import("./model-views.js"), "density"),
  sweep: later(() => import("./grids.js"), "sweep"),
  swaptionGrid: later(() => import("./grids.js"), "swaptionGrid"),
  compare: later(() => import("./methods.js"), "compare"),
  edgeworthOrders: later(() => import("./methods.js"), "edgeworthOrders"),
  bounds: later(() => import("./methods.js"), "bounds"),
  convergence: later(() => import("./methods.js"), "convergence"),
  studyPresets: later(() => import("./methods.js"), "studyPresets"),
  readCurve: later(() => import("./files.js"), "readCurveFiles"),
  readQuotes: later(() => import("./files.js"), "readQuoteFile"),
  priceBook: later(() => import("./files.js"), "priceBook"),
  calibrate: later(() => import("./calibration.js"), "calibrateTo"),
  readDay: later(() => import("./day/read.js"), "readDay"),
  fitDay: later(() => import("./day/fit.js"), "fitDay"),
  priceDay: later(() => import("./day/book.js"), "priceDay"),
  boundary: later(() => import("./day/book.js"), "boundaryOf"),
  creditName: later(() => import("./day/credit.js"), "creditName"),
  fitSpreads: later(() => import("./day/credit.js"), "fitSpreads"),
} as const;

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type OutputOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
