// How dates are cut into steps, and the state into nodes.
import { type LognormalProcess, stateVariance } from "../process/lognormal-process.js";
import { chargeWork, type Refinement } from "./refinement.js";
import type { Accrual, Run } from "./roll-back.js";
import { SPACING_PER_WIDTH, stepWidth } from "./transition.js";

/** An amount paid at a time, in years from today. */
export interface Payment {
  readonly time: number;
  readonly amount: number;
}

/** The steps and nodes of one run. */
export interface Layout {
  readonly stepsPerPeriod: number;
  readonly step: number;
  readonly spacing: number;
  readonly half: number;
}

/** Standard deviations of the state that a grid covers. They leave out a mass of 3e-12. */
export const GRID_REACH: number = 7;
/** The widest spacings, in the logarithm of the process, for the trapezoid rule and for the polynomial stencil. */
export const WIDEST_SPACING: number = 0.3;
const WIDEST_STENCIL_SPACING: number = 0.06;
/** Setting a run up costs about as much as this many steps; far more if it starts from a kink. */
const SMOOTH_SETUP_STEPS: number = 6;
const KINKED_SETUP_STEPS: number = 30;

/** Steps a year at level 1. */
function pace({ process, constantRate }: Accrual): number {
  const { meanReversion, volatility, drift, level, shift } = process;
  return Math.max(
    0.5,
    meanReversion,
    volatility ** 2,
    Math.abs(drift),
    level,
    Math.abs(constantRate),
    shift?.speed ?? 0,
  );
}

/** Groups dates into runs of equal periods, so that one short period does not refine the grid of all the others. */
export function runsOf(start: number, end: number, payments: readonly Payment[]): { runs: Run[]; immediate: number } {
  const runs: { from: number; to: number; amounts: number[] }[] = [];
  let immediate = 0;
  let previous = start;
  for (const { time, amount } of [...payments, { time: end, amount: 0 }]) {
    const run = runs.at(-1);
    const period = time - previous;
    if (period <= 0) {
      if (run) run.amounts[run.amounts.length - 1] += amount;
      else immediate += amount;
      continue;
    }
    if (run && Math.abs(period - (run.to - run.from) / run.amounts.length) < 1e-11 * period) {
      run.to = time;
      run.amounts.push(amount);
    } else runs.push({ from: previous, to: time, amounts: [amount] });
    previous = time;
  }
  return { runs, immediate };
}

/** Nodes resolve one step's density, unless the values are smooth and a polynomial stencil needs far fewer. */
function spacingFor(process: LognormalProcess, step: number, deviation: number, smooth: boolean): number {
  const resolving = Math.min(
    WIDEST_SPACING / process.volatility,
    SPACING_PER_WIDTH * stepWidth(process.meanReversion, step),
  );
  const interpolating = Math.min(WIDEST_STENCIL_SPACING / process.volatility, deviation / 12);
  return smooth && resolving < interpolating / 8 ? interpolating : resolving;
}

export function layoutOf(accrual: Accrual, refinement: Refinement, run: Run, smooth: boolean): Layout {
  const length = run.to - run.from;
  const periods = run.amounts.length;
  const stepsPerPeriod = refinement.level * Math.ceil(Math.max(pace(accrual) * length, 2) / periods - 1e-9);
  const step = length / (periods * stepsPerPeriod);
  const deviation = Math.sqrt(stateVariance(accrual.process, run.to));
  const spacing = spacingFor(accrual.process, step, deviation, smooth);
  const half = Math.ceil((GRID_REACH * deviation) / spacing);
  chargeWork(refinement, periods * stepsPerPeriod + (smooth ? SMOOTH_SETUP_STEPS : KINKED_SETUP_STEPS), 2 * half + 1);
  return { stepsPerPeriod, step, spacing, half };
}
