// One period of a path, under the forward measure of its end. Only the variances and the jumps are stepped: given
// them, the rest of each log bond price is normal.
import { type PathBlock, type Row, squareRootStep } from "@x/montecarlo";
import { gaussLegendre } from "@x/quadrature";
import { NumericalError, pivotedCholesky } from "@x/solvers";
import { changeTimesOf, parametersAt, type Span, stepsOver } from "@x/solvers/internal";
import { decayIntegral, normalInverse } from "@x/special-fns";
import { addForwardField, zeroMatrix } from "../../math/field-kernel.js";
import { checkedVariance, decayedLength } from "../../math/variance.js";
import { type Factor, inflowOf, largestUntil, leverageOf, type Usv, type UsvJump } from "./model.js";

const STEPS_A_YEAR: number = 12;
const MOST_DEFAULT_STEPS: number = 1500;
/** A field's columns stop once they leave this share of any bond's variance. */
const FIELD_REST: number = 1e-5;
const MOST_JUMPS_A_STEP: number = 500;

/** Steps for a period: monthly, or shorter where a variance or a jump has a faster time scale. */
export function defaultSteps({ factors, jumps }: Usv, length: number, fewest: number): number {
  const rates = [
    ...factors.map((one) => {
      const level = Math.max(one.variance, one.longRunVariance);
      const noise = largestUntil(one, Number.POSITIVE_INFINITY, ({ volOfVariance }) => volOfVariance);
      return 4 * (one.varianceMeanReversion + Math.abs(one.decay) + Math.min(noise ** 2 / level, 25));
    }),
    ...jumps.map(({ decay, intensity }) => 4 * Math.abs(decay) + intensity / 100),
  ];
  return Math.min(Math.max(fewest, Math.ceil(length * Math.max(STEPS_A_YEAR, ...rates))), MOST_DEFAULT_STEPS);
}

/** What a factor accumulates over a period. */
export interface Accumulated {
  /** The part of x = σ ∫ e^(−β(T − t)) √v dW that the steps of the variance fix. */
  readonly x: Row;
  /** y = σ² ∫ e^(−2β(T − t)) v dt */
  readonly y: Row;
  /** The variance of the rest of x's part along dZ. */
  readonly hidden: Row;
}

/** Moves `variance` on by one step; `scratch` is three rows. */
export type VarianceStep = (
  block: PathBlock,
  variance: Row,
  into: Accumulated,
  scratch: readonly Row[],
  driver: number,
) => void;

/** A step in which the variance reverts at `speed`, x has the volatility `exposure`·√v, and y grows at `rate`·v. */
export function varianceStep(
  factor: Factor,
  length: number,
  speed: number,
  exposure: number,
  rate: number,
): VarianceStep {
  const step = squareRootStep({ inflow: inflowOf(factor), reversion: speed, volatility: factor.volOfVariance }, length);
  // The regression of ∫ √v dZ on the step's innovation, and the variance that it leaves.
  const slope = decayIntegral(speed, length) / decayIntegral(2 * speed, length);
  const rest = Math.max(length - slope * decayIntegral(speed, length), 0);
  // The mean of v between two known ends leans from their average towards its long-run level.
  const half = (speed * length) / 2;
  const lean = Math.abs(half) < 1e-4 ? half / 3 : (1 - Math.tanh(half) / half) / half;
  const [level, kept] = [(inflowOf(factor) * length * lean) / 2, 1 - half * lean];
  const along = factor.correlation * exposure;
  return (block, variance, { x, y, hidden }, [z, average, innovation], driver) => {
    block.normals(z, driver);
    step(variance, average, innovation, z);
    block.affine(average, level, kept, average);
    block.addScaled(x, along * slope, innovation);
    block.addScaled(y, rate * length, average);
    block.addScaled(hidden, along * along * rest, average);
  };
}

/** The jumps of one step: a Poisson count of normal moves. */
export interface JumpStep {
  readonly count: number;
  readonly mean: number;
  readonly variance: number;
  /** A standard normal above n of these stands for n jumps. */
  readonly thresholds: readonly number[];
}

