// Repplinger's solutions of the Riccati equation: Bessel functions without correlation, and Kummer's with it. In both,
// D = (2β/η²)·R and ∫D = −(2/η²)·ln Ψ. They are built from ratios, through logarithms, so nothing overflows.
import { ArgumentError, NumericalError } from "@x/solvers";
import { DEFAULT_TOLERANCE, parametersAt } from "@x/solvers/internal";
import { logBesselI, logBesselK, logKummerM, logTricomiU } from "@x/special-fns";
import Complex from "complex.js";
import type { CashflowOption } from "../../claims/cashflow-option.js";
import { forwardOption } from "../../claims/forward-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import { chargeSteps, type Riccati } from "../../math/riccati/equation.js";
import { invertSinglePayment } from "../../methods/fourier/single-payment.js";
import { bondLaw } from "./fourier.js";
import { type Factor, leverageOf, stretchesUntil, type Usv } from "./model.js";
import { type RiccatiSolver, taylorSolver } from "./transform.js";

/** Rounding is magnified by 1/η². */
const LEAST_VOL_OF_VARIANCE: number = 1e-3;
/** Past these sizes of their argument and order, the special functions are slow and have few digits left. */
const LARGEST_ARGUMENT: number = 2e4;
const LARGEST_ORDER: number = 2e3;
/** A solution costs about as much as this many Taylor steps. */
const COST: number = 3000;

interface Solution {
  readonly r: Complex;
  /** Known only up to 2πi. */
  readonly logPsi: Complex;
}

function outOfRange(reason: string): NumericalError {
  return new NumericalError(`closed-form ${reason}; fourier gives the true price`);
}

function requireInRange(z: Complex, order: number): void {
  if (!(z.abs() < LARGEST_ARGUMENT && Math.abs(order) < LARGEST_ORDER))
    throw new RangeError("the argument or the order is too large");
}

/** The logarithm of x·e^first + y·e^second, and the share of its first part. */
function blend(x: Complex, first: Complex, y: Complex, second: Complex): { log: Complex; share: Complex } {
  const largest = Math.max(first.re, second.re);
  const part = first.sub(largest).exp().mul(x);
  const sum = second.sub(largest).exp().mul(y).add(part);
  return { log: sum.log().add(largest), share: part.div(sum) };
}

function bessel(g1: Complex, g3: number, logFade: number): Solution {
  const n = g3 / 2;
  const z = g1.neg().sqrt();
  requireInRange(z, n);
  const faded = z.mul(Math.exp(logFade));
  const [i, k] = [logBesselI(n, faded), logBesselK(n, faded)];
  const w = blend(Complex.ONE, logBesselK(n - 1, z).add(i), Complex.ONE, logBesselI(n - 1, z).add(k));
  const rising = logBesselI(n - 1, faded)
    .sub(i)
    .exp();
  const falling = logBesselK(n - 1, faded)
    .sub(k)
    .exp();
  return {
    r: rising
      .mul(w.share)
      .add(falling.mul(w.share.sub(1)))
      .mul(faded),
    logPsi: z
      .log()
      .add(n * logFade)
      .add(w.log),
  };
}

function kummer(g1: Complex, g2: Complex, g3: number, logFade: number): Solution {
  const z = g2.mul(g2).sub(g1.mul(4)).sqrt();
  requireInRange(z, g3);
  const plainA = g2
    .mul((1 - g3) / 2)
    .div(z)
    .add((1 + g3) / 2);
  // For b below 1, Kummer's transformation gives the pair of solutions that has no pole at a whole b.
  const [a, b, power] = g3 < 0 ? [plainA.sub(g3), 1 - g3, 0] : [plainA, 1 + g3, g3];
  const l = g2.add(z).mul(-0.5);
  /** ln M and ln U at t, and t times their logarithmic derivatives. */
  const at = (t: Complex): Complex[] => {
    const [m, u] = [logKummerM(a, b, t), logTricomiU(a, b, t)];
    const mSlope = logKummerM(a.add(1), b + 1, t)
      .sub(m)
      .exp()
      .mul(a)
      .mul(t)
      .div(b);
    return [
      m,
      u,
      mSlope,
      logTricomiU(a.add(1), b + 1, t)
        .sub(u)
        .exp()
        .mul(a)
        .mul(t)
        .neg(),
    ];
  };
  const fade = Math.exp(logFade);
  const [[m0, u0, mSlope0, uSlope0], [m, u, mSlope, uSlope]] = [at(z), at(z.mul(fade))];
  const w = blend(l.add(power).add(uSlope0), m.sub(m0), l.add(power).add(mSlope0).neg(), u.sub(u0));
  return {
    r: l.mul(fade).add(power).add(uSlope).add(mSlope.sub(uSlope).mul(w.share)),
    logPsi: l
      .mul(Math.expm1(logFade))
      .add(power * logFade)
      .add(w.log)
      .sub(uSlope0.sub(mSlope0).log()),
  };
}

