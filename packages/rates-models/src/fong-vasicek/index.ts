export { frobeniusDiscount, frobeniusOption } from "./frobenius.js";
export { type FongVasicek, type FongVasicekParameters, fongVasicek } from "./model.js";
