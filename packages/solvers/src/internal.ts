// For the other packages of Tenor. Nothing here is promised to stay.
export { type Convergence, converge, DEFAULT_TOLERANCE, geometricTailBound, type Scheme } from "./converge.js";
export { dot } from "./symmetric.js";
