export { spreadAmerican } from "./american.js";
export { spreadClosedForm } from "./closed-form.js";
export { type SpreadTransform, spreadFourier, spreadTransform } from "./fourier.js";
export { spreadLaplaceDensity, spreadVarianceProxy } from "./mixing.js";
export { type SpreadSv, type SpreadSvParameters, spreadSv } from "./model.js";
export { spreadMonteCarlo } from "./monte-carlo.js";
export { spreadPde } from "./pde.js";
export { spreadGreeks, spreadPrice } from "./price.js";