/**
 * The step from t = `from` to `from + length`, in which a jump J moves the state by J·reach(t), under the measure of a
 * bond whose exposure to it is numeraire(t). The moves have the right mean and variance.
 */
export function jumpStep(
  jump: UsvJump,
  from: number,
  length: number,
  reach: (t: number) => number,
  numeraire: (t: number) => number,
): JumpStep {
  const { nodes, weights } = gaussLegendre(4);
  let [count, first, second] = [0, 0, 0];
  nodes.forEach((node, j) => {
    const t = from + 0.5 * length * (1 + node);
    const pull = jump.volatility ** 2 * numeraire(t);
    const rate = 0.5 * length * weights[j] * jump.intensity * Math.exp(numeraire(t) * (0.5 * pull - jump.mean));
    count += rate;
    first += rate * reach(t) * (jump.mean - pull);
    second += rate * reach(t) ** 2 * ((jump.mean - pull) ** 2 + jump.volatility ** 2);
  });
  if (!(count < MOST_JUMPS_A_STEP))
    throw new NumericalError(`a step would hold more than ${MOST_JUMPS_A_STEP} jumps; use more steps, or fourier`);
  const thresholds: number[] = [];
  for (let n = 1, mass = Math.exp(-count), below = mass; below < 1 - 1e-12; mass *= count / n++, below += mass)
    thresholds.push(normalInverse(below));
  const mean = first / count || 0;
  return { count, mean, variance: Math.max(second / count - mean * mean, 0) || 0, thresholds };
}

/** ln E e^(−exposure·state) over the steps. */
export function compensatorOf(steps: readonly JumpStep[], exposure: number): number {
  return checkedVariance(
    steps.reduce((sum, one) => sum + one.count * Math.expm1(exposure * (0.5 * exposure * one.variance - one.mean)), 0),
  );
}

/** Adds the mean of the state's move, given the counts of jumps, to `state`, and its variance to `spread`. */
export function drawJumps(
  block: PathBlock,
  steps: readonly JumpStep[],
  state: Row,
  spread: Row,
  z: Row,
  driver: number,
): void {
  for (const { mean, variance, thresholds } of steps) {
    block.normals(z, driver);
    const [draws, states, spreads] = [block.values(z), block.values(state), block.values(spread)];
    for (let path = 0; path < draws.length; path++)
      for (let n = 0; n < thresholds.length && draws[path] > thresholds[n]; n++) {
        states[path] += mean;
        spreads[path] += variance;
      }
  }
}

/** The rows that a period works in, which any number of periods may share. */
export const PERIOD_ROWS: number = 7;

/** Moves bonds over one period. */
export interface Period {
  /** How many normals it draws from each of its Brownian motions. */
  readonly drivers: readonly number[];
  /** How many `rows` it needs to overwrite. */
  readonly scratchRows: number;
  /**
   * Steps the factors' `variances`, and adds ln(bond / its forward price at the start) to each of `logs`. Given `rest`,
   * for one bond, the normal part is not drawn: `logs` gets the log of the conditional mean, and `rest` its variance.
   */
  advance(block: PathBlock, variances: readonly Row[], logs: readonly Row[], rows: readonly Row[], rest?: Row): void;
}

function fieldColumns(factor: Factor, tenors: readonly number[]): number[][] {
  const matrix = zeroMatrix(tenors.length);
  addForwardField(matrix, 1, factor, tenors);
  return pivotedCholesky(matrix, FIELD_REST);
}

/** @internal `periodOver` the given length from today. */
export function usvPeriod(model: Usv, length: number, tenors: readonly number[], steps: number): Period {
  return periodOver(model, { from: 0, to: length }, tenors, steps);
}

