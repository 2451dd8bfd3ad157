// During an overnight period, exp(−∫r) moves like the bond that matures at its end. With u the time left, and
// C(u) = ρ² B(u)² + (1 − ρ²) G(u, u) that bond's variance rate, its moment z has
//   D′ = g D² − (κ + m z B(u)) D + σ² (z² − z) C(u)/2,   D(0) = 0.

import { type Span, stretchesOf } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import { integratedVariance, kernelSlope } from "../../math/field-kernel.js";
import { STEP_REACH } from "../../math/riccati/advance.js";
import { addLogarithm, chargeSteps, type Riccati } from "../../math/riccati/equation.js";
import type { Opening } from "./basket.js";
import { type Factor, leverageOf } from "./model.js";

const TERMS: number = 40;
const PRECISION: number = 1e-15;
/** A step costs about as much as this many of the main equation's. */
const STEP_COST: number = 6;

const [exposure, spread, aRe, aIm]: Float64Array[] = [0, 1, 2, 3].map(() => new Float64Array(TERMS + 2));

/**
 * G(u, u) is the last of a chain: e′ = −k·e, f′ = e − k·f, h′ = e + q·f − 2β·h, G′ = 2h, with k = β + γ. This adds
 * `weight` times its series over a step to `spread`, and moves the chain to the step's end.
 */
function addChain(chain: number[], weight: number, decay: number, k: number, q: number, length: number): void {
  let [e, f, h] = chain;
  spread[0] += weight * chain[3];
  for (let n = 1; n < TERMS; n++) {
    const share = length / n;
    const term = 2 * share * h;
    h = share * (e + q * f - 2 * decay * h);
    f = share * (e - k * f);
    e *= -share * k;
    spread[n] += weight * term;
    chain[0] += e;
    chain[1] += f;
    chain[2] += h;
    chain[3] += term;
  }
}

/** One Taylor step of a″ = −(κ + p·B) a′ + c·C·(1 − g·a), where D = a′/(1 − g·a). */
function step(state: Riccati, g: number, kappa: number, p: number[], c: number[], length: number): boolean {
  aRe[0] = aIm[0] = 0;
  aRe[1] = state.dRe * length;
  aIm[1] = state.dIm * length;
  let [sumRe, sumIm, riseRe, riseIm] = [aRe[1], aIm[1], aRe[1], aIm[1]];
  for (let n = 0; n < TERMS; n++) {
    let [dragRe, dragIm, pushRe, pushIm] = [0, 0, spread[n], 0];
    for (let j = 0; j <= n; j++) {
      dragRe += exposure[n - j] * (j + 1) * aRe[j + 1];
      dragIm += exposure[n - j] * (j + 1) * aIm[j + 1];
      pushRe -= g * spread[n - j] * aRe[j];
      pushIm -= g * spread[n - j] * aIm[j];
    }
    const share = length / ((n + 1) * (n + 2));
    const pull = kappa * (n + 1);
    aRe[n + 2] = share * (length * (c[0] * pushRe - c[1] * pushIm) - pull * aRe[n + 1] - p[0] * dragRe + p[1] * dragIm);
    aIm[n + 2] = share * (length * (c[0] * pushIm + c[1] * pushRe) - pull * aIm[n + 1] - p[0] * dragIm - p[1] * dragRe);
    sumRe += aRe[n + 2];
    sumIm += aIm[n + 2];
    riseRe += (n + 2) * aRe[n + 2];
    riseIm += (n + 2) * aIm[n + 2];
    // From u = 0, with no decay and no reversion, only every second or fourth term is there.
    let recent = 0;
    for (let j = Math.max(n - 1, 0); j <= n + 2; j++) recent += Math.abs(aRe[j]) + Math.abs(aIm[j]);
    if (n > 3 && recent <= PRECISION * (Math.abs(sumRe) + Math.abs(sumIm))) break;
  }
  const [uRe, uIm] = [1 - g * sumRe, -g * sumIm];
  const scale = 1 / (length * (uRe * uRe + uIm * uIm));
  state.dRe = scale * (riseRe * uRe + riseIm * uIm);
  state.dIm = scale * (riseIm * uRe - riseRe * uIm);
  addLogarithm(state, g, sumRe, sumIm);
  return uRe > 0 || uIm !== 0;
}

/** C(u) */
function accrualSpread(factor: Factor, u: number): number {
  const shared = factor.correlation ** 2;
  return shared * decayIntegral(factor.decay, u) ** 2 + (1 - shared) * integratedVariance(factor, u);
}

/** Solves the equation back over a period, which leaves D as the main equation starts from it. */
export function accrualOf(period: Span): Opening {
  return (given, re, im, state) => {
    const { decay, correlationDecay, varianceMeanReversion: kappa } = given;
    const [plain, field] = [0, 1].map(() => [1, 0, 0, 0]);
    for (const { from, to, parameters: factor } of stretchesOf(given, period).reverse()) {
      const [g, m, half] = [0.5 * factor.volOfVariance ** 2, leverageOf(factor), 0.5 * factor.volatility ** 2];
      const p = [m * re, m * im];
      const c = [half * (re * (re - 1) - im * im), half * im * (2 * re - 1)];
      const rate =
        kappa +
        Math.hypot(p[0], p[1]) * decayIntegral(decay, period.to - from) +
        Math.sqrt(g * Math.hypot(c[0], c[1]) * accrualSpread(factor, period.to - from)) +
        g * Math.hypot(state.dRe, state.dIm) +
        2 * Math.abs(decay) +
        correlationDecay;
      const count = Math.max(Math.ceil((rate * (to - from)) / STEP_REACH), 1);
      chargeSteps(state, STEP_COST * count);
      const length = (to - from) / count;
      const shared = correlationDecay > 0 ? factor.correlation ** 2 : 1;
      for (let i = 0; i < count; i++) {
        const left = period.to - to + i * length;
        exposure[0] = decayIntegral(decay, left);
        exposure[1] = Math.exp(-decay * left) * length;
        for (let n = 2; n < TERMS; n++) exposure[n] = (-decay * length * exposure[n - 1]) / n;
        spread.fill(0);
        addChain(plain, shared, decay, decay, 0, length);
        if (correlationDecay > 0)
          addChain(field, 1 - shared, decay, decay + correlationDecay, kernelSlope(factor), length);
        if (!step(state, g, kappa, p, c, length)) return false;
      }
    }
    return true;
  };
}
