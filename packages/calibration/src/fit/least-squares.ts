// Levenberg–Marquardt in a box, with the geodesic acceleration of Transtrum and Sethna (2012) for curved valleys.
import { solveSemidefinite } from "@x/solvers";

type Vector = readonly number[];

export interface Problem {
  /** Undefined where the model cannot be priced. Coordinates and residuals are both scaled to be of order 1. */
  residuals(x: Vector): number[] | undefined;
  readonly lower: Vector;
  readonly upper: Vector;
}

export interface Solution {
  readonly x: Vector;
  readonly residuals: Vector;
  /** The root mean square of the residuals. */
  readonly rms: number;
  /** One column for each coordinate, from the last iteration; none if there was no iteration. */
  readonly jacobian?: readonly Vector[];
  readonly iterations: number;
  readonly converged: boolean;
}

export interface Stopping {
  readonly iterations: number;
  /** The search ends when `patience` iterations together gain less than the share `gain` of the error. */
  readonly patience: number;
  readonly gain: number;
  /** The first damping, as a share of the squared error: small when the start is known to be near. */
  readonly caution: number;
}

/** An error this small is a perfect fit: 0.0001 bp of a volatility of 100 bp. */
export const EXACT: number = 1e-6;
const DIFFERENCE: number = 1e-5;
const LONGEST_STEP: number = 1.5;
/** A volatility of 0 is a stationary point that traps a search, so a bound is reached only from this near. */
const NEAR_BOUND: number = 0.02;

/** A damping that charges a step of length 1 this share of a negligible gain. */
const BOLD: number = 0.5;
const MOST_DAMPING: number = 1e6;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function rmsOf(residuals: Vector | undefined): number {
  return residuals ? Math.sqrt(dot(residuals, residuals) / residuals.length) : Number.POSITIVE_INFINITY;
}

/** Forward differences, or backward ones at a bound and at the edge of what can be priced. */
export function jacobianAt({ residuals, lower, upper }: Problem, x: Vector, here: Vector): number[][] {
  return x.map((value, k) => {
    for (const step of [DIFFERENCE, -DIFFERENCE]) {
      const there = value + step <= upper[k] && value + step >= lower[k] && residuals(x.with(k, value + step));
      if (there) return there.map((residual, i) => (residual - here[i]) / step);
    }
    return here.map(() => 0);
  });
}

/** Solves (normal + damping) step = −gradient with the `held` coordinates' steps given. */
function solveHolding(normal: Vector[], damping: number, gradient: Vector, held: Map<number, number>): number[] {
  const free = [...gradient.keys()].filter((k) => !held.has(k));
  const solved = solveSemidefinite(
    free.map((i) => free.map((j) => normal[i][j] + (i === j ? damping : 0))),
    free.map((i) => [...held].reduce((sum, [k, step]) => sum - normal[i][k] * step, -gradient[i])),
    1e-16,
  );
  return gradient.map((_, k) => held.get(k) ?? solved[free.indexOf(k)]);
}

/** The damped step. The coordinate that leaves the box soonest is held at its edge, and the rest are solved for again. */
function boundedStep(
  { lower, upper }: Problem,
  x: Vector,
  solve: (held: Map<number, number>) => number[],
): { step: number[]; held: Map<number, number> } {
  const held = new Map<number, number>();
  for (;;) {
    const step = solve(held);
    const room = step.map((move, k) => {
      const distance = (move < 0 ? lower[k] : upper[k]) - x[k];
      return Math.abs(distance) < NEAR_BOUND ? distance : 0.9 * distance;
    });
    const shares = step.map((move, k) => (held.has(k) || move === 0 ? 1 : room[k] / move));
    const worst = shares.indexOf(Math.min(...shares));
    if (!(shares[worst] < 1)) return { step, held };
    held.set(worst, room[worst]);
  }
}

interface Point {
  readonly x: Vector;
  readonly residuals: Vector;
}

interface Trial extends Point {
  /** The fall in the squared error, as a share of the fall that the linear model promised. */
  readonly quality: number;
}

/** The residuals' derivatives at some point, and their products. */
interface Slopes {
  readonly jacobian: readonly Vector[];
  readonly normal: Vector[];
}

/** A step, the residuals that the slopes predict after it, and the fall in the squared error that this promises. */
interface Plan {
  readonly step: Vector;
  readonly linear: Vector;
  readonly promised: number;
  /** The step that would also cancel what the prediction `missed`. */
  bendFor(missed: Vector): Vector;
}

function predicted(here: Vector, jacobian: readonly Vector[], step: Vector): number[] {
  const sums = here.slice();
  for (let k = 0; k < step.length; k++) for (let i = 0; i < sums.length; i++) sums[i] += step[k] * jacobian[k][i];
  return sums;
}

function planStep(problem: Problem, x: Vector, here: Vector, { jacobian, normal }: Slopes, damping: number): Plan {
  const gradientOf = (residuals: Vector): number[] => jacobian.map((column) => dot(column, residuals));
  const gradient = gradientOf(here);
  const { step, held } = boundedStep(problem, x, (fixed) => solveHolding(normal, damping, gradient, fixed));
  const linear = predicted(here, jacobian, step);
  return {
    step,
    linear,
    promised: dot(here, here) - dot(linear, linear),
    bendFor: (missed) =>
      solveHolding(normal, damping, gradientOf(missed), new Map([...held.keys()].map((k) => [k, 0]))),
  };
}