function solutionOf(factor: Factor, expiry: number, state: Riccati): Solution {
  const { decay, volOfVariance, varianceMeanReversion } = factor;
  const m = leverageOf(factor);
  const g1 = new Complex(state.cRe, state.cIm).mul(0.5 * ((factor.volatility * volOfVariance) / decay) ** 2);
  const g2 = new Complex(1 / decay - state.aRe, -state.aIm).mul(m / decay);
  const g3 = (varianceMeanReversion + m / decay) / decay;
  try {
    const solution = m === 0 ? bessel(g1, g3, -decay * expiry) : kummer(g1, g2, g3, -decay * expiry);
    if (solution.r.isFinite() && solution.logPsi.isFinite()) return solution;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw outOfRange("needs Bessel or Kummer functions beyond their usable range here, as a small decay does");
}

/** `taylorSolver` by special functions. The Taylor steps only say which branch of ln Ψ is meant. */
function closedFormSolver(given: Factor, expiry: number): RiccatiSolver {
  const factor = { ...parametersAt(given, 0), changes: undefined };
  const solve = taylorSolver(factor, expiry);
  return (state, plain) => {
    chargeSteps(state, COST);
    const { r, logPsi } = solutionOf(factor, expiry, state);
    solve(state, plain);
    const scale = 2 / factor.volOfVariance ** 2;
    const turns = Math.round((-state.integralIm / scale - logPsi.im) / (2 * Math.PI));
    state.dRe = scale * factor.decay * r.re;
    state.dIm = scale * factor.decay * r.im;
    state.integralRe = -scale * logPsi.re;
    state.integralIm = -scale * (logPsi.im + 2 * Math.PI * turns);
    return true;
  };
}

/**
 * The price of an option on one payment, with the transform in closed form. Every factor needs a positive `decay` and
 * a `volOfVariance` of at least 0.001. Its error is its distance from `usvFourier`.
 */
export function usvClosedForm(model: Usv, option: CashflowOption, tolerance: number = DEFAULT_TOLERANCE): Valuation {
  if (option.cashflows.length !== 1)
    throw new ArgumentError("cashflows", `must hold a single payment, got ${option.cashflows.length}`);
  for (const factor of model.factors) {
    const [{ parameters }, later] = stretchesUntil(factor, option.expiry);
    const { decay, volOfVariance } = parameters;
    if (later)
      throw new NumericalError("closed-form needs constant parameters; fourier, frft and monte-carlo take changes");
    if (!(decay > 0)) throw outOfRange(`needs every decay above 0, got ${decay}`);
    if (volOfVariance < LEAST_VOL_OF_VARIANCE)
      throw outOfRange(`needs every volOfVariance to be at least ${LEAST_VOL_OF_VARIANCE}, got ${volOfVariance}`);
  }
  const forward = forwardOption(model, option);
  const law = bondLaw(model, option.expiry, forward.tenors[0]);
  const { logMoment } = bondLaw(model, option.expiry, forward.tenors[0], closedFormSolver);
  const { price } = invertSinglePayment(forward, law, tolerance, logMoment);
  return measuredAgainst(invertSinglePayment(forward, law, tolerance), price);
}