/** The period over a span, for the bonds that mature at the rising `tenors` after its end. */
export function periodOver(model: Usv, span: Span, tenors: readonly number[], steps: number): Period {
  const spans = stepsOver(span, steps, changeTimesOf(model.factors));
  const factors = model.factors.map((given) => {
    const { decay } = given;
    const exposures = tenors.map((tenor) => decayIntegral(decay, tenor));
    for (const exposure of exposures) checkedVariance(exposure * exposure);
    const field = given.correlationDecay > 0 ? fieldColumns(given, tenors) : [];
    // What the kernel changes in each bond's variance, for a unit of the part of y that is independent of dZ.
    const excess = exposures.map((b, m) => field.reduce((sum, column) => sum + column[m] ** 2, -b * b));
    const moves = spans.map(({ from, to }) => {
      const [factor, dt] = [parametersAt(given, from), to - from];
      const speed = factor.varianceMeanReversion + leverageOf(factor) * decayIntegral(decay, span.to - to + dt / 2);
      const rate = checkedVariance((factor.volatility ** 2 * decayedLength(2 * decay, from, to, span.to)) / dt);
      return {
        move: varianceStep(factor, dt, speed, Math.sqrt(rate), rate),
        across: (1 - factor.correlation ** 2) * rate * dt,
      };
    });
    // Under one correlation, that part is a fixed share of y.
    const share = given.changes ? undefined : 1 - given.correlation ** 2;
    return { exposures, field, excess, moves, share };
  });
  const jumps = model.jumps.map((jump) => {
    const [reach, numeraire] = [(t: number) => Math.exp(-jump.decay * t), (t: number) => decayIntegral(jump.decay, t)];
    const moves = spans.map(({ from, to }) => jumpStep(jump, span.to - to, to - from, reach, numeraire));
    const exposures = tenors.map(numeraire);
    return { moves, exposures, compensators: exposures.map((exposure) => compensatorOf(moves, exposure)) };
  });
  const stepped = factors.length + jumps.length;
  const finals = factors.reduce((sum, { field }) => sum + field.length, stepped);

  function advance(
    block: PathBlock,
    variances: readonly Row[],
    logs: readonly Row[],
    rows: readonly Row[],
    rest?: Row,
  ): void {
    const [z, average, , x, y, hidden, independent] = rows;
    let driver = stepped;
    /** Adds a normal with the given variance times each loading. */
    const scatter = (variance: Row, loadings: readonly number[]): void => {
      if (rest !== undefined) {
        block.addScaled(rest, loadings[0] ** 2, variance);
        block.addScaled(logs[0], 0.5 * loadings[0] ** 2, variance);
        return;
      }
      block.normals(z, driver++);
      block.diffuse(z, 0, z, 1, variance, z);
      for (let m = 0; m < logs.length; m++) if (loadings[m] !== 0) block.addScaled(logs[m], loadings[m], z);
    };
    factors.forEach(({ exposures, field, excess, moves, share }, k) => {
      for (const row of [x, y, hidden, independent]) block.fill(row, 0);
      for (const { move, across } of moves) {
        move(block, variances[k], { x, y, hidden }, rows, k);
        if (share === undefined) block.addScaled(independent, across, average);
      }
      if (share !== undefined) block.affine(independent, 0, share, y);
      for (let m = 0; m < logs.length; m++) {
        block.addScaled(logs[m], -exposures[m], x);
        block.addScaled(logs[m], -0.5 * exposures[m] ** 2, y);
        if (field.length > 0) block.addScaled(logs[m], -0.5 * excess[m], independent);
      }
      if (field.length === 0) block.addScaled(hidden, 1, independent);
      scatter(hidden, exposures);
      for (const column of field) scatter(independent, column);
    });
    jumps.forEach(({ moves, exposures, compensators }, k) => {
      for (const row of [x, y]) block.fill(row, 0);
      drawJumps(block, moves, x, y, z, factors.length + k);
      for (let m = 0; m < logs.length; m++) block.combine(logs[m], -compensators[m], 1, logs[m], -exposures[m], x);
      scatter(y, exposures);
    });
  }

  return {
    drivers: [...new Array(stepped).fill(spans.length), ...new Array(finals).fill(1)],
    scratchRows: PERIOD_ROWS,
    advance,
  };
}
