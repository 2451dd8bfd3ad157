export { gaussianBermudan } from "./bermudan.js";
export { type GaussianFactor, type GaussianHjm, type GaussianHjmParameters, gaussianHjm } from "./model.js";
