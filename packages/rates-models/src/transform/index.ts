export { affineLogMoment, gaussianLogMoment } from "./bond-transforms.js";
export type { LogMoment } from "./single-payment.js";
export { type TimeValues, timeValues } from "./strip.js";
