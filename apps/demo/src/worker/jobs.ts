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
}

const CURVE_TIMES: readonly number[] = [
  ...Array.from({ length: 24 }, (_, month) => (month + 1) / 12),
  ...Array.from({ length: 56 }, (_, i) => 2.5 + i / 2),
];

export const JOBS = {
  catalogue: (_input: null): Catalogue => ({ models: listModels(), schema: requestJsonSchema() }),
  price(request: PricingRequest): TimedResult {
    const start = performance.now();
    return { ...price(request), milliseconds: performance.now() - start };
  },
  greeks: (request: PricingRequest): PricingResult => price({ ...request, greeks: true }),
  curve: (request: PricingRequest): YieldCurve => yieldCurve(request, CURVE_TIMES),
  paths: ({ request, seed }: { readonly request: PricingRequest; readonly seed: string }): SamplePaths =>
    samplePaths(request, { paths: 24, seed }),
  smile: volatilitySmile,
  density: varianceDensity,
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
