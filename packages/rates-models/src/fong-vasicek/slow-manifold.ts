// When the Riccati equation b′ = p b² − q b + g contracts far faster than its coefficients change, power-series steps
// become tiny. That happens at the huge frequencies that a nearly certain rate needs, or under a huge κ. There b
// hugs the attracting root of the right side, and corrections for its drift converge fast (the WKB expansion).
import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import Complex from "complex.js";
import type { AffineState } from "../affine/model.js";
import type { Dynamics } from "./dynamics.js";

/** The contraction must be this many times faster than the coefficients change; two corrections then leave its inverse cubed. */
const SEPARATION: number = 1000;
/** How near the manifold b must be, and how far m must have decayed, for the start to have been forgotten. */
const FORGOTTEN: number = 1e-8;
const NODES: number = 6;

interface Root {
  readonly value: Complex;
  /** The rate √(q² − 4pg) at which b is drawn to it. */
  readonly contraction: Complex;
}

/** The attracting root of p b² − q b + g = slope, in whichever form does not cancel. */
function attractingRoot({ lambda, kappa, xi, rho }: Dynamics, a: Complex, slope: Complex): Root {
  const q = a.mul(rho * xi).add(kappa);
  const g = a.mul(a.div(2).sub(lambda)).sub(slope);
  const contraction = q
    .mul(q)
    .sub(g.mul(2 * xi * xi))
    .sqrt();
  const [sum, difference] = [q.add(contraction), q.sub(contraction)];
  return { value: sum.abs() >= difference.abs() ? g.mul(2).div(sum) : difference.div(xi * xi), contraction };
}

function firstCorrection(dynamics: Dynamics, a: Complex, w: Complex): Complex {
  const { value, contraction } = attractingRoot(dynamics, a, Complex.ZERO);
  const perA = a
    .sub(dynamics.lambda)
    .sub(value.mul(dynamics.rho * dynamics.xi))
    .div(contraction);
  return attractingRoot(dynamics, a, perA.mul(w.sub(a.mul(dynamics.alpha)))).value;
}

/** b on the slow manifold. `pace` is the rate at which the coefficients change. */
function slowValue(dynamics: Dynamics, a: Complex, w: Complex, pace: number): Complex {
  const dt = 1e-4 / pace;
  const move = w.sub(a.mul(dynamics.alpha)).mul(dt);
  const slope = firstCorrection(dynamics, a.add(move), w)
    .sub(firstCorrection(dynamics, a.sub(move), w))
    .div(2 * dt);
  return attractingRoot(dynamics, a, slope).value;
}

/** How fast the coefficients change at a, or undefined if that is not far slower than the contraction. */
function paceAt(dynamics: Dynamics, a: Complex, w: Complex, left: number): number | undefined {
  const { alpha, lambda, kappa, xi, rho } = dynamics;
  const { contraction } = attractingRoot(dynamics, a, Complex.ZERO);
  const size = contraction.abs();
  const bend = xi * xi * (1 - rho * rho);
  const steepness =
    a
      .mul(-bend)
      .add(kappa * rho * xi + xi * xi * lambda)
      .abs() /
      size +
    Math.sqrt(bend);
  const drift = w.sub(a.mul(alpha)).abs();
  const pace = (drift < 1e-15 * w.abs() ? 0 : alpha) + (drift * steepness) / size + 1 / left;
  return contraction.re > 0 && size > SEPARATION * pace ? pace : undefined;
}

/** Moves a, b and c's share of b along the slow manifold for as long as that is valid, and returns the time left. */
export function followSlowManifold(
  dynamics: Dynamics,
  state: AffineState,
  time: number,
  wRe: number,
  wIm: number,
  withLaw: boolean,
): number {
  const w = new Complex(wRe, wIm);
  let a = new Complex(state.aRe, state.aIm);
  let b = new Complex(state.bRe, state.bIm);
  let pace = paceAt(dynamics, a, w, time);
  if (!pace || (withLaw && Math.hypot(state.mRe, state.mIm) > FORGOTTEN)) return time;
  if (!(slowValue(dynamics, a, w, pace).sub(b).abs() <= FORGOTTEN * b.abs())) return time;
  const { nodes, weights } = gaussLegendre(NODES);
  let left = time;
  for (; pace && left > 0; pace = paceAt(dynamics, a, w, time)) {
    const length = Math.min(left, 0.25 / pace);
    const after = (t: number): Complex => a.add(w.sub(a.mul(dynamics.alpha)).mul(decayIntegral(dynamics.alpha, t)));
    for (let j = 0; j < NODES; j++) {
      const share = slowValue(dynamics, after((length * (1 + nodes[j])) / 2), w, pace).mul(
        (dynamics.mu * length * weights[j]) / 2,
      );
      state.cRe += share.re;
      state.cIm += share.im;
    }
    a = after(length);
    b = slowValue(dynamics, a, w, pace);
    left -= length;
  }
  Object.assign(state, { aRe: a.re, aIm: a.im, bRe: b.re, bIm: b.im, mRe: 0, mIm: 0 });
  return left;
}
