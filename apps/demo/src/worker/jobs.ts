// All that a worker does. The page imports only the types of this file.
import {
  type JsonSchema,
  listModels,
  type ModelInfo,
  type PricingRequest,
  type PricingResult,
  price,
  requestJsonSchema,
  type SamplePaths,
  samplePaths,
  type VarianceDensity,
  varianceDensity,
  volatilitySmile,
  type YieldCurve,
  yieldCurve,
} from "@x/pricers";
import { calibrateTo, priceBook, readCurveFiles, readQuoteFile } from "./files.js";
import { swaptionGrid, sweep } from "./grids.js";
import { bounds, compare, convergence, edgeworthOrders, studyPresets } from "./methods.js";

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
  curve: (request: PricingRequest): YieldCurve => yieldCurve(request, CURVE_TIMES),
  paths: ({ request, seed }: { readonly request: PricingRequest; readonly seed: string }): SamplePaths =>
    samplePaths(request, { paths: 24, seed }),
  smile: volatilitySmile,
  density: (request: PricingRequest): VarianceDensity => varianceDensity(request),
  sweep,
  swaptionGrid,
  compare,
  edgeworthOrders,
  bounds,
  convergence,
  studyPresets,
  readCurve: readCurveFiles,
  readQuotes: readQuoteFile,
  priceBook,
  calibrate: calibrateTo,
} as const;

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type OutputOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
