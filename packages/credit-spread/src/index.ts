export * from "./hazard/index.js";
export * from "./longstaff-schwartz/index.js";
export type { SpreadGreeks, SpreadOption, SpreadValuation } from "./spread/option.js";
export type { SpreadRates } from "./spread/rates.js";
