export { usvBermudanMonteCarlo } from "./bermudan.js";
export { usvClosedForm } from "./closed-form.js";
export { usvFourier, usvHalfSpacePrice, usvLogMoment } from "./fourier.js";
export { type Usv, type UsvFactor, type UsvJump, type UsvParameters, usv } from "./model.js";
export { usvMonteCarlo } from "./monte-carlo.js";
export { usvOvernight, usvOvernightMonteCarlo } from "./overnight.js";
export { periodOf as usvPeriod } from "./paths.js";
