// One model of each kind, and the methods that price a European option under it.
import { buildCurve } from "@x/curves";
import * as rates from "@x/rates-models";

const CONSTRUCTORS = {
  vasicek: rates.vasicek,
  cir: rates.cir,
  "fong-vasicek": rates.fongVasicek,
  "gaussian-hjm": rates.gaussianHjm,
  "random-field": rates.randomField,
  usv: rates.usv,
  "lognormal-rate": rates.lognormalRate,
};

export const FLAT = { type: "flat", rate: 0.04 };
export const modelOf = ({ type, ...parameters }, curve = FLAT) => CONSTRUCTORS[type](parameters, buildCurve(curve));

const asStrip = (method) => (model, option, settings) => method(model, [{ weight: 1, option }], settings);
const AFFINE = {
  auto: rates.affineFourier,
  fourier: rates.affineFourier,
  frobenius: rates.frobeniusOption,
  "stochastic-duration": rates.affineDuration,
  "monte-carlo": asStrip(rates.affineMonteCarlo),
};
const GAUSSIAN = {
  auto: rates.gaussianQuadrature,
  quadrature: rates.gaussianQuadrature,
  "closed-form": rates.gaussianClosedForm,
  fourier: rates.gaussianFourier,
  edgeworth: rates.gaussianEdgeworth,
  "stochastic-duration": rates.gaussianDuration,
  "monte-carlo": rates.gaussianMonteCarlo,
};
const lattice = asStrip(rates.lognormalOptions);

export const METHODS = {
  vasicek: { ...GAUSSIAN, ...AFFINE },
  cir: { ...AFFINE, "closed-form": rates.cirClosedForm },
  "fong-vasicek": AFFINE,
  "gaussian-hjm": GAUSSIAN,
  "random-field": GAUSSIAN,
  usv: {
    auto: rates.usvFourier,
    fourier: rates.usvFourier,
    "closed-form": rates.usvClosedForm,
    edgeworth: rates.usvEdgeworth,
    "monte-carlo": rates.usvMonteCarlo,
  },
  "lognormal-rate": { auto: lattice, pde: lattice, "monte-carlo": asStrip(rates.lognormalMonteCarlo) },
};

const SHORT_RATE = { rate: 0.04, meanReversion: 0.3, longRunRate: 0.045 };
const FACTOR = { volatility: 0.012, decay: 0.3 };
const variance = (level, volOfVariance) => ({
  variance: level,
  varianceMeanReversion: 1,
  longRunVariance: level,
  volOfVariance,
  correlation: 0.4,
});

export const EXAMPLES = {
  vasicek: { ...SHORT_RATE, volatility: 0.012 },
  cir: { ...SHORT_RATE, volatility: 0.06 },
  "fong-vasicek": { ...SHORT_RATE, ...variance(0.012 ** 2, 0.012) },
  "gaussian-hjm": { factors: [FACTOR, { volatility: 0.006, decay: 0.03 }] },
  "random-field": { fields: [{ ...FACTOR, kernel: "exponential", correlationDecay: 0.3 }] },
  usv: { factors: [{ ...FACTOR, ...variance(1, 0.9) }] },
  "lognormal-rate": { rate: 0.04, volatility: 0.3, meanReversion: 0.3 },
};

export const exampleOf = (type, changes = {}) => modelOf({ type, ...EXAMPLES[type], ...changes });

/** Yearly coupons from a year after `start`, and the principal. */
export const bondFlows = (start, years, coupon) =>
  Array.from({ length: years }, (_, i) => ({ time: start + i + 1, amount: coupon + Number(i === years - 1) }));

export const presentValue = (model, cashflows) =>
  cashflows.reduce((sum, { time, amount }) => sum + amount * model.discount(time), 0);
