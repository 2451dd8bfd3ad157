// Solves a contour's nodes two at a time, where a model can, and each no more precisely than its size deserves.
import { FULL_PRECISION } from "../../math/riccati/equation.js";
import { type AffineModel, type AffineState, newState, resetState } from "./model.js";

/** A model that can also take two payoffs at once. */
export interface PairedModel extends AffineModel {
  /**
   * `propagate` at a weight of 1 for two complex payoffs whose states have just been reset, to a relative `precision`.
   * False means that they must be taken one by one.
   */
  propagatePair(first: AffineState, second: AffineState, time: number, withLaw: boolean, precision: number): boolean;
}

export function isPaired(model: AffineModel): model is PairedModel {
  return "propagatePair" in model;
}

/** Carries the payoffs exp(−z·(r − slope·v)) back from an expiry, for the nodes z of one contour. */
export interface NodeSolver {
  /** Hears of the node that will follow the next one. */
  foresee(re: number, im: number): void;
  /** Fills the state. False means that the expectation is infinite at this real z. */
  solve(re: number, im: number): boolean;
}

/** Terms this coarse still keep a step's factor on its branch of the logarithm. */
const COARSEST_PRECISION: number = 1e-6;

function copyState(from: AffineState, to: AffineState): void {
  to.aRe = from.aRe;
  to.aIm = from.aIm;
  to.bRe = from.bRe;
  to.bIm = from.bIm;
  to.cRe = from.cRe;
  to.cIm = from.cIm;
  to.mRe = from.mRe;
  to.mIm = from.mIm;
  to.nRe = from.nRe;
  to.nIm = from.nIm;
}

/**
 * A node whose transform is e⁻ᵏ of that at the crossing may be eᵏ times less precise, for the same error in the sum. Its
 * size is foretold by the node before it, and checked afterwards. `boundary` is the z-th power's shift in the integrand.
 */
export function nodeSolver(
  model: PairedModel,
  { slope, boundary, curved }: { readonly slope: number; readonly boundary: number; readonly curved: boolean },
  expiry: number,
  state: AffineState,
): NodeSolver {
  const spare = newState();
  // The node that was foreseen, the height of the one in `spare`, and the height and log size of the latest.
  const nodes = { nextRe: 0.5, nextIm: Number.NaN, spareIm: Number.NaN, lastIm: 0.5, lastSize: 0.5, crossingSize: 0.5 };
  const start = (one: AffineState, re: number, im: number): AffineState =>
    resetState(one, re, im, re * slope, im * slope);
  const logSize = ({ aRe, bRe, cRe }: AffineState, re: number): number =>
    re * boundary - aRe * model.rate + cRe + bRe * model.variance.initial;

  function solvePair(re: number, im: number): boolean {
    const { nextRe, nextIm } = nodes;
    if (!(im > 0 && nextIm > im)) return false;
    const fall = im > nodes.lastIm ? Math.max(nodes.crossingSize - nodes.lastSize, 0) : 0;
    const precision = Math.min(FULL_PRECISION * Math.exp(fall), COARSEST_PRECISION);
    if (!model.propagatePair(start(state, re, im), start(spare, nextRe, nextIm), expiry, curved, precision))
      return false;
    if (fall > 0 && Math.max(logSize(state, re), logSize(spare, nextRe)) > nodes.lastSize) return false;
    nodes.spareIm = nextIm;
    return true;
  }

  return {
    foresee(re: number, im: number): void {
      nodes.nextRe = re;
      nodes.nextIm = im;
    },
    solve(re: number, im: number): boolean {
      const isSpare = im === nodes.spareIm;
      nodes.spareIm = Number.NaN;
      if (isSpare) copyState(spare, state);
      const exists = isSpare || solvePair(re, im) || model.propagate(start(state, re, im), expiry, 1, 0, curved);
      nodes.nextIm = Number.NaN;
      nodes.lastIm = im;
      nodes.lastSize = logSize(state, re);
      if (im === 0) nodes.crossingSize = nodes.lastSize;
      return exists;
    },
  };
}
