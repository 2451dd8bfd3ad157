export { affineBermudanMonteCarlo } from "./bermudan-monte-carlo.js";
export { affineBermudan } from "./bermudan-pde.js";
export { affineDuration } from "./duration.js";
export { hasOneExerciseRate } from "./exercise.js";
export { affineFourier, affineOvernight } from "./fourier.js";
export type { GriddedModel } from "./model.js";
export { type AffineModel, discountFactors as affineDiscountFactors } from "./model.js";
export { affineBondMonteCarlo, affineMonteCarlo, affineOvernightMonteCarlo } from "./monte-carlo.js";
