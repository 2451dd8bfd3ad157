export type { LeastSquaresSettings } from "./least-squares.js";
export type { BermudanOption } from "./option.js";