function tryStep(
  problem: Problem,
  x: Vector,
  here: Vector,
  { step, linear, promised, bendFor }: Plan,
): Trial | undefined {
  if (!step.every((move) => Math.abs(move) <= LONGEST_STEP)) return undefined;
  const trialAt = (moves: Vector): Trial | undefined => {
    const point = x.map((value, k) => Math.min(Math.max(value + moves[k], problem.lower[k]), problem.upper[k]));
    const residuals = problem.residuals(point);
    return residuals && { x: point, residuals, quality: (dot(here, here) - dot(residuals, residuals)) / promised };
  };
  const straight = promised > 0 ? trialAt(step) : undefined;
  if (!straight || straight.quality > 0.7) return straight;
  // What the linear model missed is the curvature along the step; a second solve bends the step to follow it.
  const missed = straight.residuals.map((residual, i) => residual - linear[i]);
  const bend = bendFor(missed);
  const bent = dot(bend, bend) < dot(step, step) ? trialAt(step.map((move, k) => move + bend[k])) : undefined;
  return bent && bent.quality > straight.quality ? bent : straight;
}

function slopesOf(jacobian: readonly Vector[]): Slopes {
  const lower = jacobian.map((a, i) => jacobian.slice(0, i + 1).map((b) => dot(a, b)));
  return { jacobian, normal: lower.map((row, i) => lower.map((other, j) => (j <= i ? row[j] : other[i]))) };
}

/** Broyden's update: the least change to the slopes that makes them explain the last step. */
function updated({ jacobian }: Slopes, from: Point, to: Point): Slopes {
  const step = to.x.map((value, k) => value - from.x[k]);
  const length = dot(step, step);
  const missed = predicted(from.residuals, jacobian, step).map((linear, i) => to.residuals[i] - linear);
  return slopesOf(jacobian.map((column, k) => column.map((slope, i) => slope + (missed[i] * step[k]) / length)));
}

/** Fresh slopes cost one pricing for each parameter, so steps go on with updated ones for as long as they pay as well. */
function coast(problem: Problem, from: Point, to: Point, fresh: Slopes, damping: number, least: number): Point {
  const squares = ({ residuals }: Point): number => dot(residuals, residuals);
  const worthwhile = Math.max(Math.min(1 - squares(to) / squares(from), 0.5), 2 * least) / from.x.length;
  let [before, here, slopes] = [from, to, fresh];
  for (let steps = 0; steps < from.x.length / 2 && rmsOf(here.residuals) > EXACT / 10; steps++) {
    slopes = updated(slopes, before, here);
    const plan = planStep(problem, here.x, here.residuals, slopes, damping);
    const trial =
      plan.promised > worthwhile * squares(here) ? tryStep(problem, here.x, here.residuals, plan) : undefined;
    if (!(trial && trial.quality > 0)) break;
    [before, here] = [here, trial];
  }
  return here;
}

/** The nearest local minimum of the squared residuals; undefined if the start cannot be priced. */
export function leastSquares(
  problem: Problem,
  start: Vector,
  stopping: Stopping,
  onIteration: (iteration: number, rms: number, x: Vector) => void,
): Solution | undefined {
  const first = problem.residuals(start);
  if (!first) return undefined;
  let { x, residuals }: Point = { x: start, residuals: first };
  let slopes: Slopes | undefined;
  const history = [rmsOf(first)];
  let damping = stopping.caution * first.length * Math.min(history[0], 1) ** 2;
  for (let iterations = 0; ; iterations++) {
    const rms = history[iterations];
    const ended = (converged: boolean): Solution => ({
      x,
      residuals,
      rms,
      jacobian: slopes?.jacobian,
      iterations,
      converged,
    });
    const gainOver = (count: number): number => (history[iterations - count] ?? Number.POSITIVE_INFINITY) - rms;
    const negligible = stopping.gain * rms + EXACT / 100;
    if (rms < EXACT / 10 || gainOver(stopping.patience) < negligible) return ended(true);
    // After a short step the last slopes still hold. If they promise nothing from a bold step, fresh ones would not either.
    if (slopes && gainOver(1) < Math.min(30 * stopping.gain, 0.02) * rms) {
      const { promised } = planStep(problem, x, residuals, slopes, BOLD * stopping.gain * dot(residuals, residuals));
      if (Math.abs(promised) < stopping.gain * dot(residuals, residuals)) return ended(true);
    }
    if (iterations >= stopping.iterations) return ended(false);
    const jacobian = jacobianAt(problem, x, residuals);
    slopes = slopesOf(jacobian);
    let trial: Trial | undefined;
    for (let growth = 3; damping < MOST_DAMPING * first.length; damping *= growth, growth *= 1.5) {
      trial = tryStep(problem, x, residuals, planStep(problem, x, residuals, slopes, damping));
      if (trial && trial.quality > 0) break;
    }
    if (!(trial && trial.quality > 0)) return ended(true);
    damping = Math.max(1e-14, damping * (trial.quality > 0.75 ? 0.1 : trial.quality > 0.3 ? 0.5 : 2));
    ({ x, residuals } = coast(problem, { x, residuals }, trial, slopes, damping, stopping.gain));
    history.push(rmsOf(residuals));
    onIteration(iterations + 1, history[iterations + 1], x);
  }
}
