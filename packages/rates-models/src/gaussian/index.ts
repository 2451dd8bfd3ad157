export { gaussianBermudanMonteCarlo } from "./bermudan-monte-carlo.js";
export { gaussianClosedForm } from "./closed-form.js";
export { gaussianDuration } from "./duration.js";
export { gaussianFourier } from "./fourier.js";
export type { GaussianModel } from "./model.js";
export { gaussianMonteCarlo } from "./monte-carlo.js";
export { gaussianOvernight, gaussianOvernightMonteCarlo } from "./overnight.js";
export { type GaussianValuation, gaussianQuadrature } from "./quadrature.js";
