export { cirClosedForm } from "./closed-form.js";
export { type Cir, type CirParameters, cir } from "./model.js";
