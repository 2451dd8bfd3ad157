export * from "./hazard/index.js";
export * from "./longstaff-schwartz/index.js";
export * from "./portfolio/index.js";
export type { AmericanValuation } from "./spread/american.js";
export type { SpreadGreeks, SpreadOption, SpreadValuation } from "./spread/option.js";
export type { SpreadRates } from "./spread/rates.js";
export * from "./spread-sv/index.js";
export { averageVarianceDensity } from "./variance/density.js";
export type { SpreadVariance, StochasticVariance } from "./variance/process.js";
