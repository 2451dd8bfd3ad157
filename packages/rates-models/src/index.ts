export * from "./affine/index.js";
export * from "./bermudan/index.js";
export {
  type Cashflow,
  type CashflowOption,
  cashflowOption,
  type Discounting,
  type Valuation,
  type WeightedOption,
} from "./cashflows.js";
export * from "./cir/index.js";
export * from "./edgeworth/index.js";
export * from "./fong-vasicek/index.js";
export * from "./gaussian/index.js";
export * from "./gaussian-hjm/index.js";
export * from "./lognormal/index.js";
export * from "./random-field/index.js";
export * from "./transform/index.js";
export * from "./usv/index.js";
export * from "./vasicek/index.js";
