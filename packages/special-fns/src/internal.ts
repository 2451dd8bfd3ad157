// For the other packages of Tenor. Nothing here is promised to stay.
export { bachelierFormula, blackFormula, optionVega } from "./black.js";
export { complexSqrt, logRatio } from "./complex-log.js";
export { type ConstantRiccati, constantRiccati, newConstantRiccati } from "./constant-riccati.js";
export * from "./double-double.js";
export { expm1 } from "./expm1.js";
