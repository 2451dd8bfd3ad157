export { type LeastSquaresSettings, MOST_SIMULATED_DATES } from "./least-squares.js";
export type { BermudanOption } from "./option.js";
