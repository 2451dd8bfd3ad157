export type { BermudanOption, Exercise, ExerciseSchedule } from "./claims/bermudan-option.js";
export {
  type Cashflow,
  type CashflowOption,
  cashflowOption,
  type Discounting,
  hasOneExerciseRate,
  type WeightedOption,
} from "./claims/cashflow-option.js";
export type { ExerciseDecision, Sensitivities, Valuation } from "./claims/valuation.js";
export { affineBermudanMonteCarlo } from "./families/affine/bermudan-monte-carlo.js";
export { affineBermudan } from "./families/affine/bermudan-pde.js";
export { affineFourier, affineOvernight } from "./families/affine/fourier.js";
export { type GeneralisedBond, generalisedBond } from "./families/affine/generalised-bond.js";
export {
  type AffineModel,
  discountFactors as affineDiscountFactors,
  type GriddedModel,
} from "./families/affine/model.js";
export { affineBondMonteCarlo, affineMonteCarlo, affineOvernightMonteCarlo } from "./families/affine/monte-carlo.js";
export { affineDuration } from "./families/affine/stochastic-duration.js";
export { affineLogMoment } from "./families/affine/transform.js";
export { gaussianBermudanMonteCarlo } from "./families/gaussian/bermudan-monte-carlo.js";
export { gaussianBermudan } from "./families/gaussian/bermudan-quadrature.js";
export { gaussianClosedForm } from "./families/gaussian/closed-form.js";
export { gaussianEdgeworth } from "./families/gaussian/edgeworth.js";
export type { GaussianFactor, GaussianHjm } from "./families/gaussian/exponential-factors.js";
export { gaussianFourier, gaussianLogMoment } from "./families/gaussian/fourier.js";
export type { GaussianModel } from "./families/gaussian/model.js";
export { gaussianMonteCarlo } from "./families/gaussian/monte-carlo.js";
export { gaussianOvernight, gaussianOvernightMonteCarlo } from "./families/gaussian/overnight.js";
export { type GaussianValuation, gaussianQuadrature } from "./families/gaussian/quadrature.js";
export { gaussianDuration } from "./families/gaussian/stochastic-duration.js";
export type { Kernel } from "./math/field-kernel.js";
export type { GridSettings } from "./methods/backward-induction/grid-valuation.js";
export type { LogMoment } from "./methods/fourier/single-payment.js";
export { type TimeValues, timeValues } from "./methods/fourier/strike-strip.js";
export { type LeastSquaresSettings, MOST_SIMULATED_DATES } from "./methods/least-squares/least-squares.js";
export { cirClosedForm } from "./models/cir/closed-form.js";
export { cirEdgeworth } from "./models/cir/edgeworth.js";
export { type Cir, type CirParameters, cir } from "./models/cir/model.js";
export { fongVasicekBermudan } from "./models/fong-vasicek/bermudan-grid.js";
export { fongVasicekEdgeworth } from "./models/fong-vasicek/edgeworth.js";
export { frobeniusDiscount, frobeniusOption } from "./models/fong-vasicek/frobenius.js";
export { type FongVasicek, type FongVasicekParameters, fongVasicek } from "./models/fong-vasicek/model.js";
export { type GaussianHjmParameters, gaussianHjm } from "./models/gaussian-hjm/model.js";
export { lognormalBermudan } from "./models/lognormal-rate/bermudan.js";
export { type BlackKarasinskiParameters, blackKarasinski } from "./models/lognormal-rate/black-karasinski.js";
export { lognormalOptions } from "./models/lognormal-rate/lattice-options.js";
export { type LognormalRate, type LognormalRateParameters, lognormalRate } from "./models/lognormal-rate/model.js";
export {
  lognormalBermudanMonteCarlo,
  lognormalMonteCarlo,
  lognormalOvernightMonteCarlo,
} from "./models/lognormal-rate/monte-carlo.js";
export { lognormalOvernight } from "./models/lognormal-rate/overnight.js";
export { type Field, type RandomFieldParameters, randomField } from "./models/random-field/model.js";
export { usvBermudan } from "./models/usv/bermudan-grid.js";
export { usvBermudanMonteCarlo } from "./models/usv/bermudan-monte-carlo.js";
export { usvClosedForm } from "./models/usv/closed-form.js";
export { usvEdgeworth } from "./models/usv/edgeworth.js";
export { usvFourier, usvHalfSpacePrice, usvLogMoment } from "./models/usv/fourier.js";
export { type Usv, type UsvChange, type UsvFactor, type UsvJump, type UsvParameters, usv } from "./models/usv/model.js";
export { usvMonteCarlo } from "./models/usv/monte-carlo.js";
export { usvOvernight, usvOvernightMonteCarlo } from "./models/usv/overnight.js";
export { usvPeriod } from "./models/usv/paths.js";
export { type Vasicek, type VasicekParameters, vasicek } from "./models/vasicek/model.js";
