// The loops of the Bermudan grids. `src/methods/backward-induction/kernel.ts` says what each function computes.
export { addBonds, integrateBonds } from "./bonds";
export { convolve } from "./convolution";
export { choose, share } from "./exercise";
export { fromModes, shiftModes, toModes } from "./fourier";
export { multiply, scale } from "./matrix";
export { shiftPolynomials } from "./polynomial-step";
export { resample } from "./resample";
export { stepVariance } from "./variance-step";
