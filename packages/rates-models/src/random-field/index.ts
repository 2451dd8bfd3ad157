export type { Kernel } from "./kernel.js";
export { type Field, type RandomFieldParameters, randomField } from "./model.js";
