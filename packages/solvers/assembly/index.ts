export { bandMean, bandSpread } from "./band";
export { combineReal, factorDense, solveDense } from "./dense";
export { evolveTridiagonal } from "./tridiagonal";
