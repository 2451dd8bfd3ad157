export { cumulantsFromMoments, momentsFromCumulants } from "./cumulants.js";
export { type EdgeworthSeries, edgeworth, type Quantity } from "./series.js";
export { type Truncation, truncate } from "./truncation.js";
