// How dates are cut into steps, and the state into nodes.
import type { Span } from "@x/solvers/internal";
import type { LognormalProcess } from "../process/lognormal-process.js";
import { meanShare, stateVariance } from "../process/noise.js";
import { chargeWork, type Refinement } from "./refinement.js";
import { SPACING_PER_WIDTH, type Stepping, stepWidth } from "./transition.js";

/** An amount paid at a time, in years from today. */
export interface Payment {
  readonly time: number;
  readonly amount: number;
}

/**
 * What a claim is worth on one date, as a function of the state.
 * @internal
 */
export interface StateValue {
  at(state: number): number;
  /** States at which the slope jumps. They are integrated around, never put on the grid. */
  readonly kinks: readonly number[];
  /** The width of the finest feature, such as a kink that diffusion has since rounded. Infinite for plain payments. */
  readonly grain: number;
}

/** Equal periods, each ending in a payment, on one grid. */
export interface Run {
  readonly from: number;
  readonly to: number;
  readonly amounts: readonly number[];
}

/** What is discounted and paid between dates. */
export interface Accrual {
  readonly process: LognormalProcess;
  readonly constantRate: number;
  readonly flow: number;
}

/** The steps and nodes of one run. */
export interface Layout extends Stepping {
  readonly stepsPerPeriod: number;
  /** Whether the value at the run's end is smooth enough to be read at the nodes. */
  readonly sampled: boolean;
}

/** Standard deviations of the state that a grid covers. They leave out a mass of 3e-12. */
export const GRID_REACH: number = 7;
/** The widest spacings, in the logarithm of the process, for the trapezoid rule and for the polynomial stencil. */
export const WIDEST_SPACING: number = 0.3;
const WIDEST_STENCIL_SPACING: number = 0.06;
/** The stencil follows a kink that has been rounded over this many nodes to about 1e-11 of its width. */
const NODES_A_FEATURE: number = 6;
/** Setting a run up costs about as much as this many steps; far more if it starts from a kink. */
const SMOOTH_SETUP_STEPS: number = 6;
const KINKED_SETUP_STEPS: number = 30;

/** A time this little before a date, about ten minutes, counts as that date. A run so short would need a very fine grid. */
const SNAP_BEFORE: number = 2e-5;
const SNAP_AFTER: number = 1e-9;
/** Noise under this share of the state's deviation moves an option by about 1e-8 of its value, and is left out. */
const QUIET_SHARE: number = 1.5e-4;

/** Steps a year at level 1, where the process and any other `rate` are about that large. */
export function paceOf(process: LognormalProcess, { from, to }: Span, rate: number): number {
  const { meanReversion, volatility, drift, shift } = process;
  const variance = (volatility * meanShare(process, from, to)) ** 2;
  return Math.max(0.5, meanReversion, variance, Math.abs(drift), rate, shift?.speed ?? 0);
}

/** The rising `dates`, with the `breaks` that lie among them and after `start`. A date that stands for a break is a cut. */
export function withBreaks<Entry extends { readonly time: number }>(
  start: number,
  dates: readonly Entry[],
  breaks: readonly number[],
  entryAt: (time: number) => Entry,
): (Entry & { readonly cut?: boolean })[] {
  const all: (Entry & { readonly cut?: boolean })[] = [];
  let k = 0;
  for (const date of dates) {
    for (; breaks[k] < date.time - SNAP_BEFORE; k++)
      if (breaks[k] > (all.at(-1)?.time ?? start) + SNAP_AFTER) all.push({ ...entryAt(breaks[k]), cut: true });
    const first = k;
    while (breaks[k] <= date.time + SNAP_AFTER) k++;
    all.push(k > first ? { ...date, cut: true } : date);
  }
  return all;
}

/**
 * Groups dates into runs of equal periods, so that one short period does not refine the grid of all the others. No run
 * crosses one of the `breaks`.
 */
