// For the other packages of Tenor. Nothing here is promised to stay.
export * from "./choose-contour.js";
export { complexSlot } from "./contour.js";
export * from "./invert-option.js";
export * from "./invert-transform.js";
