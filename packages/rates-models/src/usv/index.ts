export { usvFourier, usvHalfSpacePrice } from "./fourier.js";
export { type Usv, type UsvFactor, type UsvJump, type UsvParameters, usv } from "./model.js";
export { usvMonteCarlo } from "./monte-carlo.js";