export function runsOf(
  start: number,
  end: number,
  payments: readonly Payment[],
  breaks?: readonly number[],
): { runs: Run[]; immediate: number } {
  const runs: { from: number; to: number; amounts: number[] }[] = [];
  const dates: (Payment & { readonly cut?: boolean })[] = [...payments, { time: end, amount: 0 }];
  let [immediate, previous, closed] = [0, start, false];
  for (const { time, amount, cut } of breaks
    ? withBreaks(start, dates, breaks, (at) => ({ time: at, amount: 0 }))
    : dates) {
    const run = runs.at(-1);
    const period = time - previous;
    if (period <= 0) {
      if (run) run.amounts[run.amounts.length - 1] += amount;
      else immediate += amount;
      continue;
    }
    if (run && !closed && Math.abs(period - (run.to - run.from) / run.amounts.length) < 1e-11 * period) {
      run.to = time;
      run.amounts.push(amount);
    } else runs.push({ from: previous, to: time, amounts: [amount] });
    [previous, closed] = [time, cut === true];
  }
  return { runs, immediate };
}

/** The standard deviation of what the noise of a span adds to the state. */
export function noiseWidth(process: LognormalProcess, { from, to }: Span): number {
  return meanShare(process, from, to) * stepWidth(process.meanReversion, to - from);
}

/** The state's largest deviation over a run. */
function deviationOver(process: LognormalProcess, { from, to }: Span): number {
  return Math.sqrt(Math.max(stateVariance(process, to), process.noise ? stateVariance(process, from) : 0));
}

/** Whether the state all but follows its drift, so that nothing rounds a kink and no grid could hold it. */
export function isQuiet(process: LognormalProcess, run: Span): boolean {
  return noiseWidth(process, run) <= QUIET_SHARE * deviationOver(process, run);
}

/** The width of a value's finest feature: 0 for a kink. */
export function finestOf({ kinks, grain }: StateValue): number {
  return kinks.length > 0 ? 0 : grain;
}

/**
 * The grid for a run of `stepsPerPeriod`, from a value whose finest feature is that wide. Nodes resolve one step's
 * density, unless the value is smooth and a polynomial stencil needs far fewer.
 */
export function gridOf(
  process: LognormalProcess,
  refinement: Refinement,
  run: Run,
  stepsPerPeriod: number,
  finest: number,
): Layout {
  const { meanReversion, volatility } = process;
  const steps = stepsPerPeriod * run.amounts.length;
  const step = (run.to - run.from) / steps;
  const width = meanShare(process, run.from, run.to) * stepWidth(meanReversion, step);
  // A state that has not moved yet stays on the middle node of any grid.
  const deviation = deviationOver(process, run) || WIDEST_STENCIL_SPACING;
  const resolving = Math.min(WIDEST_SPACING / volatility, SPACING_PER_WIDTH * width);
  const interpolating = Math.min(WIDEST_STENCIL_SPACING / volatility, deviation / 12, finest / NODES_A_FEATURE);
  const byStencil = resolving < interpolating / 2;
  const spacing = byStencil ? interpolating : resolving;
  const half = Math.ceil((GRID_REACH * deviation) / spacing);
  const sampled = byStencil || finest === Number.POSITIVE_INFINITY;
  chargeWork(refinement, steps + (sampled ? SMOOTH_SETUP_STEPS : KINKED_SETUP_STEPS), 2 * half + 1);
  return { stepsPerPeriod, slope: Math.exp(-meanReversion * step), width, spacing, half, sampled };
}

/** The steps in each period of a run: at least two in all. */
export function stepsPerPeriodOf({ process, constantRate }: Accrual, { level }: Refinement, run: Run): number {
  const pace = paceOf(process, run, Math.max(process.level, Math.abs(constantRate)));
  return level * Math.ceil(Math.max(pace * (run.to - run.from), 2) / run.amounts.length - 1e-9);
}
